package usage

import (
	"math"
	"slices"

	"ocheck/frontend/core"
)

// scan is the syntactic filter that spares nearly every parameter an analysis. One
// walk of a component finds the parameters that are only ever arguments, in the
// place of others of which the same is true.
type scan struct {
	idle map[*core.Def][]*param
	// fewestArgs has the top-level functions that are somewhere given too few arguments.
	fewestArgs map[*core.Def]int
}

// function is a function with a name.
type function struct {
	local      *core.Var
	params     []param
	fewestArgs int // at any mention, if it is local
}

type param struct {
	fun   *core.Fun
	index int
	owner *function
	site  *core.Apply
	used  bool
	// waived says that it is ignored on purpose, or handed on to one that is.
	waived bool
	// givers are the parameters that are passed for this one.
	givers []*param
	// outside are the parameters of other components that this one is passed for.
	outside []foreign
}

type foreign struct {
	def   *core.Def
	index int
}

func (p *param) markUsed() {
	if !p.used {
		p.used = true
		for _, giver := range p.givers {
			giver.markUsed()
		}
	}
}

func (p *param) waive() {
	if !p.waived {
		p.waived = true
		for _, giver := range p.givers {
			giver.waive()
		}
	}
}

// isNameless reports whether the author wrote p as `_` or `_name`.
func (p *param) isNameless() bool {
	name := p.fun.Params[p.index].Name
	return name == "" || name[0] == '_'
}

type scanner struct {
	*scan
	all     []*function
	globals map[*core.Def]*function
	locals  map[*core.Var]*function
	// params has those not yet seen to be used, or to be passed for one that is.
	params map[*core.Var]*param
	walk   func(core.Expr)
}

func (a *Analyzer) newScan(c *core.Component) *scan {
	s := &scanner{
		scan:    &scan{},
		globals: map[*core.Def]*function{}, locals: map[*core.Var]*function{}, params: map[*core.Var]*param{},
	}
	s.walk = s.visit
	for _, def := range c.Defs {
		if fun, ok := def.Body.(*core.Fun); ok {
			s.globals[def] = s.declare(fun, nil)
		}
	}
	for _, def := range c.Defs {
		s.visit(def.Body)
	}
	for _, f := range s.all {
		for i := range f.params {
			if p := &f.params[i]; !p.used && slices.ContainsFunc(p.outside, a.mayUse) {
				p.markUsed()
			} else if !p.used && (p.isNameless() || slices.ContainsFunc(p.outside, a.waives)) {
				p.waive()
			}
		}
	}
	for _, f := range s.all {
		for i := range f.params {
			if p := &f.params[i]; !p.used {
				s.keep(p)
			}
		}
	}
	return s.scan
}

func (s *scan) keep(p *param) {
	if s.idle == nil {
		s.idle = map[*core.Def][]*param{}
	}
	p.givers, p.outside = nil, nil
	s.idle[p.fun.Def] = append(s.idle[p.fun.Def], p)
}

// idleParam returns f if it is idle, and else nil.
func (a *Analyzer) idleParam(f foreign) *param {
	for _, p := range a.scan(f.def.Component).idle[f.def] {
		if p.owner.local == nil && p.index == f.index {
			return p
		}
	}
	return nil
}

func (a *Analyzer) mayUse(f foreign) bool { return a.idleParam(f) == nil }

func (a *Analyzer) waives(f foreign) bool { return a.idleParam(f).waived }

func (s *scanner) declare(fun *core.Fun, local *core.Var) *function {
	f := &function{local: local, params: make([]param, len(fun.Params)), fewestArgs: math.MaxInt}
	for i, v := range fun.Params {
		f.params[i] = param{fun: fun, index: i, owner: f}
		s.params[v] = &f.params[i]
	}
	if local != nil {
		s.locals[local] = f
	}
	s.all = append(s.all, f)
	return f
}

func (s *scanner) visit(e core.Expr) {
	switch e := e.(type) {
	case *core.Local:
		if p := s.params[e.Var]; p != nil {
			p.markUsed()
			delete(s.params, e.Var)
		}
		s.mention(e, 0)
		return
	case *core.Global:
		s.mention(e, 0)
		return
	case *core.Apply:
		s.apply(e)
		return
	case *core.Let:
		if fun, ok := e.Value.(*core.Fun); ok && e.Var != nil {
			s.declare(fun, e.Var)
		}
	case *core.LetRec:
		for i, fun := range e.Funs {
			s.declare(fun, e.Vars[i])
		}
	}
	core.Children(e, s.walk)
}

// mention notes that e is given n arguments. It returns the function that e names, if that is in the component.
func (s *scanner) mention(e core.Expr, n int) *function {
	switch e := e.(type) {
	case *core.Local:
		f := s.locals[e.Var]
		if f != nil {
			f.fewestArgs = min(f.fewestArgs, n)
		}
		return f
	case *core.Global:
		if fun, ok := e.Def.Body.(*core.Fun); ok && n < len(fun.Params) {
			if s.fewestArgs == nil {
				s.fewestArgs = map[*core.Def]int{}
			}
			if old, ok := s.fewestArgs[e.Def]; !ok || n < old {
				s.fewestArgs[e.Def] = n
			}
		}
		return s.globals[e.Def]
	}
	return nil
}

func (s *scanner) apply(e *core.Apply) {
	callee := s.mention(e.Fun, len(e.Args))
	if _, global := e.Fun.(*core.Global); callee == nil && !global {
		s.visit(e.Fun)
	}
	for i, arg := range e.Args {
		if local, ok := arg.(*core.Local); !ok || !s.hand(s.params[local.Var], e, callee, i) {
			s.visit(arg)
		}
	}
}

// hand notes that p, which may be nil, is argument i of call. It fails if that counts as a use.
func (s *scanner) hand(p *param, call *core.Apply, callee *function, i int) bool {
	if p == nil {
		return false
	}
	if callee != nil {
		if i >= len(callee.params) || callee.params[i].used {
			return false
		}
		callee.params[i].givers = append(callee.params[i].givers, p)
	} else if global, ok := call.Fun.(*core.Global); ok && !global.Def.File.Model {
		p.outside = append(p.outside, foreign{global.Def, i})
	} else {
		return false
	}
	if p.site == nil {
		p.site = call
	}
	return true
}
