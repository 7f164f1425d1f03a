package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"powerful/internal/front"
	"powerful/internal/load"
)

func setupTranslate(flags *pflag.FlagSet) action {
	in := inputFlags(flags)
	return func(c *console, args []string) error {
		var extensions []string
		for _, l := range front.Languages() {
			extensions = append(extensions, l.Extension)
		}
		if len(args) == 0 || !isForeign(args[0]) {
			return usagef("translate needs a file whose name ends in one of %s", strings.Join(extensions, " "))
		}
		name, data, err := in.read(c, args)
		if err != nil {
			return err
		}
		unit, err := load.Bytes(name, data, load.Options(in.options(c)))
		if err != nil {
			return err
		}
		_, err = fmt.Fprint(c, unit.Translation.Text)
		return err
	}
}

func isForeign(path string) bool {
	_, ok := front.LanguageOf(path)
	return ok
}

func strategyVar(flags *pflag.FlagSet, strategy *string) {
	var options []option[string]
	for _, l := range front.Languages() {
		for _, name := range l.Strategies {
			options = append(options, option[string]{name, name})
		}
	}
	choiceVar(flags, strategy, "strategy", "how to solve .trs or .amlog goals", options...)
}

// checkStrategy refuses a --strategy that is not one of the file's language.
func checkStrategy(strategy string, args []string) error {
	if strategy == "" {
		return nil
	}
	for _, l := range front.Languages() {
		if !slices.Contains(l.Strategies, strategy) {
			continue
		}
		if len(args) > 0 {
			if given, _ := front.LanguageOf(args[0]); given.Name == l.Name {
				return nil
			}
		}
		return usagef("--strategy %s is for a %s file", strategy, l.Extension)
	}
	return nil
}
