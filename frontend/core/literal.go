package core

import (
	"errors"
	"math"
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

// FloatText writes f as a literal, or by its name in Stdlib.
func FloatText(f float64) string {
	switch {
	case math.IsNaN(f):
		return "nan"
	case math.IsInf(f, 1):
		return "infinity"
	case math.IsInf(f, -1):
		return "neg_infinity"
	}
	text := strconv.FormatFloat(f, 'g', -1, 64)
	if !strings.ContainsAny(text, ".e") {
		text += "."
	}
	return text
}
