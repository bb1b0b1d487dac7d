package syntax

import (
	"runtime"
	"slices"
	"testing"
	"unsafe"
)

func TestATableWithAConflictIsRefused(t *testing.T) {
	const source = "let x=0"
	sound := grammar()
	if run := runGrammar(sound, nil, []byte(source)); !run.ok || run.conflict {
		t.Fatalf("the real table gives %+v", run)
	}
	// Every token of the first state now leads to a cell with two reductions.
	broken, language := *sound, *sound.language
	actions := slices.Clone(unsafe.Slice(language.actions, 4))
	const count, reduce = 0, 1 // in the layout of language.h
	actions[1][count], actions[2][0], actions[3][0] = 2, reduce, reduce
	table := slices.Clone(unsafe.Slice(language.dense_table, 2*language.symbols))
	for i := range table {
		table[i] = 1
	}
	language.actions, language.dense_table, broken.language = &actions[0], &table[0], &language
	var pinner runtime.Pinner
	defer pinner.Unpin()
	pinner.Pin(&language)
	pinner.Pin(&actions[0])
	pinner.Pin(&table[0])
	if run := runGrammar(&broken, nil, []byte(source)); run.ok || !run.conflict {
		t.Errorf("a table with a conflict gives %+v", run)
	}
}
