// Package arith holds the transfer functions of the integer operations that are
// not linear: products, quotients, shifts and masks.
//
// A result is a new variable with linear bounds. The same operation on the same
// operands gives the same variable, so `a / b` can be tested and then used.
package arith
