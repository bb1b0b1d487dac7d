// Package core is the small typed calculus that OCaml is lowered to and that
// every analysis reads.
//
// It has no labels, loops, modules or operators. Arguments are positional,
// loops are local recursive functions, the values of nested modules are
// top-level definitions with dotted names, and tuples, records and variants are
// all constructors with fields. What the calculus cannot say is an [Opaque]
// node, which keeps its sub-expressions and may return any value.
//
// A [File] never changes once the frontend has handed it out, so any number of
// goroutines may read it. The one exception is the code of a deferred copy of a
// functor's member, which is made under a lock: see [Def.Complete].
package core
