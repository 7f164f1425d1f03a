package machine

import (
	"math/big"

	"powerful/powerdomain"
)

// This file turns words into approximations. Nothing here evaluates.

// A variable is a logical variable as a job shows it.
type variable struct {
	shown       *powerdomain.Var
	constrained bool // its constraints have been added to the member
}

// maxQuick bounds a member that is converted in one go.
const maxQuick = 1 << 14

// quick returns the approximation of a member that is all evaluated and ground, if
// it takes no more than *room pairs, and otherwise nil.
func (m *Machine) quick(w word, depth, nesting int, room *int) powerdomain.Value {
	var whole powerdomain.Value
	for into := &whole; ; depth++ {
		if w = m.deref(w); !w.isPair() {
			if !w.isGround() {
				return nil
			}
			*into = m.atom(w)
			return whole
		}
		if *room--; *room < 0 || nesting == 64 || m.config.Depth > 0 && depth > m.config.Depth {
			return nil
		}
		pair := &powerdomain.Pair{Car: m.quick(m.car(w), depth+1, nesting+1, room)}
		if pair.Car == nil {
			return nil
		}
		*into, into, w = pair, &pair.Cdr, m.cdr(w)
	}
}

func (m *Machine) atom(w word) powerdomain.Value {
	switch {
	case w.isSmall():
		if n := w.int(); 0 <= n && n < int64(len(m.shownInts)) {
			if m.shownInts[n] == nil {
				m.shownInts[n] = powerdomain.NewInt(n)
			}
			return m.shownInts[n]
		}
		return powerdomain.NewInt(w.int())
	case w.tag() == tagBig:
		m.charge(len(m.digits(w)))
		return powerdomain.NewBigInt(new(big.Int).Set(m.bigInt(w)))
	case w.tag() == tagBool:
		return powerdomain.Bool(w == trueWord)
	}
	return m.symbolNames[w.addr()]
}

// leaf shows an atom, a function or a variable.
func (m *Machine) leaf(j *job, w word) powerdomain.Value {
	switch {
	case w.tag() == tagVar:
		return m.variable(j, w)
	case w.tag() != tagFunc:
		return m.atom(w)
	case m.header(w).kind() == kindPartial:
		return powerdomain.Func{}
	}
	return powerdomain.Func{Name: m.unitAt[m.header(w).code()].name}
}

// variable shows v, and adds its constraints to the member that it belongs to.
func (m *Machine) variable(j *job, v word) *powerdomain.Var {
	for todo := []word{v}; len(todo) > 0; {
		next := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		owner, x := m.declare(j, next)
		if x.constrained {
			continue
		}
		x.constrained = true
		shown := map[word]powerdomain.Value{}
		for list := m.cdr(next); list != none; list = m.cdr(list) {
			m.fuel--
			sides := m.fields(m.car(list))
			side := func(w word) powerdomain.Value {
				return m.term(w, shown, func(other word) powerdomain.Value {
					// An outer variable shows even if it is only in an inner constraint.
					by, y := m.declare(owner, other)
					if by != owner {
						todo = append(todo, other)
					}
					return y.shown
				})
			}
			owner.member.Constraints = append(owner.member.Constraints, powerdomain.Disequality{Left: side(sides[0]), Right: side(sides[1])})
		}
	}
	_, x := m.declare(j, v)
	return x.shown
}

// declare finds or makes v in the job that it belongs to: j, or one around it.
func (m *Machine) declare(j *job, v word) (*job, *variable) {
	h := m.header(v)
	for j.owner != nil && h.serial() < j.owner.floor {
		j = j.owner.job
	}
	x := j.vars[h.serial()]
	if x == nil {
		x = &variable{shown: &powerdomain.Var{}}
		switch h.domain() {
		case sortAtom:
			x.shown.Domain = powerdomain.Atoms
		case sortInt:
			x.shown.Domain = powerdomain.Ints
		case sortSymbol:
			x.shown.Domain = powerdomain.Symbols
		}
		if j.vars == nil {
			j.vars = map[uint64]*variable{}
		}
		j.vars[h.serial()], j.member.Vars = x, append(j.member.Vars, x.shown)
	}
	return j, x
}

// term shows a whole term, sharing the pairs that it shares.
func (m *Machine) term(w word, shown map[word]powerdomain.Value, variable func(word) powerdomain.Value) (whole powerdomain.Value) {
	for todo := []part{{word: w, into: &whole}}; len(todo) > 0; {
		p := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		switch w := m.deref(p.word); {
		case w.isCell():
			*p.into = variable(w)
		case !w.isPair():
			*p.into = m.atom(w)
		case shown[w] != nil:
			*p.into = shown[w]
		default:
			pair := &powerdomain.Pair{}
			*p.into, shown[w] = pair, pair
			todo = append(todo, part{word: m.cdr(w), into: &pair.Cdr}, part{word: m.car(w), into: &pair.Car})
		}
	}
	return whole
}

// glimpse shows as much of w as is evaluated, within limits of depth and of pairs.
// Variables are shown in j.
func (m *Machine) glimpse(j *job, w word, depth, maxDepth int, room *int) (whole powerdomain.Value) {
	for queue := []part{{w, depth, &whole}}; len(queue) > 0; queue = queue[1:] {
		p := queue[0]
		*p.into = powerdomain.Pending{}
		switch w := m.deref(p.word); {
		case w.tag() == tagThunk:
			if m.header(w) == bottomHeader {
				*p.into = powerdomain.Bottom{}
			}
		case w.tag() != tagSet && !w.isPair():
			*p.into = m.leaf(j, w)
		case maxDepth > 0 && p.depth > maxDepth:
		case w.tag() == tagSet:
			*p.into = &powerdomain.Set{Unfinished: true}
		case *room > 0:
			*room--
			pair := &powerdomain.Pair{}
			*p.into = pair
			queue = append(queue, part{m.car(w), p.depth + 1, &pair.Car}, part{m.cdr(w), p.depth + 1, &pair.Cdr})
		}
	}
	return whole
}

// isPlain reports whether a member is made of pairs and atoms alone.
func isPlain(member powerdomain.Member) bool {
	for todo := []powerdomain.Value{member.Value}; len(todo) > 0; {
		v := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		switch v := v.(type) {
		case *powerdomain.Pair:
			todo = append(todo, v.Cdr, v.Car)
		case *powerdomain.Var, powerdomain.Func:
			return false
		case *powerdomain.Set:
			for _, inner := range v.Members {
				todo = append(todo, inner.Value)
			}
		}
	}
	return true
}
