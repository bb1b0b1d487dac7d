package core

// Scope tells what names mean after a file's last line, where a witness stands.
type Scope interface {
	// Qualifier returns a module path, as "" or "M.N.", under which c's name (for
	// a record, each field's) means c. It fails if a caller cannot write c.
	Qualifier(c *Ctor) (string, bool)
	// TypeName returns a name, as "t" or "M.t", that means decl. It fails if there is none.
	TypeName(decl *TypeDecl) (string, bool)
	// IsAmbiguous reports whether decl stands for several types of the compiler's, so that no value is sure to have the right one.
	IsAmbiguous(decl *TypeDecl) bool
	// Name returns an expression for def, which may be another file's. It fails if there is none.
	Name(def *Def) (string, bool)
	// Operations lists, complete and with their names, the values that stand beside decl
	// in a functor's application, as "M.empty" and "M.add". They are no entry points.
	Operations(decl *TypeDecl) []Entry
	// Standard reports whether a value's name, as "ref", "=" or
	// "Bytes.of_string", still means what it does in Stdlib.
	Standard(name string) bool
}

// maxPrefix bounds the bytes that qualify a name, which nesting would make quadratic
// in all. What lies deeper has a name for messages, but none that a witness can use.
const maxPrefix = 256

// Nested returns the prefix of the names inside a module.
func Nested(prefix, module string) string {
	const elided = "_."
	switch {
	case len(prefix) < maxPrefix:
		return prefix + module + "."
	case prefix[len(prefix)-len(elided):] == elided:
		return prefix
	}
	return prefix + elided
}
