package concrete

import (
	"slices"

	"ocheck/frontend/core"
)

// Setting is a part of a program's surroundings.
type Setting struct {
	Kind SettingKind
	Name string // of a variable
}

// SettingKind tells what a [Setting] is, and so the type of its value.
type SettingKind uint8

// The kinds of setting.
const (
	Arguments SettingKind = iota // a string array, without the program's name
	Stdin                        // a string
	Variable                     // a string option
	Draws                        // an int array: what Random gives, in turn
)

// Environment gives values to some settings. The others are unknown.
type Environment map[Setting]Value

// surroundings is the state of a run's environment.
type surroundings struct {
	given Environment
	// bare says that the settings which are not given are empty, and not unknown.
	bare  bool
	asked []Setting
	argv  Value
	read  int // bytes of the standard input
	// bounds are those of the random draws so far.
	bounds []int64
	// reseeded says that the draws to come would be the same if the run were repeated.
	reseeded bool
}

// Surround gives the run an environment.
func (r *Run) Surround(given Environment) { r.m.world.given = given }

// Strip makes the environment as bare as it can be, but for what [Run.Surround] gave: no
// arguments, no input and no variables. Unknown code is taken to leave it so.
func (r *Run) Strip() { r.m.world.bare = true }

// Asked lists the settings that the run looked at.
func (r *Run) Asked() []Setting { return r.m.world.asked }

// Bounds lists how many values each random draw could have given.
func (r *Run) Bounds() []int64 { return r.m.world.bounds }

func (m *machine) setting(s Setting) Value {
	const maxAsked = 16
	if w := &m.world; len(w.asked) < maxAsked && !slices.Contains(w.asked, s) {
		w.asked = append(w.asked, s)
	}
	given, ok := m.world.given[s]
	switch {
	case m.worldLost && !m.world.bare:
		return Value{}
	case ok || !m.world.bare || s.Kind == Draws:
		return given
	}
	return [...]Value{Arguments: Sequence(KindArray), Stdin: String(""), Variable: Data(core.None)}[s.Kind]
}

// isArguments reports whether def is Sys.argv, which unlike other globals differs from run to run.
func isArguments(def *core.Def) bool {
	if model, ok := def.Body.(*core.Model); ok {
		prim, ok := model.Exact.(*core.Prim)
		return ok && prim.Op == core.OpArguments
	}
	return false
}

func (m *machine) arguments() Value {
	given := m.setting(Setting{Kind: Arguments})
	if given.kind == KindUnknown {
		return given
	}
	if m.world.argv.kind == KindUnknown {
		m.world.argv = m.allocate(KindArray, append([]Value{{}}, m.elements(given)...))
		m.world.argv.object().length = m.arithmetic(core.OpAdd, given.length(), Int(1)).Value.shadow()
	}
	return m.world.argv
}

func (m *machine) readByte() Value {
	text, at := m.setting(Setting{Kind: Stdin}), m.world.read
	switch {
	case text.kind == KindUnknown:
		return text
	case !m.less(Int(int64(at)), text.length()):
		return Int(-1)
	}
	m.world.read++
	return m.cast(m.read(text, at), core.Int)
}

func (m *machine) getenv(name Value) Value {
	if text, ok := m.text(name); ok && isVariableName(text) {
		return m.setting(Setting{Kind: Variable, Name: text})
	}
	return Value{}
}

// isVariableName reports whether any shell can set name.
func isVariableName(name string) bool {
	return name != "" && !slices.ContainsFunc([]byte(name), func(c byte) bool {
		return c != '_' && (c|0x20 < 'a' || c|0x20 > 'z') && (c < '0' || c > '9')
	})
}

// draw gives the next of the draws, or 0 if they have run out. While a file loads
// the draws are unknown, since nothing can repeat that.
func (m *machine) draw(bound Value) Outcome {
	if m.escapes != nil || m.world.reseeded || bound.kind != KindInt {
		return returned(Value{})
	}
	draws, turn := m.setting(Setting{Kind: Draws}), len(m.world.bounds)
	if draws.kind == KindUnknown {
		return returned(draws)
	}
	m.world.bounds = append(m.world.bounds, bound.bits)
	n := Int(0)
	if m.less(Int(int64(turn)), draws.length()) {
		n = m.read(draws, turn)
	}
	if m.less(n, Int(0)) || !m.less(n, bound) {
		return Outcome{Ending: Exited}
	}
	n.input = 0
	return returned(n)
}
