package lower

import (
	"maps"
	"strings"

	"ocheck/frontend/core"
)

// A signature that repeats a variant or a record without an equation declares a new type:
//
//	module Impl = struct type t = T of int end
//	module E : sig type t = T of int end = Impl    (* E.t is not Impl.t *)
//
// Both have the same values, so they share one declaration here. Where both can be
// named they are twins, and a witness could not tell which of the two it must build.

// noteTwins notes the types that the signature gives a second identity.
func (s *sealing) noteTwins() {
	specs := map[*core.TypeDecl]*core.TypeDecl{}
	for _, shown := range s.shown {
		first := specs[shown.impl]
		if first != nil && first != shown.spec || !s.owns(shown.impl) && !s.isAppliedInside(shown.impl) {
			s.twins[shown.impl] = true
		}
		specs[shown.impl] = shown.spec
	}
}

// isAppliedInside reports whether d is a functor's, and only the module being sealed has applied that.
func (s *sealing) isAppliedInside(d *core.TypeDecl) bool {
	return len(s.applied[d]) == 1 && strings.HasPrefix(s.applied[d][0], s.prefix)
}

// passOnTwins gives the exports all the twins that the file has met. Its own environment
// lacks those that only its interface makes, which a witness in the file does not see.
func (l *lowerer) passOnTwins() {
	for _, exports := range l.imported {
		maps.Copy(l.twins, exports.Twins)
		if l.Impl != nil {
			maps.Copy(l.env.Twins, exports.Twins)
		}
	}
	l.out.Exports.Twins = l.twins
}

// IsAmbiguous implements [core.Scope].
func (e *ending) IsAmbiguous(decl *core.TypeDecl) bool { return e.env.Twins[decl] }
