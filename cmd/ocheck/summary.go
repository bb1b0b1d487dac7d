package main

import (
	"errors"
	"os"

	"github.com/spf13/cobra"

	"ocheck/lint"
)

func newSummaryCommand() *cobra.Command {
	var options lint.Options
	format := lint.Text
	cmd := &cobra.Command{
		Use:               "summary FILE [NAME...]",
		Short:             "Show each function's type, contract, frame, exceptions and argument usage",
		Example:           "  ocheck summary src/account.ml\n  ocheck summary src/account.ml deposit Ledger.total",
		ValidArgsFunction: completeSources,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New("summary needs a file: ocheck summary FILE [NAME...]")
			}
			output, problems, err := lint.Summarise(cmd.Context(), args[0], args[1:], format, options)
			if err != nil {
				return err
			}
			_, err = os.Stdout.Write(output)
			return errors.Join(append(problems, err)...)
		},
	}
	choiceFlag(cmd, &format, "format", []lint.Format{lint.Text, lint.JSON}, "output format: %s")
	analysisFlags(cmd, &options)
	return cmd
}
