package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"ocheck/internal/suggest"
	"ocheck/lint"
	"ocheck/rules"
)

// choice is a flag that takes one of a few words.
type choice[T ~string] struct {
	value *T
	words []T
}

func (c choice[T]) String() string { return string(*c.value) }
func (c choice[T]) Type() string   { return "WORD" }

func (c choice[T]) Set(word string) error {
	if !slices.Contains(c.words, T(word)) {
		return suggest.Unknown("value", word, c.words)
	}
	*c.value = T(word)
	return nil
}

func choiceFlag[T ~string](cmd *cobra.Command, value *T, name string, words []T, usage string) {
	var completions []cobra.Completion
	for _, word := range words {
		completions = append(completions, string(word))
	}
	cmd.Flags().Var(choice[T]{value, words}, name, fmt.Sprintf(usage, strings.Join(completions, "|")))
	complete(cmd, name, completions)
}

// positive is a flag that takes a number from 1 up, and is 0 until it is given.
type positive int

func (p *positive) String() string { return strconv.Itoa(int(*p)) }
func (p *positive) Type() string   { return "N" }

func (p *positive) Set(text string) error {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		return errors.New("it must be a whole number, at least 1")
	}
	*p = positive(n)
	return nil
}

// ruleList is a flag that takes rules, parted by commas or spaces, and may be repeated.
type ruleList []string

func (l *ruleList) String() string { return strings.Join(*l, ",") }
func (l *ruleList) Type() string   { return "RULES" }

func (l *ruleList) Set(text string) error {
	*l = append(*l, strings.Fields(strings.ReplaceAll(text, ",", " "))...)
	return nil
}

// patternList is a flag that takes patterns, parted by the commas that are outside braces, and may be repeated.
type patternList []string

func (l *patternList) String() string { return strings.Join(*l, ",") }
func (l *patternList) Type() string   { return "PATTERN" }

func (l *patternList) Set(text string) error {
	start, depth := 0, 0
	for i, r := range text {
		switch {
		case r == '{':
			depth++
		case r == '}':
			depth--
		case r == ',' && depth == 0:
			*l, start = append(*l, text[start:i]), i+1
		}
	}
	*l = append(*l, text[start:])
	return nil
}

// revision is a flag that takes a git revision. An empty one is what a script's unset variable gives.
type revision string

func (r *revision) String() string { return string(*r) }
func (r *revision) Type() string   { return "REV" }

func (r *revision) Set(name string) error {
	if name == "" {
		return errors.New("it must name a commit, a branch or a tag")
	}
	*r = revision(name)
	return nil
}

func ruleCompletions() []cobra.Completion {
	var completions []cobra.Completion
	for _, rule := range rules.All() {
		completions = append(completions, cobra.CompletionWithDesc(string(rule.ID), rule.Summary))
	}
	return completions
}

func complete(cmd *cobra.Command, flag string, completions []cobra.Completion) {
	// This fails only for a flag that does not exist.
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(completions, cobra.ShellCompDirectiveNoFileComp)))
}

func completeSources(*cobra.Command, []string, string) ([]cobra.Completion, cobra.ShellCompDirective) {
	return []cobra.Completion{"ml", "mli"}, cobra.ShellCompDirectiveFilterFileExt
}

// analysisFlags declares the flags that checking and summarising share.
func analysisFlags(cmd *cobra.Command, o *lint.Options) {
	choiceFlag(cmd, &o.Domain, "domain", lint.Domains(), "numeric base: %s (default polyhedra)")
	cmd.Flags().Var((*positive)(&o.MaxCases), "max-cases", "most cases in one function's summary")
	cmd.Flags().StringVar(&o.Config, "config", "", "read settings from `FILE`, not the nearest .ocheck.toml")
}

// ruleFlags declares the flags that choose which findings are shown.
func ruleFlags(cmd *cobra.Command, o *lint.Options) {
	flags := cmd.Flags()
	flags.Var((*ruleList)(&o.Enable), "enable", "turn on rules, strictly: parted by commas, or all")
	flags.Var((*ruleList)(&o.Disable), "disable", "turn off rules")
	complete(cmd, "enable", ruleCompletions())
	complete(cmd, "disable", ruleCompletions())
	flags.BoolVar(&o.Strict, "strict", false, "show the failures that look meant too")
}
