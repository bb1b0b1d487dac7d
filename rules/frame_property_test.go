package rules

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"ocheck/analyses/concrete"
	"ocheck/analyses/frame"
	"ocheck/analyses/usage"
	"ocheck/analyses/witness"
	"ocheck/analyses/writes"
	"ocheck/frontend/core"
	"ocheck/frontend/fronttest"
)

var framePrograms = flag.Uint64("frame-programs", 60, "generated programs in each property test of frames")

// generated yields the generated functions of a program.
func generated(file *core.File) []*core.Def {
	return slices.DeleteFunc(slices.Clone(file.Defs), func(def *core.Def) bool { return !strings.HasPrefix(def.Name, "f") })
}

// inputs draws values. It reuses mutable ones, so that arguments share them.
type inputs struct {
	*rand.Rand
	drawn map[*core.TypeDecl]concrete.Value
}

func (in inputs) draw(t *core.Type) concrete.Value {
	decl := t.Expand().Decl
	if decl == core.IntDecl {
		return concrete.Int(in.Int64N(6) - 1)
	}
	ctor := decl.Ctors[in.IntN(len(decl.Ctors))]
	shared := slices.ContainsFunc(ctor.Fields, func(f core.Field) bool { return f.Mutable })
	if v, ok := in.drawn[decl]; ok && shared && in.IntN(3) == 0 {
		return v
	}
	fields := make([]concrete.Value, len(ctor.Fields))
	for i := range fields {
		fields[i] = in.draw(ctor.FieldType(t, i))
	}
	in.drawn[decl] = concrete.Data(ctor, fields...)
	return in.drawn[decl]
}

// typedPath is a path with the type that it leads to.
type typedPath struct {
	core.Path
	typ string
}

func pathsFrom(path core.Path, t *core.Type) []typedPath {
	all := []typedPath{{path, t.String()}}
	if decl := t.Expand().Decl; decl != nil && len(path.Steps) < 4 && !slices.Contains(path.Steps, core.Step{Ctor: core.Cons, Index: 1}) {
		for _, ctor := range decl.Ctors {
			for i := range ctor.Fields {
				longer := core.Path{Root: path.Root, Steps: append(slices.Clip(path.Steps), core.Step{Ctor: ctor, Index: i})}
				all = append(all, pathsFrom(longer, ctor.FieldType(t, i))...)
			}
		}
	}
	return all
}

// frameTrial is one function with all that the analyses say of it.
type frameTrial struct {
	def        *core.Def
	names      pathNames
	arguments  []typedPath
	equalities []core.Equality
	writes     []writes.Write
	ignored    []int
}

func newFrameTrial(a *frame.Analyzer, def *core.Def) frameTrial {
	const arity = 3
	trial := frameTrial{def: def, names: namePaths(def), writes: writes.Of(def, arity)}
	fun, _ := def.Body.(*core.Fun)
	for root := range arity {
		trial.arguments = append(trial.arguments, pathsFrom(core.Path{Root: root}, trial.names.typeOf(root))...)
		if usage.New().Of(fun, root) == usage.Never {
			trial.ignored = append(trial.ignored, root)
		}
	}
	inferred := a.Frame(def, arity)
	results := pathsFrom(core.Path{Root: core.Result}, trial.names.typeOf(core.Result))
	for _, x := range results {
		for _, y := range slices.Concat(trial.arguments, results) {
			if x.typ != y.typ || y.Root == core.Result && slices.Equal(x.Steps, y.Steps) {
				continue
			}
			for _, eq := range []core.Equality{{Left: x.Path, Right: y.Path}, {Left: y.Path, Right: x.Path}} {
				if inferred.Holds(eq) {
					trial.equalities = append(trial.equalities, eq)
				}
			}
		}
	}
	return trial
}

// partAt fails if v has no such part.
func partAt(run *concrete.Run, v concrete.Value, steps []core.Step) (concrete.Value, bool) {
	for _, step := range steps {
		if v.Ctor() != step.Ctor {
			return v, false
		}
		v = run.Part(v, step.Index)
	}
	return v, true
}

// draw makes new arguments, the same for each seed.
func (trial frameTrial) draw(seed uint64) map[int]concrete.Value {
	in := inputs{rand.New(rand.NewPCG(seed, 1)), map[*core.TypeDecl]concrete.Value{}}
	roots := map[int]concrete.Value{}
	for root := range 3 {
		roots[root] = in.draw(trial.names.typeOf(root))
	}
	return roots
}

