package attribute

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"ocheck/frontend/core"
	"ocheck/frontend/syntax"
	"ocheck/frontend/types"
)

const raisesName = prefix + "raises"

// IsRaises reports whether n is an item's list of the exceptions that it may raise.
func IsRaises(n syntax.Node) bool { return n.Kind() == syntax.ItemAttribute && nameOf(n) == raisesName }

var exceptionPath = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[\p{Lu}][\pL\d_']*(\.[\p{Lu}][\pL\d_']*)*$`)
})

// Raises reads such an attribute of def, or else tells what is wrong with it. Resolve
// gives the constructors that a dotted name means there.
func Raises(attribute syntax.Node, def *core.Def, resolve func(path []string) []*core.Ctor) (*core.RaisesClaim, syntax.Problem) {
	text, start, ok := payload(attribute)
	if !ok {
		return nil, syntax.Problem{Span: attribute.Span(), Message: fmt.Sprintf("`%s` takes one string of exceptions, as in \"Not_found, Exit\"", raisesName)}
	}
	if arrows, _ := types.Arrows(def.Type); len(arrows) == 0 {
		return nil, syntax.Problem{Span: attribute.Span(), Message: fmt.Sprintf("`%s` is for functions, and `%s` is not known to be one", raisesName, def.Name)}
	}
	claim := &core.RaisesClaim{Span: attribute.Span()}
	for at, name := range listed(text, start) {
		if !exceptionPath().MatchString(name) {
			return nil, syntax.Problem{Span: at, Message: fmt.Sprintf("%q is not the name of an exception", name)}
		}
		meanings := resolve(strings.Split(name, "."))
		claim.Names, claim.Exceptions = append(claim.Names, name), append(claim.Exceptions, meanings...)
		if !slices.ContainsFunc(meanings, func(c *core.Ctor) bool { return c.Kind != core.CtorForeign }) {
			claim.Unbound = append(claim.Unbound, name)
		}
	}
	return claim, syntax.Problem{}
}
