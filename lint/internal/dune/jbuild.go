package dune

// jbuildLists are the fields and stanzas whose values jbuilder wants in one more pair of parentheses.
var jbuildLists = map[string]bool{
	"libraries": true, "names": true, "public_names": true, "targets": true, "deps": true,
	"modules": true, "ocamllex": true, "ocamlyacc": true,
}

// fromJbuild respells a stanza of jbuilder, dune's first name, as dune has it:
// `(library ((name a) (libraries (b c))))` becomes `(library (name a) (libraries b c))`.
func fromJbuild(stanza sexp) sexp {
	args := stanza.args()
	if len(args) != 1 || len(args[0].items) == 0 || !args[0].items[0].isList {
		return unwrap(stanza)
	}
	fields := []sexp{stanza.items[0]}
	for _, field := range args[0].items {
		fields = append(fields, unwrap(field))
	}
	if stanzaKinds[stanza.head()] == Executables {
		fields = append(fields, list(sexp{atom: "wrapped"}, sexp{atom: "false"}))
	}
	return list(fields...)
}

func unwrap(field sexp) sexp {
	if args := field.args(); jbuildLists[field.head()] && len(args) == 1 && args[0].isList {
		return list(append(field.items[:1:1], args[0].items...)...)
	}
	return field
}

// ParseJbuildIgnore reads a jbuild-ignore file, which lists the subfolders that hold only data.
func ParseJbuildIgnore(data []byte) *File {
	names, _ := readAll(string(data), true)
	return &File{DataOnly: Predicate{list(names...)}}
}
