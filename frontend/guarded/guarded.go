// Package guarded finds the searches that a test has shown to succeed, as in
//
//	if Hashtbl.mem t k then Hashtbl.find t k else 0
//
// A model's contract answers each call on its own, so it cannot say this. [Mark] wraps
// such a search in a function whose contract rules None out. It changes no run.
//
// The two calls must have the same arguments, every function that they run must be
// pure, and nothing between them may write, unless they are about a string.
package guarded

import (
	"cmp"
	"slices"
	"strings"

	"ocheck/frontend/core"
)

// searches has, for each function that gives an option, the test that it gives Some on the same arguments.
var searches = map[string]string{
	"List.assoc_opt": "List.mem_assoc", "List.assq_opt": "List.mem_assq", "List.find_opt": "List.exists", "Array.find_opt": "Array.exists",
	"String.index_opt": "String.contains", "String.rindex_opt": "String.contains",
	"String.index_from_opt": "String.contains_from", "String.index_from": "String.contains_from",
	"String.rindex_from_opt": "String.rcontains_from", "String.rindex_from": "String.rcontains_from",
	"Bytes.index_opt": "Bytes.contains", "Bytes.rindex_opt": "Bytes.contains",
	"Filename.without_suffix": "Filename.check_suffix",
	"Hashtbl.find_opt":        hashtblMem, "Hashtbl.Make.find_opt": "Hashtbl.Make.mem",
	"Map.Make.find_opt": "Map.Make.mem", "Set.Make.find_opt": "Set.Make.mem",
}

const hashtblMem = "Hashtbl.mem"

var tests = func() map[string]bool {
	all := map[string]bool{}
	for _, test := range searches {
		all[test] = true
	}
	return all
}()

// stdlibName is the name of the function that call applies to all its arguments, if it is a model's.
// A functor's member has the name that it has in the functor, and instance tells the applications apart.
func stdlibName(call *core.Apply) (name string, in instance) {
	global, ok := call.Fun.(*core.Global)
	if !ok || !global.Def.File.Model {
		return "", in
	}
	def := global.Def
	def.Complete()
	if fun, ok := def.Body.(*core.Fun); !ok || len(fun.Params) != len(call.Args) {
		return "", in
	}
	if def.Origin != nil {
		in = instance{def.Owner(), def.Name[:strings.LastIndexByte(def.Name, '.')+1]}
	}
	return def.File.Module + "." + cmp.Or(def.Origin, def).Name, in
}

// instance is an application of a functor. Two with one name may differ, but no value has the type of both.
type instance struct {
	file   *core.File
	prefix string
}

// Mark rewrites the guarded searches in def, which is not finished yet. found gives the function to wrap them in.
func Mark(def *core.Def, found func() *core.Def) {
	hasSearch := false
	core.Walk(def.Body, func(e core.Expr) {
		if call, ok := e.(*core.Apply); ok && !hasSearch {
			name, _ := stdlibName(call)
			hasSearch = searches[name] != ""
		}
	})
	if !hasSearch {
		return
	}
	f := flow{purity: newPurity()}
	f.expr(def.Body, facts{})
	for _, call := range f.guarded {
		search := *call
		*call = core.Apply{Span: call.Span, Fun: &core.Global{Span: call.Span, Def: found()}, Args: []core.Expr{&search}, Type: call.Type}
	}
}

// fact says that a test holds of args, or with no test, that alias has the value of args[0].
type fact struct {
	test  string
	in    instance
	alias *core.Var
	args  []core.Expr
	// lasting says that no write can make it false.
	lasting bool
}

// facts are those that hold at a place.
type facts struct {
	list        []*fact
	unreachable bool
}

// maxFacts keeps the work linear. The oldest are forgotten.
const maxFacts = 32

func (fs facts) with(f *fact) facts {
	fs.list = append(slices.Clip(fs.list[max(0, len(fs.list)-maxFacts):]), f)
	return fs
}

func (fs facts) keeping(keep func(*fact) bool) facts {
	fs.list = slices.DeleteFunc(slices.Clone(fs.list), func(f *fact) bool { return !keep(f) })
	return fs
}

func (fs facts) afterWrite() facts { return fs.keeping(func(f *fact) bool { return f.lasting }) }

// resolve gives the expression that e is another name for.
func (fs facts) resolve(e core.Expr) core.Expr {
	for _, f := range slices.Backward(fs.list) {
		if local, ok := e.(*core.Local); ok && local.Var == f.alias {
			e = f.args[0]
		}
	}
	return e
}

func (fs facts) has(want *fact) bool {
	return slices.ContainsFunc(fs.list, func(f *fact) bool {
		return f == want || f.alias == nil && f.test == want.test && f.in == want.in &&
			slices.EqualFunc(f.args, want.args, func(a, b core.Expr) bool { return same(a, b) || same(fs.resolve(a), fs.resolve(b)) })
	})
}

// meet gives what holds where two paths join.
func meet(a, b facts) facts {
	switch {
	case a.unreachable:
		return b
	case b.unreachable:
		return a
	}
	return a.keeping(b.has)
}
