package semantics

import "slices"

// A deque is a ring whose size is a power of two. The zero deque is empty.
type deque[T any] struct {
	ring        []T
	first, size int
}

func (d *deque[T]) len() int { return d.size }

func (d *deque[T]) slot(i int) *T { return &d.ring[(d.first+i)&(len(d.ring)-1)] }

func (d *deque[T]) at(i int) T { return *d.slot(i) }

func (d *deque[T]) grow() {
	if d.size == len(d.ring) {
		ring := make([]T, max(1, 2*d.size))
		n := copy(ring, d.ring[d.first:])
		copy(ring[n:], d.ring[:d.first])
		d.ring, d.first = ring, 0
	}
	d.size++
}

func (d *deque[T]) pushBack(x T) {
	d.grow()
	*d.slot(d.size - 1) = x
}

func (d *deque[T]) pushFront(x T) {
	d.grow()
	d.first = (d.first - 1) & (len(d.ring) - 1)
	*d.slot(0) = x
}

func (d *deque[T]) popFront() T {
	var none T
	x := d.at(0)
	*d.slot(0) = none
	d.first, d.size = (d.first+1)&(len(d.ring)-1), d.size-1
	return x
}

func (d *deque[T]) clone() deque[T] { return deque[T]{slices.Clone(d.ring), d.first, d.size} }

// enqueue is where the leftmost rule differs from the others: what is left of the
// work in hand goes before all other work, instead of waiting for its turn.
func enqueue[T any](d *deque[T], rule ComputationRule, items ...T) {
	if rule == Leftmost {
		for _, x := range slices.Backward(items) {
			d.pushFront(x)
		}
		return
	}
	for _, x := range items {
		d.pushBack(x)
	}
}
