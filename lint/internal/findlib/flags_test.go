package findlib

import (
	"slices"
	"testing"

	"github.com/klauspost/compress/zstd"
)

func TestRecordedFlags(t *testing.T) {
	plain := slices.Concat([]byte("tree"), marshalled("-open"), marshalled("Ops"))
	encoder, err := zstd.NewWriter(nil)
	if err != nil {
		t.Fatal(err)
	}
	frame := encoder.EncodeAll(plain, nil)
	compressed := slices.Concat([]byte("Caml1999T035"), compressedMagic, []byte{10, byte(len(frame)), byte(len(plain)), 0, 0, 0}, frame)
	for name, c := range map[string]struct {
		file   []byte
		opened string
	}{
		"plain":      {plain, "Ops"},
		"compressed": {compressed, "Ops"},
		"cut short":  {compressed[:len(compressed)-3], unknownModule},
		"unread":     {nil, unknownModule},
	} {
		if got := RecordedFlags(c.file); !slices.Equal(got, []string{"-open", c.opened}) {
			t.Errorf("%s: got %q, want an open of %s", name, got, c.opened)
		}
	}
}
