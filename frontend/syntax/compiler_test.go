package syntax

import (
	"flag"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ocheck/testkit/oracle"
)

// These tests put brackets around every phrase in a tree. If the tree is right,
// the compiler reads the result as it reads the source.

var (
	corpus  = flag.String("corpus", "", "folder of .ml files to compare with ocamlc (default: its standard library)")
	phrases = flag.Int("phrases", 4000, "how many random phrases to compare with ocamlc")
)

var phraseKinds = []Kind{
	ApplicationExpression, ArrayGetExpression, AssertExpression, BigarrayGetExpression, ConsExpression,
	FieldGetExpression, ForExpression, FunExpression, FunctionExpression, HashExpression, IfExpression,
	InfixExpression, LazyExpression, LetExceptionExpression, LetExpression, LetModuleExpression,
	LetOpenExpression, LocalOpenExpression, MatchExpression, MethodInvocation, PrefixExpression,
	ProductExpression, SequenceExpression, SetExpression, SignExpression, StringGetExpression, TryExpression,
	ValuePath, WhileExpression,
	AliasPattern, ConsPattern, ConstructorPattern, ExceptionPattern, LazyPattern, OrPattern, RangePattern,
	TagPattern, TuplePattern,
	AliasedType, ConstructedType, FunctionType, TupleType,
	Functor, FunctorType, ModuleApplication, ModuleTypeConstraint,
}

// takesBrackets is false where brackets are not allowed, or would change the meaning.
func takesBrackets(parent, n Node) bool {
	switch k := n.Kind(); {
	case k == ProductExpression || k == TuplePattern || k == TupleType:
		return parent.Kind() != k
	case k == SequenceExpression && (parent.Has(IndexingOperatorPath) || parent.Kind() == k):
		return false
	case k == FunctionExpression && n.Role() == AsBody: // from OCaml 5.2, they change a function's arity
		return false
	case k == ModuleApplication && (parent.Kind() == OpenModule || parent.Has(TokColonEqual)):
		return false
	case parent.Kind() == SetExpression:
		return n.Role() == AsBody && slices.Contains(phraseKinds, k)
	case k == ValuePath:
		return slices.Contains(phraseKinds, parent.Kind()) && parent.Kind() != LocalOpenExpression
	default:
		return slices.Contains(phraseKinds, k)
	}
}

// bracketed writes out item with brackets around each phrase in it.
func bracketed(item Node) string {
	var b strings.Builder
	text, at := item.tree.Text.Bytes, item.Span().Start
	insert := func(offset int32, word string) {
		b.Write(text[at:offset])
		b.WriteString(word)
		at = offset
	}
	var visit func(Node)
	visit = func(parent Node) {
		for n := range parent.Named() {
			if !takesBrackets(parent, n) {
				visit(n)
				continue
			}
			insert(n.Span().Start, "( ")
			visit(n)
			insert(n.Span().End, " )")
		}
	}
	visit(item)
	insert(item.Span().End, "")
	return b.String()
}

// reading is a piece of source, and how this package reads it.
type reading struct{ source, bracketed string }

