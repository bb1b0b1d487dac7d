package core

// ClaimKind tells the three frame attributes apart.
type ClaimKind uint8

// The frame attributes.
const (
	ClaimModifies ClaimKind = iota // the result is the parameter at the root of Paths, but for Paths
	ClaimFrame                     // each of Equalities holds
	ClaimWrites                    // no location that existed before is written, but for Paths
)

// Claim is a well-formed frame attribute, with its paths resolved.
type Claim struct {
	Span // of the attribute
	Kind ClaimKind
	// Arity is the number of arguments after which the function has the result
	// that is spoken of: all that its type shows.
	Arity      int
	Paths      []Path
	Equalities []Equality
}

// RaisesClaim says that no exception but those listed escapes a call.
type RaisesClaim struct {
	Span // of the attribute
	// Names are as written, and Exceptions what they mean there.
	Names      []string
	Exceptions []*Ctor
	// Unbound are those of Names that mean no known exception there.
	Unbound []string
}
