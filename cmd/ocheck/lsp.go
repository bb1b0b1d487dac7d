package main

import (
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"

	"ocheck/lint"
	"ocheck/lsp"
)

func newServerCommand() *cobra.Command {
	var options lint.Options
	cmd := &cobra.Command{
		Use:               "lsp",
		Short:             "Run as a language server, on standard input and output",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		// A run trades memory for speed, and ends. A server stays, so its heap keeps in proportion to what is live.
		PersistentPreRun: func(*cobra.Command, []string) {
			if os.Getenv("GOGC") == "" {
				debug.SetGCPercent(200)
			}
		},
		RunE: func(cmd *cobra.Command, _ []string) error {
			if isTerminal(os.Stdin) {
				say(os.Stderr, "this is a language server, for an editor to start; Ctrl-C ends it",
					"to check a folder that is called lsp, write ./lsp")
			}
			return lsp.Serve(cmd.Context(), os.Stdin, os.Stdout, options)
		},
	}
	cmd.Flags().SortFlags = false
	ruleFlags(cmd, &options)
	analysisFlags(cmd, &options)
	cmd.Flags().Bool("stdio", true, "has no effect; some editors pass it")
	return cmd
}
