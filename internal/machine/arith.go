package machine

import (
	"math"
	"math/big"
)

// arithmetic does what run cannot: big integers, negative divisors and errors.
func (m *Machine) arithmetic(in *instr) {
	if !m.operand(in.b, sortInt) {
		return
	}
	right := in.k
	if in.op != opAddK && in.op != opLessK && in.op != opGreaterK {
		if !m.operand(in.c, sortInt) {
			return
		}
		right = *m.slot(in.c)
	}
	left := *m.slot(in.b)
	x, y, z := m.bigInt(left), m.bigInt(right), &m.big
	longer, shorter := max(len(x.Bits()), len(y.Bits())), min(len(x.Bits()), len(y.Bits()))
	m.charge(longer / 8)
	switch in.op {
	case opLess, opLessK:
		m.decide(in, x.Cmp(y) < 0)
		return
	case opGreater, opGreaterK:
		m.decide(in, x.Cmp(y) > 0)
		return
	case opAdd, opAddK:
		z.Add(x, y)
	case opSub:
		z.Sub(x, y)
	case opMul:
		m.lengthy(in, longer, shorter, func() { z.Mul(x, y) })
		return
	default:
		if y.Sign() == 0 {
			m.divisionByZero(left)
			return
		}
		m.lengthy(in, longer, shorter, func() { floorDivide(z, x, y, in.op == opMod) })
		return
	}
	m.finishArithmetic(in)
}

func (m *Machine) finishArithmetic(in *instr) {
	*m.slot(in.a) = m.integer(&m.big)
	if m.pc++; len(m.big.Bits()) > 1<<16 {
		m.big = big.Int{}
	}
}

// lengthy computes a product or a quotient of numbers with so many digits, if the
// budgets stretch to it: it cannot be stopped half way.
func (m *Machine) lengthy(in *instr, longer, shorter int, compute func()) {
	// Go's algorithms need a few times the result as working space.
	if int64(longer+shorter)*wordBytes*8 > m.memory {
		panic(outOfMemory{})
	}
	cost := 0
	if shorter > 1 {
		cost = int(float64(longer) * math.Pow(float64(shorter), 0.585) / 4) // Karatsuba
	}
	if m.charge(cost); m.config.Steps > 0 && m.steps() >= m.config.Steps {
		return
	}
	m.takeTime(cost, func() {
		compute()
		m.finishArithmetic(in)
	})
}

// floorDivide sets z to the quotient, rounded toward minus infinity, or its remainder.
func floorDivide(z, x, y *big.Int, remainder bool) {
	var r big.Int
	z.QuoRem(x, y, &r)
	if r.Sign() != 0 && r.Sign() != y.Sign() {
		z.Sub(z, big.NewInt(1))
		r.Add(&r, y)
	}
	if remainder {
		z.Set(&r)
	}
}
