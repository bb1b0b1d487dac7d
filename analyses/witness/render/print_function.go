package render

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"ocheck/analyses/concrete"
	"ocheck/analyses/witness/input"
	"ocheck/frontend/core"
)

func (p *Printer) apply(t *input.Term) Text {
	fun, args := t.Parts[0], t.Parts[1:]
	for fun.Kind == input.Apply && p.names[fun.ID] == "" {
		fun, args = fun.Parts[0], slices.Concat(fun.Parts[1:], args)
	}
	arrows, _ := input.Signature(fun.Type)
	words := []string{p.Term(fun).At(Atomic)}
	for i, arg := range args {
		label := arrows[i].Label
		isData := arg.Kind == input.Data && p.names[arg.ID] == ""
		// An optional argument may be left out only before one that has no label.
		defaults := slices.ContainsFunc(arrows[i:len(args)], func(a *core.Type) bool { return a.Label.Name == "" })
		switch {
		case label.Optional && isData && arg.Ctor == core.None && defaults:
		case label.Optional && isData && arg.Ctor == core.Some:
			words = append(words, "~"+label.Name+":"+p.Term(arg.Parts[0]).At(Atomic))
		default:
			words = append(words, Labelled(label, p.Term(arg).At(Atomic)))
		}
	}
	return Text{strings.Join(words, " "), Applied}
}

// Labelled writes an argument with its label, if it has one.
func Labelled(label core.Label, arg string) string {
	switch {
	case label.Optional:
		return "?" + label.Name + ":" + arg
	case label.Name != "":
		return "~" + label.Name + ":" + arg
	}
	return arg
}

// function writes a lambda, or a term that only a lambda's body holds.
func (p *Printer) function(t *input.Term) Text {
	switch t.Kind {
	case input.Param:
		return Text{p.param(t.N), Atomic}
	case input.Steps:
		return Text{p.discard(t.Parts[0]) + p.Term(t.Last()).Source, loose}
	case input.Table:
		var clauses []string
		for i := 0; i+1 < len(t.Parts); i += 2 {
			clauses = append(clauses, p.key(t.Parts[i])+" -> "+p.Term(t.Parts[i+1]).At(Applied))
		}
		return p.match(p.param(t.N), clauses, t.Last())
	case input.Turns:
		var clauses []string
		for i, result := range p.each(t.Parts[:len(t.Parts)-1]) {
			clauses = append(clauses, strconv.Itoa(i+1)+" -> "+result)
		}
		p.lambda.counter = p.fresh("calls")
		choice := p.match(p.Standard("!")+p.lambda.counter, clauses, t.Last())
		return Text{p.Standard("incr") + " " + p.lambda.counter + "; " + choice.Source, loose}
	}
	return p.fun(t)
}

// fun writes a lambda, with a name for each parameter that its body uses.
func (p *Printer) fun(t *input.Term) Text {
	outer := p.lambda
	p.lambda = lambdaNames{params: make([]string, t.N)}
	body := p.Term(t.Parts[0])
	source := "fun"
	arrows, _ := input.Signature(t.Type)
	for i, name := range p.lambda.params {
		delete(p.Taken, name)
		if name == "" {
			name = "_"
		}
		source += " " + Labelled(arrows[i].Label, name)
	}
	source += " -> " + body.Source
	if p.lambda.counter != "" {
		source = fmt.Sprintf("let %s = %s 0 in %s", p.lambda.counter, p.Standard("ref"), source)
	}
	p.lambda = outer
	return Text{source, loose}
}

func (p *Printer) param(i int64) string {
	if p.lambda.params[i] == "" {
		p.lambda.params[i] = p.fresh("x")
	}
	return p.lambda.params[i]
}

// key writes a table's key as a pattern.
func (p *Printer) key(t *input.Term) string {
	if t.Kind == input.Sequence {
		return concrete.Quote(t.Spelling())
	}
	return p.Term(t).Source
}

func (p *Printer) match(subject string, clauses []string, otherwise *input.Term) Text {
	clauses = append(clauses, "_ -> "+p.Term(otherwise).At(Applied))
	return Text{"match " + subject + " with " + strings.Join(clauses, " | "), loose}
}
