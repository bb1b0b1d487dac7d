package syntax

import "slices"

// This file parses a module that holds a bad item, so that only that item is lost:
// first the module with nothing between its `struct` and its `end`, and then the items there.

// body is the places of a `struct` or `sig` and of its `end`.
type body struct{ open, close int }

// bodiesIn lists the outermost bodies in the item of a module. It finds none if an expression may hold one.
func bodiesIn(tokens []token) []body {
	if k := tokens[0].kind; k != TokModule && k != TokInclude && k != TokOpen {
		return nil
	}
	var bodies []body
	open, depth := 0, 0
	for i, t := range tokens {
		switch {
		case t.skipped():
		case depth == 0 && (t.kind == TokLet || t.kind == TokVal || t.kind == TokExtension):
			return nil
		case depth == 0 && (t.kind == TokStruct || t.kind == TokSig):
			open, depth = i, 1
		case depth > 0 && t.kind.closer() == TokEnd:
			depth++
		case depth > 0 && t.kind == TokEnd:
			if depth--; depth == 0 {
				bodies = append(bodies, body{open, i})
			}
		}
	}
	return bodies
}

// hollow parses piece and then each of its bodies, or reports that it cannot.
func (p *parser) hollow(piece []token) bool {
	bodies := bodiesIn(piece)
	if p.reread -= len(piece) * min(len(bodies), 1); p.reread < 0 || len(bodies) == 0 {
		return false
	}
	var shell []token
	from := 0
	for _, b := range bodies {
		shell, from = append(shell, piece[from:b.open+1]...), b.close
	}
	shell = append(shell, piece[from:]...)
	at := len(p.nodes)
	if isConditional(shell) {
		return false
	}
	if result, _ := p.parse(respell(p.text, shell)); result != parsed {
		return false
	}
	outline := slices.Clone(p.nodes[at:])
	p.nodes = p.nodes[:at]
	p.fill(outline, piece, bodies)
	return true
}

// fill appends outline, which is a row of trees, with the items of bodies in their places. It returns the bodies that are left.
func (p *parser) fill(outline []node, piece []token, bodies []body) []body {
	for ; len(outline) > 0; outline = outline[outline[0].size:] {
		n, at := outline[0], len(p.nodes)
		p.nodes = append(p.nodes, n)
		bodies = p.fill(outline[1:n.size], piece, bodies)
		p.nodes[at].size = int32(len(p.nodes) - at)
		if len(bodies) > 0 && (n.kind == TokStruct || n.kind == TokSig) && n.start == piece[bodies[0].open].start {
			outer := p.mode
			if p.mode = Implementation; n.kind == TokSig {
				p.mode = Interface
			}
			p.items(piece[bodies[0].open+1 : bodies[0].close])
			p.mode, bodies = outer, bodies[1:]
		}
	}
	return bodies
}
