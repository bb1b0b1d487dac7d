package randproject

import (
	"embed"
	"io/fs"
	"regexp"
	"strings"

	"github.com/rogpeppe/go-internal/txtar"
)

//go:embed forms/*.txtar
var formFiles embed.FS

// form is a few top-level items that end by defining `$f : int -> int`. In its text:
//
//	$g, $h          are such functions that earlier forms defined
//	$a, $M, ...     are fresh top-level names, which a later file qualifies
//	#1, #2, #3      are small integers
//	{{ A // B }}    is one of the alternatives
//	[[ E ]]         is an operation that may raise, so ocheck must have a check on that line
//	sig| TEXT       is a line of the interface, if the file gets one
//	run| E          is a call, with an integer n, that the client makes. The file then has an interface
//	---             is a place where the next file may start
type form struct {
	name  string
	parts []part
	runs  []string
}

// part is the lines of a form that stay in one file.
type part struct{ impl, intf []string }

var (
	nameSyntax      = regexp.MustCompile(`\$[a-zA-Z]`)
	numberSyntax    = regexp.MustCompile(`#[1-3]`)
	choiceSyntax    = regexp.MustCompile(`\{\{ (.*?) \}\}`)
	operationSyntax = regexp.MustCompile(`\[\[ (.*?) \]\]`)
)

// readForms parses forms/KIND.txtar, in which each section is a form.
func readForms(kind string) []form {
	text, err := fs.ReadFile(formFiles, "forms/"+kind+".txtar")
	if err != nil {
		panic(err)
	}
	var forms []form
	for _, section := range txtar.Parse(text).Files {
		f := form{name: section.Name, parts: make([]part, 1)}
		for line := range strings.Lines(string(section.Data)) {
			line = strings.TrimSuffix(line, "\n")
			last := &f.parts[len(f.parts)-1]
			switch prefix, rest, _ := strings.Cut(line, "| "); prefix {
			case "---":
				f.parts = append(f.parts, part{})
			case "sig":
				last.intf = append(last.intf, rest)
			case "run":
				f.runs = append(f.runs, rest)
			default:
				last.impl = append(last.impl, line)
			}
		}
		forms = append(forms, f)
	}
	return forms
}
