package input

import (
	"slices"

	"ocheck/analyses/concrete"
	"ocheck/frontend/core"
)

var settingTypes = [...]*core.Type{
	concrete.Arguments: core.Named(core.ArrayDecl, core.String),
	concrete.Stdin:     core.String,
	concrete.Variable:  core.Named(core.OptionDecl, core.String),
	concrete.Draws:     core.Named(core.ArrayDecl, core.Int),
}

// Setting is what the term t, of the kind [Set], gives a value to.
func (t *Term) Setting() concrete.Setting {
	return concrete.Setting{Kind: concrete.SettingKind(t.N), Name: t.Name}
}

// Set makes the statement that gives s its simplest value.
func (m *Maker) Set(s concrete.Setting) *Term {
	t := settingTypes[s.Kind]
	value := Term{Kind: Sequence, Type: t}
	if s.Kind == concrete.Variable {
		value = Term{Kind: Data, Type: t, Ctor: core.None}
	}
	return m.New(Term{Kind: Set, Type: core.Unknown, N: int64(s.Kind), Name: s.Name}, m.New(value))
}

// Load makes the call that stands for loading the file.
func (m *Maker) Load() *Term { return m.New(Term{Kind: Data, Type: core.Unit, Ctor: core.UnitCtor}) }

// Settings lists the statements of the kind [Set].
func (in *Input) Settings() (settings []*Term) {
	for _, t := range in.Statements() {
		if t.Kind == Set {
			settings = append(settings, t)
		}
	}
	return settings
}

// Sets reports whether in gives s a value.
func (in *Input) Sets(s concrete.Setting) bool {
	return slices.ContainsFunc(in.Statements(), func(t *Term) bool { return t.Kind == Set && t.Setting() == s })
}

// IsText reports whether t is a string or bytes.
func (t *Term) IsText() bool { return t.Kind == Sequence && t.Type.Decl != core.ArrayDecl }

// Spelling is the contents of a string or bytes.
func (t *Term) Spelling() string {
	chars := make([]byte, len(t.Parts))
	for i, c := range t.Parts {
		chars[i] = byte(c.N)
	}
	return string(chars)
}
