package lower

import (
	"bytes"

	"ocheck/frontend/core"
	"ocheck/frontend/scope"
	"ocheck/frontend/syntax"
)

// markHidden finds the definitions and the record types that only this file's
// lowered code can get at. Leaked holds the types that unknown code may meet.
func (l *lowerer) markHidden(leaked map[*core.TypeDecl]bool) {
	if l.file.Partial {
		return
	}
	exported, shown := l.visible()
	for _, def := range l.file.Defs {
		def.Hidden = !exported[def] && !def.Entered && !def.Foreign && !def.InFunctor
	}
	records, lowered := map[*core.Ctor]bool{}, map[core.Span]bool{}
	for _, def := range l.file.Defs {
		core.Walk(def.Body, func(e core.Expr) {
			if c := core.RecordMadeBy(e); c != nil {
				lowered[e.Pos()] = true
				records[c] = true
			}
		})
	}
	var unseen map[string]bool
	for c := range records {
		d := c.Decl
		if d.File != l.file || leaked[d] || len(l.applied[d]) > 0 || shown[c.Fields[0].Name] && (!d.Sealed || !d.Private) {
			continue
		}
		if unseen == nil {
			unseen = l.fieldsSetUnseen(lowered)
		}
		d.Confined = true
		for _, f := range c.Fields {
			d.Confined = d.Confined && !unseen[f.Name]
		}
	}
}

// visible returns the definitions and the names of the fields that other files may
// name, through modules and the results of functors.
func (l *lowerer) visible() (defs map[*core.Def]bool, fields map[string]bool) {
	defs, fields = map[*core.Def]bool{}, map[string]bool{}
	seen := map[*scope.Module]bool{}
	var walk func(m *scope.Module)
	walk = func(m *scope.Module) {
		if m == nil || seen[m] {
			return
		}
		seen[m] = true
		if m.Functor != nil {
			walk(m.Functor.Result)
		}
		keys, _ := m.KeysBesides(seen)
		for _, key := range keys {
			fields[key.Name] = fields[key.Name] || key.Space == scope.Fields
			for _, e := range m.Search(nil, key, false) {
				if e.Value != nil {
					defs[e.Value.Def] = true
				}
				walk(e.Module)
			}
		}
	}
	walk(l.out.Exports)
	return defs, fields
}

// fieldsSetUnseen returns the names of the fields that code may set which is not
// lowered to one of the nodes at these spans, or which a preprocessor derives.
func (l *lowerer) fieldsSetUnseen(lowered map[core.Span]bool) map[string]bool {
	names := map[string]bool{}
	addAll := func(n syntax.Node) {
		for c := range n.Descendants() {
			if c.Kind() == syntax.FieldName {
				names[c.Text()] = true
			}
		}
	}
	for n := range l.Impl.Root().Descendants() {
		switch n.Kind() {
		case syntax.RecordExpression:
			if !lowered[n.Span()] {
				addAll(n)
			}
		case syntax.SetExpression:
			if _, indexed := indexForms[n.FirstNamed().Kind()]; !indexed && !lowered[n.Span()] {
				addAll(n.FirstNamed())
			}
		case syntax.TypeDefinition:
			if bytes.Contains(n.Bytes(), []byte("[@@deriving")) {
				addAll(n)
			}
		}
	}
	return names
}
