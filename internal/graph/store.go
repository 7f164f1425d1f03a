package graph

// A Store is what one branch knows and others may not: the bindings of its logical
// variables, and the steps that depended on them. The zero Store is empty, and a
// copy of a Store is independent of it.
type Store struct {
	// Level counts the splits above the branch.
	Level int32

	// The latest entries of the log are not yet in the map. Most branches end before
	// they have many, and so never pay for changing it.
	recent   int32
	log      *entry
	versions *trie
}

// An entry lists what a store holds, so that a Census sees shared parts once.
type entry struct {
	key, value *Node
	next       *entry
	seen       Epoch
}

// Hasher hashes variables, and other nodes that a store holds, by identity.
type Hasher struct{}

// Hash implements immutable.Hasher.
func (Hasher) Hash(n *Node) uint32 { return n.id }

// Equal implements immutable.Hasher.
func (Hasher) Equal(a, b *Node) bool { return a == b }

// A Reading says what finding the current version of some nodes depended on.
type Reading struct {
	// Level is that of the latest split whose outcome was used.
	Level int32
	// FromVariable reports that a value came from a logical variable, so that a
	// wrong type in it is the search's doing and not the programmer's.
	FromVariable bool
}

// Resolve returns the current version of n in this branch. It shortens a long path.
func (s *Store) Resolve(n *Node) *Node {
	if n.id == 0 && n.Kind != Indirection {
		return n
	}
	var r Reading
	return s.Read(n, &r)
}

// Read is Resolve, and adds to r what the answer depended on.
func (s *Store) Read(n *Node, r *Reading) *Node {
	var (
		first, mark *Node
		passed      flags
	)
	hops := 0
	for ; ; hops++ {
		if n.Kind == Indirection && n.A.id == 0 {
			n.Shorten() // halves the path for the next reader
		}
		passed |= n.flags
		next := s.version(n)
		if next != nil {
			r.Level = max(r.Level, next.Level)
			if first == nil {
				first = n
			}
		} else if n.Kind == Indirection {
			next = n.A
		} else {
			break
		}
		if hops&(hops-1) == 0 {
			mark = n
		}
		// One branch's step and another's shared one can close a cycle between them.
		if next == mark {
			r.Level = s.Level
			if passed&wasSet != 0 {
				return &Node{Kind: Phi}
			}
			return &Node{Kind: Bottom}
		}
		n = next
	}
	r.FromVariable = r.FromVariable || passed&fromVariable != 0 || n.Kind == Var
	if first != nil && hops > longestPath {
		s.put(first, &Node{Kind: Indirection, A: n, Level: r.Level, flags: passed & (fromVariable | wasSet)})
	}
	return n
}

const longestPath = 8

func (s *Store) version(n *Node) *Node {
	if n.id == 0 {
		return nil
	}
	for e, i := s.log, s.recent; i > 0; e, i = e.next, i-1 {
		if e.key == n {
			return e.value
		}
	}
	return s.versions.get(n.serial())
}

const mostRecent = 32

func (s *Store) put(n, version *Node) {
	s.log = &entry{key: n, value: version, next: s.log}
	if s.recent++; s.recent == mostRecent {
		s.Index()
	}
}

// Index moves the recent versions into the map. It is done before a store is
// copied, so that the copies need not each do it.
func (s *Store) Index() {
	var recent [mostRecent]*entry
	for e, i := s.log, int32(0); i < s.recent; e, i = e.next, i+1 {
		recent[i] = e
	}
	for ; s.recent > 0; s.recent-- {
		if e := recent[s.recent-1]; e.key != nil {
			s.versions = s.versions.with(e.key.serial(), e.value, s.log)
		}
	}
}

// Hold accounts for a term that the branch keeps elsewhere, as a constraint does.
func (s *Store) Hold(g *Graph, t *Node) {
	g.Allocated += entryBytes + heldBytes
	s.put(nil, t)
}

// Bind records that, from this level on, the variable u is the finished term t.
func (s *Store) Bind(g *Graph, u, t *Node) {
	g.Allocated += nodeBytes + pathBytes
	s.put(u, &Node{Kind: Indirection, A: t, Level: s.Level, flags: fromVariable})
}

// Begin starts a step that rewrites n after reading r.
func (s *Store) Begin(g *Graph, n *Node, r Reading) {
	g.level, g.library, g.newest = n.Level, n.Library, nil
	if r.Level > n.Level {
		g.level = s.Level
	}
}

// Replace ends that step: n becomes result, in place unless it read too much.
func (s *Store) Replace(g *Graph, n, result *Node, r Reading) {
	if result != g.newest {
		target := result
		result = g.node(Indirection, target, nil)
		if n.Types() == SetType {
			result.flags = wasSet
		}
		if target.Name == nil && !target.IsValue() {
			target.Name = n.Name
		}
	}
	if r.FromVariable {
		result.flags |= fromVariable
	}
	result.Name = n.Name
	g.newest = nil
	if r.Level > n.Level {
		g.identify(n)
		g.Allocated += pathBytes
		s.put(n, result)
		return
	}
	result.id, result.era, result.seen = n.id, n.era, n.seen
	*n, *result = *result, Node{}
	g.spare = result
}

// Shorten skips an indirection after n, if n is one. A tail call leaves a chain
// of them, which would otherwise grow for as long as the loop runs.
func (n *Node) Shorten() {
	if n != nil && n.Kind == Indirection && n.A.Kind == Indirection {
		n.flags |= n.A.flags
		n.A = n.A.A
	}
}
