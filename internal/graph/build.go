package graph

import (
	"math/big"

	"powerful/internal/core"
	"powerful/internal/source"
)

// A Graph makes the nodes of one evaluation. Its methods are the right-hand sides
// of the equations.
type Graph struct {
	// Allocated counts the bytes asked for so far.
	Allocated int64
	// MarkLibrary turns on Node.Library, which only a trace needs.
	MarkLibrary bool

	level   int32 // of new nodes
	library bool  // likewise
	newest  *Node // made by the step in progress, so nothing points at it yet
	spare   *Node
	lastID  uint64
}

func (g *Graph) node(kind Kind, a, b *Node) *Node {
	n := g.spare
	if n == nil {
		n = new(Node)
		g.Allocated += nodeBytes
	}
	g.spare, g.newest = nil, n
	n.Kind, n.Level, n.Library, n.A, n.B = kind, g.level, g.library, a, b
	return n
}

func (g *Graph) identify(n *Node) {
	for n.id == 0 {
		g.lastID++
		n.id, n.era = uint32(g.lastID), uint16(g.lastID>>32)
	}
}

func (g *Graph) constant(kind Kind, value int64, e core.Expr) *Node {
	n := g.node(kind, nil, nil)
	n.N, n.Expr, n.flags = value, e, term|ground
	return n
}

// Bottom returns ⊥.
func (g *Graph) Bottom() *Node { return g.node(Bottom, nil, nil) }

// Least returns the least value of a type: φ, ⟨⊥, ⊥⟩ or ⊥.
func (g *Graph) Least(t Type) *Node {
	switch t {
	case SetType:
		return g.Phi()
	case PairType:
		return g.Pair(g.Bottom(), g.Bottom())
	}
	return g.Bottom()
}

// Bool returns TRUE or FALSE.
func (g *Graph) Bool(b bool) *Node {
	if b {
		return g.constant(Bool, 1, nil)
	}
	return g.constant(Bool, 0, nil)
}

// Int returns an integer.
func (g *Graph) Int(i int64) *Node { return g.constant(Int, i, nil) }

// BigInt returns an integer of any size.
func (g *Graph) BigInt(i *big.Int) *Node {
	if i.IsInt64() {
		return g.Int(i.Int64())
	}
	return g.constant(Int, 0, &core.Int{Value: i})
}

// Atom returns the atom that a symbol or an integer literal stands for.
func (g *Graph) Atom(e core.Expr) *Node {
	if i, ok := e.(*core.Int); ok {
		return g.BigInt(i.Value)
	}
	return g.constant(Symbol, 0, e)
}

// Pair returns ⟨a, b⟩.
func (g *Graph) Pair(a, b *Node) *Node { return g.node(Pair, a, b) }

// Term returns the pair of two finished terms.
func (g *Graph) Term(a, b *Node) *Node {
	n := g.Pair(a, b)
	n.Finish(a, b)
	return n
}

// Lambda returns the function of a λ, of a set's i-th qualifier or of a letrec's
// i-th definition.
func (g *Graph) Lambda(e core.Expr, i int, ρ *Env) *Node { return g.closure(Lambda, e, i, ρ) }

// Fix returns λf. f(F⟦fix⟧(f)).
func (g *Graph) Fix() *Node { return g.node(Fix, nil, nil) }

// Phi returns φ.
func (g *Graph) Phi() *Node { return g.node(Phi, nil, nil) }

// Singleton returns {a}.
func (g *Graph) Singleton(a *Node) *Node { return g.node(Singleton, a, nil) }

// Union returns a ∪ b.
func (g *Graph) Union(a, b *Node) *Node { return g.node(Union, a, b) }

// Binder returns term(u). body.
func (g *Graph) Binder(u, body *Node) *Node { return g.node(Binder, body, u) }

// Var returns a new logical variable.
func (g *Graph) Var(t Type, nesting int) *Node {
	n := g.node(Var, nil, nil)
	n.Type, n.N, n.flags = t, int64(nesting), term
	g.identify(n)
	return n
}

func (g *Graph) closure(kind Kind, e core.Expr, i int, ρ *Env) *Node {
	n := g.node(kind, nil, nil)
	n.Expr, n.N, n.Env = e, int64(i), ρ
	if g.MarkLibrary && kind == CallE {
		n.Library = inLibrary(e.Pos(), n.Library)
	}
	return n
}

// inLibrary reports whether a place is in the prelude. For no place it returns otherwise.
func inLibrary(pos source.Pos, otherwise bool) bool {
	if pos.File == nil {
		return otherwise
	}
	return pos.File.Library
}

// E returns E⟦e⟧ρ.
func (g *Graph) E(e core.Expr, ρ *Env) *Node { return g.closure(CallE, e, 0, ρ) }

// EFrom returns E⟦e⟧ρ, less the first i qualifiers if e is a set.
func (g *Graph) EFrom(e core.Expr, i int, ρ *Env) *Node { return g.closure(CallE, e, i, ρ) }

// FFix returns F⟦fix⟧.
func (g *Graph) FFix() *Node { return g.node(CallFix, nil, nil) }

// F returns F⟦terms⟧, F⟦atoms⟧ and so on.
func (g *Graph) F(t Type) *Node {
	n := g.node(CallF, nil, nil)
	n.Type = t
	return n
}

// Lookup returns ρ(id).
func (g *Graph) Lookup(ρ *Env, id *core.Var) *Node {
	n := g.closure(Lookup, id, 0, ρ)
	n.A = ρ.waitsFor()
	return n
}

// Apply returns f(x).
func (g *Graph) Apply(f, x *Node) *Node { return g.node(Apply, f, x) }

// If returns if(cond, yes, no).
func (g *Graph) If(cond, yes, no *Node) *Node {
	n := g.node(If, cond, yes)
	n.C = no
	return n
}

// Not returns not(a).
func (g *Graph) Not(a *Node) *Node { return g.node(Not, a, nil) }

// Left returns left(a).
func (g *Graph) Left(a *Node) *Node { return g.node(Left, a, nil) }

// Right returns right(a).
func (g *Graph) Right(a *Node) *Node { return g.node(Right, a, nil) }

// Is returns pair?(a), set?(a) and so on.
func (g *Graph) Is(t Type, a *Node) *Node {
	n := g.node(Test, a, nil)
	n.Type = t
	return n
}

// As returns pair!(a), set!(a) and so on, for an operand of the expression at.
func (g *Graph) As(t Type, a *Node, at core.Expr) *Node { return g.AsFor(Operand, t, a, at) }

// AsFor is As for a value that has some other role.
func (g *Graph) AsFor(role Role, t Type, a *Node, at core.Expr) *Node {
	n := g.node(Coerce, a, nil)
	n.Type, n.Expr, n.N = t, at, int64(role)
	return n
}

// IsA returns isA?(a), where A is the given atom.
func (g *Graph) IsA(atom, a *Node) *Node { return g.node(IsA, a, atom) }

// AtomEq returns atomeq?(a, b).
func (g *Graph) AtomEq(a, b *Node) *Node { return g.node(AtomEq, a, b) }

// Equal returns equal?(a, b).
func (g *Graph) Equal(a, b *Node, at core.Expr) *Node {
	n := g.node(Equal, a, b)
	n.Expr = at
	return n
}

// Arith returns op(a, b), or op(a) if b is nil.
func (g *Graph) Arith(op core.Op, a, b *Node, at core.Expr) *Node {
	n := g.node(Arith, a, b)
	n.Op, n.Expr = op, at
	return n
}

// Plus returns f⁺(set).
func (g *Graph) Plus(f, set *Node) *Node { return g.node(Plus, set, f) }
