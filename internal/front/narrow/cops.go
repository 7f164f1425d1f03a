package narrow

import (
	"cmp"
	_ "embed"
	"strings"
	"sync"
	"unicode"

	"powerful/internal/front/answer"
	"powerful/internal/front/emit"
	"powerful/internal/front/term"
	"powerful/internal/lazy"
	"powerful/internal/source"
)

//go:embed lcnc.pf
var lcncCode string

// The readings of LCNC_d.
const (
	Printed = "printed" // with the side conditions of §2.1
	Figure  = "figure"  // as its example has it: a defined symbol may be decomposed, or bound by [v]
)

// LCNC translates a file in the COPS format. It calls term.Fail on an error.
func LCNC(request answer.Request) answer.Translation {
	c := &cops{variables: map[string]bool{}, warn: request.Warn}
	c.notation = answer.Notation{Encoding: emit.Prefix, Writer: term.Writer{Operators: new(term.Operators)}}
	c.read(request.File)
	if request.Goal != nil {
		c.readGoal(request.Goal)
	}
	defined, _ := c.defined()
	calls := func(terms ...*term.Term) *term.Term {
		for t := range term.Subterms(terms...) {
			if t.Kind != term.Var && defined[t.Name] != nil {
				return t
			}
		}
		return nil
	}
	figure := request.Strategy == Figure
	for i, r := range c.rules {
		// As printed, the calculus can never match a defined symbol in a pattern.
		figure = figure || request.Strategy == "" && calls(r.left.Args...) != nil
		for _, e := range r.conditions {
			if t := calls(e.Args[1]); t != nil && c.oriented {
				c.oriented = false
				c.warn(t.Pos, "LCNC_d rewrites both sides of a condition, although the file says ORIENTED", "")
			}
		}
		c.rules[i] = linear(r)
	}
	return c.translate(lcncCode, "figure?", figure, func(equations string) string { return "(CONDITION " + equations + ")" })
}

// linear returns r with a condition in place of each repeat of a variable on its
// left. Parameter passing never rewrites its right side, so it cannot compare two arguments.
func linear(r rule) rule {
	seen := map[string]bool{}
	var same []*term.Term
	for t := range term.Subterms(r.left) {
		if t.Kind == term.Var && seen[t.Name] {
			first := *t
			*t = *term.Fresh(t.Pos, t.Name, len(same)+1)
			same = append(same, term.New(t.Pos, "==", &first, t))
		} else if t.Kind == term.Var {
			seen[t.Name] = true
		}
	}
	r.conditions = append(same, r.conditions...)
	return r
}

type cops struct {
	system
	*term.Reader
	variables map[string]bool
	oriented  bool
	warn      func(pos source.Pos, message, hint string)
}

func (c *cops) open(file *source.File) {
	c.Reader = term.NewReader(file, term.Syntax{
		Skip:      func(s *term.Scanner) { s.While(unicode.IsSpace) },
		Scan:      scanCOPS,
		Operators: c.notation.Writer.Operators,
	})
}

// synonyms gives the usual spelling of marks that have another.
var synonyms = sync.OnceValue(func() map[string]string {
	return map[string]string{"→": "->", "≈": "==", "←": "<-", ":-": "<-", "?-": "<-"}
})

func copsMark(s *term.Scanner) string { return s.Take("(", ")", ",", "|", "->", "==", "→", "≈") }

func scanCOPS(s *term.Scanner) term.Token {
	if mark := copsMark(s); mark != "" {
		return term.Token{Class: term.Mark, Text: cmp.Or(synonyms()[mark], mark)}
	}
	start := s.Offset
	for ; s.Rest() != "" && !unicode.IsSpace(s.Rune()); s.Advance() {
		if ahead := *s; copsMark(&ahead) != "" {
			break
		}
		if c := s.Rune(); c == '"' || c == '\\' || !unicode.IsPrint(c) {
			s.Unexpected()
		}
	}
	return term.Token{Class: term.Operand, Text: s.File.Text[start:s.Offset], Call: s.Sees("(")}
}

func (c *cops) expect(mark, hint string) {
	if !c.Accept(mark) {
		c.Expected("“"+mark+"”", hint)
	}
}

