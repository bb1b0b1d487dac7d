package stdlib

import (
	_ "embed"
	"strings"
	"sync"

	"ocheck/frontend/scope"
)

// names has a line for each namespace of each module, as "Unix.LargeFile values: fstat lseek".
// A name starts with a question mark if some release from 4.13 on lacks it. The
// names of a functor's result stand under the functor's path. A module such as
// ListLabels has a line of labels too, as "fold_left:f,init iter:f(key/data)".
//
//go:embed names.txt
var names string

var spaceHeadings = map[scope.Space]string{
	scope.Values: "values", scope.Ctors: "constructors", scope.Fields: "fields",
	scope.Types: "types", scope.Modules: "modules", scope.Signatures: "signatures",
}

// namesByModule holds each line of names.txt, with a space at both ends.
var namesByModule = sync.OnceValue(func() map[string]map[string]string {
	byModule := map[string]map[string]string{}
	for line := range strings.Lines(names) {
		heading, list, _ := strings.Cut(strings.TrimSpace(line), ":")
		module, space, _ := strings.Cut(heading, " ")
		if byModule[module] == nil {
			byModule[module] = map[string]string{}
		}
		byModule[module][space] = list + " "
	}
	return byModule
})

// Presence tells which releases of OCaml have a name.
type Presence uint8

// The presences.
const (
	Never Presence = iota
	Sometimes
	Always
)

// Find tells whether the real module at path, as "Random.State", has a name, be
// it modelled or not. An operator is named without parentheses.
func Find(path string, key scope.Key) Presence {
	list := namesByModule()[path][spaceHeadings[key.Space]]
	switch {
	case key.Name == "":
	case strings.Contains(list, " "+key.Name+" "):
		return Always
	case strings.Contains(list, " ?"+key.Name+" "):
		return Sometimes
	}
	return Never
}

// Ships reports whether some release of the compiler comes with the module at path.
func Ships(path string) bool { return namesByModule()[path] != nil }

// Unlabelled gives the path of the module whose values the one at path has with labels, if there is one.
func Unlabelled(path string) (base string, ok bool) {
	if base, ok = strings.CutPrefix(path, "MoreLabels."); ok {
		return base, true
	}
	return strings.Replace(path, "Labels", "", 1), strings.Contains(path, "Labels") && path != "StdLabels" && path != "MoreLabels"
}

// Label is that of one parameter. Name is empty if it is the same as without labels.
type Label struct {
	Name string
	// Inner has those of the parameters of a callback.
	Inner []Label
}

// Labels gives those of the first parameters of a value of a module that [Unlabelled] knows.
func Labels(path, name string) []Label {
	_, rest, found := strings.Cut(namesByModule()[path]["labels"], " "+name+":")
	if !found {
		return nil
	}
	rest, _, _ = strings.Cut(rest, " ")
	var labels []Label
	for written := range strings.SplitSeq(rest, ",") {
		name, inner, nested := strings.Cut(strings.TrimSuffix(written, ")"), "(")
		label := Label{Name: name}
		for name := range strings.SplitSeq(inner, "/") {
			if nested {
				label.Inner = append(label.Inner, Label{Name: name})
			}
		}
		labels = append(labels, label)
	}
	return labels
}
