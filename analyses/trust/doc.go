// Package trust holds the tests that try ocheck's two strong words on random
// programs. The concrete interpreter has to agree with ocamlc; no run of it may
// contradict a proof or a summary, at any depth of the analysis; and every witness
// has to fail, there and under ocamlc. Random projects of several files are held to
// ocamlc alone: no run may contradict a proof, or fail where there is no check.
//
// The tests are quick by default. For a long run:
//
//	go test ./analyses/trust -v -timeout 0 -run Verdicts -programs 100000 -effort 5 -calls 6
//	go test ./analyses/trust -v -timeout 0 -run Summaries -programs 10000 -effort 30
//	go test ./analyses/trust -v -timeout 0 -run Projects -projects 10000
//
// A program that breaks a test is shrunk, and printed with its seed.
package trust
