package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"ocheck/lint"
)

const (
	description = `ocheck checks OCaml source, with no build. For each assert, match, index,
division, partial call, precondition and ocheck attribute, it tries to prove that
no run fails there, or to give an input that does. PATH is a file or a folder,
and is . if none is given.

Exit status: 0 nothing at the --fail-on level, 1 findings, 2 ocheck could not do its job.`

	examples = `  ocheck                                    check this folder and those below it
  ocheck --show all src/grade.ml            list every check with its verdict
  ocheck --enable bounds,division src       show every index and divisor that may fail
  ocheck --entry main bin/main.ml           judge only the runs that start at main
  ocheck --format sarif --output out.sarif  write a log for code scanning
  ocheck --since origin/main                show only what this branch brings
  ocheck --write-baseline ocheck.baseline   accept today's findings
  ocheck --baseline ocheck.baseline         show only new ones
  ocheck summary src/grade.ml letter        show what was inferred of a function`

	// maxJobs is more than any machine can use, and few enough to start.
	maxJobs = 1024
)

// shown is the value of --show.
type shown string

const (
	showFindings shown = "findings"
	showAll      shown = "all"
)

// checkCommand is ocheck without a subcommand.
type checkCommand struct {
	options lint.Options
	format  lint.Format
	show    shown
	output  destination
	noCache bool
	stats   bool
	quiet   bool
}

func newCommand() *cobra.Command {
	c := &checkCommand{format: lint.Text, show: showFindings}
	cmd := &cobra.Command{
		Use:               "ocheck [flags] [PATH...]",
		Long:              description,
		Example:           examples,
		Version:           lint.Version(),
		Args:              cobra.ArbitraryArgs,
		ValidArgsFunction: completeSources,
		PersistentPreRun:  func(*cobra.Command, []string) { tuneCollector() },
		RunE:              c.run,
		SilenceErrors:     true,
		SilenceUsage:      true,
	}
	cmd.SuggestionsMinimumDistance = 2
	cmd.SetVersionTemplate("ocheck {{.Version}}\n")
	cmd.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w\n`%s --help` lists the flags", err, cmd.CommandPath())
	})
	c.declareFlags(cmd)
	cmd.AddCommand(newSummaryCommand(), newExplainCommand(), newServerCommand(), newVersionCommand())
	return cmd
}

func (c *checkCommand) declareFlags(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &c.options
	flags.SortFlags = false
	choiceFlag(cmd, &c.format, "format", lint.Formats(), "output format: %s")
	flags.StringVar((*string)(&c.output), "output", "", "write the report to `FILE`, whole or not at all")
	choiceFlag(cmd, &c.show, "show", []shown{showFindings, showAll}, "which checks to list: %s")
	flags.BoolVarP(&c.quiet, "quiet", "q", false, "print findings and problems, and nothing else")
	flags.Var((*patternList)(&o.Exclude), "exclude", "leave out files and folders that match (repeatable)")
	flags.StringArrayVar(&o.Entries, "entry", nil, "take `NAME` as the entry point (repeatable)")
	ruleFlags(cmd, o)
	choiceFlag(cmd, &o.FailOn, "fail-on", lint.Thresholds(), "level that gives status 1: %s (default error)")
	flags.Var((*revision)(&o.Since), "since", "hide the findings that this git revision has too")
	flags.StringVar(&o.Baseline, "baseline", "", "hide the findings recorded in `FILE`")
	flags.StringVar(&o.WriteBaseline, "write-baseline", "", "record the findings in `FILE`")
	flags.BoolVar(&o.Hook, "hook", false, "take the named files as a commit's: skip those that a search would")
	analysisFlags(cmd, o)
	flags.Var((*positive)(&o.Jobs), "jobs", "processors to use (default all)")
	flags.BoolVar(&c.noCache, "no-cache", false, "neither read nor write the cache")
	flags.BoolVar(&c.stats, "stats", false, "tell on stderr where the time went")
	flags.Bool("version", false, "print the version")
}

func (c *checkCommand) run(cmd *cobra.Command, paths []string) error {
	if len(paths) == 0 {
		paths = []string{"."}
	}
	if slices.Contains(paths, "") {
		return errors.New("an empty argument is no path; `.` is the working folder")
	}
	if err := c.output.vet(c.options.Config, c.options.Baseline, c.options.WriteBaseline); err != nil {
		return err
	}
	c.options.Jobs = min(c.options.Jobs, maxJobs)
	if c.options.Jobs > 0 {
		runtime.GOMAXPROCS(min(c.options.Jobs, runtime.NumCPU()))
	}
	if !c.noCache {
		c.options.CacheDir = cacheDir()
	}
	var meter *progress
	if isTerminal(os.Stderr) && !c.quiet {
		meter = startProgress(os.Stderr)
		c.options.Progress = meter.update
	}
	report, err := lint.Check(cmd.Context(), paths, c.options)
	if meter != nil {
		meter.stop()
	}
	if err != nil {
		return err
	}
	err = c.finish(report)
	if _, missing := os.Lstat(paths[0]); missing != nil {
		for _, name := range cmd.SuggestionsFor(paths[0]) {
			say(os.Stderr, "did you mean `ocheck "+name+"`?")
		}
	}
	return err
}

func (c *checkCommand) finish(report *lint.Report) error {
	problems := report.Problems()
	// With nothing checked, totals would read as a clean bill. Programs still get their document.
	if report.Files() > 0 || len(problems) == 0 || c.format != lint.Text {
		if err := c.write(report); err != nil {
			problems = append(problems, err.Error())
		}
	}
	say(os.Stderr, problems...)
	if c.stats {
		fmt.Fprint(os.Stderr, report.Stats())
	}
	switch {
	case len(problems) > 0:
		return errProblems
	case report.Failed():
		return errFindings
	}
	return nil
}

func (c *checkCommand) write(report *lint.Report) error {
	output, remarks, err := report.Render(lint.Style{
		Format: c.format, All: c.show == showAll, Quiet: c.quiet,
		Colour: c.output.isStdout() && wantsColour(os.Stdout),
	})
	if err != nil {
		return err
	}
	if !c.quiet {
		defer say(os.Stderr, remarks...)
	}
	return c.output.write(output)
}

// cacheDir is empty for a user who has no cache folder.
func cacheDir() string {
	if dir := os.Getenv("OCHECK_CACHE"); dir != "" {
		return dir
	}
	dir, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return filepath.Join(dir, "ocheck")
}
