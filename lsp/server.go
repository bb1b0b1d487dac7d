// Package lsp is ocheck's language server. It shows findings in the files that an
// editor has open, saved or not, tells verdicts and contracts on hover, and offers
// to paste attributes. It leaves syntax errors, types and navigation to ocaml-lsp.
//
// Messages are read one at a time, and none waits for an analysis. A notification
// only changes the [workspace] and marks documents stale; one goroutine checks
// them, the last edited first, and another polls what they depend on; a request is
// answered on a goroutine of its own. Only the last result of each open document is
// kept, so memory does not grow with edits.
//
// The protocol's types are glsp's. Its server is not used, since that answers
// requests in turn, cannot cancel one, and would link in an HTTP stack.
package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"runtime/debug"
	"sync"
	"time"

	"github.com/sourcegraph/jsonrpc2"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"ocheck/lint"
)

// ErrNoShutdown says that the client left without asking the server to shut down.
var ErrNoShutdown = errors.New("the client left without a shutdown request")

// The errors that LSP adds to those of JSON-RPC.
var (
	errNotInitialized = &jsonrpc2.Error{Code: -32002, Message: "the server is not initialized"}
	errCanceled       = &jsonrpc2.Error{Code: -32800, Message: "the request was canceled"}
	errModified       = &jsonrpc2.Error{Code: -32801, Message: "the document has changed"}
)

// phase is where a server is in its life.
type phase uint8

const (
	starting phase = iota
	running
	shutDown
)

type server struct {
	options lint.Options
	conn    *jsonrpc2.Conn
	client  client // set once, by initialize
	space   *workspace
	tasks   sync.WaitGroup
	stop    context.CancelFunc
	idle    *time.Timer // hands spare memory back to the system
	// inspect is [lint.Inspect]. Tests put in its place one whose timing they control.
	inspect func(context.Context, string, lint.Buffers, lint.Options) (*lint.Inspection, error)

	mutex    sync.Mutex
	phase    phase
	requests map[jsonrpc2.ID]context.CancelCauseFunc // those not yet answered
}

// Serve speaks the protocol until the client says exit, in ends or ctx does.
func Serve(ctx context.Context, in io.Reader, out io.Writer, o lint.Options) error {
	return (&server{options: o, inspect: lint.Inspect}).serve(ctx, in, out)
}

func (s *server) serve(outer context.Context, in io.Reader, out io.Writer) error {
	ctx, stop := context.WithCancel(outer)
	defer stop()
	s.space, s.stop, s.requests = newWorkspace(), stop, map[jsonrpc2.ID]context.CancelCauseFunc{}
	s.idle = time.AfterFunc(idleAfter, debug.FreeOSMemory)
	defer s.idle.Stop()
	messages := newStream(in, out)
	conn := jsonrpc2.NewConn(ctx, messages, s, jsonrpc2.SetLogger(quiet{}))
	select {
	case <-conn.DisconnectNotify():
	case <-ctx.Done():
	}
	stop()
	s.mutex.Lock() // After this, start sees that ctx has ended.
	clean := s.phase == shutDown
	s.mutex.Unlock()
	s.tasks.Wait()
	switch {
	case outer.Err() != nil:
		return outer.Err()
	case messages.failure() != nil:
		return messages.failure()
	case !clean:
		return ErrNoShutdown
	}
	return nil
}

// idleAfter is how long after an analysis the server hands back the memory that it took.
const idleAfter = 3 * time.Second

// busy marks the start of an analysis, and returns the function that marks its end.
func (s *server) busy() (done func()) {
	s.idle.Stop()
	return func() { s.idle.Reset(idleAfter) }
}

// quiet drops the connection's log, whose one useful line the stream gives as an error.
type quiet struct{}

func (quiet) Printf(string, ...any) {}

// start runs task on a goroutine that serve waits for.
func (s *server) start(ctx context.Context, task func()) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if ctx.Err() == nil {
		s.tasks.Go(task)
	}
}

// Handle implements [jsonrpc2.Handler].
func (s *server) Handle(ctx context.Context, conn *jsonrpc2.Conn, message *jsonrpc2.Request) {
	s.mutex.Lock()
	now := s.phase
	s.mutex.Unlock()
	switch {
	case message.Method == protocol.MethodExit:
		s.stop()
	case message.Notif:
		if now != running {
			return
		}
		if err := s.notice(ctx, message); err != nil {
			s.notify(ctx, protocol.ServerWindowLogMessage, protocol.LogMessageParams{Type: protocol.MessageTypeError, Message: message.Method + ": " + err.Error()})
		}
	case now == starting && message.Method == protocol.MethodInitialize:
		s.conn = conn
		params, err := decode[initializeParams](message)
		if err != nil {
			reply(ctx, conn, message.ID, nil, err)
			return
		}
		s.client = params.client()
		s.enter(running)
		reply(ctx, conn, message.ID, s.client.greeting(), nil)
		s.start(ctx, func() { s.checkStale(ctx) })
		s.start(ctx, func() { s.poll(ctx) })
	case now == starting:
		reply(ctx, conn, message.ID, nil, errNotInitialized)
	case now == shutDown || message.Method == protocol.MethodInitialize:
		reply(ctx, conn, message.ID, nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "it is too late for " + message.Method})
	default:
		s.request(ctx, message)
	}
}

