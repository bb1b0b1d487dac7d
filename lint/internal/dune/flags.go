package dune

import (
	"regexp"
	"slices"
	"strings"
)

// Flags are the three fields that give the compilers their flags.
type Flags struct{ common, bytecode, native Set }

func flagsOf(s sexp) Flags {
	return Flags{setOf(s, "flags"), setOf(s, "ocamlc_flags"), setOf(s, "ocamlopt_flags")}
}

// Env is an env stanza: flags for each build profile.
type Env []Profile

// Profile is a clause of an env stanza. The name "_" matches every profile.
type Profile struct {
	Name  string
	flags Flags
}

func readEnv(clauses []sexp) Env {
	var env Env
	for _, clause := range clauses {
		env = append(env, Profile{clause.head(), flagsOf(clause)})
	}
	return env
}

// For returns the flags of the first clause that matches profile.
func (e Env) For(profile string) Flags {
	for _, clause := range e {
		if clause.Name == profile || clause.Name == "_" {
			return clause.flags
		}
	}
	return Flags{}
}

// Arguments are [Flags] as evaluated. The zero Arguments are dune's defaults, none of which matters here.
type Arguments struct{ common, bytecode, native []string }

// Over evaluates f, with inherited for :standard.
func (f Flags) Over(inherited Arguments, read Reader) Arguments {
	eval := func(s Set, standard []string) []string {
		e := evaluator{standard: standard, normal: func(flag string) string { return flag }, read: read, guess: guessFlags}
		return e.set(s)
	}
	return Arguments{eval(f.common, inherited.common), eval(f.bytecode, inherited.bytecode), eval(f.native, inherited.native)}
}

// UnknownOpen is a module that no source can name. Flags that may open any module are taken to open it.
const UnknownOpen = "Dune-flags"

// AnyFlags is what a [Reader] returns for a file of which nothing is known.
const AnyFlags = "-open -noassert"

// maybeNoAssert is a flag of our own, for a -noassert that may or may not be there.
const maybeNoAssert = "-noassert?"

var (
	spellsOpen         = regexp.MustCompile(`-open\b`)
	spellsPreprocessor = regexp.MustCompile(`-pp\b|preprocess\s*\(\s*(?:action|per_module)\b`)
)

// guessFlags stands in for the flags that a build makes out of text, such as the source of
// a generator. They are taken to hold no flag that the text does not spell.
func guessFlags(text string) []string {
	// The first is for the case that they follow an -open.
	flags := []string{UnknownOpen}
	if spellsOpen.MatchString(text) {
		flags = append(flags, "-open", UnknownOpen)
	}
	if strings.Contains(text, "-noassert") {
		flags = append(flags, maybeNoAssert)
	}
	if spellsPreprocessor.MatchString(text) {
		flags = append(flags, "-pp", "")
	}
	return flags
}

// Effect is what flags do to the meaning of a source file, over all the builds that were joined.
type Effect struct {
	Opens []string
	// KeepsAsserts and DropsAsserts each say that some build does so.
	KeepsAsserts, DropsAsserts bool
	// Unsafe says that every build has -unsafe.
	Unsafe       bool
	Preprocessor Preprocessor
}

// Effect joins what ocamlc and ocamlopt do with a, and with any flags that unread spells.
func (a Arguments) Effect(unread string) Effect {
	more := guessFlags(unread)
	return EffectOf(slices.Concat(a.common, a.bytecode, more)).Join(EffectOf(slices.Concat(a.common, a.native, more)))
}

// EffectOf reads one command line of the compiler.
func EffectOf(flags []string) Effect {
	e := Effect{KeepsAsserts: true}
	for i, flag := range flags {
		switch flag, value, joined := strings.Cut(flag, "="); flag {
		case "-open":
			if !joined && i+1 < len(flags) {
				value = flags[i+1]
			}
			e.Opens = append(e.Opens, value)
		case "-noassert":
			e.KeepsAsserts, e.DropsAsserts = false, true
		case maybeNoAssert:
			e.DropsAsserts = true
		case "-unsafe":
			e.Unsafe = true
		case "-ppx":
			e.Preprocessor = max(e.Preprocessor, Ppx)
		case "-pp":
			e.Preprocessor = Program
		case "-args", "-args0":
			e.Opens = append(e.Opens, UnknownOpen)
			e.DropsAsserts = true
		}
	}
	return e
}

// Join returns an effect that covers both. Opens that differ become an unknown one.
func (e Effect) Join(other Effect) Effect {
	if !slices.Equal(e.Opens, other.Opens) {
		shared := 0
		for shared < min(len(e.Opens), len(other.Opens)) && e.Opens[shared] == other.Opens[shared] && e.Opens[shared] != UnknownOpen {
			shared++
		}
		e.Opens = append(e.Opens[:shared:shared], UnknownOpen)
	}
	e.KeepsAsserts = e.KeepsAsserts || other.KeepsAsserts
	e.DropsAsserts = e.DropsAsserts || other.DropsAsserts
	e.Unsafe = e.Unsafe && other.Unsafe
	e.Preprocessor = max(e.Preprocessor, other.Preprocessor)
	return e
}
