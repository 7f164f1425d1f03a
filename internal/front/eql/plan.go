package eql

import (
	"slices"

	"powerful/internal/deep"
	"powerful/internal/front/term"
)

// A step says that a term is a value of an operation or an operator on terms, or is another term.
type step struct {
	result, of *term.Term
	backward   bool // the result is known before the arguments are
}

// A planner takes the calls out of one rule's expressions, innermost first.
type planner struct {
	steps []step
	fresh int
	stack deep.Stack
}

// flatten returns a term for the value of e.
func (p *planner) flatten(e *term.Term) *term.Term {
	if e.Is(term.Cons, 2) {
		items, tail := e.Items()
		return term.List(e.Pos, p.flattenAll(items), p.flatten(tail))
	}
	if e.Kind != term.Compound {
		return e
	}
	p.fresh++
	v := term.Fresh(e.Pos, "v", p.fresh)
	p.equate(v, e)
	return v
}

func (p *planner) flattenAll(es []*term.Term) []*term.Term {
	terms := make([]*term.Term, len(es))
	for i, e := range es {
		p.stack.Do(func() { terms[i] = p.flatten(e) })
	}
	return terms
}

// operands flattens the calls and lists in arithmetic, and keeps its operators.
func (p *planner) operands(e *term.Term) *term.Term {
	if !isArithmetic(e) {
		return p.flatten(e)
	}
	args := make([]*term.Term, len(e.Args))
	for i, arg := range e.Args {
		p.stack.Do(func() { args[i] = p.operands(arg) })
	}
	return term.New(e.Pos, e.Name, args...)
}

// equate adds the steps that solve left = right.
func (p *planner) equate(left, right *term.Term) {
	if (isCall(left) || isArithmetic(left)) && !isCall(right) && !isArithmetic(right) {
		left, right = right, left
	}
	s := step{result: p.flatten(left)}
	if isCall(right) {
		s.of = &term.Term{Kind: term.Compound, Name: right.Name, Args: p.flattenAll(right.Args), Pos: right.Pos}
	} else {
		s.of = p.operands(right)
	}
	p.steps = append(p.steps, s)
}

// lookahead bounds the search for a step that is ready, which keeps planning linear.
const lookahead = 16

// order returns the steps so that, where it can be, each has its arguments or else
// its result known when it runs. Any order has the same solutions, but this one
// lets reverse(x) = [1, 2] finish.
func (p *planner) order(given ...*term.Term) []step {
	known := map[string]bool{}
	// Each side of a step keeps the variables that were not known when last asked.
	type pending struct {
		step
		inResult, inOf []*term.Term
	}
	settled := func(vars *[]*term.Term) bool {
		for len(*vars) > 0 && known[(*vars)[0].Name] {
			*vars = (*vars)[1:]
		}
		return len(*vars) == 0
	}
	learn := func(vars []*term.Term) {
		for _, v := range vars {
			known[v.Name] = true
		}
	}
	forward := func(s *pending) bool {
		return settled(&s.inOf) || !isCall(s.of) && !isArithmetic(s.of) && settled(&s.inResult)
	}
	// That a predicate is true says nothing of its arguments.
	backward := func(s *pending) bool { return isCall(s.of) && s.result.Kind != term.Bool && settled(&s.inResult) }
	notArithmetic := func(s *pending) bool { return !isArithmetic(s.of) }

	learn(term.Variables(given...))
	var todo []*pending
	for _, s := range p.steps {
		todo = append(todo, &pending{s, term.Variables(s.result), term.Variables(s.of)})
	}
	ordered := make([]step, 0, len(todo))
	for ; len(todo) > 0; todo = todo[1:] {
		for _, ready := range []func(*pending) bool{forward, backward, notArithmetic} {
			if i := slices.IndexFunc(todo[:min(len(todo), lookahead)], ready); i >= 0 {
				next := todo[i]
				copy(todo[1:], todo[:i])
				todo[0] = next
				break
			}
		}
		next := todo[0]
		next.backward = !forward(next) && backward(next)
		learn(next.inResult)
		learn(next.inOf)
		ordered = append(ordered, next.step)
	}
	return ordered
}
