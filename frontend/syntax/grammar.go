package syntax

/*
#cgo CFLAGS: -O2
#include <stdlib.h>
#include "driver.h"

const language *tree_sitter_ocaml(void);
*/
import "C"

import (
	"errors"
	"slices"
	"sync"
	"unsafe"

	_ "github.com/smacker/go-tree-sitter/ocaml" // links in tree_sitter_ocaml
)

// grammar maps the grammar's symbols and fields to ours by name, so that another
// build of it needs only another import above.
var grammar = sync.OnceValue(func() *C.grammar {
	language := C.tree_sitter_ocaml()
	if language.version != C.LANGUAGE_VERSION {
		panic("syntax: the grammar's tables are not in the format that language.h declares")
	}
	g := &C.grammar{language: language}
	count := language.symbols + language.aliases
	traits := unsafe.Slice(language.symbol_traits, count)
	for symbol, name := range unsafe.Slice(language.symbol_names, count) {
		first, names := None, kindNames[:firstToken]
		if !traits[symbol].named {
			first, names = firstToken, kindNames[firstToken:]
		}
		if i := slices.Index(names, C.GoString(name)); i >= 0 {
			kind := first + Kind(i)
			g.kind[symbol] = C.uint16_t(kind)
			g.leaf[symbol] = kind == String || kind == QuotedString || kind == Character
		}
	}
	for id, name := range unsafe.Slice(language.field_names, language.fields+1) {
		g.field[id] = C.uint8_t(max(0, slices.Index(fieldNames[:], C.GoString(name))))
	}
	return g
})

// grammarRun is the result of [runGrammar].
type grammarRun struct {
	ok    bool
	nodes []node
	depth int
	read  int // if not ok, the length of the text before the first token that does not fit
	// conflict says that the table gave a choice of actions there.
	conflict bool
}

// errConflict refuses a grammar that needs tree-sitter's forking parser.
var errConflict = errors.New("internal error (a bug in ocheck): the grammar's table has a conflict, which the parser cannot resolve")

// runGrammar parses a spelling as an implementation, and appends its items to nodes.
func runGrammar(g *C.grammar, nodes []node, text []byte) grammarRun {
	flat := C.ocheck_parse(g, (*C.char)(unsafe.Pointer(unsafe.SliceData(text))), C.uint32_t(len(text)))
	if flat.nodes == nil {
		return grammarRun{read: int(flat.read), conflict: bool(flat.conflict)}
	}
	defer C.free(unsafe.Pointer(flat.nodes))
	nodes = append(nodes, unsafe.Slice((*node)(unsafe.Pointer(flat.nodes)), flat.count)...)
	return grammarRun{ok: true, nodes: nodes, depth: int(flat.depth)}
}
