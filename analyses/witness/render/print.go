// Package render writes an input as OCaml that evaluates as a search ran it, and
// that no definition of the file can capture.
package render

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"ocheck/analyses/numeric"
	"ocheck/analyses/witness/input"
	"ocheck/frontend/core"
)

// Level tells how tightly a piece of text holds together.
type Level uint8

// The levels, loosest first.
const (
	loose   Level = iota // fun, match, let or a sequence: it takes in all that follows
	Applied              // an application or a negative number
	Atomic
)

// Text is a piece of OCaml.
type Text struct {
	Source string
	Level  Level
}

// At returns the text for a place that needs at least level l.
func (t Text) At(l Level) string {
	if t.Level < l {
		return "(" + t.Source + ")"
	}
	return t.Source
}

// Printer writes an input as OCaml.
type Printer struct {
	words  *input.Vocabulary
	Taken  map[string]bool
	names  map[numeric.Var]string // of the terms that are bound by let
	prefix strings.Builder        // the lets and statements so far
	lambda lambdaNames
}

type lambdaNames struct {
	params  []string // empty until used
	counter string
}

// New starts with in's shared terms and statements, and leaves the call to be written.
func New(words *input.Vocabulary, in *input.Input) *Printer {
	p := &Printer{words: words, Taken: map[string]bool{}, names: map[numeric.Var]string{}}
	for _, name := range []string{"ref", "fst", "snd", "incr", "raise", "nan", "infinity", "neg_infinity"} {
		p.Taken[name] = true
	}
	for _, t := range in.Nodes {
		p.Taken[t.Name] = true
	}
	for _, t := range in.Shared() {
		p.Bind(t, "v")
	}
	for _, t := range in.Statements() {
		if t.Kind != input.Set {
			p.Statement(t)
		}
	}
	return p
}

// Input writes in as one expression, in a loop if it is to be repeated.
func Input(words *input.Vocabulary, in *input.Input, repeats int) string {
	p := New(words, in)
	source := p.Finish(p.Term(in.Call()).Source)
	if repeats > 1 {
		return fmt.Sprintf("for _ = 1 to %d do %s (%s) done", repeats, p.Standard("ignore"), source)
	}
	return source
}

// Finish returns all that was written, followed by last.
func (p *Printer) Finish(last string) string { return p.prefix.String() + last }

// fresh returns a variable that hides nothing that the witness mentions.
func (p *Printer) fresh(hint string) string {
	name := hint
	for i := 2; p.Taken[name]; i++ {
		name = hint + strconv.Itoa(i)
	}
	p.Taken[name] = true
	return name
}

// Let binds value to a fresh variable that is named after hint.
func (p *Printer) Let(hint string, value Text) Text {
	name := p.fresh(hint)
	fmt.Fprintf(&p.prefix, "let %s = %s in ", name, value.Source)
	return Text{name, Atomic}
}

// Bind gives t a variable, which stands for it from then on.
func (p *Printer) Bind(t *input.Term, hint string) {
	if p.names[t.ID] == "" {
		p.names[t.ID] = p.Let(hint, p.Term(t)).Source
	}
}

// Statement writes t, and drops its value.
func (p *Printer) Statement(t *input.Term) { p.prefix.WriteString(p.discard(t)) }

func (p *Printer) discard(t *input.Term) string {
	if input.Head(t.Type).Decl == core.UnitDecl {
		return p.Term(t).At(Applied) + "; "
	}
	return "let _ = " + p.Term(t).Source + " in "
}

// Standard names a value of Stdlib.
func (p *Printer) Standard(name string) string {
	if p.words.File.Scope.Standard(name) {
		return name
	}
	if IsOperator(name) {
		name = "( " + name + " )"
	}
	return "Stdlib." + name
}

// IsOperator reports whether name needs parentheses to stand alone.
func IsOperator(name string) bool {
	keywords := []string{"mod", "land", "lor", "lxor", "lsl", "lsr", "asr", "or"}
	return name != "" && (name[0] != '_' && !unicode.IsLetter(rune(name[0])) || slices.Contains(keywords, name))
}

func (p *Printer) call(fun string, arg Text) Text {
	return Text{p.Standard(fun) + " " + arg.At(Atomic), Applied}
}

// Term writes t.
func (p *Printer) Term(t *input.Term) Text {
	if name := p.names[t.ID]; name != "" {
		return Text{name, Atomic}
	}
	switch t.Kind {
	case input.Int, input.Char, input.Float, input.Boxed:
		return p.number(t)
	case input.Unknown:
		return Text{"_", Atomic}
	case input.Data:
		return p.data(t)
	case input.Sequence:
		return p.sequence(t)
	case input.Lazy:
		return Text{"lazy " + p.Term(t.Parts[0]).At(Atomic), Applied}
	case input.Stock:
		if name, arg, ok := strings.Cut(t.Name, " "); ok {
			return p.call(name, Text{arg, Atomic})
		}
		return Text{p.Standard(t.Name), Atomic}
	case input.Named:
		return Text{t.Name, Atomic}
	case input.Apply:
		return p.apply(t)
	case input.Pick:
		return p.Pick(p.Term(t.Parts[0]), core.Step{Ctor: t.Ctor, Index: int(t.N)})
	case input.Force:
		return p.call("Lazy.force", p.Term(t.Parts[0]))
	case input.Raise:
		return p.call("raise", p.Term(t.Parts[0]))
	}
	return p.function(t)
}
