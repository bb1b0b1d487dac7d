package lsp

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/sourcegraph/jsonrpc2"

	"ocheck/lint"
)

func expectCode(t *testing.T, err error, code int64) {
	t.Helper()
	if failure, ok := errors.AsType[*jsonrpc2.Error](err); !ok || failure.Code != code {
		t.Errorf("got %v, want the error %d", err, code)
	}
}

func TestLifeOfAServer(t *testing.T) {
	e := connect(t, &server{inspect: lint.Inspect})
	expectCode(t, e.call("textDocument/hover", e.at("a.ml", 0, 0), nil), errNotInitialized.Code)
	e.initialize(`{"workspace": {"symbol": []}}`)
	expectCode(t, e.call("initialize", `{}`, nil), jsonrpc2.CodeInvalidRequest)
	expectCode(t, e.call("textDocument/definition", e.at("a.ml", 0, 0), nil), jsonrpc2.CodeMethodNotFound)
	expectCode(t, e.call("textDocument/hover", `{"position": "here"}`, nil), jsonrpc2.CodeInvalidParams)
	e.notify("$/setTrace", `{"value": "off"}`)
	e.edit("never-opened.ml", gap)
	e.must(e.call("shutdown", `null`, nil))
	expectCode(t, e.call("textDocument/hover", e.at("a.ml", 0, 0), nil), jsonrpc2.CodeInvalidRequest)
	e.notify("exit", `null`)
	e.must(<-e.ended)
	close(e.ended)
}

func TestMalformedInput(t *testing.T) {
	serve := func(in string) (string, error) {
		var out bytes.Buffer
		err := Serve(t.Context(), strings.NewReader(in), &out, lint.Options{})
		return out.String(), err
	}
	var in strings.Builder
	for _, body := range []string{`{"id": 1,`, `[]`, `null`, `{"jsonrpc": "2.0", "id": "a", "method": "initialize", "params": {}}`} {
		fmt.Fprintf(&in, "content-length: %d\r\nContent-Type: application/vscode-jsonrpc\r\n\r\n%s", len(body), body)
	}
	out, err := serve(in.String())
	contains(t, out, `"code":-32700`, `"code":-32600`, `"id":"a","result"`)
	if !errors.Is(err, ErrNoShutdown) {
		t.Errorf("got %v", err)
	}
	for _, in := range []string{"hello\n", `{"id": 1}` + "\n", "Content-Length: -1\r\n\r\n"} {
		_, err := serve(in)
		contains(t, fmt.Sprint(err), "expected a Content-Length header")
	}
}

// stalled is a server whose check of a text with the word stall in it lasts until it is canceled.
func stalled(t *testing.T) (e *editor, began, canceled chan struct{}) {
	t.Helper()
	began, canceled = make(chan struct{}, 10), make(chan struct{}, 10)
	e = connect(t, &server{inspect: func(ctx context.Context, path string, buffers lint.Buffers, o lint.Options) (*lint.Inspection, error) {
		if bytes.Contains(buffers[path], []byte("stall")) {
			began <- struct{}{}
			<-ctx.Done()
			canceled <- struct{}{}
		}
		return lint.Inspect(ctx, path, buffers, o)
	}})
	e.initialize(`{}`)
	return e, began, canceled
}

func TestAnEditCancelsTheCheckAndItsRequests(t *testing.T) {
	e, began, canceled := stalled(t)
	e.open("a.ml", "(* stall *)")
	<-began
	hover := func(id uint64) jsonrpc2.Waiter {
		call, err := e.conn.DispatchCall(t.Context(), "textDocument/hover", json.RawMessage(e.at("a.ml", 0, 0)), jsonrpc2.PickID(jsonrpc2.ID{Num: id}))
		e.must(err)
		return call
	}
	first, second := hover(101), hover(102)
	e.notify("$/cancelRequest", `{"id": 101}`)
	expectCode(t, first.Wait(t.Context(), nil), errCanceled.Code)

	e.edit("a.ml", gap)
	<-canceled
	expectCode(t, second.Wait(t.Context(), nil), errModified.Code)
	e.expect("a.ml", "match")
}

func TestASlowFileDoesNotHoldUpTheOneBeingEdited(t *testing.T) {
	e, began, _ := stalled(t)
	e.open("slow.ml", "(* stall *)")
	<-began
	e.open("a.ml", gap)
	e.expect("a.ml", "match")
	<-began
}

func TestMemoryIsFlatOverEdits(t *testing.T) {
	e := start(t, `{}`, "size.ml", "let limit = 9\n")
	e.open("a.ml", "")
	live := func(from, to int) (heap int64, goroutines int) {
		for i := from; i < to; i++ {
			e.edit("a.ml", fmt.Sprintf("type t%d = A | B of t%[1]d\nlet rec size%[1]d = function A -> 0 | B t -> let n = size%[1]d t in assert (n >= 0); n + 1\n%s", i, user))
			// As in typing, most edits come before the last one's check has ended.
			if i%4 == 3 {
				e.expect("a.ml", "match")
			}
			if i%20 == 0 {
				e.hover("a.ml", 1, 9)
			}
		}
		var stats runtime.MemStats
		for range 3 { // What a cleanup lets go is freed a collection later.
			runtime.GC()
			runtime.Gosched()
		}
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc), runtime.NumGoroutine()
	}
	edits := 1000
	if testing.Short() {
		edits = 100
	}
	heap, goroutines := live(0, 40)
	heapAfter, goroutinesAfter := live(40, 40+edits)
	t.Logf("%d edits took the live heap from %d KB to %d KB", edits, heap>>10, heapAfter>>10)
	if heapAfter-heap > 1<<20 || goroutinesAfter > goroutines+10 {
		t.Errorf("they kept %d KB and %d goroutines", (heapAfter-heap)>>10, goroutinesAfter-goroutines)
	}
}
