package randprog

import (
	"regexp"
	"strings"
)

// form is a piece of OCaml with holes. In its text, $x is a fresh name, and
// {{WHAT}} or {{WHAT | x: TYPE, y: TYPE}} is a hole, in which $x and $y are in
// scope too. WHAT is a type, for any expression of that type, or a directive.
type form struct {
	weight int
	// result is the type of an expression, or of the $f that a top-level item defines.
	result *typ
	pieces []piece
	// subject is the type of the first hole, if it is one that a variable should fill.
	subject *typ
}

type directive string

const (
	literalText  directive = "text"
	freshName    directive = "name"
	anyExpr      directive = "expr"
	leafExpr     directive = "leaf"   // leaf TYPE: a variable or a constant
	callExpr     directive = "call"   // call TYPE: a call of a function in scope
	annotation   directive = "type"   // type TYPE: the type itself
	oneOf        directive = "oneof"  // oneof WORD...: one of the words
	smallInteger directive = "number" // number: an integer constant
	slip         directive = "slip"   // slip: nothing, or now and then "+ 1" or "- 1"
	claimExpr    directive = "claim"  // claim: an assert about the variables in scope
)

type piece struct {
	directive directive
	text      string
	words     []string
	typ       *typ
	binds     []variable
}

type variable struct {
	name string
	typ  *typ
}

var pieceSyntax = regexp.MustCompile(`\$[a-z]|\{\{.*?\}\}`)

func newForm(weight int, result, text string) *form {
	f := &form{weight: weight, result: parseType(result)}
	end, first := 0, true
	for _, at := range pieceSyntax.FindAllStringIndex(text, -1) {
		p := parsePiece(text[at[0]:at[1]])
		f.pieces = append(f.pieces, piece{directive: literalText, text: text[end:at[0]]}, p)
		end = at[1]
		if first && (p.directive == anyExpr || p.directive == leafExpr) {
			first = false
			if p.directive == leafExpr {
				f.subject = p.typ
			}
		}
	}
	f.pieces = append(f.pieces, piece{directive: literalText, text: text[end:]})
	return f
}

func parsePiece(text string) piece {
	if text[0] == '$' {
		return piece{directive: freshName, text: text[1:]}
	}
	what, binds, _ := strings.Cut(text[2:len(text)-2], " | ")
	head, rest, _ := strings.Cut(what, " ")
	p := piece{directive: directive(head)}
	switch p.directive {
	case leafExpr, callExpr, annotation:
		p.typ = parseType(rest)
	case oneOf:
		p.words = strings.Fields(rest)
	case smallInteger, slip, claimExpr:
	default:
		p.directive, p.typ = anyExpr, parseType(what)
	}
	for bind := range strings.FieldsFuncSeq(binds, func(r rune) bool { return r == ',' }) {
		name, t, _ := strings.Cut(strings.TrimSpace(bind), ":")
		p.binds = append(p.binds, variable{name, parseType(t)})
	}
	return p
}
