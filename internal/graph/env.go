package graph

import (
	"slices"

	"github.com/benbjohnson/immutable"

	"powerful/internal/core"
)

// An Env is an environment ρ. It is nil, the empty one; Parent[Value/Name]; or
// D⟦Defs⟧Parent, which is filled in when that call is expanded.
//
// Definitions are kept in a persistent table. Parameters are linked in front of it,
// because a call binds only a few, and join it if the chain grows long.
type Env struct {
	Parent *Env
	Name   *core.Binder
	Value  *Node
	Defs   *core.Letrec
	Values []*Node // of Defs; nil until D is expanded

	table *table // every binding, if not nil
	call  *Node  // the nearest call of D
	seen  Epoch
}

type table = immutable.Map[*core.Binder, *Node]

const longestChain = 32

type binderHasher struct{}

func (binderHasher) Hash(b *core.Binder) uint32   { return uint32(b.ID) }
func (binderHasher) Equal(a, b *core.Binder) bool { return a == b }

// Extend returns ρ[value/name].
func (g *Graph) Extend(ρ *Env, name *core.Binder, value *Node) *Env {
	g.Allocated += envBytes
	return &Env{Parent: ρ, Name: name, Value: value, call: ρ.waitsFor()}
}

// D returns D⟦defs⟧ρ.
func (g *Graph) D(defs *core.Letrec, ρ *Env) *Env {
	g.Allocated += envBytes
	env := &Env{Parent: ρ, Defs: defs}
	env.call = g.closure(CallD, defs, 0, env)
	env.call.A = ρ.waitsFor()
	return env
}

// Define fills in ρ, made by D, with the value of each of its definitions.
func (g *Graph) Define(ρ *Env, value func(i int) *Node) *Node {
	t := ρ.Parent.index()
	ρ.Values = make([]*Node, len(ρ.Defs.Defs))
	for i, def := range ρ.Defs.Defs {
		g.library = g.MarkLibrary && inLibrary(def.Name.Pos, false)
		ρ.Values[i] = value(i)
		ρ.Values[i].Name = def.Name
		t = t.Set(def.Name, ρ.Values[i])
	}
	ρ.table = t
	g.Allocated += ρ.tableBytes()
	return g.closure(Environment, nil, 0, ρ)
}

// Call returns the call of D that made ρ.
func (ρ *Env) Call() *Node { return ρ.call }

// waitsFor returns the call of D that must be expanded before ρ is read, or nil.
// That call waits for any around it in turn.
func (ρ *Env) waitsFor() *Node {
	if ρ == nil || ρ.call == nil || ρ.call.Kind != CallD {
		return nil
	}
	return ρ.call
}

// Find returns the value of a name that ρ binds, once ρ waits for no call of D.
func (ρ *Env) Find(name *core.Binder) *Node {
	link := ρ
	for i := 0; link.table == nil; i, link = i+1, link.Parent {
		if link.Name == name {
			return link.Value
		}
		if i == longestChain {
			link.index()
			break
		}
	}
	value, _ := link.table.Get(name)
	return value
}

// Named returns ρ(id) if n is E⟦id⟧ρ and ρ can be read, and otherwise nil.
func (n *Node) Named() *Node {
	if id, ok := n.Expr.(*core.Var); ok && n.Kind == CallE && n.Env.waitsFor() == nil {
		return n.Env.Find(id.Binder)
	}
	return nil
}

// index gives ρ a table, and leaves others along its chain for those who share it.
func (ρ *Env) index() *table {
	var chain []*Env
	for ; ρ != nil && ρ.table == nil; ρ = ρ.Parent {
		chain = append(chain, ρ)
	}
	t := immutable.NewMap[*core.Binder, *Node](binderHasher{})
	if ρ != nil {
		t = ρ.table
	}
	for i, link := range slices.Backward(chain) {
		t = t.Set(link.Name, link.Value)
		if i%longestChain == 0 {
			link.table = t
		}
	}
	return t
}
