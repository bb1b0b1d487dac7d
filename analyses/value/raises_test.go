package value_test

import (
	"strings"
	"testing"

	"ocheck/analyses/value"
	"ocheck/frontend/fronttest"
)

func TestRaises(t *testing.T) {
	const prelude = "exception A\nexception B\nlet check n = if n < 0 then raise A\n"
	for source, want := range map[string]string{
		"let f n = n + 1":    "",
		"let f n = check n":  "A: check n > raise A",
		"let f () = check 1": "",
		"let f n = check n; Lib.log n; if n > 9 then raise B":                   "A: check n > raise A, B: raise B, unknown",
		"let f n = try check n; raise B with A -> ()":                           "B: raise B",
		"let f n = try check n with e -> ignore n; raise e":                     "A: check n > raise A",
		"let f n = try Lib.log n with Not_found as e -> raise e | _ -> ()":      "Not_found: raise e",
		"let f g n = g (); check n":                                             "A: check n > raise A, argument",
		"let f g = g check":                                                     "unknown",
		"let f e = raise e":                                                     "unknown",
		"let f (l : int list) = List.hd l":                                      "Failure: List.hd l",
		"let f l = List.iter check l":                                           "A: List.iter check l > raise A",
		"let rec f n = if n = 9 then raise B else if n > 0 then f (n - 1)":      "B: raise B",
		"let f n = assert (n + 0 > 0 || false); raise (if n > 1 then A else B)": "A: raise (if n > 1 then A else B), Assert_failure: assert (n + 0 > 0 || false), B: raise (if n > 1 then A else B)",
	} {
		file := fronttest.Load(t, prelude+source)
		raises := value.New(value.Options{}).Raises(fronttest.Def(t, file, "f"))
		var said []string
		for _, r := range raises.Known {
			var trace []string
			for _, site := range r.Trace {
				trace = append(trace, string(file.Text[site.Start:site.End]))
			}
			said = append(said, r.Ctor.Name+": "+strings.Join(trace, " > "))
		}
		if raises.OfArgument {
			said = append(said, "argument")
		}
		if raises.Unknown.What != "" {
			said = append(said, "unknown")
		}
		if got := strings.Join(said, ", "); got != want {
			t.Errorf("%s\n got: %s\nwant: %s", source, got, want)
		}
	}
}
