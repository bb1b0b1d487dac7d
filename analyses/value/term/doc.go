// Package term holds the abstract values of the value analysis.
//
// A value stays exact for as long as it can: a linear expression, a constructor
// term, a closure. What is not known is a [Node], a name for an input, a result or
// a part of one. Facts, which are kept elsewhere, speak of a node through three
// numbers, its measures.
//
// The package promises that a value never changes what it stands for, and that one
// path from a root has one node. Nodes belong to the [Arena] of one task.
package term
