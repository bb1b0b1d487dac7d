package core

// Build is what the build system says of one file. The zero Build is that of a
// file which no build describes: plain OCaml that anyone may use.
type Build struct {
	// Opens lists the modules that the build opens for the file, as "Foo" or "Foo.Bar".
	Opens   []string
	Asserts Asserts
	// Unsafe says that every build has -unsafe, under which `a.(i)` and `s.[i]` do not test the index.
	Unsafe bool
	Reader Reader
	// Test says that the file is part of a test or a benchmark.
	Test bool
	// Internal says that no code outside the project can name the file's module.
	Internal bool
	// Untraced says that other files may use this one where ocheck does not see them do so.
	// All that it exports is then an entry point, as if it had an interface.
	Untraced bool
	// Installed says that the file belongs to an installed library, whose checks are not reported.
	Installed bool
}

// Asserts tells what the compiler makes of `assert e`. It keeps `assert false` in any case.
type Asserts uint8

// The values of Asserts.
const (
	AssertsKept Asserts = iota
	// AssertsDropped is -noassert in every build: e is not evaluated.
	AssertsDropped
	// AssertsMaybe is -noassert in some builds, or flags that only a build can tell.
	AssertsMaybe
)

// Reader tells what reads a file's text first.
type Reader uint8

// The values of Reader.
const (
	// ReadByCompiler is plain OCaml.
	ReadByCompiler Reader = iota
	// ReadByPpx is OCaml whose extension nodes and attributes a ppx expands.
	ReadByPpx
	// ReadByCppo is OCaml with the directives of cppo, or of a filter like it.
	ReadByCppo
	// ReadByProgram is the input of some other program, which may rewrite any of it.
	ReadByProgram
	// ReadByNothing is a file of a dune project that no stanza is known to compile.
	ReadByNothing
)

// MustParse reports whether a syntax error in the file would stop its build.
func (r Reader) MustParse() bool { return r == ReadByCompiler || r == ReadByPpx }
