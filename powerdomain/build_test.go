package powerdomain

import (
	"flag"
	"math/big"
	"os"
	"testing"
)

func TestMain(m *testing.M) {
	// Property tests are repeatable unless a seed is given.
	flag.Set("rapid.seed", "1")
	flag.Set("rapid.nofailfile", "true")
	flag.Set("rapid.checks", "1000")
	os.Exit(m.Run())
}

var (
	bot, dots Value = Bottom{}, Pending{}
	a, b      Value = Symbol("a"), Symbol("b")
)

func num(i int) Value { return NewInt(int64(i)) }

func huge(text string) Value {
	n, _ := new(big.Int).SetString(text, 10)
	return NewBigInt(n)
}

func cons(car, cdr Value) Value { return &Pair{car, cdr} }

func list(items ...Value) Value {
	var v Value = Nil
	for i := len(items) - 1; i >= 0; i-- {
		v = cons(items[i], v)
	}
	return v
}

func plain(values ...Value) *Set {
	s := &Set{}
	for _, v := range values {
		s.Members = append(s.Members, Member{Value: v})
	}
	return s
}

func union(members ...Member) *Set { return &Set{Members: members} }

func one(v Value) Member { return Member{Value: v} }

func vars(xs ...*Var) []*Var { return xs }

// family takes the sides of its disequalities in turn.
func family(v Value, own []*Var, sides ...Value) Member {
	m := Member{Value: v, Vars: own}
	for i := 0; i < len(sides); i += 2 {
		m.Constraints = append(m.Constraints, Disequality{sides[i], sides[i+1]})
	}
	return m
}
