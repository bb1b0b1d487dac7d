// Package value is the relational value analysis (Valnet, Monat and Miné,
// "Compositional Static Value Analysis for Higher-Order Numerical Programs"), as a
// domain of the generic interpreter. It tells on which inputs a check may fail, and
// promises that the check fails on no other.
//
// It holds the transfer functions, and the calls, summaries and fixpoints that
// recurse into them. Values are in package term, states and the heap in state, and
// every decision on how hard to try is in effort.
//
// A call is answered in one of four ways. A top-level function has a shared
// summary, which is computed once. One that is given functions may have a
// higher-order summary, which keeps their calls as terms for each caller to fill in.
// Where these say too little, the call is specialised to its arguments: inlined, or,
// if it recurses, solved as an instance. Any other is a call of unknown code.
//
// A mutable record that the task saw being made is a cell, with exact contents. Any
// other is in the heap, where a write forgets only the locations of its own place:
// those that may be the same field of the same record.
//
// Two kinds of invariant are inferred, each as a least fixpoint. That of a sealed
// type holds of all that a file's exports produce, and is assumed of the arguments of
// entry points. That of a confined record, whose writers are all known, is assumed
// where one is read.
//
// Soundness rests on one rule: whatever the analysis stops tracking escapes
// first. A closure that escapes is called with anything, a cell joins the heap, and
// a definition has its own risks counted. The functions named escape* do this.
//
// Every answer is computed by a task with a step budget of its own, and so does
// not depend on what else was asked, or when. Nothing outlives its [Analyzer].
package value
