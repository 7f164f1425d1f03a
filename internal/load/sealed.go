package load

// A Sealed is a goal with nothing to show. The embedding API's Goal is defined as one,
// so that the REPL, which loads its own way, can convert to it, and users cannot.
type Sealed struct{ goal Goal }

// Seal hides g's fields.
func (g Goal) Seal() Sealed { return Sealed{g} }

// Open returns the goal.
func (s Sealed) Open() Goal { return s.goal }
