// Package syntax turns the bytes of an OCaml file into a compact tree. It is
// the only package that sees tree-sitter.
//
// The grammar never sees the source itself. A lexer finds its tokens, which are
// split into items, so that an error or a preprocessor's conditional
// touches only the item that holds it. Runs of items are then spelled out in
// brief, with newer syntax put in older terms, parsed, and mapped back to their
// places in the source. The work is linear in the size of the file.
package syntax

import (
	"bytes"
	"fmt"
	"slices"
)

// Mode tells an .ml file from an .mli file.
type Mode uint8

// The kinds of source file.
const (
	Implementation Mode = iota
	Interface
)

const (
	// maxBrackets and maxDepth bound the nesting of brackets and of the tree, on
	// which every later pass recurses. Each `let`, `;` or `::` in a chain is a level of the tree.
	maxBrackets = 10_000
	maxDepth    = 200_000
	// maxTokens bounds memory: the grammar needs some 150 bytes for each token of an item.
	maxTokens = 4_000_000

	// batchTokens is about how much is parsed at once: little enough to stay in the processor's cache.
	batchTokens = 2000
	// maxMendings bounds how often one piece is rewritten and parsed again, and
	// mendingTokens how many tokens are read in doing so.
	maxMendings   = 200
	mendingTokens = 2_000_000
)

// Parse parses text. A syntax error is no error here, but one of the tree's
// Problems; the error is for a file that is past a limit.
func Parse(text Text, mode Mode) (*Tree, error) {
	l := lex(text.Bytes)
	if len(l.tokens) > maxTokens {
		return nil, fmt.Errorf("the file is longer than the limit of %d tokens", maxTokens)
	}
	markConditionals(text.Bytes, l.tokens)
	p := parser{text: text.Bytes, mode: mode, nodes: make([]node, 1, 16+len(l.tokens)*2), reread: rereadTokens + rereadFactor*len(l.tokens)}
	p.items(l.tokens)
	if p.refusal != nil {
		return nil, p.refusal
	}
	p.nodes[0] = node{kind: CompilationUnit, end: int32(len(text.Bytes)), size: int32(len(p.nodes))}
	return &Tree{Text: text, Comments: l.comments, Problems: p.problems, nodes: p.nodes}, nil
}

type parser struct {
	text     []byte
	mode     Mode
	nodes    []node
	problems []Problem
	refusal  error
	spelling spelling
	// singly is how many pieces are still to be parsed one at a time, after their batch failed.
	singly int
	// reread is how many more tokens may be read again, in branches and in the bodies of modules.
	reread int
	// inBranches counts the [Branch] nodes that are being filled.
	inBranches int
}

// items appends the items that tokens make.
func (p *parser) items(tokens []token) {
	pieces, err := split(p.text, tokens)
	if err != nil {
		p.refusal = err
	}
	defer func(was int) { p.singly = was }(p.singly)
	for p.singly = 0; len(pieces) > 0 && p.refusal == nil; {
		pieces = p.batch(pieces)
	}
}

func isConditional(piece []token) bool {
	return slices.ContainsFunc(piece, func(t token) bool { return t.is(conditional) })
}

// join relies on pieces being neighbouring parts of one slice.
func join(first, next []token) []token { return first[:len(first)+len(next)] }

// batch parses some of pieces, and returns the rest.
func (p *parser) batch(pieces [][]token) [][]token {
	tokens, count := pieces[0], 1
	p.singly--
	if isConditional(tokens) {
		p.conditional(tokens)
		return pieces[1:]
	}
	for p.singly < 0 && count < len(pieces) && len(tokens)+len(pieces[count]) <= batchTokens && !isConditional(pieces[count]) {
		tokens, count = join(tokens, pieces[count]), count+1
	}
	if count == 1 {
		return p.single(pieces)
	}
	if result, _ := p.parse(respell(p.text, tokens)); result != parsed {
		p.singly = count
		return pieces
	}
	return pieces[count:]
}

