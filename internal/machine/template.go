package machine

import (
	"cmp"
	"slices"
)

// A template is a term that holds in every store: its bindings are copied in, and
// its variables are markers, numbered in order of appearance. Two terms are the same
// up to renaming exactly when their templates are the same.
//
//	marker   │ number │ sort, or 0 for a hole │ tagMarker │

const (
	markerShift = 14
	// maxHashed bounds a hash, since a term that shares its parts may be huge as a tree.
	maxHashed = 1 << 16
)

// rebuild copies the parts of w that are not ground, with each leaf replaced. It
// reports false if leaf does.
func (m *Machine) rebuild(w word, leaf func(word) (word, bool)) (word, bool) {
	path, ok := m.visits[:0], true
	var copies map[word]word // of pairs, or none while one is being copied
	for count := 0; ; {
		for w = m.deref(w); w.isPair() && !w.isGround(); w = m.deref(m.car(w)) {
			if count++; count == memoAfter {
				copies = map[word]word{}
			}
			if copies != nil {
				if copied, seen := copies[w.addr()]; seen {
					w, ok = copied, copied != none // a cycle is no term
					break
				}
				copies[w.addr()] = none
			}
			path = append(path, visit{at: w, cdrNext: true})
		}
		if m.visits = path; !w.isGround() && !w.isPair() {
			w, ok = leaf(w)
		}
		for ; ok && len(path) > 0 && !path[len(path)-1].cdrNext; path = path[:len(path)-1] {
			p := path[len(path)-1]
			if w = m.cons(p.car, w); copies != nil {
				copies[p.at.addr()] = w
			}
		}
		if !ok || len(path) == 0 {
			m.charge(count / 4)
			return w, ok
		}
		p := &path[len(path)-1]
		p.car, p.cdrNext, w = w, false, m.cdr(p.at)
	}
}

// A renaming numbers the variables of a term.
type renaming struct {
	m       *Machine
	floor   uint64 // older variables stay as they are
	vars    []word
	numbers map[word]int // once vars is too long to scan
	closed  bool         // a new variable is an error
}

func (r *renaming) marker(cell word) (word, bool) {
	if !cell.isCell() {
		return none, false
	}
	h := r.m.header(cell)
	if h.kind() != kindVar && h.kind() != kindHole {
		return none, false
	}
	if h.serial() < r.floor {
		return cell, h.kind() == kindVar
	}
	const scanned = 16
	n := slices.Index(r.vars[:min(len(r.vars), scanned)], cell)
	if at, ok := r.numbers[cell]; ok {
		n = at
	}
	if n < 0 {
		if r.closed {
			return none, false
		}
		if n = len(r.vars); n == scanned {
			r.numbers = map[word]int{}
		}
		if r.vars = append(r.vars, cell); n >= scanned {
			r.numbers[cell] = n
		}
	}
	return word(n)<<markerShift | word(h.domain())<<8 | tagMarker, true
}

// template reports false if w has a part that is unevaluated, a function or a set.
func (m *Machine) template(w word) (word, bool) {
	r := renaming{m: m, vars: m.scratch[:0]}
	return m.rebuild(w, r.marker)
}

// family returns the template of an answer, and the list of the constraints on its
// variables. One that a hidden variable can satisfy is left out.
func (m *Machine) family(w word) (term, constraints word, ok bool) {
	r := renaming{m: m, floor: m.task.floor}
	if term, ok = m.rebuild(w, r.marker); !ok {
		return none, none, false
	}
	r.closed = true
	type hashed struct {
		sides word
		hash  uint64
	}
	var found []hashed
	for _, v := range r.vars {
		for list := m.cdr(v); list != none; list = m.cdr(list) {
			sides := m.fields(m.car(list))
			m.bound = m.bound[:0]
			at := m.tentatively()
			unifiable := m.solve(sides[0], sides[1])
			m.undo(at)
			left, right := nilWord, nilWord
			for _, b := range m.bound {
				left, right = m.cons(b.variable, left), m.cons(b.term, right)
			}
			if c, visible := m.rebuild(m.cons(left, right), r.marker); unifiable && visible {
				found = append(found, hashed{c, m.hash(c)})
			}
		}
	}
	slices.SortFunc(found, func(a, b hashed) int { return cmp.Compare(a.hash, b.hash) })
	constraints = nilWord
	for _, c := range slices.CompactFunc(found, func(a, b hashed) bool { return a.hash == b.hash && m.same(a.sides, b.sides) }) {
		constraints = m.cons(c.sides, constraints)
	}
	return term, constraints, true
}

// instance returns a template with fresh variables and holes for its markers.
func (m *Machine) instance(template word) word {
	var cells []word
	w, _ := m.rebuild(template, func(w word) (word, bool) {
		if w.tag() != tagMarker {
			return w, true
		}
		n, domain := int(w>>markerShift), sort(w>>8&63)
		switch {
		case n < len(cells):
		case domain == 0:
			cells = append(cells, m.newCell(kindHole, 0))
		default:
			cells = append(cells, m.newVar(domain))
		}
		return cells[n], true
	})
	return w
}

// same reports whether two templates are the same.
func (m *Machine) same(x, y word) bool {
	if x == y || !x.isPointer() {
		return x == y
	}
	m.bound = m.bound[:0]
	at := m.tentatively()
	same := m.solve(x, y) && len(m.bound) == 0
	m.undo(at)
	return same
}

func mix(h uint64, w word) uint64 {
	h = (h ^ uint64(w)) * 0x9E3779B97F4A7C15
	return h ^ h>>29
}

// hash hashes a template, by its structure and not by where it is.
func (m *Machine) hash(w word) uint64 {
	h, todo, count := uint64(0), m.pairs[:0], 0
	for ; count < maxHashed; count++ {
		switch {
		case w.isPair():
			if car := m.car(w); car.isPointer() {
				h, todo, w = mix(h, tagGround), append(todo, m.cdr(w)), car
			} else {
				h, w = mix(h+1, car), m.cdr(w)
			}
			continue
		case w.tag() == tagBig:
			for _, digit := range m.digits(w) {
				h = mix(h, digit)
			}
		case !w.isPointer():
			h = mix(h, w)
		}
		if len(todo) == 0 {
			break
		}
		w, todo = todo[len(todo)-1], todo[:len(todo)-1]
	}
	m.pairs = todo
	m.charge(count / 8)
	return h
}
