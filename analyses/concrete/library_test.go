package concrete_test

import (
	"fmt"
	"strings"
	"testing"

	"ocheck/analyses/concrete"
	"ocheck/frontend/fronttest"
	"ocheck/testkit/oracle"
)

const showing = `
let option f = function None -> "none" | Some x -> f x
let all f l = String.concat "," (List.map f l)
let integers = [ ""; "-"; "+7"; "-0"; "1_0"; "_1"; "0x"; "0x1F"; "-0b11"; "0o17"; "0u9"; "0b2"; " 1"; "1 "; "12a"; "2147483647"; "2147483648";
  "-2147483648"; "0xFFFFFFFF"; "0x100000000"; "4611686018427387903"; "4611686018427387904"; "-4611686018427387904"; "0x7FFFFFFFFFFFFFFF";
  "9223372036854775807"; "9223372036854775808"; "-9223372036854775808"; "0xFFFFFFFFFFFFFFFF"; "99999999999999999999" ]
`

// textPrograms use the primitives that only the models have.
var textPrograms = []string{
	`all (fun s -> option string_of_int (int_of_string_opt s)) integers`,
	`all (fun s -> option Int32.to_string (Int32.of_string_opt s)) integers`,
	`all (fun s -> option Int64.to_string (Int64.of_string_opt s)) integers`,
	`all (fun s -> option string_of_float (float_of_string_opt s)) [ ""; "."; "1."; ".5"; "-1e3"; "1e"; "1_0.2"; "e1"; "1 "; " "; "a" ]`,
	`all string_of_float [ 0.; -0.; 0.1; 1e11; 1e12; 1e-4; 1e-5; 123456789.123456789; sqrt 2.; floor (-1.5); ceil 1.2; mod_float (-7.) 2. ]`,
	`Printf.sprintf "%d|%5i|%-5d|%05d|%+d|%u|%x|%04X|%o|%%%!" (-1) 2 3 (-4) 5 (-1) (-1) 255 8`,
	`Printf.sprintf "%ld|%lx|%Lu|%Lx|%nd" (-1l) (-1l) (-1L) Int64.min_int 3n`,
	`Printf.sprintf "%s|%4s|%-4s|%S|%c|%C|%C|%b" "é" "é" "a" "\"'\\\n\001\233" 'x' '\'' '"' true`,
	`Printf.sprintf "%f|%.2f|%8.1f|%e|%g|%g|%.0f" 1. 2.675 (-0.25) 1234.5 1e6 100000. 0.5`,
	`Format.asprintf "%d %s" 1 "a" ^ Printf.sprintf ("%d" ^^ "%s") 1 "b" ^ String.escaped "\t'" ^ Char.escaped '\''`,
	`all Int64.to_string Int64.[ add max_int 1L; mul 0x123456789L 0x987654321L; div min_int (-1L); rem min_int (-1L); rem (-7L) 2L;
	  shift_left 1L 63; shift_right (-8L) 1; shift_right_logical (-8L) 1; logxor 5L (-1L); of_float (-2.9); bits_of_float 1.5; of_int Stdlib.min_int ]`,
	`all Int32.to_string Int32.[ add max_int 1l; of_int 0x1_8000_0000; shift_right_logical (-1l) 1; bits_of_float (-0.1); unsigned_div (-1l) 3l ]`,
	`all string_of_float [ Int64.to_float Int64.max_int; Int64.float_of_bits 0x4000000000000000L; Int32.float_of_bits 0x3DCCCCCDl ]`,
	`string_of_int (Int64.to_int Int64.max_int) ^ Int64.to_string (String.get_int64_be "\255bcdefgh" 0)`,
	`let open Bigarray in let a = Array1.init int8_signed fortran_layout 3 (fun i -> 100 * i) in
	 (Array1.sub a 2 2).{2} <- 7; all string_of_int [ a.{1}; a.{2}; a.{3}; Array1.dim a ]`,
}

func TestModelsRunAsOCamlDoes(t *testing.T) {
	source, defs := showing, showing
	for i, program := range textPrograms {
		source += fmt.Sprintf("let () = print_endline (%s)\n", program)
		defs += fmt.Sprintf("let main%d () = %s\n", i, program)
	}
	answers, file := strings.Split(oracle.Run(t, source).Stdout, "\n"), fronttest.Load(t, defs)
	program := concrete.Load(file)
	for i, text := range textPrograms {
		run := program.Start(fuel)
		out := run.Call(fronttest.Def(t, file, fmt.Sprint("main", i)), concrete.Unit())
		if got, _ := run.Text(out.Value); out.Ending != concrete.Returned || got != answers[i] {
			t.Errorf("%s: ending %d with\n%s, but OCaml gives\n%s", text, out.Ending, got, answers[i])
		}
	}
}
