package verify

import (
	"encoding/base64"
	"errors"
	"slices"
	"strings"
	"testing"
)

// sealed returns a message as the script writes it.
func sealed(c channel, json string) string {
	text := []byte(json)
	c.mix("1", text)
	return c.Marker + "1:" + base64.StdEncoding.EncodeToString(text) + "\n"
}

func TestMessagesAreFoundHoweverTheOutputIsSplit(t *testing.T) {
	c := newChannel()
	answer := sealed(c, `{"answer": {"sections": {"routes": {}}}}`)
	output := "one " + sealed(c, `{"stage": "booting"}`) + "two " + answer[:5] + "\x16" + answer[5:40] + "\x16" +
		strings.Replace(answer[40:], "\n", "\r\n", 1) + "three" + c.Marker + "2:half"
	for size := 1; size <= len(output); size++ {
		heard := newTranscript(c)
		for chunk := range slices.Chunk([]byte(output), size) {
			if _, err := heard.stdout.Write(chunk); err != nil {
				t.Fatal(err)
			}
		}
		heard.stdout.flush()
		printed := heard.printed(newRedactor(nil, nil))
		if printed != "one two three" || heard.stage != "booting" || heard.answer == nil {
			t.Fatalf("in chunks of %d: printed %q, stage %q, answer %v, %v", size, printed, heard.stage, heard.answer,
				heard.err)
		}
	}
}

func TestAMessageThatWasChangedIsAnError(t *testing.T) {
	heard := newTranscript(newChannel())
	_, _ = heard.stdout.Write([]byte(heard.channel.Marker + "1:AAAA\n"))
	if heard.err == nil {
		t.Error("it is taken for a message")
	}
}

func TestOnlyTheStartAndTheEndOfTheOutputAreKept(t *testing.T) {
	heard := newTranscript(newChannel())
	s := &heard.stderr
	_, _ = s.Write([]byte("first"))
	chunk := []byte(strings.Repeat(".", 1<<20))
	for range 8 {
		_, _ = s.Write(chunk)
	}
	_, _ = s.Write([]byte("last"))
	s.flush()
	printed := heard.printed(newRedactor(nil, nil))
	if !strings.HasPrefix(printed, "first") || !strings.HasSuffix(printed, "last") || heard.err != nil {
		t.Errorf("got %s, %v", printed, heard.err)
	}
	if kept := len(s.head) + len(s.tail); kept > 2*keptPrinted {
		t.Errorf("%d bytes are kept", kept)
	}
}

func TestEndlessOutputIsStopped(t *testing.T) {
	c := newChannel()
	chunk := []byte(strings.Repeat("x", 1<<20))
	for _, start := range []string{"", c.Marker} {
		heard := newTranscript(c)
		_, err := heard.stdout.Write([]byte(start))
		for written := 0; err == nil && written <= longestMessage; written += len(chunk) {
			_, err = heard.stdout.Write(chunk)
		}
		if !errors.Is(err, errFlood) || !errors.Is(heard.err, errFlood) {
			t.Errorf("after %q: got %v and %v", start, err, heard.err)
		}
	}
}
