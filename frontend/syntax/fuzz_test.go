package syntax

import "testing"

// FuzzParse checks that any bytes give a refusal or a well-formed tree.
func FuzzParse(f *testing.F) {
	for _, line := range validLines(f) {
		f.Add([]byte(line), false)
	}
	f.Add([]byte("#define A(x) \\\n x\n#if A\nlet x = (\n#else\n#endif\nlet y = A"), false)
	f.Add([]byte("let f = function exception A | B -> a + b [@c] * d\nlet = (* \"\r\n"), false)
	f.Add([]byte("val f : x:t * t\nmodule M : (X : S) -> sig end\n[@@@a]"), true)
	f.Add([]byte("\xff\xfel\x00e\x00t\x00"), true)
	f.Fuzz(func(t *testing.T, raw []byte, isInterface bool) {
		text, err := Decode(raw)
		if err != nil {
			return
		}
		mode := Implementation
		if isInterface {
			mode = Interface
		}
		if tree, err := Parse(text, mode); err == nil {
			checkTree(t, tree)
		}
	})
}

func checkTree(t *testing.T, tree *Tree) {
	t.Helper()
	for n := range tree.Root().Descendants() {
		n.Literal()
		span := n.Span()
		at := span.Start
		for c := range n.Children() {
			if c.Kind() == None || c.Span().End < c.Span().Start || c.Span().End > span.End ||
				c.Span().Start < at && n.Kind() != Error && n.Kind() != Masked && n.Kind() != Conditional {
				t.Fatalf("%s at %v is out of place in %s at %v", c.Kind(), c.Span(), n.Kind(), span)
			}
			at = c.Span().End
		}
	}
	if items := len(texts(tree, Error)); items != len(tree.Problems) {
		t.Fatalf("%d items with an error, but %d problems", items, len(tree.Problems))
	}
	for _, p := range tree.Problems {
		if p.Start > p.End || int(p.End) > len(tree.Text.Bytes) || p.Message == "" {
			t.Fatalf("malformed problem %+v", p)
		}
	}
}
