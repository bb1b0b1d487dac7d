// Package state holds what the value analysis knows at one point of the code: a
// bounded disjunction of facts about nodes, and a memory.
//
// States never change. Each operation of a [Space] returns one that allows every
// run that its operands and its meaning allow, and may allow more. None evaluates
// code, so a caller that forgets a closure or a cell must have let it escape.
package state
