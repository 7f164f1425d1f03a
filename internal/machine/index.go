package machine

import (
	"maps"
	"slices"
)

// An answerIndex sorts a table's answers by the parts that some goals give. Answers
// with one key form a chain, in order of arrival.
type answerIndex struct {
	shape   shape
	chains  []chain // an open-addressed hash table
	used    int
	next    []int32 // for each answer, the following one of its chain, or noAnswer
	unkeyed []int32 // answers that are open in one of those parts: every reader gets them
	waiting map[uint32][]*reader
}

type chain struct {
	key         uint32 // 0 marks a free entry
	first, last int32
}

const noAnswer = -1

// chain returns the entry for key, or the free one where it would go.
func (x *answerIndex) chain(key uint32) *chain {
	for i := key; ; i++ {
		if c := &x.chains[i&uint32(len(x.chains)-1)]; c.key == key || c.key == 0 {
			return c
		}
	}
}

func (x *answerIndex) link(key uint32, answer int32) {
	if c := x.chain(key); c.key != 0 {
		x.next[c.last], c.last = answer, answer
		return
	}
	*x.chain(key) = chain{key, answer, answer}
	if x.used++; 2*x.used > len(x.chains) {
		old := x.chains
		x.chains = make([]chain, 2*len(old))
		for _, c := range old {
			if c.key != 0 {
				*x.chain(c.key) = c
			}
		}
	}
}

// A cursor is how far a reader has got among the answers that may suit it.
type cursor struct {
	index *answerIndex // nil for all the answers
	key   uint32
	last  int32 // of the key's chain, or noAnswer
	count int32 // of the others
}

// advance returns the next answer, or noAnswer, and the cursor past it.
func (c cursor) advance(t *table) (int32, cursor) {
	x := c.index
	if x == nil {
		if int(c.count) == len(t.answers) {
			return noAnswer, c
		}
		c.count++
		return c.count - 1, c
	}
	next := int32(noAnswer)
	if c.last != noAnswer {
		next = x.next[c.last]
	} else if start := x.chain(c.key); start.key != 0 {
		next = start.first
	}
	if int(c.count) < len(x.unkeyed) && (next == noAnswer || x.unkeyed[c.count] < next) {
		c.count++
		return x.unkeyed[c.count-1], c
	}
	if next != noAnswer {
		c.last = next
	}
	return next, c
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
	indexedBytes  = 32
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
func (m *Machine) key(s shape, w word) (key uint32, ok bool) {
	var todo [maxShapeNodes]word
	var hash uint64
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
			return 1, true // no goal of this shape matches it
		default:
			hash = mix(hash, word(m.hash(w)))
		}
		if n == 0 {
			return max(uint32(hash>>32), 1), true
		}
		n--
		w = todo[n]
	}
}

// candidates returns a cursor over the answers of t that can equal the goal with
// this template.
func (m *Machine) candidates(t *table, goal word) cursor {
	s, useful := m.shapeOf(goal)
	if !useful || t.state == complete && len(t.answers) < minIndexed {
		return cursor{}
	}
	at := slices.IndexFunc(t.indexes, func(x *answerIndex) bool { return x.shape == s })
	if at < 0 {
		if at = len(t.indexes); at == maxIndexes {
			return cursor{}
		}
		x := &answerIndex{shape: s, chains: make([]chain, 4), next: make([]int32, 0, len(t.answers))}
		t.indexes = append(t.indexes, x)
		for i := range t.answers {
			m.index(t, x, int32(i))
		}
	}
	key, _ := m.key(s, goal)
	return cursor{index: t.indexes[at], key: key, last: noAnswer}
}

// index adds an answer to x, and wakes the readers that it may suit.
func (m *Machine) index(t *table, x *answerIndex, number int32) {
	answer := t.answers[number]
	if answer.tag() == tagRecord {
		answer = m.fields(answer)[0]
	}
	x.next = append(x.next, noAnswer)
	m.tableBytes += indexedBytes
	key, ok := m.key(x.shape, answer)
	if ok {
		x.link(key, number)
		if waiting := x.waiting[key]; waiting != nil {
			delete(x.waiting, key)
			m.wakeReaders(waiting)
		}
		return
	}
	if x.unkeyed = append(x.unkeyed, number); len(x.waiting) > 0 {
		for _, key := range slices.Sorted(maps.Keys(x.waiting)) {
			m.wakeReaders(x.waiting[key])
		}
		x.waiting = nil
	}
}