// single parses the first of pieces by itself, and returns the rest.
func (p *parser) single(pieces [][]token) [][]token {
	tokens, rest := pieces[0], pieces[1:]
	if _, ok := p.mend(tokens); ok || p.hollow(tokens) {
		return rest
	}
	margin := 0
	if tokens[0].is(opensLine) {
		margin = indentation(p.text, tokens[0])
	}
	// What is indented under a broken item belongs to it, even if it looks like an item.
	for len(rest) > 0 && rest[0][0].is(opensLine) && indentation(p.text, rest[0][0]) > margin && !isConditional(rest[0]) {
		tokens, rest = join(tokens, rest[0]), rest[1:]
	}
	for _, item := range splitByLayout(p.text, tokens, margin) {
		switch problem, ok := p.mend(item); {
		case ok:
		case p.inBranches > 0: // no build may take this way through the conditionals
			p.nodes = appendUnparsed(p.nodes, Masked, p.text, item)
		default:
			p.nodes = appendUnparsed(p.nodes, Error, p.text, item)
			p.problems = append(p.problems, problem)
		}
	}
	return rest
}

// mend parses piece, and rewrites the valid syntax at which the grammar is stuck
// until all of it parses. Valid syntax that cannot be rewritten is masked.
func (p *parser) mend(piece []token) (_ Problem, ok bool) {
	tokens := respell(p.text, piece)
	for range min(maxMendings, 2+mendingTokens/len(piece)) {
		result, stuck := p.parse(tokens)
		if result == parsed {
			return Problem{}, true
		}
		if result == misread {
			break
		}
		if next := mended(tokens, stuck); next != nil {
			tokens = next
			continue
		}
		if beyondGrammar(p.text, tokens, stuck) {
			break
		}
		return describe(p.text, tokens, stuck), false
	}
	if !p.hollow(piece) {
		p.nodes = appendUnparsed(p.nodes, Masked, p.text, piece)
	}
	return Problem{}, true
}

// outcome is what the grammar made of some tokens.
type outcome uint8

const (
	parsed outcome = iota
	rejected
	misread // it took them, but not as the compiler does
)

// parse appends the items that tokens make. If they are rejected, it gives the
// index of the first that the grammar cannot take.
func (p *parser) parse(tokens []token) (_ outcome, stuck int) {
	p.spelling.write(p.text, tokens, p.mode)
	at := len(p.nodes)
	run := runGrammar(grammar(), p.nodes, p.spelling.text)
	if run.conflict {
		p.refusal = errConflict
	}
	if !run.ok {
		return rejected, p.spelling.tokenAfter(run.read)
	}
	items := run.nodes[at:]
	p.nodes = run.nodes[:at]
	if p.mode == Interface {
		signature := slices.IndexFunc(items, func(n node) bool { return n.kind == Signature })
		if end := signature + int(items[signature].size); end < len(items) { // a stray `end` closed it
			return rejected, p.spelling.tokenAfter(int(items[signature].end) - 1)
		}
		items = items[signature+2 : len(items)-1]
	}
	if run.depth > maxDepth {
		p.refusal = refuse(p.text, tokens[0], "an item nests deeper than the limit of %d levels", maxDepth)
	}
	if hasSplitOperation(items) {
		return misread, 0
	}
	p.spelling.relocate(items)
	restoreExceptions(p.text, items)
	renameNewer(p.text, items)
	if starts := exceptionsIfLoose(items); starts != nil {
		return p.parseTightened(tokens, starts)
	}
	p.nodes = append(p.nodes, items...)
	return parsed, 0
}

// parseTightened parses tokens again, with the `exception` at each of starts binding tightly.
func (p *parser) parseTightened(tokens []token, starts []int32) (_ outcome, stuck int) {
	if slices.ContainsFunc(tokens, func(t token) bool { return t.kind == Tag }) {
		return misread, 0
	}
	if result, _ := p.parse(tighten(tokens, starts)); result != parsed {
		return misread, 0
	}
	return parsed, 0
}

// refuse is the error for a file that is past a limit at t.
func refuse(text []byte, t token, format string, limit int) error {
	return fmt.Errorf("line %d: "+format, 1+bytes.Count(text[:t.start], []byte("\n")), limit)
}
