package prolog

import (
	"slices"
	"strconv"

	"powerful/internal/deep"
	"powerful/internal/front/term"
	"powerful/internal/source"
)

// A grammar turns the grammar rules of one clause into goals, by giving each
// nonterminal two more arguments: the input before it, and the input after it.
type grammar struct {
	variables int
	stack     deep.Stack
}

func (g *grammar) fresh(pos source.Pos) *term.Term {
	g.variables++
	return term.Fresh(pos, "S", g.variables)
}

// rule returns the clause for Head --> Body or Head, Pushback --> Body.
func (g *grammar) rule(t *term.Term) (head, body *term.Term) {
	head, body = t.Args[0], t.Args[1]
	before, after := g.fresh(t.Pos), g.fresh(t.Pos)
	if head.Is(",", 2) {
		rest := g.fresh(t.Pos)
		body = term.New(t.Pos, ",", g.body(body, before, rest), g.body(head.Args[1], after, rest))
		head = head.Args[0]
	} else {
		// Leading terminals go in the head, where they select the clause.
		first, rest := body, (*term.Term)(nil)
		if body.Is(",", 2) {
			first, rest = body.Args[0], body.Args[1]
		}
		switch items, ok := terminals(first); {
		case ok && rest == nil:
			before, body = term.List(first.Pos, items, after), nil
		case ok:
			before, body = term.List(first.Pos, items, before), g.body(rest, before, after)
		default:
			body = g.body(body, before, after)
		}
	}
	if !head.Callable() || head.Is(term.Cons, 2) {
		term.Fail(head.Pos, "the head of a grammar rule must be an atom or a compound term", "")
	}
	return extended(head, before, after), body
}

// body returns the goal that t spans the input from before to after.
func (g *grammar) body(t, before, after *term.Term) *term.Term {
	return deep.Call(&g.stack, func() *term.Term {
		if items, ok := terminals(t); ok {
			return term.New(t.Pos, "=", before, term.List(t.Pos, items, after))
		}
		switch {
		case t.Kind == term.Var:
			return term.New(t.Pos, phraseGoal, t, before, after)
		case t.Is(term.Cons, 2):
			_, tail := t.Items()
			if tail.Kind != term.Var {
				return tail // which is refused, if it is reached
			}
			middle := g.fresh(t.Pos)
			items, _ := t.Items()
			return term.New(t.Pos, ",", g.body(term.List(t.Pos, items, nil), before, middle), g.body(tail, middle, after))
		case t.Is(",", 2), t.Is("->", 2):
			if t.Name == "->" && t.Args[0].Is("{}", 1) {
				return term.New(t.Pos, "->", t.Args[0].Args[0], g.body(t.Args[1], before, after))
			}
			middle := g.fresh(t.Pos)
			return term.New(t.Pos, t.Name, g.body(t.Args[0], before, middle), g.body(t.Args[1], middle, after))
		case t.Is(";", 2), t.Is("|", 2):
			return term.New(t.Pos, ";", g.body(t.Args[0], before, after), g.body(t.Args[1], before, after))
		case t.Is("{}", 0):
			return term.New(t.Pos, "=", before, after)
		case t.Is("{}", 1):
			return term.New(t.Pos, ",", term.New(t.Pos, "=", before, after), t.Args[0])
		case t.Is(":", 2):
			return term.New(t.Pos, ":", t.Args[0], g.body(t.Args[1], before, after))
		case t.Is("!", 0), t.Is(`\+`, 1), t.Is("*->", 2), !t.Callable():
			return t // likewise
		}
		return extended(t, before, after)
	})
}

// terminals returns the items of a whole list, or the codes of a string.
func terminals(t *term.Term) ([]*term.Term, bool) {
	if t.Kind == term.String {
		return characters(t.Pos, t.Name, term.Int), true
	}
	items, tail := t.Items()
	return items, tail.Kind == term.Nil
}

// characters returns those of a text, as codes or as atoms.
func characters(pos source.Pos, text string, kind term.Kind) []*term.Term {
	var items []*term.Term
	for _, c := range text {
		name := string(c)
		if kind == term.Int {
			name = strconv.Itoa(int(c))
		}
		items = append(items, &term.Term{Kind: kind, Name: name, Pos: pos})
	}
	return items
}

// extended returns a callable term with more arguments.
func extended(t *term.Term, more ...*term.Term) *term.Term {
	return term.New(t.Pos, t.Name, slices.Concat(t.Args, more)...)
}
