package lsp

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"

	"github.com/sourcegraph/jsonrpc2"
)

// stream is a [jsonrpc2.ObjectStream] of messages that each follow a Content-Length
// header. It answers a malformed message and reads on, where the library's own would hang up.
type stream struct {
	in  *bufio.Reader
	out io.Writer

	writing sync.Mutex
	mutex   sync.Mutex
	broken  error
}

func newStream(in io.Reader, out io.Writer) *stream {
	return &stream{in: bufio.NewReader(in), out: out}
}

func (s *stream) ReadObject(message any) error {
	for {
		body, err := s.readBody()
		if err != nil {
			if !errors.Is(err, io.EOF) {
				s.mutex.Lock()
				s.broken = err
				s.mutex.Unlock()
			}
			return err
		}
		if err = json.Unmarshal(body, message); err == nil {
			return nil
		}
		refusal := struct {
			Version string          `json:"jsonrpc"`
			ID      *int            `json:"id"`
			Error   *jsonrpc2.Error `json:"error"`
		}{Version: "2.0", Error: &jsonrpc2.Error{Code: jsonrpc2.CodeParseError, Message: err.Error()}}
		if json.Valid(body) {
			refusal.Error.Code = jsonrpc2.CodeInvalidRequest
		}
		if err := s.WriteObject(refusal); err != nil {
			return err
		}
	}
}

func (s *stream) readBody() ([]byte, error) {
	length := int64(-1)
	for {
		line, err := s.in.ReadSlice('\n')
		if err != nil {
			return nil, err
		}
		header := strings.TrimSpace(string(line))
		if header == "" && length >= 0 {
			// The buffer grows with what arrives, so a wrong length costs no memory.
			var body bytes.Buffer
			_, err := io.CopyN(&body, s.in, length)
			return body.Bytes(), err
		}
		name, value, ok := strings.Cut(header, ":")
		if strings.EqualFold(name, "Content-Length") {
			length, err = strconv.ParseInt(strings.TrimSpace(value), 10, 64)
			ok = err == nil && length >= 0
		}
		if header != "" && (!ok || strings.HasPrefix(header, "{")) {
			return nil, fmt.Errorf("expected a Content-Length header, and got %.60q; `ocheck lsp` is for an editor to start", header)
		}
	}
}

func (s *stream) WriteObject(message any) error {
	body, err := json.Marshal(message)
	if err != nil {
		return err
	}
	s.writing.Lock()
	defer s.writing.Unlock()
	_, err = fmt.Fprintf(s.out, "Content-Length: %d\r\n\r\n%s", len(body), body)
	return err
}

// Close leaves the reader and the writer open: they are the caller's.
func (s *stream) Close() error { return nil }

// failure is why reading stopped, unless the input merely ended.
func (s *stream) failure() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.broken
}
