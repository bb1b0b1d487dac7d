// Package testkit is the folder of what only tests use: the real tools as oracles,
// and generators of OCaml programs. It may import any layer, and the product imports none of it.
package testkit
