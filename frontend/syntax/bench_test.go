package syntax

import (
	"bytes"
	"testing"

	"ocheck/frontend/stdlib"
)

func BenchmarkParse(b *testing.B) {
	source, _ := stdlib.Source("List", stdlib.Common)
	text := Text{Bytes: bytes.Repeat(source, 20)}
	b.SetBytes(int64(len(text.Bytes)))
	b.ReportAllocs()
	b.RunParallel(func(pb *testing.PB) {
		for pb.Next() {
			if tree, err := Parse(text, Implementation); err != nil || len(tree.Problems) > 0 {
				b.Error("the model of List does not parse")
			}
		}
	})
}
