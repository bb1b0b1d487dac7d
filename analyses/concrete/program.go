// Package concrete runs the core calculus as OCaml would, with fuel.
//
// A run that returns or raises does the same in the real program. Wherever that
// cannot be promised, it ends in another way: on overflow, on deep recursion,
// on a test of an unknown value, and on a call of unknown code, which might
// never come back.
//
// The one assumption is that a top-level item which calls unknown code does
// finish. Its value is unknown, and so is all the mutable state that it could
// reach. The mutable state of other files is always unknown, since any module
// that is linked earlier may have written it.
//
// A [Mode] can weaken the promise: a run may assume that unknown code returns,
// and may let integers wrap.
package concrete

import (
	"slices"

	"ocheck/analyses/interp"
	"ocheck/frontend/core"
	"ocheck/internal/memo"
)

// Fuel for the loading of one file, and the least that an item gets in [Mode.Assuming].
const (
	loadFuel = 1_000_000
	itemFuel = 2000
)

// Mode is a way to run programs.
type Mode struct {
	Order interp.Order
	// Assuming skips the code whose outcome is unknown, as if it returned. See [Assumption].
	Assuming bool
	// Wrapping lets integers wrap as on a 64-bit machine.
	Wrapping bool
}

// Loader loads each file once. Any number of goroutines may use it.
type Loader struct {
	Mode
	programs memo.Map[*core.File, *Program]
	needs    memo.Map[*core.File, linking]
	outlines memo.Map[core.Expr, *outline]
	raising  memo.Map[*core.Component, bool]
}

// NewLoader returns a loader whose programs evaluate operands in the given order.
func NewLoader(order interp.Order) *Loader { return &Loader{Mode: Mode{Order: order}} }

// Program is a file after its top-level items have run. It never changes.
type Program struct {
	// Ending is Returned if code after the file's last line gets to run.
	Ending Ending
	// Failure is set if loading ended with an exception that a check is to blame for.
	Failure *Failure
	// Failures holds that one, and those of the items that failed only under assumptions.
	Failures []Escape
	// Loading is the run that loaded the file, to look at.
	Loading *Run
	// Steps is the fuel that loading took.
	Steps int

	loader  *Loader
	file    *core.File
	globals []Value // by Def.Index
	assumed []Assumption
}

// Escape is an exception that no handler caught.
type Escape struct {
	*Failure  // nil if no check is to blame
	Exception Value
	// Assumptions were made on the way, in the same top-level item or call.
	Assumptions []Assumption
}

// Load loads file with ocamlc's order of evaluation.
func Load(file *core.File) *Program { return NewLoader(interp.RightToLeft).Load(file) }

// Load runs the top-level items of file in order, in an unknown environment.
func (l *Loader) Load(file *core.File) *Program {
	fuel := loadFuel
	if file.Assumed {
		fuel /= 10 // this reading gives counterexamples at best
	}
	return l.programs.Get(file, func() *Program { return l.Reload(file, fuel, func(*Run) {}) })
}

// Reload loads file afresh, with a run that prepare may surround and observe.
func (l *Loader) Reload(file *core.File, fuel int, prepare func(*Run)) *Program {
	p := &Program{loader: l, file: file, globals: make([]Value, len(file.Defs))}
	p.Loading = p.start(fuel)
	p.Loading.m.escapes = newEscapes(p)
	prepare(p.Loading)
	for _, def := range file.Defs {
		if _, isFun := def.Body.(*core.Fun); !isFun && (!def.InFunctor || l.Assuming) && !p.load(def) {
			break
		}
	}
	return p
}

// load runs one item, and reports whether loading goes on after it.
func (p *Program) load(def *core.Def) bool {
	m := &p.Loading.m
	assuming := p.loader.Assuming
	if assuming {
		m.fuel = max(m.fuel, itemFuel)
	}
	fuel := m.fuel
	m.def, m.assumptions = def, nil
	out := m.finish(m.in.Load(def))
	p.Steps += fuel - m.fuel
	if len(m.assumptions) > 0 && out.Ending == Returned {
		p.assumed = append(p.assumed, m.assumptions[0])
	}
	if out.Ending == Returned {
		m.escapes.define(def, out.Value)
		return true
	}
	failure := p.Loading.Failure(out)
	if failure != nil && !def.InFunctor {
		p.Failures = append(p.Failures, Escape{failure, out.Value, m.assumptions})
	}
	ends := out.Ending == Raised || out.Ending == Exited
	if assuming && (!ends || len(m.assumptions)+len(p.assumed) > 0 || def.InFunctor) ||
		(out.Ending == Inconclusive || out.Ending == Overflowed) && !m.escapes.mayEnd(def) {
		m.escapes.def(def)
		// The rest of the item may read the input, set a variable, or refuse the arguments.
		m.worldLost = !assuming
		return true
	}
	p.Ending, p.Failure = out.Ending, failure
	return false
}

// Assumed lists, for each item that returned only under assumptions, the first of them.
func (p *Program) Assumed() []Assumption { return p.assumed }

// linking is what the files that a file needs do while they load.
type linking struct {
	ends  bool
	asked []Setting
}

// Linked reports whether no file that p needs, however indirectly, is seen to
// end the program while it loads in a bare environment, or to look at a setting that is given.
func (p *Program) Linked(given Environment) bool {
	found := p.loader.needs.Get(p.file, p.link)
	return !found.ends && !slices.ContainsFunc(found.asked, func(s Setting) bool { return given[s].kind != KindUnknown })
}

func (p *Program) link() (found linking) {
	seen := map[*core.File]bool{p.file: true}
	for queue := []*core.File{p.file}; len(queue) > 0 && !found.ends; queue = queue[1:] {
		for _, def := range queue[0].Defs {
			for _, used := range def.Uses {
				file := used.Owner()
				if seen[file] {
					file = used.File // a copy needs the file of its functor too
				}
				if seen[file] || file.Model {
					continue
				}
				seen[file] = true
				other := p.loader.Load(file)
				if len(other.Loading.Asked()) > 0 {
					other = p.loader.Reload(used.File, loadFuel, (*Run).Strip)
					found.asked = append(found.asked, other.Loading.Asked()...)
				}
				found.ends = found.ends || other.Ending == Raised || other.Ending == Exited
				queue = append(queue, file)
			}
		}
	}
	return found
}
