package syntax

import "slices"

// This file respells syntax that is newer than the grammar as older syntax of the
// same shape, and then gives the nodes that come of it kinds of their own:
//
//	effect P, k     exception P, k     EffectPattern
//	~l:e  ~l  ..    lazy e             LabeledTuple
//	l:t * u         'x * t * u         LabeledTuple

// respell rewrites what can be told from tokens alone: none of it is valid in an older OCaml.
func respell(text []byte, tokens []token) []token {
	var out []token // nil until there is a change
	copied := 0
	for i := 1; i+1 < len(tokens); i++ {
		if replacement, replaced := newerAt(text, tokens, i); replaced > 0 {
			out = append(append(out, tokens[copied:i]...), replacement...)
			copied = i + replaced
			i = copied - 1
		}
	}
	if out == nil {
		return tokens
	}
	return append(out, tokens[copied:]...)
}

func kindAt(tokens []token, i int) Kind {
	if i < 0 || i >= len(tokens) {
		return None
	}
	return tokens[i].kind
}

func standIn(kind Kind, first, last token) token {
	return token{first.start, last.end, kind, afterSpace}
}

// newerAt gives what to put in place of some tokens from i on, and how many.
func newerAt(text []byte, tokens []token, i int) ([]token, int) {
	t, previous, next := tokens[i], tokens[i-1].kind, tokens[i+1]
	next.flags |= afterSpace
	switch {
	case t.kind == ValueName && (previous == TokBar || previous == TokWith) && string(text[t.start:t.end]) == "effect":
		if next.kind == ModuleName || next.kind == TokLParen || next.kind == TokUnderscore ||
			next.kind == ValueName && kindAt(tokens, i+2) == TokComma {
			return []token{standIn(TokException, t, t), next}, 2
		}
	case t.kind == TokTilde && !previous.endsPhrase() && previous != TokFun:
		if next.kind == ValueName && kindAt(tokens, i+2) == TokColon && !tokens[i+2].is(afterSpace) && i+3 < len(tokens) {
			operand := tokens[i+3]
			operand.flags |= afterSpace
			return []token{standIn(TokLazy, t, tokens[i+2]), operand}, 4
		}
		return []token{standIn(TokLazy, t, t), next}, 2
	case t.kind == TokDotDot && previous == TokComma:
		return []token{standIn(TokLazy, t, t), madeUp(TokUnderscore, t.end), next}, 2
	}
	return nil, 0
}

// renameNewer gives their own kinds to the nodes that stand for newer syntax.
func renameNewer(text []byte, nodes []node) {
	for i := range slices.Backward(nodes) { // children first
		switch n := &nodes[i]; n.kind {
		case ExceptionPattern:
			if text[n.start+1] == 'f' {
				n.kind = EffectPattern
			}
		case Attribute:
			if text[n.start] == '(' {
				n.kind = AbstractType
			}
		case LazyExpression, LazyPattern:
			if text[n.start] != 'l' {
				n.kind = LabeledTuple
			}
		case TypeVariable:
			if text[n.end-1] == ':' {
				n.kind = LabeledTuple
			}
		case ProductExpression, TuplePattern, TupleType:
			for c := i + 1; c < i+int(n.size); c += int(nodes[c].size) {
				if nodes[c].kind == LabeledTuple {
					n.kind = LabeledTuple
				}
			}
		default:
		}
	}
}
