package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/sourcegraph/jsonrpc2"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"ocheck/lint"
	"ocheck/testkit/oracle"
)

// patience is there to end a hang, so it is far above what a busy machine needs.
const patience = time.Minute

// editor is a client, with a server of its own at the other end of two pipes.
type editor struct {
	t        *testing.T
	dir      string
	conn     *jsonrpc2.Conn
	messages chan *jsonrpc2.Request // from the server
	ended    chan error
	versions map[string]int
	encoding encoding
}

// diagnostic is the protocol's, whose type in glsp cannot read a code back.
type diagnostic struct {
	Range                 protocol.Range
	Severity              protocol.DiagnosticSeverity
	Code, Source, Message string
	RelatedInformation    []protocol.DiagnosticRelatedInformation
}

// connect starts a server on a new folder that holds files, given as names and texts in turn.
func connect(t *testing.T, s *server, files ...string) *editor {
	t.Helper()
	e := &editor{
		t: t, dir: lint.RealPath(filepath.Join(t.TempDir(), "my café")), versions: map[string]int{},
		messages: make(chan *jsonrpc2.Request, 100), ended: make(chan error, 1),
	}
	e.write(".git", "")
	for i := 0; i < len(files); i += 2 {
		e.write(files[i], files[i+1])
	}
	serverIn, clientOut := io.Pipe()
	clientIn, serverOut := io.Pipe()
	go func() { e.ended <- s.serve(context.WithoutCancel(t.Context()), serverIn, serverOut) }()
	pipes := struct {
		io.Reader
		io.WriteCloser
	}{clientIn, clientOut}
	e.conn = jsonrpc2.NewConn(t.Context(), jsonrpc2.NewBufferedStream(pipes, jsonrpc2.VSCodeObjectCodec{}), e, jsonrpc2.SetLogger(quiet{}))
	t.Cleanup(func() {
		clientOut.Close()
		clientIn.Close()
		if err := <-e.ended; err != nil && !errors.Is(err, ErrNoShutdown) {
			t.Error(err)
		}
	})
	return e
}

// start is [connect], and the handshake with the given capabilities.
func start(t *testing.T, capabilities string, files ...string) *editor {
	t.Helper()
	e := connect(t, &server{inspect: lint.Inspect}, files...)
	e.initialize(capabilities)
	return e
}

func (e *editor) Handle(_ context.Context, _ *jsonrpc2.Conn, message *jsonrpc2.Request) {
	e.messages <- message
}

func (e *editor) must(err error) {
	e.t.Helper()
	if err != nil {
		e.t.Fatal(err)
	}
}

func (e *editor) initialize(capabilities string) {
	e.t.Helper()
	var result struct {
		Capabilities struct{ PositionEncoding encoding }
	}
	e.must(e.call("initialize", `{"capabilities": `+capabilities+`}`, &result))
	e.encoding = result.Capabilities.PositionEncoding
	e.notify("initialized", `{}`)
}

func (e *editor) call(method, params string, result any) error {
	ctx, cancel := context.WithTimeout(e.t.Context(), patience)
	defer cancel()
	return e.conn.Call(ctx, method, json.RawMessage(params), result)
}

func (e *editor) notify(method, params string) {
	e.t.Helper()
	e.must(e.conn.Notify(e.t.Context(), method, json.RawMessage(params)))
}

func (e *editor) uri(name string) string {
	if strings.Contains(name, ":") {
		return name
	}
	return uriOf(filepath.Join(e.dir, name))
}

func (e *editor) write(name, text string) {
	e.t.Helper()
	oracle.Write(e.t, e.dir, oracle.File{Name: name, Text: text})
}

func quote(text string) []byte {
	quoted, _ := json.Marshal(text) // Any string has a form in JSON.
	return quoted
}

func (e *editor) open(name, text string) {
	e.versions[name]++
	e.notify("textDocument/didOpen", fmt.Sprintf(`{"textDocument": {"uri": %q, "languageId": "ocaml", "version": %d, "text": %s}}`, e.uri(name), e.versions[name], quote(text)))
}

func (e *editor) edit(name, text string) { e.change(name, fmt.Sprintf(`{"text": %s}`, quote(text))) }

func (e *editor) change(name, change string) {
	e.versions[name]++
	e.notify("textDocument/didChange", fmt.Sprintf(`{"textDocument": {"uri": %q, "version": %d}, "contentChanges": [%s]}`, e.uri(name), e.versions[name], change))
}

func (e *editor) document(name string) string {
	return fmt.Sprintf(`"textDocument": {"uri": %q}`, e.uri(name))
}

// next waits for the server to send this method, and skips what comes before.
func (e *editor) next(method string, params any) {
	e.t.Helper()
	for timeout := time.After(patience); ; {
		select {
		case message := <-e.messages:
			if message.Method == method {
				e.must(json.Unmarshal(*message.Params, params))
				return
			}
		case <-timeout:
			e.t.Fatalf("no %s came", method)
		}
	}
}

// expect waits for the diagnostics of a document's present text, which must be of these rules.
func (e *editor) expect(name string, rules ...string) []diagnostic {
	e.t.Helper()
	for {
		var published struct {
			URI         string
			Version     *int
			Diagnostics []diagnostic
		}
		e.next("textDocument/publishDiagnostics", &published)
		if published.URI != e.uri(name) || published.Version != nil && *published.Version != e.versions[name] {
			continue
		}
		var got []string
		for _, d := range published.Diagnostics {
			got = append(got, d.Code)
		}
		if fmt.Sprint(got) != fmt.Sprint(rules) || published.Diagnostics == nil {
			e.t.Fatalf("%s has the diagnostics %+v, want those of %v", name, published.Diagnostics, rules)
		}
		return published.Diagnostics
	}
}

func (e *editor) at(name string, line, character int) string {
	return fmt.Sprintf(`{%s, "position": {"line": %d, "character": %d}}`, e.document(name), line, character)
}

func (e *editor) hover(name string, line, character int) string {
	e.t.Helper()
	var hover struct{ Contents protocol.MarkupContent }
	e.must(e.call("textDocument/hover", e.at(name, line, character), &hover))
	return hover.Contents.Value
}

// actions gives, by title, the text that each action at a position makes of source.
func (e *editor) actions(name, source string, line, character int) map[string]string {
	e.t.Helper()
	var actions []struct {
		Title string
		Edit  struct {
			Changes map[string][]protocol.TextEdit
		}
	}
	position := fmt.Sprintf(`{"line": %d, "character": %d}`, line, character)
	e.must(e.call("textDocument/codeAction", fmt.Sprintf(`{%s, "range": {"start": %s, "end": %[2]s}, "context": {"diagnostics": []}}`, e.document(name), position), &actions))
	texts := map[string]string{}
	for _, action := range actions {
		edit := action.Edit.Changes[e.uri(name)][0]
		texts[action.Title] = string(newText([]byte(source)).replace(edit.Range, edit.NewText, e.encoding).body)
	}
	return texts
}

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%s", part, text)
		}
	}
}
