package syntax

import (
	"bytes"
	"slices"
)

// This file reads an item that cppo's conditionals touch once for each way through them.

const (
	// maxWays bounds the ways through the conditionals of one piece. If there are
	// more, each branch is read once, but not with every choice for the others.
	maxWays = 16
	// rereadTokens, and rereadFactor times the tokens of the file, bound what is read more than once.
	rereadTokens = 100_000
	rereadFactor = 10
)

// choice is one outermost conditional. Its branches lie between its directives.
type choice struct {
	directives []int
	hasElse    bool
	tests      string // the text of its directives: conditionals with the same take the same branch
}

func (c choice) branches() int {
	if c.hasElse {
		return len(c.directives) - 1
	}
	return len(c.directives)
}

// directiveEnd is the index of the first token after the directive at i.
func directiveEnd(tokens []token, i int) int {
	for i++; i < len(tokens) && tokens[i].is(inDirective) && tokens[i].kind != cppoDirective; {
		i++
	}
	return i
}

// choicesIn lists the outermost conditionals of tokens. It fails if they do not nest, or run a program.
func choicesIn(text []byte, tokens []token) (choices []choice, ok bool) {
	depth := 0
	for i, t := range tokens {
		if t.kind != cppoDirective {
			continue
		}
		role, word := cppoRoleOf(text, t), text[t.start:t.end]
		if bytes.HasSuffix(word, []byte("ext")) || role != cppoOpens && depth == 0 && (role == cppoBranches || role == cppoCloses) {
			return nil, false
		}
		if role == cppoOpens {
			if depth++; depth == 1 {
				choices = append(choices, choice{})
			}
		}
		if depth == 1 && (role == cppoOpens || role == cppoBranches || role == cppoCloses) {
			c := &choices[len(choices)-1]
			c.directives, c.hasElse = append(c.directives, i), c.hasElse || bytes.HasSuffix(word, []byte("else"))
			c.tests += string(bytes.Join(bytes.Fields(text[t.start:tokens[directiveEnd(tokens, i)-1].end]), []byte(" ")))
		}
		if role == cppoCloses {
			depth--
		}
	}
	if depth != 0 {
		return nil, false
	}
	return choices, true
}

// waysThrough lists, for each way, the branch that each of choices takes, and tells whether these are all the ways.
func waysThrough(choices []choice, correlated bool) (ways [][]int, all bool) {
	// Way number w takes branch w / stride % branches.
	strides, byTests := make([]int, len(choices)), map[string]int{}
	count, widest := 1, 1
	for i, c := range choices {
		widest = max(widest, c.branches())
		if strides[i] = byTests[c.tests]; strides[i] == 0 || !correlated {
			strides[i], byTests[c.tests] = count, count
			count = min(count*c.branches(), maxWays+1)
		}
	}
	if all = count <= maxWays; !all {
		count, strides = widest, slices.Repeat([]int{1}, len(choices))
	}
	for w := range count {
		way := make([]int, len(choices))
		for i, c := range choices {
			way[i] = w / strides[i] % c.branches()
		}
		ways = append(ways, way)
	}
	return ways, all
}

// along returns the tokens that are left if choices take the branches of way.
func along(text []byte, tokens []token, choices []choice, way []int) []token {
	var out []token
	from := 0
	for i, c := range choices {
		out = append(out, tokens[from:c.directives[0]]...)
		if b := way[i]; b+1 < len(c.directives) {
			out = append(out, tokens[directiveEnd(tokens, c.directives[b]):c.directives[b+1]]...)
		}
		from = directiveEnd(tokens, c.directives[len(c.directives)-1])
	}
	out = append(out, tokens[from:]...)
	for i := range out {
		out[i].flags &^= conditional | alternative | localLet
	}
	markConditionals(text, out)
	return out
}

// withMacrosAsNames drops the directives among tokens, and takes each macro for an ordinary name.
func withMacrosAsNames(tokens []token) []token {
	out := slices.DeleteFunc(slices.Clone(tokens), func(t token) bool { return t.is(inDirective) })
	for i := range out {
		out[i].flags &^= conditional | macroUse | localLet
	}
	return out
}

// conditional appends the node for a piece whose text cppo decides.
func (p *parser) conditional(piece []token) {
	if p.hollow(piece) || p.mode == Interface && p.settle(piece) {
		return
	}
	readings, all := p.readings(piece)
	at := len(p.nodes)
	if all {
		p.nodes = append(p.nodes, node{start: piece[0].start, end: piece[len(piece)-1].end, kind: Conditional})
	} else {
		p.nodes = appendUnparsed(p.nodes, Masked, p.text, piece)
	}
	p.inBranches++
	for _, tokens := range readings {
		branch := len(p.nodes)
		p.nodes = append(p.nodes, node{start: p.nodes[at].start, end: p.nodes[at].end, kind: Branch})
		p.items(tokens)
		p.nodes[branch].size = int32(len(p.nodes) - branch)
	}
	p.inBranches--
	p.nodes[at].size = int32(len(p.nodes) - at)
	if p.inBranches == 0 {
		dropParsedMatches(p.nodes[at:])
	}
}

// settle reads piece with the conditionals decided that every supported compiler decides alike, if it has any.
func (p *parser) settle(piece []token) bool {
	all, _ := choicesIn(p.text, piece)
	var choices []choice
	var way []int
	for _, c := range all {
		if branch, sure := settled(p.text, piece, c); sure {
			choices, way = append(choices, c), append(way, branch)
		}
	}
	if p.reread -= len(piece); choices == nil || p.reread < 0 {
		return false
	}
	p.items(along(p.text, piece, choices, way))
	return true
}

// readings gives the texts that piece may stand for, and tells whether they are all.
func (p *parser) readings(piece []token) (readings [][]token, all bool) {
	choices, ok := choicesIn(p.text, piece)
	if !ok || p.mode == Interface {
		return nil, false
	}
	redefines := slices.ContainsFunc(piece, func(t token) bool {
		role := cppoRoleOf(p.text, t)
		return t.kind == cppoDirective && (role == cppoOther || role == cppoDefines || role == cppoIncludes)
	})
	ways, all := waysThrough(choices, !redefines)
	if p.reread -= len(ways) * len(piece); p.reread < 0 {
		return nil, false
	}
	if len(choices) == 0 {
		return [][]token{withMacrosAsNames(piece)}, false
	}
	for _, way := range ways {
		readings = append(readings, along(p.text, piece, choices, way))
	}
	return readings, all
}

// dropParsedMatches takes from each [Masked] among nodes the matches that some branch shows in full.
func dropParsedMatches(nodes []node) {
	parsed := map[int32]bool{}
	for _, n := range nodes {
		if n.kind == MatchExpression || n.kind == FunctionExpression {
			parsed[n.start] = true
		}
	}
	for i, n := range nodes {
		for c := i + 1; n.kind == Masked && c < i+int(n.size); c += int(nodes[c].size) {
			if leaf := &nodes[c]; (leaf.kind == TokMatch || leaf.kind == TokFunction) && parsed[leaf.start] {
				leaf.kind = Comment
			}
		}
	}
}
