package lower

import (
	"cmp"
	"slices"
	"strings"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
)

// export is a value that a module makes visible.
type export struct {
	path  []string
	value *scope.Value
	sure  bool
}

// maxPath bounds the modules in the path of an export. One that lies deeper has no name.
const maxPath = 24

// exportsOf lists the values of m and of its submodules. What a functor mentions leaks.
func (l *lowerer) exportsOf(m *scope.Module) []export {
	var all []export
	// All the values of a module in named are listed, each with a name.
	seen, named := map[*scope.Module]bool{}, map[*scope.Module]bool{}
	var walk func(m *scope.Module, path []string, sure, own bool)
	walk = func(m *scope.Module, path []string, sure, own bool) {
		if seen[m] {
			return
		}
		seen[m] = true
		l.offer(m.Functors()...)
		if len(path) > maxPath {
			path, sure = path[:maxPath], false
		}
		keys, _ := m.KeysBesides(named)
		named[m] = sure
		for _, key := range keys {
			if key.Space != scope.Values && key.Space != scope.Modules && key.Space != scope.Signatures {
				continue
			}
			for i, e := range m.Search(nil, key, false) {
				inner, certain := append(slices.Clip(path), key.Name), sure && i == 0 && !e.Unsure
				switch {
				case e.Value != nil:
					all = append(all, export{inner, e.Value, certain})
				case e.Module == nil:
				case key.Space == scope.Signatures:
					l.contents(e.Module, nil) // first-class modules of this type may travel
				case own && l.passesOn(e.Module):
					walk(l.force(e.Module), inner, certain, false)
				default:
					walk(e.Module, inner, certain, own)
				}
			}
		}
	}
	walk(m, nil, true, true)
	return all
}

// passesOn reports whether an alias for m in the interface offers functions that m's file does not answer for.
func (l *lowerer) passesOn(m *scope.Module) bool {
	return m.Unit != "" && l.Intf != nil && !l.Build.Internal && !l.HasInterface(m.Unit)
}

func (l *lowerer) isNamedEntry(name string) bool {
	return slices.Contains(l.Entries, name) || len(l.Entries) > 0 && slices.Contains(l.Entries, l.file.Module+"."+name)
}

// chooseEntries fills in the file's entry points, and finds the sealed types whose values come by other ways too.
func (l *lowerer) chooseEntries(exports []export, guards map[*core.Def]export) {
	own := map[*core.Def][]export{}
	for _, e := range exports {
		own[e.value.Def] = append(own[e.value.Def], e)
	}
	escaped, named := map[*core.Def]bool{}, map[string]*core.Def{}
	for _, def := range slices.Concat(l.escaped, l.members) {
		escaped[def] = !def.Foreign
		def.Fixed = true
	}
	for _, def := range l.file.Defs {
		if !def.Foreign && !def.InFunctor && l.isNamedEntry(def.Name) {
			named[def.Name] = def
		}
	}
	used := usedComponents(l.file)
	for _, def := range l.file.Defs {
		switch {
		case guards[def].value != nil:
			l.addEntries(def, core.EntryExported, []export{guards[def]})
		case named[def.Name] == def:
			l.addEntries(def, core.EntryNamed, own[def])
		case len(l.Entries) > 0:
		case own[def] != nil && (l.isPublished() || isSuspended(def)):
			l.addEntries(def, core.EntryExported, own[def])
		case l.Intf == nil && def.Name != "" && !def.Foreign && !def.InFunctor && !used[def.Component] && !escaped[def]:
			l.addEntries(def, core.EntryExported, own[def])
		}
		if escaped[def] {
			l.addEntries(def, core.EntryEscaped, nil)
		}
	}
	for _, e := range exports {
		if def := e.value.Def; !l.defines(def) || !e.sure {
			l.leak(e.value.Type)
		} else {
			l.file.Exports = append(l.file.Exports, core.Entry{Def: def, Type: e.value.Type})
		}
	}
	l.markLeaks()
}

// isSuspended reports whether def holds a lazy value. Whoever forces it gives no argument, so its failure is this file's.
func isSuspended(def *core.Def) bool {
	return def.Component.Checked && !isArrow(def.Type.Expand()) && holds(def.Type, isLazy)
}

// usedComponents finds the groups of definitions that another definition mentions.
func usedComponents(file *core.File) map[*core.Component]bool {
	used := map[*core.Component]bool{}
	for _, def := range file.Defs {
		for _, user := range def.UsedBy {
			used[def.Component] = used[def.Component] || user.Component != def.Component
		}
	}
	return used
}

// addEntries makes def an entry point at each type that it is exported with.
func (l *lowerer) addEntries(def *core.Def, kind core.EntryKind, exports []export) {
	ending, _ := l.file.Scope.(*ending)
	if len(exports) == 0 {
		// With an interface, a function that escapes cannot be called by its name.
		visible := !def.InFunctor && (kind == core.EntryNamed || kind == core.EntryEscaped && l.Intf == nil && len(l.Entries) == 0)
		exports = []export{{path: pathOf(def.Name), value: &scope.Value{Type: def.Type}, sure: visible}}
		if def.Name == "" {
			exports[0].sure = false
		} else if v := ending.value(exports[0].path, nil); v != nil && v.Def == def {
			exports[0].value = v
		}
	}
	for i, e := range exports {
		if slices.ContainsFunc(exports[:i], func(other export) bool { return other.value.Type == e.value.Type }) {
			continue
		}
		entry := core.Entry{Def: def, Kind: kind, Type: e.value.Type}
		if e.sure && ending.names(e.path, cmp.Or(e.value.Def, def)) {
			entry.Name = spell(e.path)
		}
		l.file.Entries = append(l.file.Entries, entry)
	}
	def.Entered = true
}

// pathOf splits a dotted name, whose last part may be an operator with dots of its own.
func pathOf(name string) []string {
	var path []string
	for name != "" && 'A' <= name[0] && name[0] <= 'Z' && strings.Contains(name, ".") {
		module, rest, _ := strings.Cut(name, ".")
		path = append(path, module)
		name = rest
	}
	return append(path, name)
}

var infixWords = strings.Fields("mod land lor lxor lsl lsr asr or")

// spell writes the path of a value as an expression.
func spell(path []string) string {
	path = slices.Clone(path)
	if name := &path[len(path)-1]; strings.ContainsAny(*name, "!$%&*+-./:<=>?@^|~#") || slices.Contains(infixWords, *name) {
		*name = "( " + *name + " )"
	}
	return strings.Join(path, ".")
}

// names reports whether path means def after the file's last line.
func (e *ending) names(path []string, def *core.Def) bool {
	v := e.value(path, nil)
	return v != nil && v.Def == def
}
