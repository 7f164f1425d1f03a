package powerdomain

import (
	"math"
	"strconv"
)

// A textWriter writes tidy values as PowerFuL source.
type textWriter struct {
	ascii bool
	buf   []byte
	todo  []textTask
	// untidy reports that a set or a variable was met that has not been tidied.
	untidy bool
}

// A textTask is something left to write after the value in hand.
type textTask struct {
	kind   taskKind
	next   int
	value  Value
	member *Member
}

type taskKind uint8

const (
	afterItem   taskKind = iota // value is the rest of a list
	afterTail                   // the closing bracket
	afterMember                 // value is a set, whose members before next are written
	afterHead                   // the qualifiers of member before side next are written
)

// spell appends whichever spelling is in use.
func (w *textWriter) spell(unicode, ascii string) {
	if w.ascii {
		unicode = ascii
	}
	w.buf = append(w.buf, unicode...)
}

func (w *textWriter) put(s string) { w.buf = append(w.buf, s...) }

// value appends v.
func (w *textWriter) value(v Value) {
	w.todo = w.todo[:0]
	w.run(v, math.MaxInt)
}

// member appends m as a set of its own.
func (w *textWriter) member(m Member) { w.memberUpTo(m, math.MaxInt) }

func (w *textWriter) memberUpTo(m Member, limit int) (whole bool) {
	w.put("{")
	if w.todo = w.todo[:0]; m.isFamily() {
		family := m // so that a plain member does not escape to the heap
		w.todo = append(w.todo, textTask{kind: afterHead, member: &family})
		return w.run(m.Value, limit)
	}
	if whole = w.run(m.Value, limit); whole {
		w.put("}")
	}
	return whole
}

// prefix returns about limit bytes of m's text, which last until the next call.
func (w *textWriter) prefix(m Member, limit int) (text []byte, whole bool) {
	w.buf = w.buf[:0]
	whole = w.memberUpTo(m, limit)
	return w.buf, whole
}

func (w *textWriter) disequality(c Disequality) string {
	w.buf = w.buf[:0]
	w.value(c.Left)
	w.spell(" ≠ ", " /= ")
	w.value(c.Right)
	return string(w.buf)
}

// tidily calls write on m, or on m tidied if it turns out to need that.
func (w *textWriter) tidily(m Member, write func(Member)) {
	start := len(w.buf)
	w.untidy = false
	if write(m); w.untidy {
		w.buf = w.buf[:start]
		m, _ = newTidier().member(m)
		write(m)
	}
}

// run writes v and then the tasks, and reports whether it did so within limit.
func (w *textWriter) run(v Value, limit int) bool {
	for len(w.buf) < limit {
		switch {
		case v != nil:
			v = w.begin(v)
		case len(w.todo) > 0:
			v = w.resume()
		default:
			return true
		}
	}
	return false
}

// begin starts to write v, and returns the part to write next, if any.
func (w *textWriter) begin(v Value) Value {
	switch v := v.(type) {
	case *Pair:
		w.put("[")
		w.todo = append(w.todo, textTask{kind: afterItem, value: v.Cdr})
		return v.Car
	case Int:
		if v.large != nil {
			w.buf = v.large.Append(w.buf, 10)
		} else {
			w.buf = strconv.AppendInt(w.buf, v.small, 10)
		}
	case Symbol:
		w.buf = appendSymbol(w.buf, v, w.ascii)
	case Bool:
		if v {
			w.put("TRUE")
		} else {
			w.put("FALSE")
		}
	case Bottom:
		w.spell("⊥", "bottom")
	case Pending:
		w.spell("…", "...")
	case Func:
		if w.put("<function"); v.Name != "" {
			w.buf = appendEscaped(append(w.buf, ' '), v.Name, w.ascii)
		}
		w.put(">")
	case *Var:
		w.untidy = w.untidy || v.number == 0
		w.buf = strconv.AppendInt(append(w.buf, 'X'), int64(v.number), 10)
	case *Set:
		if v.summary == nil {
			w.untidy = true
			break
		}
		w.todo = append(w.todo, textTask{kind: afterMember, value: v})
	}
	return nil
}

// resume goes on with the latest task, and returns the part to write next, if any.
func (w *textWriter) resume() Value {
	task := &w.todo[len(w.todo)-1]
	switch task.kind {
	case afterItem:
		if p, isPair := task.value.(*Pair); isPair {
			w.put(", ")
			task.value = p.Cdr
			return p.Car
		}
		if task.value != Nil {
			w.put(" | ")
			task.kind = afterTail
			return task.value
		}
		w.put("]")
	case afterTail:
		w.put("]")
	case afterMember:
		if next := w.nextMember(task); next != nil {
			return next
		}
	case afterHead:
		if next := w.nextSide(task); next != nil {
			return next
		}
	}
	pop(&w.todo)
	return nil
}

// nextMember writes up to the value of a set's next member, or to the set's end.
func (w *textWriter) nextMember(task *textTask) Value {
	s, i := task.value.(*Set), task.next
	task.next++
	open := i > 0 && !s.Members[i-1].isFamily() // the braces around the plain members
	if open && i < len(s.Members) && !s.Members[i].isFamily() {
		w.put(", ")
		return s.Members[i].Value
	}
	if open {
		w.put("}")
	}
	if i == len(s.Members) {
		if i == 0 {
			w.put("{}")
		}
		if s.Unfinished {
			w.spell(" ∪ …", ` \/ ...`)
		}
		return nil
	}
	if i > 0 {
		w.spell(" ∪ ", ` \/ `)
	}
	w.put("{")
	m := &s.Members[i]
	if m.isFamily() {
		w.todo = append(w.todo, textTask{kind: afterHead, member: m})
	}
	return m.Value
}

// nextSide writes up to the next side of a disequality, or to the family's end.
func (w *textWriter) nextSide(task *textTask) Value {
	m, side := task.member, task.next
	task.next++
	if side == 0 {
		w.put(" : ")
		w.generators(m.Vars)
	}
	switch {
	case side == 2*len(m.Constraints):
		w.put("}")
		return nil
	case side%2 == 1:
		w.spell(" ≠ ", " /= ")
		return m.Constraints[side/2].Right
	case side > 0 || len(m.Vars) > 0:
		w.put(", ")
	}
	return m.Constraints[side/2].Left
}

func (w *textWriter) generators(vars []*Var) {
	for i, x := range vars {
		if i > 0 {
			w.put(", ")
		}
		w.begin(x)
		if i == len(vars)-1 || vars[i+1].Domain != x.Domain {
			w.spell(" ∈ ", " in ")
			w.put(x.Domain.String())
		}
	}
}

func text(v Value) string {
	var w textWriter
	w.tidily(Member{Value: v}, func(m Member) { w.value(m.Value) })
	return string(w.buf)
}

// String returns m as a set of its own: {1}, or {[X1] : X1 ∈ terms}.
func (m Member) String() string {
	var w textWriter
	w.tidily(m, w.member)
	return string(w.buf)
}

func (v Bottom) String() string  { return text(v) }
func (v Pending) String() string { return text(v) }
func (v Bool) String() string    { return text(v) }
func (n Int) String() string     { return text(n) }
func (v Symbol) String() string  { return text(v) }
func (v *Pair) String() string   { return text(v) }
func (v *Set) String() string    { return text(v) }
func (v Func) String() string    { return text(v) }

// String returns the name that tidying gave the variable: X1, X2 and so on.
func (v *Var) String() string { return text(v) }
