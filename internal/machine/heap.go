package machine

import (
	"math/big"
	"math/bits"
	"unsafe"

	"powerful/internal/core"
	"powerful/powerdomain"
)

const wordBytes = 8

// outOfMemory is the panic that ends a run at its memory budget. Advance recovers it.
type outOfMemory struct{}

// alloc returns the address of n new words. It never collects, so callers may hold
// words across it; if the collector's slack runs out, the heap grows instead.
func (m *Machine) alloc(n int) word {
	at := m.hp
	if int(at)+n+allocSlack > len(m.heap) {
		m.grow(int(at) + n + allocSlack)
	}
	m.hp += word(n)
	return at
}

// allocSlack is room for what one instruction allocates after its check.
const allocSlack = 16

func (m *Machine) grow(need int) {
	if int64(need)*wordBytes > m.memory*2/3 {
		panic(outOfMemory{})
	}
	m.spare = nil
	m.resize(need + need/4)
}

func (m *Machine) resize(words int) {
	bigger := m.newSpace(words)
	copy(bigger, m.heap[:m.hp])
	m.heap = bigger
}

func (m *Machine) header(w word) word { return m.heap[w.addr()] }
func (m *Machine) car(w word) word    { return m.heap[w.addr()] }
func (m *Machine) cdr(w word) word    { return m.heap[w.addr()+1] }

// fields returns the words of an object after its header.
func (m *Machine) fields(w word) []word {
	return m.heap[w.addr()+1 : w.addr()+m.header(w).size()]
}

func (m *Machine) cons(car, cdr word) word {
	at := m.alloc(2)
	m.heap[at], m.heap[at+1] = car, cdr
	return at<<8 | pairTag(car, cdr)
}

func (m *Machine) list(items []word) word {
	list := nilWord
	for i := len(items) - 1; i >= 0; i-- {
		list = m.cons(items[i], list)
	}
	return list
}

func (m *Machine) object(tag word, k kind, code int, fields ...word) word {
	at := m.alloc(1 + len(fields))
	m.heap[at] = header(k, 0, 1+len(fields), code)
	copy(m.heap[at+1:], fields)
	return at<<8 | tag
}

// newCell returns a fresh variable, hole or flip.
func (m *Machine) newCell(k kind, domain sort) word {
	at := m.alloc(2)
	m.heap[at], m.heap[at+1] = varHeader(k, domain, m.serial), none
	m.serial++
	if k != kindHole {
		m.lastVar = m.serial
	}
	if k == kindVar {
		return at<<8 | tagVar
	}
	return at<<8 | tagThunk
}

func (m *Machine) newVar(domain sort) word { return m.newCell(kindVar, domain) }

// deref follows bindings and evaluated thunks. What it returns is a cell only if
// that cell is unbound or unevaluated.
func (m *Machine) deref(w word) word {
	for w.isCell() {
		switch m.header(w).kind() {
		case kindLocal:
			m.reads++
		case kindBound:
		default:
			return w
		}
		w = m.cdr(w)
	}
	return w
}

func (m *Machine) isHole(w word) bool { return w.tag() == tagThunk && m.header(w).kind() == kindHole }

// bigInt returns an integer without copying its digits: the result must not be
// changed, or kept past the next collection.
func (m *Machine) bigInt(w word) *big.Int {
	if w.isSmall() {
		return big.NewInt(w.int())
	}
	h := m.header(w)
	digits := unsafe.Slice((*big.Word)(unsafe.Pointer(&m.heap[w.addr()+1])), (h.serial()-1)*64/bits.UintSize)
	n := new(big.Int).SetBits(digits)
	if h.aux() != 0 {
		n.Neg(n)
	}
	return n
}

// integer returns n as a word, small if it fits, so that each integer has one form.
func (m *Machine) integer(n *big.Int) word {
	if n.IsInt64() && minSmall <= n.Int64() && n.Int64() <= maxSmall {
		return small(n.Int64())
	}
	size := 1 + (n.BitLen()+63)/64
	at := m.alloc(size)
	m.heap[at] = varHeader(kindBig, sort(-min(n.Sign(), 0)), uint64(size))
	m.heap[at+word(size)-1] = 0
	copy(unsafe.Slice((*big.Word)(unsafe.Pointer(&m.heap[at+1])), len(n.Bits())), n.Bits())
	return at<<8 | tagBig
}

// digits returns the whole of a big integer's object.
func (m *Machine) digits(w word) []word {
	return m.heap[w.addr() : w.addr()+word(m.header(w).serial())]
}

func (m *Machine) symbol(name string) word {
	w, ok := m.symbols[name]
	if !ok {
		w = word(len(m.symbolNames))<<8 | tagSymbol
		m.symbols[name], m.symbolNames = w, append(m.symbolNames, powerdomain.Symbol(name))
	}
	return w
}

// constant builds literal data. It recurs only into cars, which brackets bound.
func (m *Machine) constant(e core.Expr) word {
	switch e := e.(type) {
	case *core.Symbol:
		return m.symbol(e.Name)
	case *core.Bool:
		return boolean(e.Value)
	case *core.Int:
		return m.integer(e.Value)
	}
	var first, last word
	for c, ok := e.(*core.Cons); ok; c, ok = e.(*core.Cons) {
		pair := m.cons(m.constant(c.Car), nilWord)
		if first == none {
			first = pair
		} else {
			m.heap[last.addr()+1] = pair
		}
		last, e = pair, c.Cdr
	}
	tail := m.constant(e)
	m.heap[last.addr()+1] = tail
	return first
}
