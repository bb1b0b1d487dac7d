package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"ocheck/analyses/intent"
	"ocheck/internal/suggest"
	"ocheck/rules"
)

func newExplainCommand() *cobra.Command {
	var completions []cobra.Completion
	for _, t := range topics() {
		completions = append(completions, cobra.CompletionWithDesc(t.name, t.summary))
	}
	return &cobra.Command{
		Use:               "explain [RULE | VERDICT | EXCUSE | levels]",
		Short:             "Describe the rules, verdicts and excuses",
		Example:           "  ocheck explain\n  ocheck explain match\n  ocheck explain unproved\n  ocheck explain forwarded",
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(completions, cobra.ShellCompDirectiveNoFileComp),
		RunE: func(_ *cobra.Command, args []string) (err error) {
			text := overview()
			if len(args) > 0 {
				text, err = explain(args[0])
			}
			if err == nil {
				_, err = os.Stdout.WriteString(text)
			}
			return err
		},
	}
}

// topic is something that `ocheck explain` can be asked about.
type topic struct{ name, summary, text string }

func topics() []topic {
	var all []topic
	for _, rule := range rules.All() {
		all = append(all, topic{string(rule.ID), rule.Summary, heading(rule) + "\n\n" + strings.TrimSpace(rule.Doc) + "\n" + showExample(rule.Example)})
	}
	for _, v := range rules.Verdicts() {
		all = append(all, topic{string(v.Verdict), v.Means, fmt.Sprintf("%s (a verdict): %s\n\n%s\n", v.Verdict, v.Means, v.Shown)})
	}
	for _, e := range intent.Excuses() {
		all = append(all, topic{string(e.Name), "An excuse for a failure.", explainExcuse(e)})
	}
	return append(all, topic{"levels", "What makes a finding an error.", explainLevels()})
}

func explainExcuse(e intent.ExcuseRule) string {
	text := fmt.Sprintf("%s (an excuse): The failure %s\n\n", e.Name, e.Doc) +
		"Such a check is counted as excused, and listed by `--show all`. `--strict` shows it as a finding."
	if !e.CoversText {
		text += " The excuse does not hold where the input is only text."
	}
	return text + "\n" + showExample(e.Example)
}

func explainLevels() string {
	var out strings.Builder
	out.WriteString("levels: A verdict says what is true. A level says whether a person should stop.\n\n" +
		"A failure is not shown if an excuse covers it, which is when it\n\n")
	for _, e := range intent.Excuses() {
		fmt.Fprintf(&out, "  - %s (%s)\n", strings.TrimSuffix(e.Doc, "."), e.Name)
	}
	out.WriteString("\nAny other is a warning, or an error if it shows a sign of a bug, which is when\n\n")
	for _, s := range intent.Signs() {
		fmt.Fprintf(&out, "  - %s (%s)\n", s.Doc, s.Name)
	}
	return out.String() + "\nWith `--strict`, and for a rule named in `--enable`, every `fails` is an error and every `unproved` a warning.\n"
}

// overview has each rule in brief, with its example, and names the other topics.
func overview() string {
	var out strings.Builder
	for _, rule := range rules.All() {
		fmt.Fprintf(&out, "%s\n\n%s\n", heading(rule), indent(rule.Example))
	}
	var verdicts, excuses []string
	for _, v := range rules.Verdicts() {
		verdicts = append(verdicts, string(v.Verdict))
	}
	for _, e := range intent.Excuses() {
		excuses = append(excuses, string(e.Name))
	}
	fmt.Fprintf(&out, "Verdicts: %s.\nExcuses: %s.\n\n", strings.Join(verdicts, ", "), strings.Join(excuses, ", "))
	return out.String() + "`ocheck explain NAME` says more about one of these, and `ocheck explain levels` what makes an error.\n"
}

// explain documents all that has this name: `precondition` is both a rule and an excuse.
func explain(name string) (string, error) {
	var texts, names []string
	for _, t := range topics() {
		if names = append(names, t.name); t.name == name {
			texts = append(texts, t.text)
		}
	}
	if len(texts) == 0 {
		return "", suggest.Unknown("rule", name, names)
	}
	return strings.Join(texts, "\n"), nil
}

func showExample(code string) string {
	if code == "" {
		return ""
	}
	return "\nExample:\n\n" + indent(code)
}

func heading(rule *rules.Rule) string {
	if rule.OptIn {
		return fmt.Sprintf("%s (off unless --enable %[1]s): %s", rule.ID, rule.Summary)
	}
	return fmt.Sprintf("%s: %s", rule.ID, rule.Summary)
}

func indent(text string) string {
	var out strings.Builder
	for line := range strings.SplitSeq(strings.Trim(text, "\n"), "\n") {
		out.WriteString(strings.TrimRight("    "+line, " ") + "\n")
	}
	return out.String()
}