// run calls the function once, and returns what that contradicts and how many equalities it tested.
func (trial frameTrial) run(program *concrete.Program, seed uint64) (contradicted string, tested int) {
	run, roots := program.Start(200_000), trial.draw(seed)
	guarded := trial.unlisted(run, roots)
	run.TrackPlaces()
	out := run.Call(trial.def, roots[0], roots[1], roots[2])
	for at, path := range guarded {
		if _, written := run.Written(at.of, at.index); written {
			return "it writes " + trial.names.path(path), 0
		}
	}
	if out.Ending != concrete.Returned {
		return "", 0
	}
	roots[core.Result] = out.Value
	for _, eq := range trial.equalities {
		left, hasLeft := partAt(run, roots[eq.Left.Root], eq.Left.Steps)
		if !hasLeft {
			continue
		}
		tested++
		if right, ok := partAt(run, roots[eq.Right.Root], eq.Right.Steps); !ok || run.Equal(left, right).Value.Ctor() == core.False {
			return trial.names.path(eq.Left) + " differs from " + trial.names.path(eq.Right), 0
		}
	}
	// A test of an unknown value, or arithmetic on it, would change how the run ends or what it returns.
	roots = trial.draw(seed)
	for _, root := range trial.ignored {
		roots[root] = concrete.Value{}
	}
	again := program.Start(200_000)
	if other := again.Call(trial.def, roots[0], roots[1], roots[2]); other.Ending != out.Ending || again.Show(other.Value) != run.Show(out.Value) {
		return fmt.Sprint("it uses one of the arguments ", trial.ignored), 0
	}
	return "", tested
}

type frameLocation struct {
	of    concrete.Value
	index int
}

// unlisted returns the fields of the arguments that the function is said not to write.
func (trial frameTrial) unlisted(run *concrete.Run, roots map[int]concrete.Value) map[frameLocation]core.Path {
	if slices.ContainsFunc(trial.writes, func(w writes.Write) bool { return w.Kind != writes.Field }) {
		return nil
	}
	locate := func(p core.Path) frameLocation {
		last := len(p.Steps) - 1
		owner, _ := partAt(run, roots[p.Root], p.Steps[:last])
		return frameLocation{owner, p.Steps[last].Index}
	}
	guarded := map[frameLocation]core.Path{}
	for _, p := range trial.arguments {
		if _, ok := partAt(run, roots[p.Root], p.Steps); ok && len(p.Steps) > 0 {
			guarded[locate(p.Path)] = p.Path
		}
	}
	for _, w := range trial.writes {
		delete(guarded, locate(*w.Path))
	}
	return guarded
}

func TestNoRunContradictsAFrame(t *testing.T) {
	tested := 0
	for seed := range *framePrograms {
		source := frameProgram(seed)
		file, a := fronttest.Load(t, source), frame.New()
		program, random := concrete.Load(file), rand.New(rand.NewPCG(seed, 1))
		for _, def := range generated(file) {
			trial := newFrameTrial(a, def)
			for range 25 {
				contradicted, n := trial.run(program, random.Uint64())
				if contradicted != "" {
					t.Fatalf("seed %d, %s: %s\n%s", seed, def.Name, contradicted, source)
				}
				tested += n
			}
		}
	}
	t.Logf("%d equalities were tested on runs", tested)
	if uint64(tested) < 200**framePrograms {
		t.Error("too few")
	}
}

func TestAPastedFrameIsProved(t *testing.T) {
	pasted := 0
	for seed := range *framePrograms {
		source := frameProgram(seed)
		file, f := fronttest.Load(t, source), newFrames(witness.New(), nil)
		lines := strings.Split(source, "\n")
		for _, def := range generated(file) {
			attributes, _ := f.describe(def)
			lines[placeOf(file, def.Span).Line-1] += " " + strings.Join(attributes, " ")
			pasted += len(attributes)
		}
		source = strings.Join(lines, "\n")
		for _, def := range fronttest.Load(t, source).Defs {
			for _, claim := range def.Claims {
				if finding := f.decide(def, claim); finding.Verdict != Proved {
					t.Fatalf("seed %d, %s: %s\n%s", seed, def.Name, finding.Message, source)
				}
			}
		}
	}
	t.Logf("%d attributes were pasted", pasted)
	if uint64(pasted) < 4**framePrograms {
		t.Error("too few")
	}
}

func TestFramesDoNotDependOnTheOrderOfQuestions(t *testing.T) {
	for seed := range *framePrograms / 4 {
		defs := generated(fronttest.Load(t, frameProgram(seed)))
		shared := newFrames(witness.New(), nil)
		for _, def := range slices.Backward(defs) {
			got, want := fmt.Sprint(shared.describe(def)), fmt.Sprint(newFrames(witness.New(), nil).describe(def))
			if got != want {
				t.Fatalf("seed %d, %s: %s, but alone %s", seed, def.Name, got, want)
			}
		}
	}
}
