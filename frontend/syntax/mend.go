package syntax

import "slices"

// This file knows the valid syntax that only its context sets apart from older
// syntax, and so waits for the grammar to be stuck on it.

// mended respells what the grammar is stuck on, or gives nil.
func mended(tokens []token, stuck int) []token {
	if label := labelInType(tokens, stuck); label >= 0 {
		return withoutLabel(tokens, label)
	}
	if endsAt(tokens, stuck, ModuleName, TokLParen, TokType) {
		return withTypesAsAttribute(tokens, stuck)
	}
	// `(X : S) -> T` is short for `functor (X : S) -> T`.
	if open := stuck - 2; endsAt(tokens, stuck, TokLParen, ModuleName, TokColon) && kindAt(tokens, open-1) != TokFunctor {
		if before := kindAt(tokens, open-1); before == TokColon || before == TokEqual || before == TokArrow || before == TokLParen {
			return slices.Concat(tokens[:open], []token{madeUp(TokFunctor, tokens[open].start)}, tokens[open:])
		}
	}
	return nil
}

// withTypesAsAttribute respells the `(type a b)` of `let C (type a b) p = e`, whose keyword is at i,
// as an attribute, which may stand anywhere. [renameNewer] makes it an [AbstractType].
func withTypesAsAttribute(tokens []token, i int) []token {
	end := i + 1
	for kindAt(tokens, end) == ValueName {
		end++
	}
	if end == i+1 || kindAt(tokens, end) != TokRParen {
		return nil
	}
	attribute := []token{
		standIn(TokAttribute, tokens[i-1], tokens[i]), standIn(ValueName, tokens[i+1], tokens[end-1]), standIn(TokRBracket, tokens[end], tokens[end]),
	}
	return slices.Concat(tokens[:i-1], attribute, tokens[end+1:])
}

// endsAt reports whether the tokens up to and including the one at last are of these kinds.
func endsAt(tokens []token, last int, kinds ...Kind) bool {
	for i, k := range kinds {
		if kindAt(tokens, last+1-len(kinds)+i) != k {
			return false
		}
	}
	return true
}

// beyondGrammar reports whether the grammar is stuck on valid syntax that has no
// older spelling. The item is then [Masked].
func beyondGrammar(text []byte, tokens []token, stuck int) bool {
	spelled := func(i int, word string) bool {
		return kindAt(tokens, i) == anyOperator && string(text[tokens[i].start:tokens[i].end]) == word
	}
	return endsAt(tokens, stuck, ValueName, TokDot) && spelled(stuck-2, "'") || // (f : 'a. 'a -> 'a)
		endsAt(tokens, stuck, TokLParen, TokModule, ModuleName, TokColon) || // (module M : S) -> M.t
		(spelled(stuck, "+-") || spelled(stuck, "-+")) && spelled(stuck+1, "'") || // type +-'a t
		endsAt(tokens, stuck, TokFor, TokLParen) || endsAt(tokens, stuck, TokFor, TokLParen, ValueName) ||
		endsAt(tokens, stuck, ValueName, TokCoerce) && enclosing(tokens, stuck, TokLBrace) || // {x :> t = y}
		enclosing(tokens, stuck, TokExtension, TokItemExtension) || // a ppx may take what no type checker would
		hasNewerItem(tokens)
}

// enclosing reports whether the token at i is between a bracket of one of these kinds and its closer.
func enclosing(tokens []token, i int, kinds ...Kind) bool {
	var open []int
	for j, t := range tokens {
		if t.kind.closer() != None {
			open = append(open, j)
		} else if top := len(open) - 1; top >= 0 && tokens[open[top]].kind.closer() == t.kind {
			if open[top] < i && i < j && slices.Contains(kinds, tokens[open[top]].kind) {
				return true
			}
			open = open[:top]
		}
	}
	return false
}

// hasNewerItem finds `type t = external "name"`, and `let type ... in` and its kin.
func hasNewerItem(tokens []token) bool {
	for i, t := range tokens {
		if endsAt(tokens, i, TokEqual, TokExternal, String) {
			return true
		}
		if !t.is(localLet) {
			continue
		}
		switch next := kindAt(tokens, i+1); next {
		case TokType, TokExternal, TokClass, TokInclude, TokItemExtension:
			return true
		case TokModule:
			if k := kindAt(tokens, i+2); k == TokType || k == TokRec {
				return true
			}
		default:
		}
	}
	return false
}

// labelInType finds the label of a tuple type's component, for the grammar to be
// stuck on the token at stuck. It gives -1 if there is none.
func labelInType(tokens []token, stuck int) int {
	if kindAt(tokens, stuck) == TokColon && kindAt(tokens, stuck-1) == ValueName && kindAt(tokens, stuck-2) == TokStar {
		return stuck - 1
	}
	// A first label is taken for an argument's, and the grammar is stuck where the arrow should be.
	depth, product := 0, false
	for i := stuck - 1; i > 0; i-- {
		switch k := tokens[i].kind; {
		case k.closes():
			depth++
		case k.closer() != None:
			depth--
			if depth < 0 {
				return -1
			}
		case depth > 0:
		case k == TokStar:
			product = true
		case k == TokColon && product && tokens[i-1].kind == ValueName:
			return i - 1
		case k.IsToken() && k != TokDot && k != TokUnderscore:
			return -1
		}
	}
	return -1
}

// withoutLabel turns the label at i, and its colon, into one more component.
func withoutLabel(tokens []token, i int) []token {
	label := standIn(TypeVariable, tokens[i], tokens[i+1])
	return slices.Concat(tokens[:i], []token{label, madeUp(TokStar, label.end), madeUp(None, label.end)}, tokens[i+2:])
}
