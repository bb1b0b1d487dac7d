package randprog

import (
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"ocheck/analyses/concrete"
	"ocheck/frontend/core"
)

// Fuel is enough steps for most calls that end at all.
const Fuel = 4000

// Call applies an entry point to all the arguments that its type allows. It is
// for one run only, since a function among them may have state.
type Call struct {
	Entry core.Entry
	// Args holds those of an abstract type only once the call has been run.
	Args  []concrete.Value
	texts []string
	// makers are the calls that give the arguments of an abstract type, by position.
	makers map[int]Call
}

// Run makes the call, after those that give its arguments.
func (c Call) Run(run *concrete.Run) concrete.Outcome {
	for i := range c.Args {
		if maker, ok := c.makers[i]; ok {
			out := maker.Run(run)
			if out.Ending != concrete.Returned {
				return out
			}
			c.Args[i] = out.Value
		}
	}
	return run.Call(c.Entry.Def, c.Args...)
}

// String returns the call as an expression that can follow the program.
func (c Call) String() string {
	var lets, names strings.Builder
	for i, text := range c.texts {
		fmt.Fprintf(&lets, "let arg%d = %s in ", i, text)
		fmt.Fprintf(&names, " arg%d", i)
	}
	return lets.String() + c.Entry.Name + names.String()
}

// Calls returns n random calls of each function that is an entry point of file.
// They depend on seed and on the function's name and type alone, and a greater n
// adds to them.
func Calls(file *core.File, seed uint64, n int) []Call { return calls(file, file.Entries, seed, n) }

// CallsOf returns n random calls of def, with just as many arguments as it has
// parameters. It must be a function, and in no module.
func CallsOf(def *core.Def, seed uint64, n int) []Call {
	fun, _ := def.Body.(*core.Fun)
	all := calls(def.File, []core.Entry{{Def: def, Name: def.Name, Type: def.Type}}, seed, n)
	for i, c := range all {
		all[i].Args = c.Args[:len(fun.Params)]
		all[i].texts = c.texts[:len(fun.Params)]
	}
	return all
}

func calls(file *core.File, entries []core.Entry, seed uint64, n int) []Call {
	var calls []Call
	for _, entry := range entries {
		if entry.Name == "" || entry.Type.Expand().Kind != core.TypeArrow {
			continue
		}
		name := fnv.New64()
		name.Write([]byte(entry.Name))
		r := rand.New(rand.NewPCG(seed, name.Sum64()))
		for range n {
			calls = append(calls, sampler{r, file, []*core.Type{core.Int, core.Int, core.Float}[r.IntN(3)]}.call(entry, r.IntN(5)))
		}
	}
	return calls
}

// sampler makes random values.
type sampler struct {
	*rand.Rand
	file *core.File
	// anyType stands for every type variable.
	anyType *core.Type
}

// input is a value, and OCaml text for it.
type input struct {
	value concrete.Value
	text  string
}

// call builds an argument of an abstract type in the given number of steps.
func (s sampler) call(entry core.Entry, steps int) Call {
	c := Call{Entry: entry, makers: map[int]Call{}}
	var types []*core.Type
	for t := entry.Type.Resolve(); t.Kind == core.TypeArrow; t = t.Args[1].Resolve() {
		if decl := sealed(t.Args[0]); decl != nil {
			maker := s.call(s.maker(decl, steps), steps-1)
			c.makers[len(c.Args)] = maker
			c.Args = append(c.Args, concrete.Value{})
			c.texts = append(c.texts, "("+maker.String()+")")
			types = append(types, core.Exn)
			continue
		}
		arg := s.input(t.Args[0], 4)
		// The same value twice makes equal integers and aliased refs.
		if i := slices.IndexFunc(types, func(u *core.Type) bool { return sameType(u, t.Args[0]) }); i >= 0 && s.IntN(4) == 0 {
			arg = input{c.Args[i], fmt.Sprintf("arg%d", i)}
		}
		c.Args = append(c.Args, arg.value)
		c.texts = append(c.texts, arg.text)
		types = append(types, t.Args[0])
	}
	return c
}

// sealed returns the declaration of t if callers cannot build its values, or else nil.
func sealed(t *core.Type) *core.TypeDecl {
	for decl := t.Resolve().Decl; decl != nil; decl = decl.Alias.Resolve().Decl {
		if decl.Sealed {
			return decl
		}
		if decl.Kind != core.DeclAlias {
			break
		}
	}
	return nil
}

// maker relies on the module of an abstract type having the functions make and step.
func (s sampler) maker(decl *core.TypeDecl, steps int) core.Entry {
	name := decl.Prefix + "make"
	if steps > 0 {
		name = decl.Prefix + "step"
	}
	return s.file.Entries[slices.IndexFunc(s.file.Entries, func(e core.Entry) bool { return e.Name == name })]
}

