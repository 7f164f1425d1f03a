package repl

import (
	"fmt"
	"io"

	"powerful/internal/front/answer"
	"powerful/powerdomain"
)

// A printer prints a result, as [powerdomain.Printer] does.
type printer interface {
	Member(powerdomain.Member) error
	End(rest powerdomain.Value, reason string) error
}

// An answerPrinter prints the answers to a goal in another language, one a line.
type answerPrinter struct {
	out  io.Writer
	goal *answer.Goal
	some bool
}

func (p *answerPrinter) Member(m powerdomain.Member) error {
	p.some = true
	_, err := fmt.Fprintln(p.out, p.goal.Answer(m))
	return err
}

func (p *answerPrinter) End(rest powerdomain.Value, _ string) (err error) {
	set, ok := rest.(*powerdomain.Set)
	if !ok {
		return nil
	}
	for _, m := range set.Members {
		err = p.Member(m)
	}
	if !p.some && !set.Unfinished {
		_, err = fmt.Fprintln(p.out, "false")
	}
	return err
}
