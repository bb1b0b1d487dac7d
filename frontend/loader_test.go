package frontend_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"ocheck/frontend"
	"ocheck/frontend/core"
	"ocheck/frontend/fronttest"
)

func bodies(unit *frontend.Unit) string {
	var all []string
	for _, def := range unit.File.Defs {
		if !def.Foreign {
			all = append(all, core.Sprint(def.Body))
		}
	}
	return strings.Join(all, " ")
}

func TestCallsIntoOtherFiles(t *testing.T) {
	files := fronttest.Files{
		"lib.ml":   "let helper x = assert (x > 0) let entry x = helper x let plain x = x let get i = assert (i > 0); i",
		"only.mli": "val v : int",
		"alias.ml": "module L = Lib module Unused = Never",
		"never.ml": "let x = 1",
		"main.ml":  "open Alias let a = L.helper 1 let b = L.entry 1 let c = L.plain 1 let d = L.get let e = Only.v",
	}
	unit := files.Unit(t, "main.ml", fronttest.Options())
	if got, want := bodies(unit), "(helper!precondition 1) (entry 1) (plain 1) (fun #1 -> (get!precondition #1)) ?Only.v"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if want := []string{"alias.ml", "lib.ml", "only.mli"}; !slices.Equal(unit.Imports, want) {
		t.Errorf("imports %v, want %v", unit.Imports, want)
	}
}

func TestACycleIsCutOnBothSides(t *testing.T) {
	files := fronttest.Files{"a.ml": "let x = B.y", "b.ml": "let y = A.x + C.z", "c.ml": "let z = 1", "d.ml": "let w = A.x"}
	for path, want := range map[string]string{"a.ml": "?B.y", "b.ml": "(+ ?A.x z)", "d.ml": "x"} {
		if got := bodies(files.Unit(t, path, fronttest.Options())); got != want {
			t.Errorf("%s: got %s, want %s", path, got, want)
		}
	}
}

func TestResultsDoNotDependOnOrder(t *testing.T) {
	const size = 8
	random := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		files := fronttest.Files{}
		for i := range size {
			files[fmt.Sprintf("m%d.ml", i)] = fmt.Sprintf("let r = ref [] let v%d = (M%d.r, M%d.r := [])", i, random.IntN(size), random.IntN(size))
		}
		paths := slices.Sorted(maps.Keys(files))
		random.Shuffle(size, func(i, j int) { paths[i], paths[j] = paths[j], paths[i] })
		shared, got := frontend.NewLoader(files, fronttest.Options()), make([]string, size)
		var group sync.WaitGroup
		for i, path := range paths {
			group.Go(func() {
				if unit, err := shared.Load(path); err == nil {
					got[i] = bodies(unit)
				}
			})
		}
		group.Wait()
		for i, path := range paths {
			if want := bodies(files.Unit(t, path, fronttest.Options())); got[i] != want {
				t.Fatalf("%s of %v: %s with the others, %s alone", path, files, got[i], want)
			}
		}
	}
}

func TestAnUnreadableFileCostsOnlyItself(t *testing.T) {
	loader := frontend.NewLoader(fronttest.Files{"a.ml": "let x = B.y", "b.ml": "\x00\x01\x02"}, fronttest.Options())
	if _, err := loader.Load("b.ml"); err == nil {
		t.Error("a binary file was loaded")
	}
	if unit, err := loader.Load("a.ml"); err != nil || bodies(unit) != "?B.y" {
		t.Errorf("its user gave %v, %v", unit, err)
	}
}

func TestASyntaxErrorCostsOnlyItsItem(t *testing.T) {
	files := fronttest.Files{"a.ml": "let f x = x\nlet g x = f (x +\nlet h x = assert (g x > 0)\n", "a.mli": "val h : int ->\n"}
	unit := files.Unit(t, "a.ml", fronttest.Options())
	if len(unit.Errors) != 2 || unit.Errors[0].InInterface || !unit.Errors[1].InInterface || !unit.File.Partial {
		t.Errorf("errors %v, partial %v", unit.Errors, unit.File.Partial)
	}
	if len(unit.File.Checks) != 1 || len(fronttest.Def(t, unit.File, "f").UsedBy) != 1 {
		t.Errorf("a check or a mention is lost: %s", bodies(unit))
	}
}

