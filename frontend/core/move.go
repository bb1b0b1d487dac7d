package core

func (s *Span) moveTo(to Span) { *s = to }

// MoveTo gives the node e another place.
func MoveTo(e Expr, to Span) {
	if node, ok := e.(interface{ moveTo(Span) }); ok {
		node.moveTo(to)
	}
}
