package syntax

import (
	"bytes"
	"fmt"
	"strings"

	"ocheck/frontend/core"
)

// appendUnparsed appends an [Error] or [Masked] node for tokens.
func appendUnparsed(nodes []node, kind Kind, text []byte, tokens []token) []node {
	at := len(nodes)
	nodes = append(nodes, node{start: tokens[0].start, end: tokens[len(tokens)-1].end, kind: kind})
	var b binders
	for i, t := range tokens {
		leaf := node{start: t.start, end: t.end, size: 1, kind: t.kind}
		b.read(tokens, i)
		switch {
		case t.kind == TokAssert || t.kind == TokMatch || t.kind == TokFunction:
		case mayDefineAnything(text, tokens, i):
			leaf.kind = TokInclude
		case t.kind == ValueName || t.kind == ModuleName:
			if b.binds(t.kind) && kindAt(tokens, i+1) != TokDot {
				leaf.field = AsName
			}
		case isOperator(text, t):
			// `let*` and `and+` are two tokens.
			if k := kindAt(tokens, i-1); (k == TokLet || k == TokAnd) && !t.is(afterSpace) {
				leaf.start = tokens[i-1].start
			}
			leaf.kind = ValueName
			if b.binds(ValueName) && kindAt(tokens, i+1) == TokRParen {
				leaf.field = AsName
			}
		default:
			continue
		}
		nodes = append(nodes, leaf)
	}
	nodes[at].size = int32(len(nodes) - at)
	return nodes
}

func mayDefineAnything(text []byte, tokens []token, i int) bool {
	switch t, previous := tokens[i], kindAt(tokens, i-1); {
	case t.kind == TokOpen || t.kind == TokInclude:
		return previous != TokLet
	case t.kind == cppoDirective:
		return cppoRoleOf(text, t) == cppoIncludes
	case t.is(macroUse): // where an item could start
		return t.is(opensLine) && (i == 0 || previous == TokSemiSemi || previous.endsPhrase() || tokens[i-1].is(inDirective))
	default:
		return t.kind == TokItemExtension
	}
}

func isOperator(text []byte, t token) bool {
	return t.kind == anyOperator || t.kind.IsToken() && byteClass[text[t.start]]&operatorByte != 0
}

// binders guesses, generously, which names an item that has no tree may define.
type binders struct {
	in    Kind // the keyword whose names are being read
	depth int  // of the brackets that were opened since
}

func (b *binders) read(tokens []token, i int) {
	switch t := tokens[i]; {
	case t.kind == TokLet && t.is(localLet) && !t.is(conditional):
		b.in = None
	case t.kind.opensItem() && kindAt(tokens, i-1) != TokLParen && kindAt(tokens, i-1) != TokColon:
		*b = binders{in: t.kind}
	case t.kind == TokAnd && b.in != TokType:
		*b = binders{in: TokAnd}
	case t.kind.closer() != None:
		b.depth++
	case t.kind.closes():
		b.depth--
	case t.kind == TokEqual && b.depth <= 0 && b.in != TokType && !t.is(inDirective):
		b.in = None
	}
}

func (b *binders) binds(name Kind) bool {
	switch b.in {
	case TokLet, TokVal, TokExternal, TokClass:
		return name == ValueName
	case TokModule, TokType, TokException, TokAnd:
		return true
	default:
		return false
	}
}

// describe says what is wrong where the grammar is stuck: at that token, or at the end of them all.
func describe(text []byte, tokens []token, stuck int) Problem {
	if stuck >= len(tokens) {
		return describeEnd(text, tokens)
	}
	t := tokens[stuck]
	word, _, _ := bytes.Cut(text[t.start:t.end], []byte("\n"))
	word = bytes.TrimSuffix(word, []byte("\r"))
	p := Problem{Span: core.Span{Start: t.start, End: t.start + int32(len(word))}}
	switch {
	case isOpenComment(text, t):
		p.Message = "this comment, or a string inside it, is never closed"
	case t.kind == Error && (text[t.start] == '"' || text[t.start] == '{'):
		p.Message = "this string is never closed"
	case t.kind == Error:
		p.Message = fmt.Sprintf("the character %+q is not allowed here", word)
	case t.kind == String || t.kind == QuotedString || t.kind == Character || t.kind == quotedPayload:
		p.Message = "unexpected literal"
	default:
		p.Message = fmt.Sprintf("unexpected `%.40s`", word)
	}
	return p
}

func describeEnd(text []byte, tokens []token) Problem {
	var open []token
	for _, t := range tokens {
		if t.kind.closer() != None {
			open = append(open, t)
		} else if len(open) > 0 && open[len(open)-1].kind.closer() == t.kind {
			open = open[:len(open)-1]
		}
	}
	if len(open) > 0 {
		t := open[len(open)-1]
		return Problem{t.span(), fmt.Sprintf("this `%s` is never closed", t.kind)}
	}
	p := describe(text, tokens, len(tokens)-1)
	if word, ok := strings.CutPrefix(p.Message, "unexpected "); ok {
		p.Message = "the item is unfinished after this " + word
	}
	return p
}
