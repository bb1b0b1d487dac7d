package syntax

import "bytes"

// cppoRole is what one of cppo's directives does.
type cppoRole uint8

const (
	cppoOther cppoRole = iota
	cppoOpens
	cppoBranches
	cppoCloses
	cppoDefines
	cppoIncludes
)

var cppoWords = map[string]cppoRole{
	"if": cppoOpens, "ifdef": cppoOpens, "ifndef": cppoOpens, "ext": cppoOpens,
	"elif": cppoBranches, "else": cppoBranches,
	"endif": cppoCloses, "endext": cppoCloses,
	"define": cppoDefines, "def": cppoDefines, "include": cppoIncludes,
	"enddef": cppoOther, "undef": cppoOther, "error": cppoOther, "warning": cppoOther,
	"scope": cppoOther, "endscope": cppoOther,
}

// likelyMethods are the directives that, when indented, are taken for a method call on a line of its own.
var likelyMethods = []string{"def", "error", "ext", "scope", "warning"}

func cppoRoleOf(text []byte, t token) cppoRole {
	return cppoWords[string(bytes.TrimLeft(text[t.start:t.end], "# \t"))]
}

// markConditionals flags the tokens whose presence or meaning cppo decides: its
// directives, what they enclose, and the names of its macros.
func markConditionals(text []byte, tokens []token) {
	var c conditionals
	for i := range tokens {
		t := &tokens[i]
		switch {
		case t.kind == cppoDirective:
			t.flags |= conditional
			role := cppoRoleOf(text, *t)
			c.obey(role, i)
			if role == cppoDefines && i+1 < len(tokens) {
				c.define(text[tokens[i+1].start:tokens[i+1].end])
			}
		case t.is(inDirective):
			t.flags |= conditional
		case c.isMacro(text, *t) || len(c.open) > 0:
			t.flags |= conditional
			if c.isMacro(text, *t) {
				t.flags |= macroUse
			}
			if c.skipping > 0 {
				t.flags |= alternative
			} else {
				c.lastKept = i
			}
		}
	}
}

// conditionals follows one way through nested conditionals, so that brackets
// can be matched: in each, the first branch that has any text.
type conditionals struct {
	open     []int // the index of each one's first token
	skipping int   // how many were open when skipping began, or 0
	lastKept int
	macros   map[string]bool
}

func (c *conditionals) define(name []byte) {
	if c.macros == nil {
		c.macros = map[string]bool{}
	}
	c.macros[string(name)] = true
}

func (c *conditionals) isMacro(text []byte, t token) bool {
	return t.is(macroUse) || c.macros != nil && c.macros[string(text[t.start:t.end])]
}

func (c *conditionals) obey(role cppoRole, at int) {
	switch depth := len(c.open); {
	case role == cppoOpens:
		c.open = append(c.open, at)
	case depth == 0:
	case role == cppoBranches && c.skipping == 0 && c.lastKept > c.open[depth-1]:
		c.skipping = depth
	case role == cppoCloses:
		c.open = c.open[:depth-1]
		if c.skipping == depth {
			c.skipping = 0
		}
	}
}