func (c *cops) read(file *source.File) {
	const shape = "a file is made of sections, such as (VAR x y) (RULES f(x) -> g(x, y) | x == y)"
	classified := 0
	classifyRules := func() {
		for _, r := range c.rules[classified:] {
			if c.classify(r.terms()); r.left.Kind == term.Var {
				term.Fail(r.left.Pos, "the left side of a rule cannot be a variable", "")
			}
		}
		classified = len(c.rules)
	}
	for c.open(file); !c.Done(); {
		open := c.Pos()
		c.expect("(", shape)
		pos := c.Pos()
		switch name := c.Next().Text; name {
		case "VAR":
			// A first VAR may follow its rules, but a second is only for the goal after it.
			if len(c.variables) > 0 {
				classifyRules()
			}
			c.declare()
		case "RULES":
			for !c.Has(")") && !c.Done() {
				c.rule()
			}
		case "CONDITION", "GOAL":
			c.goals = append(c.goals, c.equations())
		case "CONDITIONTYPE":
			kind := c.Peek().Text
			if kind != "ORIENTED" && kind != "JOIN" && kind != "SEMI-EQUATIONAL" {
				c.Expected("ORIENTED, JOIN or SEMI-EQUATIONAL", "")
			}
			c.oriented = c.Next().Text == "ORIENTED"
		case "COMMENT", "SIG", "PROBLEM":
			c.skip()
		case "THEORY", "EQUATIONS", "REPLACEMENT-MAP", "FUN":
			term.Fail(pos, "the section "+name+" is not supported: LCNC_d is for first-order conditional rules alone", "")
		case "format":
			term.Fail(pos, "this is the ARI format, and only the COPS format is read", shape)
		default:
			if name == "" || name != strings.ToUpper(name) || strings.ContainsAny(name, "()") {
				term.Fail(pos, "expected the name of a section", shape)
			}
			c.warn(pos, "the section "+name+" is ignored", "")
			c.skip()
		}
		if c.Done() {
			term.Fail(open, "this “(” is never closed", "")
		}
		c.expect(")", "")
	}
	classifyRules()
	for _, g := range c.goals {
		c.classify(sides(g))
	}
}

// skip passes over free text, up to the bracket that closes its section.
func (c *cops) skip() {
	for depth := 0; c.Rest() != "" && (depth > 0 || c.Rune() != ')'); {
		switch c.Advance() {
		case "(":
			depth++
		case ")":
			depth--
		}
	}
}

func (c *cops) declare() {
	for c.Peek().Class == term.Operand {
		c.variables[c.Next().Text] = true
	}
}

func (c *cops) rule() {
	r := rule{left: c.Term(0)}
	c.expect("->", "a rule is left -> right, or left -> right | s == t, …")
	if r.right = c.Term(0); c.Accept("|") {
		r.conditions = c.equations()
	}
	c.rules = append(c.rules, r)
}

func (c *cops) equations() []*term.Term {
	var all []*term.Term
	for more := true; more; more = c.Accept(",") {
		left, pos := c.Term(0), c.Pos()
		c.expect("==", "an equation is s == t")
		all = append(all, term.New(pos, "==", left, c.Term(0)))
	}
	return all
}

// classify marks the declared names as variables, and reads a() as a.
func (c *cops) classify(terms []*term.Term) {
	for t := range term.Subterms(terms...) {
		switch {
		case c.variables[t.Name] && t.Kind == term.Compound:
			term.Fail(t.Pos, "the variable "+t.Name+" cannot take arguments", "")
		case c.variables[t.Name]:
			t.Kind = term.Var
		case len(t.Args) == 0:
			t.Kind = term.Atom
		}
	}
}

// usualVariable matches the names that mathematics gives to unknowns.
var usualVariable = lazy.Regexp(`^([u-z]s?|[U-Z])[0-9']*$`)

// readGoal replaces the goals by that of a text, which may start with (VAR names).
func (c *cops) readGoal(file *source.File) {
	known := c.signature()
	if c.open(file); c.Accept("(") {
		if c.Peek().Text != "VAR" {
			c.Expected("VAR", "a goal is s == t, …, after (VAR names) if it has variables of its own")
		}
		c.Next()
		c.declare()
		c.expect(")", "")
	}
	goal := c.equations()
	if !c.Done() {
		c.Expected("“,” or the end of the goal", "")
	}
	for t := range term.Subterms(sides(goal)...) {
		switch {
		case known[t.Name] != nil || c.variables[t.Name]:
		case t.Kind == term.Atom && usualVariable().MatchString(t.Name):
			c.variables[t.Name] = true
		case t.Kind == term.Atom && unicode.IsLower(rune(t.Name[0])):
			known[t.Name] = t
			c.warn(t.Pos, t.Name+" is not in the rules, and is read as a new constant", "to make it a variable, start the goal with (VAR "+t.Name+")")
		}
	}
	c.classify(sides(goal))
	c.goals = [][]*term.Term{goal}
}
