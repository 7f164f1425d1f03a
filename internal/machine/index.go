package machine

// An answerIndex sorts a table's answers by the parts that some goals give.
type answerIndex struct {
	shape   shape
	buckets map[uint64]*bucket
	order   []*bucket // the same, in a repeatable order
	unkeyed []int32   // answers that are open in one of those parts: they are in every bucket
}

// A shape says which parts of a goal are ground: two bits a node, in preorder.
type shape uint64

const (
	shapeOpen shape = iota
	shapeGround
	shapePair

	maxShapeNodes = 32
	maxIndexes    = 16
	minIndexed    = 8
	bucketBytes   = 96
)

// shapeOf returns the shape of a goal's template, and whether any part of it is given.
func (m *Machine) shapeOf(goal word) (s shape, useful bool) {
	var todo [maxShapeNodes]word
	n := 0
	for at := 0; ; at++ {
		switch {
		case goal.isGround():
			s |= shapeGround << (2 * at)
			useful = useful || goal != nilWord || n > 0
		case goal.isPair() && at+n+3 <= maxShapeNodes:
			s |= shapePair << (2 * at)
			todo[n], goal = m.cdr(goal), m.car(goal)
			n++
			continue
		}
		if n == 0 {
			return s, useful
		}
		n--
		goal = todo[n]
	}
}

// key hashes the parts of w that are ground in shape s. It reports false if w is
// open, or not evaluated, in one of them.
func (m *Machine) key(s shape, w word) (key uint64, ok bool) {
	var todo [maxShapeNodes]word
	for n := 0; ; s >>= 2 {
		for w.isCell() && m.header(w) == boundHeader {
			w = m.cdr(w)
		}
		switch node := s & 3; {
		case node == shapeOpen:
		case node == shapePair && w.isPair():
			todo[n], w = m.cdr(w), m.car(w)
			n++
			continue
		case !w.isGround():
			return 0, false
		case node == shapePair:
			return 0, true // no goal of this shape matches it
		default:
			key = mix(key, word(m.hash(w)))
		}
		if n == 0 {
			return key, true
		}
		n--
		w = todo[n]
	}
}

// candidates returns the answers of t that can equal the goal with this template.
func (m *Machine) candidates(t *table, goal word) *bucket {
	s, useful := m.shapeOf(goal)
	if !useful || t.state == complete && len(t.answers) < minIndexed {
		return &t.all
	}
	var x *answerIndex
	for _, other := range t.indexes {
		if other.shape == s {
			x = other
		}
	}
	if x == nil {
		if len(t.indexes) == maxIndexes {
			return &t.all
		}
		x = &answerIndex{shape: s, buckets: map[uint64]*bucket{}}
		t.indexes = append(t.indexes, x)
		for i := range t.answers {
			m.index(t, x, int32(i))
		}
	}
	key, _ := m.key(s, goal)
	if t.state == complete && x.buckets[key] == nil {
		return &bucket{answers: x.unkeyed}
	}
	return m.bucket(x, key)
}

func (m *Machine) bucket(x *answerIndex, key uint64) *bucket {
	b := x.buckets[key]
	if b == nil {
		b = &bucket{answers: append([]int32(nil), x.unkeyed...)}
		x.buckets[key], x.order = b, append(x.order, b)
		m.tableBytes += bucketBytes
	}
	return b
}

func (m *Machine) index(t *table, x *answerIndex, number int32) {
	answer := t.answers[number]
	if answer.tag() == tagRecord {
		answer = m.fields(answer)[0]
	}
	if key, ok := m.key(x.shape, answer); ok {
		m.file(m.bucket(x, key), number)
		return
	}
	x.unkeyed = append(x.unkeyed, number)
	for _, b := range x.order {
		m.file(b, number)
	}
	m.charge(len(x.order))
}
