package lower

import (
	"ocheck/frontend/core"
	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
)

// Inside their group, recursive modules are seen through outlines, whose types are unknown.
// This file makes those types the real ones once the group is lowered.

// isItself reports whether a recursive binding is `A : S = A`, the usual way to write
// types that are recursive across modules. Such a module is just what S declares.
func isItself(binding syntax.Node) bool {
	body := binding.Field(syntax.AsBody)
	return body.Kind() == syntax.ModulePath && binding.Has(syntax.TokColon) && !binding.Has(syntax.ModuleParameter) &&
		body.Text() == binding.Field(syntax.AsName).Text()
}

// tie makes each unknown type of outline another name for the type of that name in actual.
func (l *lowerer) tie(outline, actual *scope.Module, seen map[*scope.Module]bool) {
	if outline == nil || actual == nil || outline.IsFile() || seen[outline] {
		return
	}
	seen[outline] = true
	keys, _ := outline.Keys()
	for _, key := range keys {
		from, _ := outline.Lookup(key)
		to, _ := actual.Lookup(key)
		switch d := from.Type; {
		case key.Space == scope.Modules && !from.Alias:
			l.tie(from.Module, to.Module, seen)
		case d == nil || to.Type == nil || d.File != l.file || len(d.Params) != len(to.Type.Params):
		case d.Kind == core.DeclAlias && d.Alias.Expand() == core.Unknown && !leadsTo(to.Type, d):
			d.Alias = core.Named(to.Type, d.Params...)
		}
	}
}

// leadsTo reports whether from is, or may be, another name for to.
func leadsTo(from, to *core.TypeDecl) bool {
	const maxAliases = 32
	for range maxAliases {
		if from == nil || from == to || from.Kind != core.DeclAlias {
			return from == to
		}
		from = from.Alias.Resolve().Decl
	}
	return true
}
