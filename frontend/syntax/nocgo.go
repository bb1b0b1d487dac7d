//go:build !cgo

package syntax

import _ "ocheck/internal/needcgo" // fails, and says why
