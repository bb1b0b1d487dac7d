package randproject

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

var sources, stateful, routes, sinks = readForms("sources"), readForms("state"), readForms("routes"), readForms("sinks")

// binding is a top-level name and the file that defines it.
type binding struct {
	name string
	home *file
}

// function is the $f of a form.
type function struct {
	binding
	own, reach []Place
	// used and usedElsewhere say that a later form mentions it: at all, and from another file.
	used, usedElsewhere bool
	isSink              bool
}

type generator struct {
	*rand.Rand
	project   *Project
	functions []*function
	names     int
}

// Generate returns the project that seed stands for.
func Generate(seed uint64) *Project {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1)), project: &Project{Seed: seed}}
	g.startFile()
	g.expand(sources)
	if g.IntN(2) == 0 {
		g.expand(stateful)
	} else if g.IntN(2) == 0 {
		g.expand(sources)
	}
	for range g.IntN(3) {
		g.expand(routes)
	}
	g.expand(sinks).isSink = true
	for _, f := range g.functions {
		g.export(f)
	}
	return g.project
}

func (g *generator) current() *file { return g.project.files[len(g.project.files)-1] }

// startFile opens the next file, and chooses how it names those before it.
func (g *generator) startFile() {
	earlier := g.project.files
	f := &file{module: string(rune('A' + len(earlier))), hasInterface: g.IntN(2) == 0, qualifiers: map[string]string{}}
	if g.IntN(10) == 0 {
		f.add([]string{"open Outside", "open Unix"}[g.IntN(2)])
	}
	for _, other := range earlier {
		switch m := other.module; g.IntN(8) {
		case 0:
			f.header = append(f.header, f.add("open "+m))
		case 1:
			f.qualifiers[m] = "Via_" + m + f.module + "."
			f.header = append(f.header, f.add("module Via_"+m+f.module+" = "+m))
		case 2:
			// A structure may not define a type twice, so only the first file is ever included.
			if len(earlier) == 1 {
				f.header = append(f.header, f.add("include "+m))
				break
			}
			fallthrough
		default:
			f.qualifiers[m] = m + "."
		}
	}
	g.project.files = append(g.project.files, f)
}

func (g *generator) maybeStartFile() {
	if len(g.current().impl) > len(g.current().header)+1 && g.IntN(2) == 0 {
		g.startFile()
	}
}

// expansion is one use of a form.
type expansion struct {
	*generator
	bindings map[string]binding
	numbers  map[string]string
	result   *function
}

// expand adds one of forms to the project.
func (g *generator) expand(forms []form) *function {
	form := forms[g.IntN(len(forms))]
	g.project.forms = append(g.project.forms, form.name)
	x := &expansion{generator: g, bindings: map[string]binding{}, numbers: map[string]string{}, result: &function{}}
	f := x.result
	for _, part := range form.parts {
		g.maybeStartFile()
		in := g.current()
		in.hasInterface = in.hasInterface || len(form.runs) > 0
		f.reach = append(f.reach, in.header...)
		for _, line := range part.impl {
			f.own = append(f.own, in.add(x.fill(line, in, func(home *file) string { return in.qualifiers[home.module] })))
		}
		for _, line := range part.intf {
			in.intf = append(in.intf, x.fill(line, in, fullyQualified))
		}
	}
	f.binding, f.reach = x.bindings["$f"], slices.Concat(f.reach, f.own)
	for _, run := range form.runs {
		g.project.Calls = append(g.project.Calls, Call{Expr: x.fill(run, nil, fullyQualified), Reach: f.reach})
	}
	g.functions = append(g.functions, f)
	return f
}

func fullyQualified(home *file) string { return home.module + "." }

// fill replaces the holes of a line of in, which is nil for the client.
func (x *expansion) fill(line string, in *file, qualifier func(home *file) string) string {
	line = choiceSyntax.ReplaceAllStringFunc(line, func(hole string) string {
		choices := strings.Split(choiceSyntax.FindStringSubmatch(hole)[1], " // ")
		return choices[x.IntN(len(choices))]
	})
	line = numberSyntax.ReplaceAllStringFunc(line, func(hole string) string {
		if x.numbers[hole] == "" {
			x.numbers[hole] = []string{"(-1)", "0", "0", "1", "1", "2", "3"}[x.IntN(7)]
		}
		return x.numbers[hole]
	})
	return nameSyntax.ReplaceAllStringFunc(line, func(hole string) string {
		b := x.bind(hole, in)
		if b.home == in {
			return b.name
		}
		return qualifier(b.home) + b.name
	})
}

// bind returns what a name of the form stands for. A fresh one belongs to the file that first mentions it.
func (x *expansion) bind(hole string, in *file) binding {
	if hole == "$g" || hole == "$h" {
		input := x.functions[0]
		if hole == "$g" {
			input = x.functions[len(x.functions)-1]
		}
		input.used, input.usedElsewhere = true, input.usedElsewhere || input.home != in
		x.result.reach = append(x.result.reach, input.reach...)
		return input.binding
	}
	if _, found := x.bindings[hole]; !found {
		x.names++
		x.bindings[hole] = binding{hole[1:] + strconv.Itoa(x.names), in}
	}
	return x.bindings[hole]
}

// export puts f in its file's interface if it must be there, and else now and then. The client
// calls it if it is an entry point: it is in an interface, or it is the sink, which nothing uses.
func (g *generator) export(f *function) {
	exported := f.home.hasInterface && (f.usedElsewhere || !f.used || g.IntN(3) == 0)
	if exported {
		f.home.intf = append(f.home.intf, fmt.Sprintf("val %s : int -> int", f.name))
	}
	if exported || f.isSink {
		g.project.Calls = append(g.project.Calls, Call{Expr: fullyQualified(f.home) + f.name + " n", Own: f.own, Reach: f.reach})
	}
}
