package primitives

import (
	"math/big"
	"slices"
	"testing"

	"powerful/internal/core"
	"powerful/internal/graph"
)

// simplify applies the first rule that fits op(a, b).
func simplify(rules []graph.Rule, op core.Op, a, b *big.Int) *graph.Node {
	g := new(graph.Graph)
	r := &graph.Redex{Graph: g, A: g.BigInt(a), B: g.BigInt(b)}
	r.Node = g.Arith(op, r.A, r.B, nil)
	i := slices.IndexFunc(rules, func(rule graph.Rule) bool { return slices.Contains(rule.Heads, graph.Arith) && rule.When(r) })
	return rules[i].Rewrite(r)
}

// Machine words overflow near these, and big.Int does not.
func TestArithmeticAtTheEdgesOfAWord(t *testing.T) {
	var edges []*big.Int
	for _, bits := range []uint{0, 2, 31, 32, 62, 63, 64, 130} {
		for offset := int64(-1); offset <= 1; offset++ {
			n := new(big.Int).Lsh(big.NewInt(1), bits)
			n.Add(n, big.NewInt(offset))
			edges = append(edges, n, new(big.Int).Neg(n))
		}
	}
	rules := Rules()
	for _, a := range edges {
		for _, b := range edges {
			want := map[core.Op]*big.Int{
				core.Add: new(big.Int).Add(a, b), core.Sub: new(big.Int).Sub(a, b),
				core.Mul: new(big.Int).Mul(a, b), core.Neg: new(big.Int).Neg(a),
			}
			if b.Sign() != 0 {
				fraction := new(big.Rat).SetFrac(a, b) // its denominator is positive, so Div rounds down
				want[core.Div] = new(big.Int).Div(fraction.Num(), fraction.Denom())
				want[core.Mod] = new(big.Int).Sub(a, new(big.Int).Mul(b, want[core.Div]))
			} else if got := simplify(rules, core.Div, a, b); got.Kind != graph.Bottom {
				t.Errorf("%v / 0 is not ⊥", a)
			}
			for op, want := range want {
				if got := simplify(rules, op, a, b); got.Big().Cmp(want) != 0 || got.IsSmall() != want.IsInt64() {
					t.Errorf("%v %v %v = %v, want %v", a, op, b, got.Big(), want)
				}
			}
			if got := simplify(rules, core.Less, a, b); got.IsTrue() != (a.Cmp(b) < 0) {
				t.Errorf("%v < %v is %v", a, b, got.IsTrue())
			}
		}
	}
}
