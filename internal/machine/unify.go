package machine

import (
	"slices"
	"unsafe"
)

// Everything in this file works on terms: values known to be finite and first-order,
// so there is nothing to evaluate.

// A binding is what one step of unification did.
type binding struct {
	variable, term word
	header         word // the variable's, before
	constraints    word
}

// A verdict is the outcome of making an equation or a disequality hold.
type verdict uint8

const (
	impossible verdict = iota
	done
	blocked // a variable of an enclosing set must be split first: see Machine.need
)

// memoAfter is how long a walk goes before it starts to remember where it has been.
// A term that shares its parts can be exponentially large as a tree.
const memoAfter = 2048

// solve binds variables so that x and y are the same, and adds to m.bound. It leaves
// the constraints of those variables unchecked.
func (m *Machine) solve(x, y word) bool {
	if !x.isGround() || !y.isGround() {
		m.reads++
	}
	heap, todo := m.heapBase(), m.pairs[:0]
	var seen map[[2]word]struct{}
	for visits := 0; ; {
		x, y = follow(heap, x), follow(heap, y)
		switch {
		case x == y:
		case x.isPair() && y.isPair():
			p, q := object(heap, x), object(heap, y)
			if visits++; visits%8 == 0 {
				m.fuel--
			}
			if p[0] == q[0] {
				x, y = p[1], q[1]
				continue
			}
			if visits > memoAfter && follow(heap, p[0]).isPair() && follow(heap, p[1]).isPair() {
				key := [2]word{x.addr(), y.addr()}
				if _, ok := seen[key]; ok {
					break
				}
				if seen == nil {
					seen = map[[2]word]struct{}{}
				}
				seen[key] = struct{}{}
			}
			if len(todo)+2 > cap(todo) {
				todo = slices.Grow(todo, 64)
				m.pairs = todo
			}
			x, y, todo = p[0], q[0], append(todo, p[1], q[1])
			continue
		case !x.isPointer() && !y.isPointer():
			return false
		case x.isCell():
			if !m.bind(x, y) {
				return false
			}
		case y.isCell():
			if !m.bind(y, x) {
				return false
			}
		case x.tag() != tagBig || y.tag() != tagBig || !slices.Equal(m.digits(x), m.digits(y)):
			return false
		}
		if len(todo) == 0 {
			return true
		}
		x, y, todo = todo[len(todo)-2], todo[len(todo)-1], todo[:len(todo)-2]
	}
}

// clashes looks along the first few items of two terms for atoms that differ. Most
// unifications in a search fail, and this finds many of them with nothing to undo.
func (m *Machine) clashes(x, y word) bool {
	heap := m.heapBase()
	for range 8 {
		if !x.isPair() || !y.isPair() {
			return x != y && !x.isPointer() && !y.isPointer()
		}
		p, q := object(heap, x), object(heap, y)
		if a, b := follow(heap, p[0]), follow(heap, q[0]); a != b && !a.isPointer() && !b.isPointer() {
			return true
		}
		x, y = follow(heap, p[1]), follow(heap, q[1])
	}
	return false
}

// follow is deref for a caller that counts the read itself.
func follow(heap unsafe.Pointer, w word) word {
	for w.isCell() && object(heap, w)[0].isBound() {
		w = object(heap, w)[1]
	}
	return w
}

// bind binds the variable v to another variable or to a term, if their sorts allow.
func (m *Machine) bind(v, term word) bool {
	h := m.header(v)
	switch {
	case term.isCell():
		// Domains nest or are disjoint. The wider variable goes, or else the younger.
		other := m.header(term)
		both := h.domain() & other.domain()
		if both == 0 {
			return false
		}
		if both != other.domain() || both == h.domain() && h.serial() < other.serial() {
			v, term, h = term, v, other
		}
	case h.domain()&term.sort() == 0:
		return false
	case !term.isGround():
		var occurs bool
		if term, occurs = m.occurs(v, term); occurs {
			return false
		}
	}
	m.bound = append(m.bound, binding{v, term, h, m.cdr(v)})
	m.write(v, boundHeader, term)
	return true
}

// An openness says what variables a term has.
type openness uint8

const (
	ground     openness = iota
	groundHere          // all are bound, but some only in this branch
	open
)

// A visit is a place that a walk over a term must come back to.
type visit struct {
	at      word // a pair, or a variable that is bound in this branch
	cdrNext bool
	car     word     // its copy
	state   openness // of the car
	start   int      // the count of visits on arriving
}

// occurs reports whether v is part of term. It marks the parts that prove to be
// ground, so that no later check walks them again, and returns term so marked.
func (m *Machine) occurs(v, term word) (word, bool) {
	path := m.visits[:0]
	var seen map[word]openness
	for count := 0; ; {
		// Go down to a leaf.
		state := ground
		for !term.isGround() {
			count++
			if term.isPair() {
				if s, ok := seen[term.addr()]; ok {
					state = s
					break
				}
				path, term = append(path, visit{at: term, cdrNext: true}), m.car(term)
			} else if h := m.header(term); h == boundHeader {
				term = m.cdr(term)
			} else if h == localHeader {
				path, term = append(path, visit{at: term, start: count}), m.cdr(term)
			} else if term == v {
				return term, true
			} else {
				if state = open; h == settledHeader {
					state = groundHere
				}
				break
			}
		}
		// Go up to the first cdr that is still to do.
		for {
			if len(path) == 0 {
				m.visits = path
				m.charge(count / 8)
				return term, false
			}
			p := &path[len(path)-1]
			if p.cdrNext {
				m.heap[p.at.addr()] = term
				p.cdrNext, p.state, term = false, state, m.cdr(p.at)
				break
			}
			path = path[:len(path)-1]
			if !p.at.isPair() {
				if state != open && count-p.start > 8 {
					m.write(p.at, settledHeader, term)
				}
				term, state = p.at, max(state, groundHere)
				continue
			}
			car := m.car(p.at)
			m.heap[p.at.addr()+1] = term
			state = max(state, p.state)
			if count > memoAfter && state != ground && !car.isGround() && !term.isGround() {
				if seen == nil {
					seen = map[word]openness{}
				}
				seen[p.at.addr()] = state
			}
			term = p.at.addr()<<8 | pairTag(car, term)
		}
	}
}

// unify makes x and y equal in this branch.
func (m *Machine) unify(x, y word) verdict {
	if m.task.floor == 0 {
		if m.solveAndWake(x, y) {
			return done
		}
		return impossible
	}
	at := m.tentatively()
	v := impossible
	if m.solveAndWake(x, y) {
		v = m.checkOuter()
	}
	if v == done {
		m.keep(at)
	} else {
		m.undo(at)
	}
	return v
}

// compare finds out whether x and y are equal, binding nothing. They may be equal
// in some cases and not in others; m.need then says what to split.
func (m *Machine) compare(x, y word) (can, must bool) {
	m.bound = m.bound[:0]
	if x.isGround() && y.isGround() {
		can = m.solve(x, y)
		return can, can
	}
	m.reads++
	if x.isCell() && !y.isPointer() && isFresh(object(m.heapBase(), x)) {
		m.need = need{what: needEqual, cell: x, term: y}
		return true, false
	}
	at := m.tentatively()
	can = m.solveAndWake(x, y)
	must = can && len(m.bound) == 0
	if can && !must {
		if i := slices.IndexFunc(m.bound, m.isOuter); i >= 0 {
			m.need = m.needFor(m.bound[i])
		} else {
			m.need = need{what: needEqual, cell: x, term: y, inner: true}
		}
	}
	m.undo(at)
	return can, must
}
