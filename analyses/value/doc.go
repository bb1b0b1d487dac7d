// Package value is the relational value analysis (Valnet, Monat and Miné,
// "Compositional Static Value Analysis for Higher-Order Numerical Programs"), as a
// domain of the generic interpreter. It tells on which inputs a check may fail, and
// promises that the check fails on no other.
//
// It holds the transfer functions, and the calls, summaries and fixpoints that
// recurse into them. Values are in package term, states and the heap in state, and
// every decision on how hard to try is in effort.
//
// A call is answered in one of three ways. A top-level function has a shared
// summary, which is computed once. Where that says too little, the call is
// specialised to its arguments: inlined, or, if it recurses, solved as an instance.
// Any other is a call of unknown code.
//
// Soundness rests on one invariant: whatever the analysis stops tracking escapes
// first. A closure that escapes is called with anything, a cell joins the heap, and
// a definition has its own risks counted. The functions named escape* do this.
//
// Every answer is computed by a task with a step budget of its own, and so does
// not depend on what else was asked, or when. Nothing outlives its [Analyzer].
package value
