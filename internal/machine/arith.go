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
		if !m.afford(longer, shorter) {
			return
		}
		z.Mul(x, y)
	default:
		if y.Sign() == 0 {
			m.divisionByZero(left)
			return
		}
		if !m.afford(longer, shorter) {
			return
		}
		floorDivide(z, x, y, in.op == opMod)
	}
	*m.slot(in.a) = m.integer(z)
	if m.pc++; len(z.Bits()) > 1<<16 {
		m.big = big.Int{}
	}
}

// afford charges for a product or a quotient of numbers with so many digits, and
// reports false if a budget will not stretch to it. It cannot be stopped half way.
func (m *Machine) afford(longer, shorter int) bool {
	// Go's algorithms need a few times the result as working space.
	if int64(longer+shorter)*wordBytes*8 > m.memory {
		panic(outOfMemory{})
	}
	if shorter < 2 {
		return true
	}
	cost := int(float64(longer) * math.Pow(float64(shorter), 0.585) / 4) // Karatsuba
	m.charge(cost)
	return cost < 1<<16 || m.config.Steps == 0 || m.steps() < m.config.Steps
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
