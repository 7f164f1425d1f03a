package graph

// What things take on Go's heap. Those in persistent maps are estimates.
const (
	nodeBytes  = 80
	envBytes   = 80
	trieBytes  = 144
	entryBytes = 32
	heldBytes  = 160 // a constraint, with its share of the map that holds it
	pathBytes  = 800 // the part of a map that a change copies
)

// An Epoch marks what the current Census has counted.
type Epoch uint8

// A Census measures the data that one evaluation can reach. Go's own figures are
// for the whole process, where other evaluations may be running.
type Census struct {
	Bytes int64
	// LookUp lets the census replace each E⟦id⟧ρ that it meets by ρ(id). A parameter
	// that a loop only passes on would otherwise keep every turn's environment, and
	// with those all of a stream.
	LookUp bool

	epoch Epoch
	nodes []*Node
}

// Restart begins a new count.
func (c *Census) Restart() { c.Bytes, c.epoch = 0, c.epoch%2+1 }

// First marks something as counted, and reports whether it was not before.
func (c *Census) First(mark *Epoch) bool {
	first := *mark != c.epoch
	*mark = c.epoch
	return first
}

// Add counts a node, which may be nil, and leaves what it reaches to Trace.
func (c *Census) Add(n *Node) {
	if n != nil && c.First(&n.seen) {
		c.Bytes += nodeBytes
		c.nodes = append(c.nodes, n)
	}
}

// AddStore counts a store.
func (c *Census) AddStore(s *Store) {
	if s.log != nil && s.log.seen != c.epoch {
		c.Bytes += pathBytes // of the constraints
	}
	s.versions.count(c)
	for e := s.log; e != nil && c.First(&e.seen); e = e.next {
		c.Bytes += entryBytes
		if e.key == nil {
			c.Bytes += heldBytes
		}
		c.Add(e.key)
		c.Add(e.value)
	}
}

// Trace follows up to limit nodes, and reports whether the count is complete.
func (c *Census) Trace(limit int) bool {
	for ; len(c.nodes) > 0; limit-- {
		if limit == 0 {
			return false
		}
		n := c.nodes[len(c.nodes)-1]
		c.nodes = c.nodes[:len(c.nodes)-1]
		if c.LookUp {
			n.lookUp()
		}
		if n.Kind == Int && !n.IsSmall() {
			c.Bytes += 96 + 8*n.Words()
		}
		c.Add(n.C)
		c.Add(n.B)
		c.Add(n.A)
		for ρ := n.Env; ρ != nil && c.First(&ρ.seen); ρ = ρ.Parent {
			c.Bytes += envBytes + ρ.tableBytes()
			c.Add(ρ.Value)
			c.Add(ρ.call)
			for _, value := range ρ.Values {
				c.Add(value)
			}
		}
	}
	c.nodes = nil
	return true
}

// lookUp makes n point straight at its value, if it is a name or an indirection.
func (n *Node) lookUp() {
	if value := n.Named(); value != nil {
		for link := value; link != n; link = link.A {
			if link.Kind != Indirection { // so n does not need itself
				n.Kind, n.A, n.Expr, n.Env = Indirection, value, nil, nil
				break
			}
		}
	}
	for n.Kind == Indirection && n.A.Kind == Indirection {
		n.Shorten()
	}
}

func (ρ *Env) tableBytes() int64 {
	if ρ.table == nil {
		return 0
	}
	return min(pathBytes, 32*int64(ρ.table.Len())) + 64*int64(len(ρ.Values))
}
