package main

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"ocheck/testkit/oracle"
)

// released unpacks a project that was set up with the first release.
func released(t *testing.T) oracle.Shell {
	t.Helper()
	archive, err := txtar.ParseFile(filepath.Join("testdata", "released", "0.1.0.txtar"))
	if err != nil {
		t.Fatal(err)
	}
	sh := oracle.Shell{Dir: t.TempDir(), Env: []string{"OCHECK_CACHE=" + t.TempDir()}}
	if err := txtar.Write(archive, sh.Dir); err != nil {
		t.Fatal(err)
	}
	return sh
}

func TestReleasedBaselineAndConfigurationStillWork(t *testing.T) {
	sh := released(t)
	if r := sh.Run(t, "ocheck"); r.Status != statusClean || strings.Contains(r.Stderr, "baseline") {
		t.Fatalf("status %d:\n%s", r.Status, r.Output())
	}
	oracle.Write(t, sh.Dir, oracle.File{Name: "src/new.ml", Text: "let last a = a.(Array.length a)\n"})
	if r := sh.Run(t, "ocheck"); r.Status != statusFindings || strings.Count(r.Stdout, ": error: ") != 1 {
		t.Errorf("with one new finding, status %d:\n%s", r.Status, r.Output())
	}
}

// Code scanning would open an alert anew if its fingerprint changed.
func TestReleasedFingerprintsAreKept(t *testing.T) {
	sh := released(t)
	oracle.Write(t, sh.Dir, oracle.File{Name: "ocheck.baseline"})
	log := sh.Run(t, "ocheck", "--format", "sarif").Stdout
	for fingerprint := range strings.FieldsSeq(read(t, filepath.Join(sh.Dir, "fingerprints"))) {
		if !strings.Contains(log, `"`+fingerprint+`"`) {
			t.Errorf("no result has the fingerprint %s", fingerprint)
		}
	}
}

func TestReleasedJSONIsStillThere(t *testing.T) {
	sh := released(t)
	for name, args := range map[string][]string{"report.json": nil, "summary.json": {"summary", "src/shop.ml", "sell"}} {
		var was, is any
		if err := json.Unmarshal([]byte(read(t, filepath.Join(sh.Dir, name))), &was); err != nil {
			t.Fatal(err)
		}
		if err := json.Unmarshal([]byte(sh.Run(t, "ocheck", append(args, "--format", "json")...).Stdout), &is); err != nil {
			t.Fatal(err)
		}
		if loss := lost("", was, is); loss != "" {
			t.Errorf("%s: %s", name, loss)
		}
	}
}

// prose names the fields whose words may change.
var prose = []string{"message", "notes", "witness", "contract", "usage"}

// lost describes what a reader of the JSON value was would miss in is, or is empty. Fields and elements may be added.
func lost(field string, was, is any) string {
	if fmt.Sprintf("%T", was) != fmt.Sprintf("%T", is) {
		return fmt.Sprintf("%s was %v, and is %v", field, was, is)
	}
	if slices.Contains(prose, field) {
		return ""
	}
	switch was := was.(type) {
	case map[string]any:
		is, _ := is.(map[string]any)
		for name := range was {
			if loss := lost(name, was[name], is[name]); loss != "" {
				return loss
			}
		}
	case []any:
		is, _ := is.([]any)
		for _, element := range was {
			if !slices.ContainsFunc(is, func(other any) bool { return lost(field, element, other) == "" }) {
				return fmt.Sprintf("nothing in %s is like %v", field, element)
			}
		}
	default:
		if was != is {
			return fmt.Sprintf("%s was %v, and is %v", field, was, is)
		}
	}
	return ""
}
