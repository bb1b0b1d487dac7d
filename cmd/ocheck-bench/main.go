// Command ocheck-bench measures an ocheck binary: beside the OCaml type checker
// on real sources, and on generated sources of growing size.
package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/spf13/cobra"
)

func main() {
	if err := newCommand().Execute(); err != nil {
		fmt.Fprintln(os.Stderr, "ocheck-bench:", err)
		os.Exit(2)
	}
}

func newCommand() *cobra.Command {
	b := &bench{}
	cmd := &cobra.Command{
		Use:           "ocheck-bench",
		Short:         "Measure ocheck's time and memory",
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	cmd.CompletionOptions.DisableDefaultCmd = true
	cmd.PersistentFlags().StringVar(&b.ocheck, "ocheck", "ocheck", "the `BINARY` to measure")
	cmd.PersistentFlags().IntVar(&b.runs, "runs", 3, "take the fastest of `N` runs")
	cmd.PersistentFlags().IntVar(&b.jobs, "jobs", 2, "let each tool use `N` processors")

	var each bool
	compare := &cobra.Command{
		Use:     "compare FOLDER [-- OCAMLC-FLAGS...]",
		Short:   "Time ocheck and `ocamlc -stop-after typing` on the files of one folder",
		Example: "  ocheck-bench compare ocaml/typing -- -I +compiler-libs",
		Args:    cobra.MinimumNArgs(1),
		RunE:    b.action(func(args []string) error { return b.compare(args[0], args[1:], each) }),
	}
	compare.Flags().BoolVar(&each, "each", false, "also run ocheck on each file alone, and list the files")

	var percent int
	growth := &cobra.Command{
		Use:   "growth [SHAPE...]",
		Short: "Compare generated sources with ones ten times their size",
		Long:  "Compare generated sources with ones ten times their size.\nThe shapes are " + shapeNames() + ".",
		RunE:  b.action(func(args []string) error { return b.growth(args, percent) }),
	}
	growth.Flags().IntVar(&percent, "scale", 100, "scale every size by `PERCENT`")

	var against string
	edit := &cobra.Command{
		Use:     "edit PROJECT FILE",
		Short:   "Time ocheck on one file of a project that was edited since the last run",
		Example: "  ocheck-bench edit dune src/dune_rules/lib_rules.ml",
		Args:    cobra.ExactArgs(2),
		RunE:    b.action(func(args []string) error { return b.edit(args[0], args[1], against) }),
	}
	edit.Flags().StringVar(&against, "against", "", "also measure another `BINARY`, and give the speed as a multiple of its")

	cmd.AddCommand(compare, growth, edit, &cobra.Command{
		Use:   "cache PATH",
		Short: "Time ocheck without its cache, while it fills it, and with it full",
		Args:  cobra.ExactArgs(1),
		RunE:  b.action(func(args []string) error { return b.cache(args[0]) }),
	})
	return cmd
}

// action gives run a binary that it can start from any folder, and a scratch folder.
func (b *bench) action(run func(args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) (err error) {
		if b.runs < 1 || b.jobs < 1 {
			return errors.New("--runs and --jobs must be at least 1")
		}
		if b.ocheck, err = findBinary(b.ocheck); err != nil {
			return fmt.Errorf("%w; install it with `go install ./cmd/ocheck`, or name it with --ocheck", err)
		}
		if b.scratch, err = os.MkdirTemp("", "ocheck-bench-"); err != nil {
			return err
		}
		b.out = cmd.OutOrStdout()
		err = run(args)
		return errors.Join(err, os.RemoveAll(b.scratch))
	}
}

// findBinary returns a path that starts the command from any folder.
func findBinary(command string) (string, error) {
	path, err := exec.LookPath(command)
	if err != nil {
		return "", err
	}
	return filepath.Abs(path)
}
