// Package fault turns a panic into an error, so that a bug in ocheck costs only
// the work in which it showed, and is still reported.
package fault

import (
	"fmt"
	"path"
	"runtime"
	"strings"

	"github.com/sourcegraph/conc/panics"
)

// Guard runs f. If f panics, the error tells at which line of ocheck.
func Guard(f func()) error {
	recovered := panics.Try(f)
	if recovered == nil {
		return nil
	}
	where := ""
	frames := runtime.CallersFrames(recovered.Callers)
	for more := true; more && where == ""; {
		var frame runtime.Frame
		frame, more = frames.Next()
		if strings.HasPrefix(frame.Function, "ocheck/") {
			where = fmt.Sprintf(" at %s:%d", path.Base(frame.File), frame.Line)
		}
	}
	return fmt.Errorf("internal error%s (a bug in ocheck): %v", where, recovered.Value)
}
