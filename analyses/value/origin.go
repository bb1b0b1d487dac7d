package value

import (
	"cmp"
	"slices"

	"ocheck/analyses/value/facts"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// Site is a place in the code of a definition.
type Site struct {
	Def *core.Def
	core.Span
}

// Raise is an exception with one way in which it is raised.
type Raise struct {
	Ctor *core.Ctor
	// Trace lists the calls that lead to it, outermost first, and then the place that
	// raises it. That is the call of a Stdlib function if one does. Of a long trace
	// the middle is left out.
	Trace []Site
}

// Limits on origins.
const (
	maxRaises       = 48
	maxSitesPerCtor = 3
	maxTrace        = 8
)

// origins tells where the exceptions at some point come from. Each of them is built
// by a constructor in known, or else unknown or ofArgument accounts for it.
type origins struct {
	known []Raise
	// unknown, unless it is zero, names something that may raise any exception.
	unknown term.Cause
	// ofArgument says that a function argument of the task may raise any.
	ofArgument bool
}

// rank grows whenever o comes to account for more exceptions.
func (o *origins) rank() int {
	n := len(o.known)
	if o.unknown != term.Modelled {
		n++
	}
	if o.ofArgument {
		n++
	}
	return n
}

// add notes r, whose trace continues calls.
func (o *origins) add(r Raise, calls []Site) {
	site, sites := lastSite(calls, r.Trace), 0
	for _, old := range o.known {
		if old.Ctor == r.Ctor {
			sites++
			if sites == maxSitesPerCtor || lastSite(nil, old.Trace) == site {
				return
			}
		}
	}
	if len(o.known) >= maxRaises {
		if sites == 0 {
			o.unknown = cmp.Or(o.unknown, term.Shortcut("one of many exceptions"))
		}
		return
	}
	if len(calls) > 0 {
		r.Trace = slices.Concat(calls, r.Trace)
		if n := len(r.Trace); n > maxTrace {
			r.Trace = slices.Concat(r.Trace[:maxTrace/2], r.Trace[n-maxTrace/2:])
		}
	}
	o.known = append(o.known, r)
}

func lastSite(calls, trace []Site) Site {
	if len(trace) == 0 {
		trace = calls
	}
	if len(trace) == 0 {
		return Site{}
	}
	return trace[len(trace)-1]
}

func (o *origins) addAll(from *origins, calls []Site) {
	for _, r := range from.known {
		o.add(r, calls)
	}
	o.unknown, o.ofArgument = cmp.Or(o.unknown, from.unknown), o.ofArgument || from.ofArgument
}

// addCtor notes the origins among from of an exception that ctor built. If from
// does not know ctor, the place is here.
func (o *origins) addCtor(ctor *core.Ctor, from *origins, calls, here []Site) {
	found := false
	for _, r := range from.known {
		if r.Ctor == ctor {
			found = true
			o.add(r, calls)
		}
	}
	if !found {
		o.add(Raise{Ctor: ctor}, here)
	}
}

// noteOrigins adds to o those of from that exception may have in s. A handler that
// takes some exceptions and passes the rest on thus passes on only their origins.
func (rs *raiser) noteOrigins(o *origins, s state.State, exception term.Value, from *origins, calls []Site) {
	switch v := exception.(type) {
	case *term.Data:
		o.addCtor(v.Ctor, from, calls, rs.sites)
	case *term.Cell:
		o.addCtor(v.Ctor, from, calls, rs.sites)
	case *term.Node:
		var tags facts.Set
		for _, d := range s.Disjuncts {
			set, _ := d.Facts.Tag(v.Variable(term.Tag))
			tags = tags.Union(set)
		}
		if ctors, ok := rs.exceptionsIn(tags); ok && (from.unknown != term.Modelled || from.ofArgument) {
			for _, ctor := range ctors {
				o.addCtor(ctor, from, calls, rs.sites)
			}
			return
		}
		possible := *from
		possible.known = slices.DeleteFunc(slices.Clone(from.known), func(r Raise) bool {
			tag, known := rs.TagOf(r.Ctor)
			return known && !tags.Has(tag)
		})
		o.addAll(&possible, calls)
	default:
		o.addAll(from, calls)
	}
}

// exceptionsIn lists the exceptions with these tags, by name. It fails unless they are few.
func (rs *raiser) exceptionsIn(tags facts.Set) ([]*core.Ctor, bool) {
	var ctors []*core.Ctor
	for _, r := range tags {
		ctor := rs.ExceptionWithTag(r.Lo)
		if r.Lo != r.Hi || r.Lo%2 == 0 || ctor == nil {
			return nil, false
		}
		ctors = append(ctors, ctor)
	}
	slices.SortFunc(ctors, func(a, b *core.Ctor) int { return cmp.Compare(a.Name, b.Name) })
	return ctors, true
}
