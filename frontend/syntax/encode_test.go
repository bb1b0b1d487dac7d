package syntax

import (
	"reflect"
	"testing"
)

func TestRestoreGivesTheSameTree(t *testing.T) {
	if reflect.TypeFor[Tree]().NumField() != 4 || reflect.TypeFor[node]().NumField() != 5 {
		t.Fatal("Encode and Restore must know every field")
	}
	text := Text{Bytes: []byte("(* a *) let f ~x = function [] -> x (** b *) | _ :: t -> assert false\n#if A\nlet y = 1\n#endif\n")}
	tree, err := Parse(text, Implementation)
	if err != nil {
		t.Fatal(err)
	}
	if got := Restore(text, tree.Encode()); !reflect.DeepEqual(got, tree) {
		t.Errorf("got %s, want %s", got.Root().Dump(), tree.Root().Dump())
	}
}
