package sarif

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	gosarif "github.com/owenrumney/go-sarif/v2/sarif"

	"ocheck/rules"
)

// maxSteps is the most that GitHub shows of a flow, and takes of other locations.
const maxSteps = 1000

// quietKinds are the kinds of the results that have no severity. Any other is a "fail", the default.
var quietKinds = map[rules.Verdict]string{rules.Proved: "pass", rules.Unproved: "open", rules.Opaque: "open"}

func result(e entry, files *locator) *gosarif.Result {
	f := &e.Finding
	r := gosarif.NewRuleResult(string(f.Rule)).WithLevel(string(e.Level))
	if e.Level == None {
		r.WithKind(cmp.Or(quietKinds[f.Verdict], "informational"))
	}
	r.PartialFingerprints = map[string]any{"primaryLocationLineHash": e.fingerprint}

	primary := location(f.Place, files)
	if f.Function != "" {
		primary.LogicalLocations = []*gosarif.LogicalLocation{{FullyQualifiedName: &f.Function, Kind: new("function")}}
	}
	r.Locations = []*gosarif.Location{primary}

	var links []string
	for i, step := range ends(f.Related) {
		r.RelatedLocations = append(r.RelatedLocations, stepLocation(step, files).WithId(i+1))
		links = append(links, cmp.Or(step.Message, fmt.Sprintf("line %d", step.Place.Line)))
	}
	lines := append([]string{cmp.Or(f.Message, string(f.Verdict))}, f.Notes...)
	r.Message = *message(strings.Join(lines, "\n"), links...)

	if len(f.Trace) > 0 {
		r.CodeFlows = []*gosarif.CodeFlow{codeFlow(f, files)}
	}
	// Properties are not escaped, so a script can take the witness as it is.
	r.Properties = gosarif.Properties{"verdict": f.Verdict}
	if f.Witness != "" {
		r.Properties["witness"] = f.Witness
	}
	if f.Counterexample != "" {
		r.Properties["counterexample"], r.Properties["assuming"] = f.Counterexample, f.Assuming
	}
	if f.Excuse != "" {
		r.Properties["excuse"] = f.Excuse
	}
	return r
}

// codeFlow is the chain of calls, with the finding itself at the end if it is not among them.
func codeFlow(f *rules.Finding, files *locator) *gosarif.CodeFlow {
	steps := f.Trace
	if !slices.ContainsFunc(steps, func(s rules.Step) bool { return sameStart(s.Place, f.Place) }) {
		steps = append(slices.Clip(steps), rules.Step{Place: f.Place, Message: f.Message})
	}
	thread := &gosarif.ThreadFlow{}
	for _, step := range ends(steps) {
		thread.AddLocation(&gosarif.ThreadFlowLocation{Location: stepLocation(step, files)})
	}
	return &gosarif.CodeFlow{ThreadFlows: []*gosarif.ThreadFlow{thread}}
}

func sameStart(a, b rules.Place) bool {
	return a.Path == b.Path && a.Line == b.Line && a.Column == b.Column
}

// ends drops the middle of too many steps: where they start and end says the most.
func ends(steps []rules.Step) []rules.Step {
	if len(steps) <= maxSteps {
		return steps
	}
	return slices.Concat(steps[:maxSteps/2], steps[len(steps)-maxSteps/2:])
}

func stepLocation(step rules.Step, files *locator) *gosarif.Location {
	l := location(step.Place, files)
	if step.Message != "" {
		l.Message = message(step.Message)
	}
	return l
}

// location has all four bounds, which GitHub requires. A place with no end is a point.
func location(p rules.Place, files *locator) *gosarif.Location {
	line, column := max(p.Line, 1), max(p.Column, 1)
	endLine, endColumn := max(p.EndLine, line), max(p.EndColumn, 1)
	if endLine == line {
		endColumn = max(endColumn, column)
	}
	return &gosarif.Location{PhysicalLocation: &gosarif.PhysicalLocation{
		ArtifactLocation: files.artifact(p.Path),
		Region:           &gosarif.Region{StartLine: &line, StartColumn: &column, EndLine: &endLine, EndColumn: &endColumn},
	}}
}
