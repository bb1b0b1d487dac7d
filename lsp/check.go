package lsp

import (
	"context"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"ocheck/frontend/core"
	"ocheck/lint"
	"ocheck/rules"
)

// result is a job that is done.
type result struct {
	*job
	*lint.Inspection
	took        time.Duration
	stamps      []stamp // of Inputs
	checks      []check // those in this document
	diagnostics []protocol.Diagnostic
	outline     func() outline

	mutex        sync.Mutex
	descriptions map[int]*lint.Description // by the offset of a name
}

// check is a finding in the document, with its diagnostic if it is shown.
type check struct {
	*lint.Finding
	span
	diagnostic *protocol.Diagnostic
}

// checkStale checks the stale documents until ctx ends. It alone publishes, so diagnostics keep their order.
func (s *server) checkStale(ctx context.Context) {
	var told []string // the problems that the user has been shown
	for ctx.Err() == nil {
		attempt, interrupt := context.WithCancel(ctx)
		j, due, closed := s.space.next(interrupt)
		for _, uri := range closed {
			s.notify(ctx, protocol.ServerTextDocumentPublishDiagnostics, protocol.PublishDiagnosticsParams{URI: uri, Diagnostics: []protocol.Diagnostic{}})
		}
		if j == nil {
			<-attempt.Done()
		} else if r := s.run(attempt, j, due); r != nil {
			if previous, kept := s.space.finish(attempt, r); kept {
				s.publish(ctx, r, previous)
				if previous != nil {
					told = slices.Concat(told, previous.Problems)
				}
				s.tell(ctx, r.Problems, told)
				told = r.Problems
			}
		}
		interrupt()
	}
}

// run returns nil if ctx ends first.
func (s *server) run(ctx context.Context, j *job, due time.Time) *result {
	select {
	case <-time.After(time.Until(due)):
	case <-ctx.Done():
		return nil
	}
	defer s.busy()()
	start := time.Now()
	inspection, err := s.inspect(ctx, j.path, j.buffers(), s.options)
	if err != nil {
		return nil
	}
	r := &result{job: j, Inspection: inspection, took: time.Since(start), descriptions: map[int]*lint.Description{}}
	r.stamps = stampsSince(start, r.Inputs)
	r.outline = sync.OnceValue(func() outline { return parse(j.version) })
	r.diagnose(s.client.encoding)
	return r
}

// publish sends nothing if neither the version nor the diagnostics have changed.
func (s *server) publish(ctx context.Context, r, previous *result) {
	if previous != nil && previous.version == r.version && reflect.DeepEqual(previous.diagnostics, r.diagnostics) {
		return
	}
	params := protocol.PublishDiagnosticsParams{URI: r.uri, Diagnostics: r.diagnostics}
	if r.number >= 0 {
		params.Version = new(protocol.UInteger(r.number))
	}
	s.notify(ctx, protocol.ServerTextDocumentPublishDiagnostics, params)
}

// tell shows each problem once, and not again at every keystroke.
func (s *server) tell(ctx context.Context, problems, told []string) {
	for _, problem := range problems {
		if !slices.Contains(told, problem) {
			s.notify(ctx, protocol.ServerWindowShowMessage, protocol.ShowMessageParams{Type: protocol.MessageTypeWarning, Message: "ocheck: " + problem})
		}
	}
}

var severities = map[rules.Level]protocol.DiagnosticSeverity{
	rules.Error: protocol.DiagnosticSeverityError, rules.Warning: protocol.DiagnosticSeverityWarning, rules.Note: protocol.DiagnosticSeverityInformation,
}

// diagnose sets the checks and the diagnostics.
func (r *result) diagnose(e encoding) {
	r.diagnostics = []protocol.Diagnostic{}
	locate := r.locator(e)
	for i := range r.Findings {
		f := &r.Findings[i]
		// Syntax errors are ocaml-lsp's to show. In a saved file that parses, one is a malformed attribute, which only ocheck knows of.
		if r.abs(f.Place.Path) != r.path || f.Rule == core.RuleSyntax && (!r.saved || !r.outline().parses()) {
			continue
		}
		// An ignore hides nothing while the code under it does not parse.
		if f.Rule == core.RuleUnusedIgnore && !r.outline().parses() {
			continue
		}
		c := check{Finding: f, span: r.text.spanOf(f.Place)}
		if f.Active() {
			c.diagnostic = &protocol.Diagnostic{
				Range:    r.text.rangeOf(c.span, e),
				Severity: new(severities[f.Level]),
				Code:     &protocol.IntegerOrString{Value: string(f.Rule)},
				Source:   new("ocheck"),
				Message:  strings.Join(explanation(f), "\n"),
			}
			for _, step := range relatedSteps(f) {
				if location, ok := locate(step.Place); ok {
					c.diagnostic.RelatedInformation = append(c.diagnostic.RelatedInformation, protocol.DiagnosticRelatedInformation{Location: location, Message: step.Message})
				}
			}
			r.diagnostics = append(r.diagnostics, *c.diagnostic)
		}
		r.checks = append(r.checks, c)
	}
}

func (r *result) abs(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(r.path), path)
}

// explanation is the message and the notes, with the input in full if the message shortens it.
func explanation(f *lint.Finding) []string {
	lines := append([]string{f.Message}, f.Notes...)
	for _, input := range []struct{ name, code string }{{"witness", f.Witness}, {"counterexample", f.Counterexample}} {
		if !strings.Contains(strings.Join(lines, "\n"), input.code) {
			lines = append(lines, input.name+": `"+input.code+"`")
		}
	}
	return lines
}

// maxSteps is the most calls that a diagnostic lists: half from each end of a longer chain.
const maxSteps = 40

// relatedSteps leaves out a step that would only repeat the finding.
func relatedSteps(f *lint.Finding) []rules.Step {
	trace := slices.DeleteFunc(slices.Clone(f.Trace), func(step rules.Step) bool { return step.Place == f.Place })
	if len(trace) > maxSteps {
		trace = slices.Concat(trace[:maxSteps/2], trace[len(trace)-maxSteps/2:])
	}
	return slices.Concat(f.Related, trace)
}

// locator finds places in open documents and on disk. A place in one of Stdlib's models is in neither.
func (r *result) locator(e encoding) func(rules.Place) (protocol.Location, bool) {
	read := map[string]version{}
	return func(p rules.Place) (protocol.Location, bool) {
		path := r.abs(p.Path)
		v, known := r.others[path]
		if !known {
			v, known = read[path]
		}
		if !known {
			if t, ok := readText(path); ok {
				v = version{uri: uriOf(path), text: t}
			}
			read[path] = v
		}
		if v.text == nil {
			return protocol.Location{}, false
		}
		return protocol.Location{URI: v.uri, Range: v.text.rangeOf(v.text.spanOf(p), e)}, true
	}
}
