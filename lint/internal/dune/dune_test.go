package dune_test

import (
	"errors"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"ocheck/lint/internal/dune"
)

const sample = `; a comment (
(library (name a) (public_name pkg.a) (wrapped false)
 (modules :standard \ b "\x63")
 (flags (:standard -open Base -open=Other))
 (libraries x (re_export y) (select z.ml from (w !v -> z.w.ml) (-> z.none.ml))))
(ocamllex lexer)
(menhir (modules parser))
(rule (with-stdout-to version.ml (echo "let v = \")\"")))
(include more.inc)
(subdir x/y (executable (name main)))
`

func includes(name string) ([]byte, error) {
	switch name {
	case "more.inc":
		return []byte("(include_subdirs qualified)"), nil
	case "loop.inc":
		return []byte("(include loop.inc)"), nil
	}
	return nil, fs.ErrNotExist
}

func read(name string) (text string, exact bool) {
	switch name {
	case "plain.sexp":
		return "(-w +a -open Plain)", true
	case "lines":
		return "-open\nLines\n", true
	case "harmless":
		return `let () = print_string "(-w -67)"`, false
	}
	return dune.AnyFlags, false
}

func parse(t *testing.T, name, text string) *dune.File {
	t.Helper()
	file, err := dune.Parse(name, []byte(text), includes)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func effectOf(file *dune.File) dune.Effect {
	return file.Stanzas[0].Flags.Over(file.Env.For("dev").Over(dune.Arguments{}, read), read).Effect(file.Unread)
}

func targetsOf(file *dune.File) (targets []string) {
	for _, rule := range file.Rules {
		targets = append(targets, rule.Targets...)
	}
	return targets
}

func TestParse(t *testing.T) {
	file := parse(t, "dune", sample)
	library := file.Stanzas[0]
	modules, exact := library.Modules.Eval([]string{"A", "B", "C", "D"}, strings.ToUpper, read)
	for what, holds := range map[string]bool{
		"names":     library.Name == "a" && library.PublicName == "pkg.a" && !library.Wrapped,
		"modules":   exact && slices.Equal(modules, []string{"A", "D"}),
		"opens":     slices.Equal(effectOf(file).Opens, []string{"Base", "Other"}),
		"libraries": slices.Equal(library.Libraries, []dune.Dependency{{Name: "x"}, {Name: "y", ReExport: true}, {Name: "w", Optional: true}}),
		"generated": slices.Equal(targetsOf(file), []string{"z.ml", "lexer.ml", "parser.ml", "version.ml"}),
		"written":   file.Rules[3].Writes && file.Rules[3].Text == `let v = ")"`,
		"include":   file.Subdirs == dune.Qualified,
		"subdir":    len(file.Below["x"].Below["y"].Stanzas) == 1,
	} {
		if !holds {
			t.Errorf("%s: read as %+v and %+v", what, file, library)
		}
	}
}

func TestFlags(t *testing.T) {
	for fields, want := range map[string]string{
		"(flags (:standard (:include plain.sexp)))":       "Plain keeps",
		"(flags %{read-lines:lines})":                     "Lines keeps",
		"(flags (:include harmless) %{dune-warnings})":    "keeps",
		"(flags (:include absent))":                       "Dune-flags keeps drops",
		"(flags -open %{env:M=A})":                        "Dune-flags keeps",
		"(flags -noassert)":                               "drops",
		"(flags (-g -noassert) \\ -noassert)":             "keeps",
		"(ocamlopt_flags -noassert)":                      "keeps drops",
		"(flags -open A) (ocamlc_flags -open B)":          "A Dune-flags keeps",
		"(ocamlopt_flags -open B) (ocamlc_flags -open B)": "B keeps",
	} {
		effect := effectOf(parse(t, "dune", "(library "+fields+")"))
		got := effect.Opens
		if effect.KeepsAsserts {
			got = append(got, "keeps")
		}
		if effect.DropsAsserts {
			got = append(got, "drops")
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %s, want %s", fields, got, want)
		}
	}
}

func TestPreprocessor(t *testing.T) {
	for spec, want := range map[string]dune.Preprocessor{
		"future_syntax": dune.NoPreprocessor,
		"(pps ppx_a)":   dune.Ppx,
		"(action (run %{bin:cppo} -D FAST %{input-file}))":        dune.Cppo,
		`(action (run cppo -D "abs(x) x" %{input-file}))`:         dune.Program,
		"(per_module ((pps p) b) ((action (run ./pp.exe)) c a))":  dune.Program,
		"(per_module ((action (system \"m4 %{input-file}\")) b))": dune.NoPreprocessor,
	} {
		if got := parse(t, "dune", "(library (preprocess "+spec+"))").Stanzas[0].Preprocessor("A"); got != want {
			t.Errorf("%s: got %d, want %d", spec, got, want)
		}
	}
}

func TestDirs(t *testing.T) {
	for dirs, want := range map[string]string{
		":standard _gen":           "_gen src test",
		`:standard \ te*`:          "src",
		"*":                        "_gen src test",
		"(not {src,test}) src":     ".ci _gen src",
		"(and :standard (not s*))": "test",
	} {
		file := parse(t, "dune", "(dirs "+dirs+")")
		got := slices.DeleteFunc([]string{".ci", "_gen", "src", "test"}, func(name string) bool { return !file.Dirs.Holds(name, name > "a") })
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %s, want %s", dirs, got, want)
		}
	}
}

