package core

import (
	"errors"
	"strconv"
	"strings"
)

// Float gives the value of a LitFloat. One that is too large is infinite.
func (lit Literal) Float() (x float64, ok bool) {
	text := strings.ToLower(strings.ReplaceAll(lit.Text, "_", ""))
	if strings.Contains(text, "x") && !strings.Contains(text, "p") {
		text += "p0"
	}
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil || errors.Is(err, strconv.ErrRange)
}
