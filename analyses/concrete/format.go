package concrete

import (
	"fmt"
	"math"
	"regexp"
	"strings"
)

// conversion matches the conversions whose text is known: their flags, width, precision, size and letter.
var conversion = regexp.MustCompile(`^%([-+0]*)([0-9]{0,3})(\.[0-9]{1,2})?([lLn]?)([diuxXosScCfegbB%!,])`)

// format is the text that Printf makes of args, or unknown.
func (m *machine) format(source Value, args []Value) Value {
	rest, _ := m.spelling(source)
	var out strings.Builder
	for {
		at := strings.IndexByte(rest, '%')
		if at < 0 {
			m.fuel -= out.Len() / cellsPerStep
			return String(out.String() + rest)
		}
		out.WriteString(rest[:at])
		c := conversion.FindStringSubmatch(rest[at:])
		if c == nil {
			return Value{}
		}
		rest = rest[at+len(c[0]):]
		switch letter := c[5][0]; {
		case letter == '%':
			out.WriteByte('%')
		case letter == '!' || letter == ',':
		case len(args) == 0:
			return Value{}
		default:
			text, ok := m.converted(c[1], c[2], c[3], c[4], letter, args[0])
			if !ok {
				return Value{}
			}
			out.WriteString(text)
			args = args[1:]
		}
	}
}

// converted is the text of one argument. Go's fmt agrees with C's on all that it is given here.
func (m *machine) converted(flags, width, precision, size string, letter byte, v Value) (text string, ok bool) {
	if size != "" && v.kind != KindBoxed {
		return "", false
	}
	switch v.kind {
	case KindInt, KindBoxed:
		if letter == 'd' || letter == 'i' {
			return fmt.Sprintf("%"+flags+width+"d", v.bits), precision == ""
		}
		unused := map[string]int{"": 1, "l": 32}[size]
		verb := strings.Replace(string(letter), "u", "d", 1)
		return fmt.Sprintf("%"+flags+width+verb, uint64(v.bits)<<unused>>unused), precision == "" && !strings.Contains(flags, "+")
	case KindFloat:
		if precision == "" {
			precision = ".6"
		}
		return fmt.Sprintf("%"+flags+width+precision+string(letter), v.Float()), math.Abs(v.Float()) <= math.MaxFloat64
	case KindChar:
		text, ok = string([]byte{byte(v.bits)}), width == ""
	case KindString:
		text, ok = m.spelling(v)
	case KindData:
		text, ok = v.Ctor().Name, width == ""
	}
	switch letter {
	case 'S':
		text = quoted(text, '"')
	case 'C':
		text = quoted(text, '\'')
	}
	// The width counts bytes.
	padding := fmt.Sprintf("%"+width+"s", "")
	padding = padding[min(len(text), len(padding)):]
	if flags == "-" {
		return text + padding, ok && precision == ""
	}
	return padding + text, ok && precision == "" && flags == ""
}

// quoted writes s as an OCaml literal between two of quote.
func quoted(s string, quote byte) string {
	out := []byte{quote}
	for _, c := range []byte(s) {
		switch i := strings.IndexByte("\n\t\r\b", c); {
		case i >= 0:
			out = append(out, '\\', "ntrb"[i])
		case c == quote || c == '\\':
			out = append(out, '\\', c)
		case c < ' ' || c > '~':
			out = fmt.Appendf(out, "\\%03d", c)
		default:
			out = append(out, c)
		}
	}
	return string(append(out, quote))
}
