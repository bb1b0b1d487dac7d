package concrete

import (
	"bytes"
	"slices"
	"strings"

	"ocheck/frontend/core"
)

// outline is what the text of an expression tells of running it.
type outline struct {
	slots   []int32 // the variables that it mentions
	globals []*core.Def
	callees []string
	// raises says that a test in it may lead to a raise or an exit, and mayRaise that it or code which it uses holds one.
	raises, mayRaise bool
}

// maxCallees bounds the functions that one assumption names.
const maxCallees = 3

func (l *Loader) outline(e core.Expr, file *core.File) *outline {
	return l.outlines.Get(e, func() *outline {
		o := &outline{slots: slotsOf(e, nil), raises: raisesItself(e)}
		core.Walk(e, func(e core.Expr) {
			o.mayRaise = o.mayRaise || leaves(e)
			switch e := e.(type) {
			case *core.Global:
				o.globals = append(o.globals, e.Def)
				o.mayRaise = o.mayRaise || l.defMayRaise(e.Def)
			case *core.Apply:
				if name := calleeName(e.Fun, file); isWorthNaming(e) && len(o.callees) < maxCallees && !slices.Contains(o.callees, name) {
					o.callees = append(o.callees, name)
				}
			}
		})
		if o.callees == nil {
			o.callees = []string{excerpt(e, file)}
		}
		return o
	})
}

// slotsOf appends the slots that e reads in its own activation.
func slotsOf(e core.Expr, slots []int32) []int32 {
	switch e := e.(type) {
	case *core.Local:
		return append(slots, e.Slot)
	case *core.Fun:
		for _, c := range e.Captures {
			slots = append(slots, c.From)
		}
	default:
		core.Children(e, func(child core.Expr) { slots = slotsOf(child, slots) })
	}
	return slots
}

// raisesItself reports whether e may raise though all of its calls return. The
// functions that it makes run in such a call, and its handlers only if one raises.
func raisesItself(e core.Expr) bool {
	found := leaves(e)
	visit := func(child core.Expr) { found = found || child != nil && raisesItself(child) }
	switch e := e.(type) {
	case *core.Fun:
	case *core.Match:
		visit(e.Subject)
		for _, c := range e.Clauses {
			visit(c.Guard)
			visit(c.Body)
		}
	default:
		core.Children(e, visit)
	}
	return found
}

// leaves reports whether e is there to raise or to end the program.
func leaves(e core.Expr) bool {
	switch e := e.(type) {
	case *core.Prim:
		return e.Op == core.OpRaise
	case *core.Assert:
		return true
	case *core.Global:
		return e.Def.File.Model && e.Def.File.Module == "Stdlib" &&
			slices.Contains([]string{"raise", "raise_notrace", "failwith", "invalid_arg", "exit"}, e.Def.Name)
	}
	return false
}

// mayRaise reports whether fun is seen to refuse some arguments. Of the models, only the partial ones count.
func (l *Loader) mayRaise(fun *core.Fun) bool {
	if fun.Def.File.Model {
		return fun.Def.Requires != nil
	}
	return l.outline(fun, fun.Def.File).mayRaise
}

func (l *Loader) defMayRaise(def *core.Def) bool {
	if def.File.Model {
		return def.Requires != nil
	}
	return l.raising.Get(def.Component, func() (raises bool) {
		for _, member := range def.Component.Defs {
			core.Walk(member.Body, func(e core.Expr) { raises = raises || leaves(e) })
			for _, used := range member.Uses {
				raises = raises || used.Component != def.Component && l.defMayRaise(used)
			}
		}
		return raises
	})
}

// isWorthNaming leaves out the calls of loops, and of Stdlib's functions that always return.
func isWorthNaming(call *core.Apply) bool {
	switch fun := call.Fun.(type) {
	case *core.Global:
		return !fun.Def.File.Model || fun.Def.Requires != nil
	case *core.Local:
		return fun.Var.Name != ""
	}
	return true
}

func calleeName(fun core.Expr, from *core.File) string {
	switch fun := fun.(type) {
	case *core.Global:
		return fun.Def.NameIn(from)
	case *core.Local:
		if fun.Var.Name != "" {
			return fun.Var.Name
		}
	case *core.Apply:
		return calleeName(fun.Fun, from)
	}
	return excerpt(fun, from)
}

// excerpt is the start of e's source.
func excerpt(e core.Expr, file *core.File) string {
	const most = 30
	at := e.Pos()
	if at.Start >= at.End || int(at.End) > len(file.Text) {
		return "..."
	}
	source := file.Text[at.Start:at.End]
	line, _, _ := bytes.Cut(source[:min(len(source), most)], []byte("\n"))
	if len(line) < len(source) {
		return strings.ToValidUTF8(strings.TrimSpace(string(line)), "") + " ..."
	}
	return string(line)
}