// compare checks each reading whose source is valid, and counts them.
func compare(t *testing.T, readings []reading) (valid int) {
	t.Helper()
	oracle.Need(t, "ocamlc")
	dir := t.TempDir()
	var pairs strings.Builder
	for _, r := range readings {
		pairs.WriteString(r.source + "\x01" + r.bracketed + "\x01")
	}
	if err := os.CopyFS(dir, os.DirFS("testdata")); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(dir, "pairs"), []byte(pairs.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	shell := oracle.Shell{Dir: dir}
	shell.Must(t, "ocamlc", "-I", "+compiler-libs", "ocamlcommon.cma", "compare.ml", "-o", "compare.byte")
	verdicts := strings.Fields(shell.Must(t, "ocamlrun", "compare.byte", "pairs"))
	if len(verdicts) != len(readings) {
		t.Fatalf("%d verdicts on %d readings", len(verdicts), len(readings))
	}
	var wrong []reading
	for i, verdict := range verdicts {
		if verdict != "invalid" {
			valid++
		}
		if verdict == "different" {
			wrong = append(wrong, readings[i])
		}
	}
	slices.SortStableFunc(wrong, func(a, b reading) int { return len(a.source) - len(b.source) })
	for _, r := range wrong[:min(len(wrong), 10)] {
		t.Errorf("%.600s\n\t\t=> %.900s", r.source, r.bracketed)
	}
	t.Logf("%d of %d valid readings differ from the compiler's", len(wrong), valid)
	return valid
}

// forms are written with no regard for precedence. In each, E is an expression,
// S a simple one, P a pattern, T a type, O an infix operator and U a module.
var forms = map[rune][]string{
	'E': {
		"S", "A", "S A", "S S", "S S S", "S ~l:S", "S ?l:S ~m", "A S", "`A S", "E O E", "E O E", "E O E", "E O E", "E O E", "EOE", "E OE",
		"E, E", "E; E", "E :: E", "- E", "-E", "-. E", "+ E", "S.f <- E", "S.(E) <- E", "S.[E] <- E", "S.%(E) <- E", "v <- E",
		"if E then E", "if E then E else E", "let P = E in E", "let f x : T = E in E", "let* P = E in E", "let open M in E",
		"let module M = U in E", "let exception X in E", "fun x -> E", "function P -> E", "function P -> E | P -> E",
		"match E with P -> E", "match E with P when E -> E | P -> E", "try E with P -> E", "assert S", "lazy S",
		"while E do E done", "for i = E to E do E done", "E [@a]", "(E;)",
	},
	'S': {
		"a", "b", "1", "2.5 ", "(A)", "M.a", "!S", "~-S", "S.f", "S.M.f", "S.(E)", "S.[E]", "S.{E}", "S.%(E)", "S#m", "S ## S",
		"(E)", "(E : T)", "M.(E)", "[E; E]", "[|E|]", "{f = E; g = E}", "{S with f = E}", "begin E end",
	},
	'O': {
		"+", "-", "*", "/", "-.", "+.", "**", "mod", "land", "lor", "lxor", "lsl", "lsr", "asr", "@", "^", "@@", "=", "<", ">", "<>",
		"<=", "==", "!=", "|>", ">>=", "&", "&&", "or", "||", ":=", ":=", "$", "%", "&&&", "|||", "+=", "**.", "*>", "<-<", "->>",
	},
	'P': {
		"x", "_", "-1", "A", "A P", "`A P", "P, P", "P | P", "P :: P", "P as y", "lazy P", "'a'..'z'", "(P)",
		"(P : T)", "[P; P]", "{f = P; g}", "M.(P)", "P [@a]",
	},
	'T': {"t", "'a", "T list", "T * T", "T -> T", "l:T -> T", "(T)", "(T, T) t", "T as 'a"},
	'U': {"M", "U (U)", "functor (X : Y) -> U", "struct let P = E end"},
}

// expand replaces each placeholder in form. Once size is spent, it takes the first form of each.
func expand(random *rand.Rand, form string, size int) string {
	var b strings.Builder
	for _, c := range form {
		switch choices := forms[c]; {
		case choices == nil:
			b.WriteRune(c)
		case size <= 0 && c != 'O':
			b.WriteString(expand(random, choices[0], 0))
		default:
			b.WriteString(expand(random, choices[random.IntN(len(choices))], random.IntN(max(size, 1))))
		}
	}
	return b.String()
}

func TestRandomPhrasesGroupAsInTheCompiler(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var readings []reading
	for i := range *phrases {
		source := expand(random, []string{"let _ = E", "let _ = E", "let _ = E O E", "let _ = function P -> 0 | exception P -> 1", "let _ = match a with P | exception P | P -> 0", "type t = T"}[i%6], 3)
		readings = append(readings, read(t, source))
	}
	if valid := compare(t, readings); valid < *phrases/2 {
		t.Errorf("only %d of %d phrases are valid", valid, *phrases)
	}
}

func read(t *testing.T, source string) reading {
	t.Helper()
	tree := mustParse(t, source, Implementation)
	if len(tree.Problems) > 0 {
		return reading{source, "a syntax error: " + tree.Problems[0].Message}
	}
	return reading{source, bracketed(tree.Root())}
}

func TestRealCodeGroupsAsInTheCompiler(t *testing.T) {
	oracle.Need(t, "ocamlc")
	root := *corpus
	if root == "" {
		root = strings.TrimSpace(oracle.Shell{}.Must(t, "ocamlc", "-where"))
	}
	var readings []reading
	err := filepath.WalkDir(root, func(path string, d fs.DirEntry, err error) error {
		if err != nil || !d.Type().IsRegular() || filepath.Ext(path) != ".ml" {
			return err
		}
		raw, err := os.ReadFile(path)
		if text, refusal := Decode(raw); refusal == nil && !slices.Contains(raw, 1) {
			tree := mustParse(t, string(text.Bytes), Implementation)
			for item := range tree.Root().Named() {
				readings = append(readings, read(t, item.Text()))
			}
			if len(tree.Problems) > 0 {
				readings = append(readings, reading{string(text.Bytes), "a syntax error in " + path})
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	if compare(t, readings) == 0 {
		oracle.Missing(t, root+" has no OCaml source")
	}
}
