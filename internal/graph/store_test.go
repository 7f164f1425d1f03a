package graph

import (
	"testing"

	"powerful/internal/core"
)

func step(g *Graph, s *Store, n *Node, r Reading, result func() *Node) {
	s.Begin(g, n, r)
	s.Replace(g, n, result(), r)
}

func TestOnlyAStepThatReadsABindingStaysInItsBranch(t *testing.T) {
	g := new(Graph)
	u := g.Var(BoolType, 0)
	reads, pure := g.Not(u), g.Not(g.Bool(true))
	yes, no := Store{Level: 1}, Store{Level: 1}
	yes.Bind(g, u, g.Bool(true))
	for _, n := range []*Node{reads, pure} {
		var r Reading
		arg := yes.Read(n.A, &r)
		step(g, &yes, n, r, func() *Node { return g.Bool(!arg.IsTrue()) })
	}
	if yes.Resolve(reads).Kind != Bool || no.Resolve(reads).Kind != Not || no.Resolve(pure).Kind != Bool {
		t.Errorf("kinds %d, %d and %d", yes.Resolve(reads).Kind, no.Resolve(reads).Kind, no.Resolve(pure).Kind)
	}
}

func TestACycleBetweenAStoreAndTheGraphIsBottom(t *testing.T) {
	g := new(Graph)
	a, b := g.Not(nil), g.Not(nil)
	here, elsewhere := Store{Level: 1}, Store{Level: 1}
	step(g, &here, a, Reading{Level: 1}, func() *Node { return b })
	step(g, &elsewhere, b, Reading{}, func() *Node { return a })
	if here.Resolve(a).Kind != Bottom || elsewhere.Resolve(b) != a {
		t.Errorf("kinds %d and %d", here.Resolve(a).Kind, elsewhere.Resolve(b).Kind)
	}
}

func TestALongEnvironmentFindsEveryName(t *testing.T) {
	g := new(Graph)
	var envs []*Env
	var ρ *Env
	for i := range 5 * longestChain {
		ρ = g.Extend(ρ, &core.Binder{ID: i % 7}, g.Int(int64(i)))
		envs = append(envs, ρ)
	}
	for i := len(envs) - 1; i >= 0; i-- {
		for j, link := range envs[:i+1] {
			if got := envs[i].Find(link.Name).N; got != int64(j) {
				t.Fatalf("name %d in environment %d is %d", j, i, got)
			}
		}
	}
}

func TestCensusCountsASharedNodeOnce(t *testing.T) {
	g := new(Graph)
	n := g.Int(0)
	for range 99 {
		n = g.Pair(n, n)
	}
	var c Census
	for range 3 {
		c.Restart()
		c.Add(n)
		for !c.Trace(10) {
		}
		if c.Bytes != 100*nodeBytes {
			t.Fatalf("counted %d bytes", c.Bytes)
		}
	}
}

func TestCensusLooksUpNamesButLeavesALoop(t *testing.T) {
	g := new(Graph)
	x, y := &core.Binder{ID: 1}, &core.Binder{ID: 2}
	one := g.Int(1)
	ρ := g.Extend(g.Extend(nil, x, one), y, nil)
	ρ.Value = g.E(&core.Var{Binder: y}, ρ)
	root := g.Pair(g.E(&core.Var{Binder: x}, ρ), ρ.Value)
	c := Census{LookUp: true}
	c.Restart()
	c.Add(root)
	c.Trace(100)
	var s Store
	if s.Resolve(root.A) != one || s.Resolve(root.B).Kind != CallE {
		t.Errorf("kinds %d and %d", s.Resolve(root.A).Kind, s.Resolve(root.B).Kind)
	}
}

// The ids run out half way, so some nodes have the same one.
func TestCopiesOfAStoreStayApart(t *testing.T) {
	g := new(Graph)
	var s Store
	var copies []Store
	var vars []*Node
	for i := range 600 {
		if i == 300 {
			g.lastID = 1 << 32
		}
		copies, vars = append(copies, s), append(vars, g.Var(IntType, 0))
		if s.Bind(g, vars[i], g.Int(int64(i))); i%7 == 0 {
			s.Index()
		}
	}
	for i := range copies {
		copies[i].Bind(g, vars[i], g.Int(-1))
		copies[i].Index()
	}
	for i := range copies {
		for j, u := range vars {
			got := copies[i].Resolve(u)
			if j < i && got.N != int64(j) || j == i && got.N != -1 || j > i != (got == u) {
				t.Fatalf("copy %d has %+v for variable %d", i, got, j)
			}
		}
	}
}
