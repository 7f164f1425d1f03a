package main

import "github.com/spf13/pflag"

func setupCheck(flags *pflag.FlagSet) action {
	in := inputFlags(flags)
	check := func(c *console, args []string) exitCode {
		program, err := in.program(c, args)
		if err == nil && !in.quiet {
			for _, lint := range program.Lints() {
				c.diagnose(lint)
			}
		}
		return c.explain(err)
	}
	return func(c *console, args []string) error {
		if len(args) == 0 {
			return check(c, nil)
		}
		var worst exitCode
		for i := range args {
			worst = max(worst, check(c, args[i:i+1]))
		}
		return worst
	}
}