func (s *server) enter(p phase) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.phase = p
}

// notice acts on a notification. The protocol has it ignore one that it does not know.
func (s *server) notice(ctx context.Context, message *jsonrpc2.Request) error {
	switch message.Method {
	case protocol.MethodInitialized:
		s.watchFiles(ctx)
	case protocol.MethodTextDocumentDidOpen:
		return with(message, func(p protocol.DidOpenTextDocumentParams) { s.space.open(p.TextDocument) })
	case protocol.MethodTextDocumentDidChange:
		return with(message, func(p protocol.DidChangeTextDocumentParams) { s.space.change(p, s.client.encoding) })
	case protocol.MethodTextDocumentDidSave:
		return with(message, func(p protocol.DidSaveTextDocumentParams) { s.space.save(p.TextDocument.URI) })
	case protocol.MethodTextDocumentDidClose:
		return with(message, func(p protocol.DidCloseTextDocumentParams) { s.space.close(p.TextDocument.URI) })
	case protocol.MethodWorkspaceDidChangeWatchedFiles:
		return with(message, func(p protocol.DidChangeWatchedFilesParams) { s.space.changedOnDisk(p.Changes) })
	case protocol.MethodCancelRequest:
		return with(message, func(p struct{ ID jsonrpc2.ID }) {
			s.mutex.Lock()
			defer s.mutex.Unlock()
			if cancel := s.requests[p.ID]; cancel != nil {
				cancel(errCanceled)
			}
		})
	}
	return nil
}

func (s *server) request(ctx context.Context, message *jsonrpc2.Request) {
	var err error
	switch message.Method {
	case protocol.MethodShutdown:
		s.enter(shutDown)
		reply(ctx, s.conn, message.ID, nil, nil)
	case protocol.MethodTextDocumentHover:
		err = with(message, func(p protocol.HoverParams) {
			answer(ctx, s, message.ID, p.TextDocument.URI, func(ctx context.Context, r *result) (*protocol.Hover, error) { return s.hover(ctx, r, p.Position) })
		})
	case protocol.MethodTextDocumentCodeAction:
		err = with(message, func(p codeActionParams) {
			answer(ctx, s, message.ID, p.TextDocument.URI, func(ctx context.Context, r *result) ([]protocol.CodeAction, error) { return s.actions(ctx, r, p) })
		})
	default:
		err = &jsonrpc2.Error{Code: jsonrpc2.CodeMethodNotFound, Message: "ocheck does not answer " + message.Method}
	}
	if err != nil {
		reply(ctx, s.conn, message.ID, nil, err)
	}
}

// answer replies with what compute makes of a document's result, once that is up
// to date. An edit to the document ends the request, whose positions are then void.
func answer[T any](outer context.Context, s *server, id jsonrpc2.ID, uri string, compute func(context.Context, *result) (T, error)) {
	doc, current := s.space.lookup(uri)
	if doc == nil {
		reply(outer, s.conn, id, nil, nil)
		return
	}
	ctx, cancel := context.WithCancelCause(outer)
	release := context.AfterFunc(current, func() { cancel(errModified) })
	s.mutex.Lock()
	s.requests[id] = cancel
	s.mutex.Unlock()
	s.start(outer, func() {
		var value T
		r, err := s.space.await(ctx, doc)
		if err == nil {
			value, err = compute(ctx, r)
		}
		if current.Err() != nil {
			cancel(errModified)
		}
		if ctx.Err() != nil {
			err = context.Cause(ctx)
		}
		release()
		cancel(nil)
		s.mutex.Lock()
		delete(s.requests, id)
		s.mutex.Unlock()
		reply(outer, s.conn, id, value, err)
	})
}

func decode[T any](message *jsonrpc2.Request) (params T, err error) {
	if message.Params == nil {
		return params, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: "the message has no params"}
	}
	if err := json.Unmarshal(*message.Params, &params); err != nil {
		return params, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: err.Error()}
	}
	return params, nil
}

// with calls use with the parameters of message, if they are well formed.
func with[T any](message *jsonrpc2.Request, use func(T)) error {
	params, err := decode[T](message)
	if err == nil {
		use(params)
	}
	return err
}

// reply, like notify, drops the error of a write: the client is gone, and serve is about to end.
func reply(ctx context.Context, conn *jsonrpc2.Conn, id jsonrpc2.ID, value any, err error) {
	if err == nil {
		_ = conn.Reply(ctx, id, value)
		return
	}
	failure, ok := errors.AsType[*jsonrpc2.Error](err)
	if !ok {
		failure = &jsonrpc2.Error{Code: jsonrpc2.CodeInternalError, Message: err.Error()}
	}
	_ = conn.ReplyWithError(ctx, id, failure)
}

func (s *server) notify(ctx context.Context, method string, params any) {
	_ = s.conn.Notify(ctx, method, params)
}