func repeat(n int, format string) string {
	var b strings.Builder
	for i := range n {
		b.WriteString(strings.ReplaceAll(strings.ReplaceAll(format, "$", fmt.Sprint(i)), "#", fmt.Sprint(i+1)))
	}
	return b.String()
}

// shapes are programs of size n with one check, at their far end.
var shapes = map[string]func(n int) string{
	"list":     func(n int) string { return "let l = [" + repeat(n, "$; ") + "assert false ]" },
	"conses":   func(n int) string { return "let l = " + repeat(n, "$ :: ") + "assert false" },
	"lets":     func(n int) string { return "let f x0 = " + repeat(n, "let x# = x$ + 1 in\n") + "assert false" },
	"sequence": func(n int) string { return "let f g = " + repeat(n, "g $;\n") + "assert false" },
	"cases":    func(n int) string { return "let f = function " + repeat(n, "| $ -> #\n") + "| _ -> assert false" },
	"branches": func(n int) string { return "let f x = " + repeat(n, "if x = $ then # else\n") + "assert false" },
	"items":    func(n int) string { return "let f0 x = x\n" + repeat(n, "let f# x = f$ x\n") + "let () = assert false" },
	"group": func(n int) string {
		return "let rec " + repeat(n, "f$ x = f# x\nand ") + fmt.Sprintf("f%d _ = assert false", n)
	},
	"local group": func(n int) string {
		return "let main y = let rec " + repeat(n, "f$ x = f# (x + y)\nand ") + fmt.Sprintf("f%d _ = assert false in f0 0", n)
	},
	"variant": func(n int) string {
		return "type t = " + repeat(n, "| C$\n") + "let f = function " + repeat(n, "| C$ -> C$\n") + "let () = assert false"
	},
	"modules": func(n int) string {
		return repeat(n, "module M$ = struct let x = $ + 1 end\n") + "let () = assert false"
	},
	"doubling types": func(n int) string {
		return "let f0 x = (x, x)\n" + repeat(min(n, 40), "let f# x = f$ (f$ x)\n") + "let () = assert false"
	},
}

func TestLongPrograms(t *testing.T) {
	for name, shape := range shapes {
		size := 5000
		if name == "list" {
			size = 50_000
		}
		if file := fronttest.Load(t, shape(size)); len(file.Checks) != 1 {
			t.Errorf("%s: %d checks", name, len(file.Checks))
		}
	}
}

func BenchmarkGrowth(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(shapes)) {
		for _, size := range []int{3000, 30_000} {
			files := fronttest.Files{"a.ml": shapes[name](size)}
			b.Run(fmt.Sprint(name, "/", size), func(b *testing.B) {
				var lowering int64
				for b.Loop() {
					loader := frontend.NewLoader(files, fronttest.Options())
					if _, err := loader.Load("a.ml"); err != nil {
						b.Fatal(err)
					}
					lowering += loader.Timing().Lower.Nanoseconds()
				}
				b.ReportMetric(float64(lowering)/float64(b.N*size), "lowering-ns/element")
			})
		}
	}
}

func TestTagsLastAsLongAsTheirLoader(t *testing.T) {
	files := fronttest.Files{"a.ml": "let a = `Tag", "b.ml": "let b = `Tag"}
	tagIn := func(loader *frontend.Loader, path string) *core.Ctor {
		unit, err := loader.Load(path)
		if err != nil {
			t.Fatal(err)
		}
		built, _ := unit.File.Defs[0].Body.(*core.Construct)
		return built.Ctor
	}
	first, second := frontend.NewLoader(files, fronttest.Options()), frontend.NewLoader(files, fronttest.Options())
	if tagIn(first, "a.ml") != tagIn(first, "b.ml") {
		t.Error("two files of one loader do not share a tag")
	}
	if tagIn(first, "a.ml") == tagIn(second, "a.ml") {
		t.Error("two loaders share a tag")
	}
}