func sameType(t, u *core.Type) bool {
	t, u = t.Expand(), u.Expand()
	return t.Kind == u.Kind && t.Decl == u.Decl && slices.EqualFunc(t.Args, u.Args, sameType)
}

func (s sampler) input(t *core.Type, depth int) input {
	t = t.Expand()
	if t.Kind == core.TypeVar {
		t = s.anyType
	}
	switch t.Decl {
	case nil:
		return s.function(t, depth)
	case core.IntDecl:
		n := smallNumber(s.Rand)
		return input{concrete.Int(n), integer(n)}
	case core.CharDecl:
		c := "abz0\x00\xff"[s.IntN(6)]
		return input{concrete.Char(c), concrete.QuoteChar(c)}
	case core.StringDecl:
		text := []string{"", "a", "b", "ab", "abc", "hello"}[s.IntN(6)]
		return input{concrete.String(text), concrete.Quote(text)}
	case core.FloatDecl:
		f := []float64{0, 1, -1, 2.5, math.NaN(), math.Inf(1)}[s.IntN(6)]
		return input{concrete.Float(f), "(" + core.FloatText(f) + ")"}
	case core.ArrayDecl:
		values, texts := s.inputs(s.IntN(5), func(int) *core.Type { return t.Args[0] }, depth-1)
		return input{concrete.Sequence(concrete.KindArray, values...), concrete.Enclose("[|", texts, "|]")}
	case core.ListDecl:
		values, texts := s.inputs(s.IntN(max(depth, 1)+1), func(int) *core.Type { return t.Args[0] }, depth-1)
		return input{listOf(values...), concrete.Enclose("[", texts, "]")}
	}
	return s.data(t, depth)
}

func (s sampler) inputs(n int, typeOf func(int) *core.Type, depth int) (values []concrete.Value, texts []string) {
	for i := range n {
		in := s.input(typeOf(i), depth)
		values = append(values, in.value)
		texts = append(texts, in.text)
	}
	return values, texts
}

// data relies on the first constructor of a type not being recursive.
func (s sampler) data(t *core.Type, depth int) input {
	ctor := t.Decl.Ctors[0]
	if depth > 0 {
		ctor = t.Decl.Ctors[s.IntN(len(t.Decl.Ctors))]
	}
	values, texts := s.inputs(len(ctor.Fields), func(i int) *core.Type { return ctor.FieldType(t, i) }, depth-1)
	text := ctor.Name
	switch {
	case t.Decl.Kind == core.DeclRecord:
		for i, field := range ctor.Fields {
			texts[i] = field.Name + " = " + texts[i]
		}
		text = concrete.Enclose("{", texts, "}")
	case len(texts) > 0:
		text = fmt.Sprintf("(%s (%s))", ctor.Name, strings.Join(texts, ", "))
	}
	return input{concrete.Data(ctor, values...), text}
}

// function returns a linear function of integers, or one that ignores its
// argument and gives two answers in turn, of which the second may be to raise.
func (s sampler) function(t *core.Type, depth int) input {
	if t.Args[0].Is(core.IntDecl) && t.Args[1].Is(core.IntDecl) && s.IntN(2) == 0 {
		k, c := s.Int64N(3)-1, smallNumber(s.Rand)
		return input{concrete.Func(1, func(args []concrete.Value) concrete.Outcome {
			n := k*args[0].Int() + c
			if args[0].Kind() != concrete.KindInt || n > concrete.MaxInt || n <= concrete.MinInt {
				return concrete.Outcome{Ending: concrete.Overflowed}
			}
			return concrete.Outcome{Value: concrete.Int(n)}
		}), fmt.Sprintf("(fun x -> %s * x + %s)", integer(k), integer(c))}
	}
	first, second := s.input(t.Args[1], depth-1), s.input(t.Args[1], depth-1)
	answers := [2]concrete.Outcome{{Value: first.value}, {Value: second.value}}
	otherwise := "b"
	if s.IntN(6) == 0 {
		answers[1] = concrete.Outcome{Ending: concrete.Raised, Value: concrete.Data(core.InvalidArgument, concrete.String("input"))}
		otherwise = `invalid_arg "input"`
	}
	calls := 0
	return input{concrete.Func(1, func([]concrete.Value) concrete.Outcome {
		calls++
		return answers[1-calls%2]
	}), fmt.Sprintf("(let a = %s and b = %s and odd = ref false in fun _ -> odd := not !odd; if !odd then a else %s)", first.text, second.text, otherwise)}
}

func listOf(elements ...concrete.Value) concrete.Value {
	list := concrete.Data(core.Nil)
	for _, element := range slices.Backward(elements) {
		list = concrete.Data(core.Cons, element, list)
	}
	return list
}
