package main

import (
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"powerful/internal/graph"
	"powerful/internal/trace"
	"powerful/semantics"
)

func setupEquations(flags *pflag.FlagSet) action {
	format := "text"
	choiceVar(flags, &format, "format", "how to print", words("text", "latex", "markdown")...)
	return func(c *console, args []string) error {
		rules := semantics.Rules()
		if len(args) > 1 {
			return usagef("expected one name, but got %q and %q", args[0], args[1])
		}
		if len(args) == 1 {
			if rules = rulesNamed(rules, args[0]); len(rules) == 0 {
				return usagef("no rule has %q in its name\nRun 'pf equations' for them all.", args[0])
			}
		}
		switch format {
		case "latex":
			return trace.WriteEquationsLaTeX(c, rules)
		case "markdown":
			return trace.WriteEquationsMarkdown(c, rules)
		}
		return trace.WriteEquations(c, rules)
	}
}

// rulesNamed returns the rule with this name or, if there is none, those that have
// it in theirs.
func rulesNamed(rules []graph.Rule, name string) []graph.Rule {
	if i := slices.IndexFunc(rules, func(r graph.Rule) bool { return strings.EqualFold(r.Name, name) }); i >= 0 {
		return rules[i : i+1]
	}
	return slices.DeleteFunc(rules, func(r graph.Rule) bool {
		return !strings.Contains(strings.ToLower(r.Name), strings.ToLower(name))
	})
}
