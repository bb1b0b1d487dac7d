package integration_test

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"ocheck/testkit/oracle"
)

// step is one of a workflow or of a composite action.
type step struct {
	ID, If, Uses, Run, Shell string
	Dir                      string `yaml:"working-directory"`
	With, Env                map[string]string
}

type action struct {
	Inputs  map[string]struct{ Default string }
	Outputs map[string]struct{ Value string }
	Runs    struct{ Steps []step }
}

func parseYAML[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := yaml.Unmarshal([]byte(text), &value); err != nil {
		t.Fatal(err)
	}
	return value
}

var expression = regexp.MustCompile(`\$\{\{ (\S+) \}\}`)

// runner stands in for GitHub's, as far as action.yml needs one.
type runner struct {
	workspace oracle.Shell
	context   map[string]string // the values of expressions
}

func (r *runner) expand(text string) string {
	return expression.ReplaceAllStringFunc(text, func(e string) string {
		return r.context[expression.FindStringSubmatch(e)[1]]
	})
}

// holds knows one form of condition: that a value is empty.
func (r *runner) holds(t *testing.T, condition string) bool {
	t.Helper()
	name, known := strings.CutSuffix(condition, " == ''")
	if !known && condition != "" {
		t.Fatalf("cannot evaluate %q", condition)
	}
	return r.context[name] == ""
}

// runAction runs the action's scripts until one fails. It returns how the last ended, and the action's outputs.
func runAction(t *testing.T, workspace oracle.Shell, with map[string]string) (last oracle.Result, outputs map[string]string) {
	t.Helper()
	oracle.Need(t, "bash")
	withClone(t, func(dir string) {
		a := parseYAML[action](t, read(t, dir, "action.yml"))
		workspace.Env = append(workspace.Env, "GITHUB_ACTION_PATH="+dir, "RUNNER_TEMP="+filepath.Join(scratch, "runner"))
		r := runner{workspace, inputs(t, a, with)}
		for _, s := range a.Runs.Steps {
			if s.Uses == "" && last.Status == 0 && r.holds(t, s.If) {
				last = r.run(t, s)
			}
		}
		outputs = map[string]string{}
		for name, output := range a.Outputs {
			outputs[name] = r.expand(output.Value)
		}
	})
	return last, outputs
}

func inputs(t *testing.T, a action, with map[string]string) map[string]string {
	t.Helper()
	context, unknown := map[string]string{}, maps.Clone(with)
	for name, input := range a.Inputs {
		value, given := with[name]
		if !given {
			value = input.Default
		}
		context["inputs."+name] = value
		delete(unknown, name)
	}
	if len(unknown) > 0 {
		t.Fatalf("the action has no inputs %v", unknown)
	}
	return context
}

func (r *runner) run(t *testing.T, s step) oracle.Result {
	t.Helper()
	if s.Shell != "bash" || strings.Contains(s.Run, "${{") {
		t.Fatalf("want a bash script with no expression pasted into it, got %+v", s)
	}
	files := t.TempDir()
	oracle.Write(t, files, oracle.File{Name: "script", Text: s.Run}, oracle.File{Name: "output"}, oracle.File{Name: "path"})
	sh := r.workspace
	sh.Dir = filepath.Join(sh.Dir, r.expand(s.Dir))
	sh.Env = append(sh.Env, "GITHUB_OUTPUT="+filepath.Join(files, "output"), "GITHUB_PATH="+filepath.Join(files, "path"))
	for name, value := range s.Env {
		sh.Env = append(sh.Env, name+"="+r.expand(value))
	}
	result := sh.Run(t, "bash", "--noprofile", "--norc", "-eo", "pipefail", filepath.Join(files, "script"))

	for line := range strings.Lines(read(t, files, "output")) {
		name, value, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "=")
		r.context["steps."+s.ID+".outputs."+name] = value
	}
	if added := strings.TrimSpace(read(t, files, "path")); added != "" {
		r.workspace.Env = append(r.workspace.Env, pathWith(strings.ReplaceAll(added, "\n", string(os.PathListSeparator))))
	}
	return result
}
