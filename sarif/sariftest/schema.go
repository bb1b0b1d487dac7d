// Package sariftest validates logs against the SARIF 2.1.0 schema.
//
// The schema is OASIS's and is not part of this repository. It is read from the
// file that $SARIF_SCHEMA names, or else from shared/sarif-schema-2.1.0.json
// beside the checkout.
package sariftest

import (
	"bytes"
	"cmp"
	"os"
	"path/filepath"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"ocheck/testkit/oracle"
)

// Validate fails t unless log is valid SARIF. It does so in a subtest, so that
// only the validation is skipped where there is no schema.
func Validate(t *testing.T, log []byte) {
	t.Helper()
	t.Run("schema", func(t *testing.T) {
		value, err := jsonschema.UnmarshalJSON(bytes.NewReader(log))
		if err != nil {
			t.Fatalf("not JSON: %v\n%s", err, log)
		}
		if err := schema(t).Validate(value); err != nil {
			t.Errorf("not valid SARIF: %v", err)
		}
	})
}

func schema(t *testing.T) *jsonschema.Schema {
	t.Helper()
	named := os.Getenv("SARIF_SCHEMA")
	path := cmp.Or(named, filepath.Join(oracle.Checkout(t), "..", "shared", "sarif-schema-2.1.0.json"))
	if _, err := os.Stat(path); err != nil && named == "" {
		// Not oracle.Missing: no package installs the schema, so CI may well lack it.
		t.Skip("skipped: the SARIF schema was not found: set SARIF_SCHEMA to the path of OASIS's sarif-schema-2.1.0.json")
	}
	compiler := jsonschema.NewCompiler()
	compiler.AssertFormat()
	compiled, err := compiler.Compile(path)
	if err != nil {
		t.Fatal(err)
	}
	return compiled
}
