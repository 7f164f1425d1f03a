package prolog

import (
	"powerful/internal/front/term"
)

// A class is a set of places that unification may connect, with the shapes of all
// the terms that may stand in them (Steensgaard's analysis). It tells three things:
// which predicates a call/N can reach, which variables in arithmetic can hold an
// expression, and whether a list can ever meet another compound term.
type class struct {
	parent *class
	shapes []*shape
	byKey  map[shapeKey]*shape // those with arguments; a constant may repeat in shapes
	sites  []*site
}

// A shape is a functor that occurs in a class, with the classes of its arguments.
type shape struct {
	example *term.Term
	args    []*class
}

type shapeKey struct {
	kind term.Kind
	term.Functor
}

func keyOf(t *term.Term) shapeKey { return shapeKey{t.Kind, t.Functor()} }

// A site is a use of call/N or phrase/3 on the closures in a class.
type site struct {
	dispatcher *predicate
	params     []*class
	done       map[shapeKey]bool
}

// flows holds all the classes of a program.
type flows struct {
	classes []*class
	changed []*class // those with a site that may not have seen every shape
}

func (f *flows) fresh(n int) []*class {
	for range n {
		f.classes = append(f.classes, new(class))
	}
	return f.classes[len(f.classes)-n : len(f.classes) : len(f.classes)]
}

func (c *class) root() *class {
	for c.parent != nil {
		if c.parent.parent != nil {
			c.parent = c.parent.parent
		}
		c = c.parent
	}
	return c
}

func (f *flows) touch(c *class) {
	if len(c.sites) > 0 {
		f.changed = append(f.changed, c)
	}
}

func (f *flows) addShape(c *class, s *shape) {
	if len(s.args) > 0 {
		if c.byKey == nil {
			c.byKey = map[shapeKey]*shape{}
		}
		c.byKey[keyOf(s.example)] = s
	}
	c.shapes = append(c.shapes, s)
	f.touch(c)
}

// union makes two classes one, and with them the arguments of the shapes that they share.
func (f *flows) union(a, b *class) {
	for todo := []*class{a, b}; len(todo) > 0; {
		a, b := todo[len(todo)-2].root(), todo[len(todo)-1].root()
		todo = todo[:len(todo)-2]
		if a == b {
			continue
		}
		if len(a.shapes)+len(a.sites) < len(b.shapes)+len(b.sites) {
			a, b = b, a
		}
		for _, s := range b.shapes {
			same := a.byKey[keyOf(s.example)]
			if same == nil {
				f.addShape(a, s)
				continue
			}
			for i := range s.args {
				todo = append(todo, same.args[i], s.args[i])
			}
		}
		if len(b.sites) > 0 {
			a.sites = append(a.sites, b.sites...)
			f.touch(a)
		}
		*b = class{parent: a}
	}
}

// place records that t may stand in a class. The clause's variables are in vars.
func (f *flows) place(t *term.Term, c *class, vars map[string]*class) {
	type task struct {
		t *term.Term
		c *class
	}
	for todo := []task{{t, c}}; len(todo) > 0; {
		t, c := todo[len(todo)-1].t, todo[len(todo)-1].c.root()
		todo = todo[:len(todo)-1]
		switch {
		case t.Kind == term.Int:
		case t.Kind == term.Var && vars[t.Name] == nil:
			vars[t.Name] = c
		case t.Kind == term.Var:
			f.union(vars[t.Name], c)
		default:
			s := c.byKey[keyOf(t)]
			if s == nil {
				s = &shape{example: t, args: f.fresh(len(t.Args))}
				if t.Is(term.Cons, 2) {
					s.args = []*class{s.args[0], c} // a list and its tails are one class, however long it is
				}
				f.addShape(c, s)
			}
			for i := len(t.Args) - 1; i >= 0; i-- {
				todo = append(todo, task{t.Args[i], s.args[i]})
			}
		}
	}
}

// unseen calls visit for each closure that has come to a site since the last call.
func (f *flows) unseen(visit func(*site, *term.Term)) {
	changed, seen := f.changed, map[*class]bool{}
	f.changed = nil
	for _, c := range changed {
		if c = c.root(); seen[c] {
			continue
		}
		seen[c] = true
		// Sites of one dispatcher in one class act as one, so that there are finitely many.
		sites, first := c.sites, map[*predicate]*site{}
		c.sites = nil
		for _, s := range sites {
			if first[s.dispatcher] == nil {
				first[s.dispatcher] = s
				c.sites = append(c.sites, s)
			}
		}
		kept, shapes := c.sites, c.shapes
		for _, s := range sites {
			f.unionAll(first[s.dispatcher].params, s.params)
		}
		for _, s := range kept {
			for _, shape := range shapes {
				if key := keyOf(shape.example); !s.done[key] {
					s.done[key] = true
					visit(s, shape.example)
				}
			}
		}
	}
}

func (f *flows) unionAll(as, bs []*class) {
	for i := range as {
		f.union(as[i], bs[i])
	}
}

// compounds reports whether there is any compound term that is not a list, and
// whether one can be unified with a list.
func (f *flows) compounds() (exist, meetLists bool) {
	for _, c := range f.classes {
		var list, other bool
		for _, s := range c.shapes {
			list = list || s.example.Is(term.Cons, 2)
			other = other || s.example.Kind == term.Compound && !s.example.Is(term.Cons, 2)
		}
		exist, meetLists = exist || other, meetLists || other && list
	}
	return exist, meetLists
}
