//go:build !cgo

// Package needcgo stops a build without cgo, with one error that says why. Go turns
// cgo off by itself when it finds no C compiler, and the parser would then fail with a list of undefined names.
package needcgo

const _ = "ocheck needs a C compiler: install gcc or clang, and set CGO_ENABLED=1" + 0
