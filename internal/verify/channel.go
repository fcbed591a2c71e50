package verify

import (
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"sync"
)

// channel is how the script's messages are told apart from what the application prints. Each is the marker, a
// number, a colon, and JSON in base64 up to the end of the line. script/channel.php writes them.
//
// The messages hold the application's secrets, so that annolint can hide them. A wrapper such as "docker run" keeps
// a log of the output, and none of the input. So the JSON is mixed with bytes made from a key that is in the input.
type channel struct {
	Marker string `json:"marker"`
	Key    string `json:"key"`
}

func newChannel() channel {
	return channel{Marker: rand.Text(), Key: rand.Text()}
}

// message is one thing that the script says.
type message struct {
	// Stage is what the script starts to do, such as "booting the kernel".
	Stage     string
	Variables []variable
	// Places holds texts that belong to the machine, each with what stands in for it.
	Places map[string]string
	Answer *answer
}

// answer is the last message.
type answer struct {
	Snapshot
	Failure *failure
}

// open reads a message from what follows the marker.
func (c channel) open(line []byte) (m message, err error) {
	number, encoded, _ := bytes.Cut(bytes.TrimSpace(line), []byte(":"))
	text, err := base64.StdEncoding.AppendDecode(nil, encoded)
	if err == nil {
		c.mix(string(number), text)
		err = json.Unmarshal(text, &m)
	}
	if err != nil {
		return m, errors.New("its output was changed on the way; the command must pass it on as it is")
	}
	return m, nil
}

// mix makes a message unreadable, or readable again.
func (c channel) mix(number string, text []byte) {
	for offset := 0; offset < len(text); offset += sha256.Size {
		pad := sha256.Sum256(fmt.Appendf(nil, "%s:%s:%d", c.Key, number, offset))
		subtle.XORBytes(text[offset:], text[offset:], pad[:])
	}
}

const firstStage = "starting"

// transcript is what one run of PHP has said and printed. Its fields may be read once the streams have ended.
type transcript struct {
	channel        channel
	stdout, stderr stream
	// finished is closed at the answer, or at an error.
	finished chan struct{}

	mutex     sync.Mutex
	stage     string
	variables []variable
	places    map[string]string
	answer    *answer
	err       error
}

func newTranscript(c channel) *transcript {
	t := &transcript{channel: c, finished: make(chan struct{}), stage: firstStage, places: map[string]string{}}
	// A wrapper may join or swap the two streams.
	t.stdout.listener = t
	t.stderr.listener = t
	return t
}

func (t *transcript) hear(line []byte) {
	m, err := t.channel.open(line)
	if err != nil {
		t.finish(nil, err)
		return
	}
	t.mutex.Lock()
	if m.Stage != "" {
		t.stage = m.Stage
	}
	t.variables = append(t.variables, m.Variables...)
	maps.Copy(t.places, m.Places)
	t.mutex.Unlock()
	if m.Answer != nil {
		t.finish(m.Answer, nil)
	}
}

// finish keeps the first outcome.
func (t *transcript) finish(a *answer, err error) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.answer == nil && t.err == nil {
		t.answer = a
		t.err = err
		close(t.finished)
	}
}

func (t *transcript) hasAnswer() bool {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.answer != nil
}

func (t *transcript) currentStage() string {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.stage
}

// printed returns a little of what was no message.
func (t *transcript) printed(hide *redactor) string {
	complaints := t.stderr.excerpt(hide)
	output := t.stdout.excerpt(hide)
	if complaints != "" && output != "" {
		return complaints + "\n" + output
	}
	return complaints + output
}