func TestJbuild(t *testing.T) {
	file := parse(t, "jbuild", `#| ( |# #;(library ((name old)))
(library ((name a) (libraries (b c)) (flags (:standard -open B)) (preprocess (action (run ${bin:cppo} ${<})))))
(ocamllex (lexer)) (rule ((targets (v.ml)) (action (run x ${@}))))`)
	library := file.Stanzas[0]
	if library.Name != "a" || len(library.Libraries) != 2 || library.Preprocessor("A") != dune.Cppo ||
		!slices.Equal(effectOf(file).Opens, []string{"B"}) || !slices.Equal(targetsOf(file), []string{"lexer.ml", "v.ml"}) {
		t.Errorf("read as %+v and %+v", file, library)
	}
}

func TestAScriptsStanzasAreReadAndItsHolesDoubted(t *testing.T) {
	const script = "(* -*- tuareg -*- *)\nlet () = Printf.ksprintf send {|(library (name a) (flags %s) (libraries b %s))|} "
	for rest, opens := range map[string][]string{`"-w -a" ""`: nil, `"-open B" ""`: {dune.UnknownOpen}} {
		file, err := dune.Parse("dune", []byte(script+rest), includes)
		library := file.Stanzas[0]
		if !errors.Is(err, dune.ErrScript) || library.Name != "a" || !library.MoreLibraries || !slices.Equal(effectOf(file).Opens, opens) {
			t.Errorf("%s: read as %+v and %+v, with %v", rest, file, library, err)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"(library\n(name a)":      "line 2: unclosed (",
		"a)":                      "unmatched )",
		`(a "b\`:                  "unclosed string",
		strings.Repeat("(", 5000): "nested too deeply",
		"(include loop.inc)":      "includes",
		"(include absent.inc)":    "does not exist",
		"(* -*- tuareg -*- *)":    "OCaml script",
	} {
		file, err := dune.Parse("dune", []byte(text), includes)
		if err == nil || !strings.Contains(err.Error(), want) || file.Stanzas[0].Kind != dune.Unknown {
			t.Errorf("%.30q: got %v, want %s", text, err, want)
		}
	}
}

// FuzzParse holds the reader to ending without a panic, and to ignoring comments.
func FuzzParse(f *testing.F) {
	f.Add(sample)
	f.Add("(env (_ (flags (:include f) %{x} \\ ()))) (copy_files# ../*.ml) (ignored_subdirs (a)) (rule (copy a b.ml))")
	f.Add("(rule (echo \"\\| text\n)) (implicit_transitive_deps false) (library (modules ((obj_name a) (name A) (impl))))")
	f.Fuzz(func(t *testing.T, text string) {
		_, _ = dune.ParseProject([]byte(text))
		_, _ = dune.ParseWorkspace([]byte(text))
		_, _ = dune.Parse("jbuild", []byte(text), includes)
		dune.ParsePackage([]byte(text))
		file, err := dune.Parse("dune", []byte(text), includes)
		if err != nil {
			return
		}
		file.Dirs.Holds("a", true)
		for _, stanza := range file.Stanzas {
			stanza.Modules.Eval([]string{"A"}, strings.ToUpper, read)
			stanza.Preprocessor("A")
			effectOf(file)
		}
		again, err := dune.Parse("dune", []byte(text+"\n; (library"), includes)
		if err != nil || len(again.Stanzas) != len(file.Stanzas) {
			t.Fatalf("a comment changed the result: %v", err)
		}
		file.Merge(again)
	})
}
