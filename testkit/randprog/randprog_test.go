package randprog_test

import (
	"fmt"
	"strings"
	"testing"

	"ocheck/testkit/oracle"
	"ocheck/testkit/randprog"
)

func TestSeedDecidesTheProgram(t *testing.T) {
	first := randprog.Generate(7).Source()
	if first != randprog.Generate(7).Source() || first == randprog.Generate(8).Source() {
		t.Error("the program is not a function of its seed alone")
	}
}

func TestProgramsAreWellTypedBeforeAndAfterShrinking(t *testing.T) {
	var source strings.Builder
	for seed := range uint64(150) {
		p := randprog.Generate(seed)
		before := p.Source()
		// Keeping half of the asserts stops the shrinking midway.
		asserts := strings.Count(before, "assert") / 2
		p.Shrink(func(p *randprog.Program) bool { return strings.Count(p.Source(), "assert") >= asserts })
		if after := p.Source(); len(after) >= len(before) {
			t.Errorf("seed %d did not shrink:\n%s", seed, after)
		}
		fmt.Fprintf(&source, "module Whole%d = struct\n%send\nmodule Shrunk%[1]d = struct\n%[3]send\n", seed, before, p.Source())
	}
	oracle.Compile(t, oracle.File{Name: "main.ml", Text: source.String()})
}

func BenchmarkGenerate(b *testing.B) {
	for seed := uint64(0); b.Loop(); seed++ {
		randprog.Generate(seed)
	}
}
