package lower

import (
	"regexp"
	"slices"
	"strings"

	"ocheck/frontend/core"
)

// The parameters of format6 that the arguments of a format depend on.
const (
	formatFunction     = 0
	formatChannel      = 1
	formatPrinted      = 2
	formatReaders      = 3
	formatAfterReaders = 4
	formatResult       = 5
)

// format lowers a string of the type t, a format6, to the record that the models
// expect: { source; least; take = fun print k a1 ... an -> k text }. Before k, print
// is given each printer, as a function of the channel. Only a run has the real text.
func (l *lowerer) format(at core.Span, text string, t *core.Type) core.Expr {
	if t.Decl.File == nil || !t.Decl.File.Model {
		l.Blur(t)
		return inert(at, "a format", t)
	}
	wanted, ok := l.conversions(text, t.Args[formatChannel], t.Args[formatPrinted])
	if !ok {
		l.Blur(t)
		return inert(at, "a format", t)
	}
	result, argTypes, printers := t.Args[formatResult], wanted.types, wanted.printers
	takes := result
	for _, arg := range slices.Backward(argTypes) {
		takes = arrow(arg, takes)
	}
	l.Unify(t.Args[formatFunction], takes)
	l.Unify(t.Args[formatReaders], t.Args[formatAfterReaders])
	channel, printed := t.Args[formatChannel], t.Args[formatPrinted]
	output, next := temporary(at, arrow(arrow(channel, printed), core.Unit)), temporary(at, arrow(core.String, result))
	params := make([]*core.Var, len(argTypes))
	for i, arg := range argTypes {
		params[i] = temporary(at, arg)
	}
	call := func(f *core.Var, result *core.Type, args ...core.Expr) core.Expr {
		return &core.Apply{Span: at, Fun: read(f), Args: args, Type: result}
	}
	var b block
	for _, i := range wanted.widths {
		b.let(at, nil, mayBeTooWide(at, params[i]))
	}
	for _, p := range printers {
		to := temporary(at, channel)
		args := []core.Expr{read(to)}
		if p.hasValue {
			args = append(args, read(params[p.index+1]))
		}
		b.let(at, nil, call(output, core.Unit, lambda(at, call(params[p.index], printed, args...), to)))
	}
	// Format gives @ a meaning of its own.
	exact, least := prim(at, core.OpAny, core.String), 0
	if !strings.Contains(text, "@") {
		least = leastLength(text)
		if len(printers) == 0 {
			exact = prim(at, core.OpFormat, core.String, append([]core.Expr{stringConstant(at, text)}, reads(params)...)...)
		}
	}
	body := b.close(call(next, result, &core.Model{Span: at, Exact: exact, Contract: stringConstant(at, "")}))
	take := lambda(at, body, append([]*core.Var{output, next}, params...)...)
	return construct(at, t.Decl.Ctors[0], stringConstant(at, text), integer(at, int64(least)), take)
}

// mayBeTooWide is unknown code where a width that was given for a star may not fit in a string.
func mayBeTooWide(at core.Span, width *core.Var) core.Expr {
	const fits = 1 << 23 // on a 32-bit machine too
	beyond := func(op core.Op, limit int64, otherwise core.Expr) core.Expr {
		return &core.If{
			Span: at, Cond: prim(at, op, core.Int, read(width), integer(at, limit)),
			Then: opaque(at, "a format's width, which may be too large", core.Unit), Else: otherwise,
		}
	}
	return beyond(core.OpGt, fits, beyond(core.OpLt, -fits, unit(at)))
}

func stringConstant(at core.Span, text string) core.Expr {
	return &core.Const{Span: at, Literal: core.Literal{Kind: core.LitString, Text: text}}
}

var conversionText = regexp.MustCompile(`%[-+ #0-9.*]*(?:[lLn][diuxXo]|.)`)

// leastLength is a length that no text of the format falls short of.
func leastLength(format string) int {
	return len(conversionText.ReplaceAllStringFunc(format, func(conversion string) string {
		if strings.ContainsAny(conversion[len(conversion)-1:], "dixXuocCSfegbB%") && !strings.Contains(conversion, ".") {
			return "."
		}
		return ""
	}))
}

// printer is the argument of a %t, or the first of a %a.
type printer struct {
	index    int
	hasValue bool
}

var plainConversions = map[string]*core.Type{
	"diuxXonlLN": core.Int, "sS": core.String, "cC": core.Char, "fFeEgGhH": core.Float, "bB": core.Bool,
}

// formatArgs lists the types of a format's arguments, and which of them are printers and widths.
type formatArgs struct {
	types    []*core.Type
	printers []printer
	widths   []int
}

// conversions reads what arguments a format takes.
func (l *lowerer) conversions(text string, channel, printed *core.Type) (_ formatArgs, ok bool) {
	var args []*core.Type
	var printers []printer
	var widths []int
	for {
		_, rest, found := strings.Cut(text, "%")
		if !found {
			return formatArgs{args, printers, widths}, true
		}
		text = strings.TrimLeft(rest, "-+ #0123456789.*")
		for range strings.Count(rest[:len(rest)-len(text)], "*") {
			widths, args = append(widths, len(args)), append(args, core.Int)
		}
		if text == "" {
			return formatArgs{}, false
		}
		c := text[0]
		text = text[1:]
		switch {
		case boxedTypes[c] != nil && text != "" && strings.ContainsAny(text[:1], "diuxXo"):
			args = append(args, core.Named(boxedTypes[c]))
			text = text[1:]
		case c == 'a':
			value := l.Fresh()
			printers, args = append(printers, printer{len(args), true}), append(args, arrow(channel, arrow(value, printed)), value)
		case c == 't':
			printers, args = append(printers, printer{len(args), false}), append(args, arrow(channel, printed))
		case strings.IndexByte("%!@,", c) >= 0:
		case plainConversion(c) != nil:
			args = append(args, plainConversion(c))
		default:
			return formatArgs{}, false
		}
	}
}

func plainConversion(c byte) *core.Type {
	for letters, t := range plainConversions {
		if strings.IndexByte(letters, c) >= 0 {
			return t
		}
	}
	return nil
}
