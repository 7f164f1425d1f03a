package semantics

import (
	"powerful/internal/core"
	"powerful/internal/engine"
	"powerful/internal/graph"
	"powerful/powerdomain"
)

// warn reports the fault in the redex, unless a logical variable supplied the value:
// a search tries values of every type, and that is no mistake.
func (e *evaluation) warn(b *branch, fault graph.Fault) {
	r, w := &e.redex, e.cfg.Warnings
	if r.Node.Expr == nil || !w.Wanted(r.Node.Expr.Pos()) || e.reading.FromVariable && !w.OfVariables {
		return
	}
	pos := r.Node.Expr.Pos()
	switch fault {
	case graph.WrongType:
		got := sketcher{store: &b.store.Store, room: engine.ShownParts}
		w.WrongType(pos, operation(r.Node), noun(r.Node.Type), got.sketch(r.A))
	case graph.DivisionByZero:
		w.DivisionByZero(pos, r.Node.Op.String(), constant(r.A))
	case graph.Incomparable:
		if r.A.Types() == graph.SetType {
			w.Incomparable(pos, "sets")
		} else {
			w.Incomparable(pos, "functions")
		}
	case graph.NoMatch:
		failure := r.Node.Expr.(*core.NoMatch)
		var args []powerdomain.Value
		for _, param := range failure.Args {
			arg := r.Node.Env.Find(param.Binder)
			// A pattern may look deeper than a warning shows.
			search := sketcher{store: &b.store.Store, room: 16 * engine.ShownParts}
			if search.sketch(arg); search.reading.FromVariable && !w.OfVariables {
				return
			}
			shown := sketcher{store: &b.store.Store, room: engine.ShownParts}
			args = append(args, shown.sketch(arg))
		}
		w.NoMatch(pos, failure.Func, args)
	}
}

// warnOfLoop reports that n needs itself, by way of the frames above it. A set that
// does is only empty.
func (e *evaluation) warnOfLoop(n *node, above *frame) {
	if n.Types() == graph.SetType {
		return
	}
	name, at := n.Name, n.Expr
	for f := above; f != nil && name == nil; f = f.next {
		if name = f.node.Name; at == nil {
			at = f.node.Expr
		}
		if f.node == n {
			break
		}
	}
	if name != nil {
		e.cfg.Warnings.Loop(name.Pos, name.Name)
	} else if at != nil {
		e.cfg.Warnings.Loop(at.Pos(), "")
	}
}

// operation names what a coercion is for.
func operation(coercion *node) string {
	switch graph.Role(coercion.N) {
	case graph.Condition:
		return "a condition"
	case graph.Generator:
		return "∈"
	case graph.UnionOperand:
		return "∪"
	}
	switch e := coercion.Expr.(type) {
	case *core.Prim:
		return e.Op.String()
	case *core.If:
		return e.Keyword
	}
	return "a call"
}

func noun(t graph.Type) string {
	switch t {
	case graph.BoolType:
		return "a boolean"
	case graph.IntType:
		return "an integer"
	case graph.AtomType:
		return "an atom"
	case graph.FuncType:
		return "a function"
	}
	return "a " + t.String()
}

// A sketcher shows the start of a value, as far as it has been evaluated.
type sketcher struct {
	store   *graph.Store
	room    int // in pairs, which bounds the recursion
	reading graph.Reading
}

func (s *sketcher) sketch(n *node) powerdomain.Value {
	n = s.store.Read(n, &s.reading)
	// A value may have been passed on unevaluated under several names, or be its own name.
	for hops := 0; hops < engine.ShownParts && n.Named() != nil; hops++ {
		n = s.store.Read(n.Named(), &s.reading)
	}
	switch {
	case n.Kind == graph.Pair && s.room > 0:
		s.room--
		return &powerdomain.Pair{Car: s.sketch(n.A), Cdr: s.sketch(n.B)}
	case n.Kind == graph.CallE:
		return s.literal(n.Expr)
	case n.Types() == graph.SetType:
		return &powerdomain.Set{Unfinished: n.Kind != graph.Phi}
	}
	return constant(n)
}

// literal shows as much of an unevaluated expression as is written out.
func (s *sketcher) literal(e core.Expr) powerdomain.Value {
	switch e := e.(type) {
	case *core.Symbol:
		return powerdomain.Symbol(e.Name)
	case *core.Int:
		return powerdomain.NewBigInt(e.Value)
	case *core.Bool:
		return powerdomain.Bool(e.Value)
	case *core.Cons:
		if s.room > 0 {
			s.room--
			return &powerdomain.Pair{Car: s.literal(e.Car), Cdr: s.literal(e.Cdr)}
		}
	}
	return powerdomain.Pending{}
}
