package trace

import (
	"context"
	"io"
	"strings"
	"unicode/utf8"

	"powerful/internal/core"
	"powerful/internal/observe"
	"powerful/powerdomain"
)

// A Chain is the approximations that a run passes through, each more defined than
// the last. What has not been computed is ⊥ in them, as in the paper.
type Chain struct {
	Links  []string
	Ending Ending
}

// RecordChain is Record for the approximations alone. Each counts as a step.
func RecordChain(ctx context.Context, p *core.Program, opts Options) *Chain {
	c := &Chain{Links: []string{powerdomain.Bottom{}.String()}}
	var r run
	note := func() {
		switch link := withBottoms(r.approximation()).String(); {
		case link == c.Links[len(c.Links)-1]:
		case len(c.Links) > r.opts.Steps:
			r.stopped = true
		default:
			c.Links = append(c.Links, link)
		}
	}
	r.start(p, opts, func(e *observe.Event) {
		if r.collect(e); e.Kind == observe.Built {
			note()
		}
	})
	if c.Ending = r.drive(ctx); !r.stopped {
		note()
	}
	return c
}

// withBottoms replaces each … by ⊥, and so each "∪ …" by nothing.
func withBottoms(v powerdomain.Value) powerdomain.Value {
	for work := []*powerdomain.Value{&v}; len(work) > 0; {
		place := work[len(work)-1]
		work = work[:len(work)-1]
		switch old := (*place).(type) {
		case powerdomain.Pending:
			*place = powerdomain.Bottom{}
		case *powerdomain.Pair:
			pair := *old
			*place, work = &pair, append(work, &pair.Car, &pair.Cdr)
		case *powerdomain.Set:
			set := &powerdomain.Set{Members: append([]powerdomain.Member(nil), old.Members...)}
			for i := range set.Members {
				work = append(work, &set.Members[i].Value)
			}
			*place = set
		}
	}
	return v
}

// Write writes the chain on one line if it fits in width, and otherwise a link a line.
func (c *Chain) Write(w io.Writer, width int) error {
	links := c.Links
	if c.Ending != Finished {
		links = append(links[:len(links):len(links)], "…")
	}
	text := strings.Join(links, " ⊑ ")
	if utf8.RuneCountInString(text) > width {
		text = "  " + strings.Join(links, "\n⊑ ")
	}
	_, err := io.WriteString(w, text+"\n")
	return err
}
