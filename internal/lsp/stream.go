package lsp

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/sourcegraph/jsonrpc2"
)

// stream frames messages. The library's own stream would end the connection at the first that is malformed.
type stream struct {
	in    *bufio.Reader
	out   io.Writer
	mutex sync.Mutex
}

func newStream(in io.Reader, out io.Writer) *stream {
	return &stream{in: bufio.NewReader(in), out: out}
}

// longestMessage has room for the largest file that annolint reads, with escapes.
const longestMessage = 128 << 20

// lengthHeader also matches after garbage, which is how the stream finds the next message.
var lengthHeader = regexp.MustCompile(`(?i)content-length:\s*(\d+)\s*$`)

// ReadObject returns the next message that can be decoded, and answers the others with an error.
func (s *stream) ReadObject(message any) error {
	for {
		body, err := s.readBody()
		if err != nil {
			return err
		}
		code := int64(jsonrpc2.CodeParseError)
		if json.Valid(body) {
			code = jsonrpc2.CodeInvalidRequest
		}
		// A batch is no part of this protocol.
		isObject := bytes.HasPrefix(bytes.TrimSpace(body), []byte("{"))
		if isObject && json.Unmarshal(body, message) == nil {
			return nil
		}
		reply := failure{Version: "2.0", Error: jsonrpc2.Error{Code: code, Message: "the message cannot be read"}}
		if err := s.WriteObject(reply); err != nil {
			return err
		}
	}
}

// failure is the answer to a message whose id is not known.
type failure struct {
	Version string         `json:"jsonrpc"`
	ID      *int           `json:"id"`
	Error   jsonrpc2.Error `json:"error"`
}

func (s *stream) readBody() ([]byte, error) {
	length := -1
	for {
		line, err := s.in.ReadString('\n')
		if err != nil {
			return nil, io.EOF
		}
		if match := lengthHeader.FindStringSubmatch(line); match != nil {
			length, err = strconv.Atoi(match[1])
			if err != nil || length > longestMessage {
				length = 0
			}
		}
		if length >= 0 && strings.TrimSpace(line) == "" {
			break
		}
	}
	body, err := io.ReadAll(io.LimitReader(s.in, int64(length)))
	if err != nil || len(body) < length {
		return nil, io.EOF
	}
	return body, nil
}

// WriteObject implements jsonrpc2.ObjectStream.
func (s *stream) WriteObject(message any) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return jsonrpc2.VSCodeObjectCodec{}.WriteObject(s.out, message)
}

// Close leaves the standard streams open.
func (s *stream) Close() error { return nil }
