package verify

import (
	"bytes"
	"slices"
)

const (
	// mostPrinted is far more than the deprecations of a large application, and is reached at once by an endless loop.
	mostPrinted = 32 << 20
	// longestMessage leaves room for a hundred times the answer of an application with 200 routes and 20 entities.
	longestMessage = 128 << 20
	// keptPrinted is how much of the start of a stream, and of its end, is kept.
	keptPrinted = 16 << 10
	// heartbeat is what the script's watchdog writes each second, to learn whether annolint still reads.
	heartbeat = '\x16'
)

// stream is one output of PHP. It passes the messages on, and keeps the start and the end of the rest.
type stream struct {
	listener *transcript
	// pending is an unfinished message, or what may be the start of a marker.
	pending   []byte
	inMessage bool

	head, tail []byte
	size       int
}

func (s *stream) Write(chunk []byte) (int, error) {
	marker := []byte(s.listener.channel.Marker)
	rest := bytes.ReplaceAll(chunk, []byte{heartbeat}, nil)
	for len(rest) > 0 {
		if s.inMessage {
			rest = s.continueMessage(rest)
			continue
		}
		printed, after, isFound := bytes.Cut(slices.Concat(s.pending, rest), marker)
		certain := len(printed)
		if !isFound {
			certain = max(0, certain-len(marker))
		}
		s.keep(printed[:certain])
		s.pending = slices.Clone(printed[certain:])
		s.inMessage = isFound
		rest = after
	}
	if s.size > mostPrinted || len(s.pending) > longestMessage {
		s.listener.finish(nil, errFlood)
		return 0, errFlood
	}
	return len(chunk), nil
}

// continueMessage returns what follows the message.
func (s *stream) continueMessage(text []byte) []byte {
	part, rest, isComplete := bytes.Cut(text, []byte("\n"))
	s.pending = append(s.pending, part...)
	if isComplete {
		s.listener.hear(s.pending)
		s.pending = nil
		s.inMessage = false
	}
	return rest
}

// flush ends the stream. Half a message is dropped.
func (s *stream) flush() {
	if !s.inMessage {
		s.keep(s.pending)
	}
	s.pending = nil
}

func (s *stream) keep(printed []byte) {
	s.size += len(printed)
	forHead := min(len(printed), keptPrinted-len(s.head))
	s.head = append(s.head, printed[:forHead]...)
	s.tail = append(s.tail, printed[forHead:]...)
	s.tail = s.tail[max(0, len(s.tail)-keptPrinted):]
}

func (s *stream) excerpt(hide *redactor) string {
	if s.size > len(s.head)+len(s.tail) {
		return hide.excerpt(string(s.head) + ellipsis + string(s.tail))
	}
	return hide.excerpt(string(s.head) + string(s.tail))
}
