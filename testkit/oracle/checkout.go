package oracle

import (
	"os"
	"path/filepath"
	"testing"
)

// packageDir is where a test starts, whichever folder it moves to later.
var packageDir, _ = os.Getwd()

// Checkout returns the root of ocheck's own source tree.
func Checkout(tb testing.TB) string {
	tb.Helper()
	for dir := packageDir; ; dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		if filepath.Dir(dir) == dir {
			tb.Fatalf("there is no go.mod above %q", packageDir)
		}
	}
}
