// Package narrow runs conditional rewrite systems by two calculi, LCNC_d and AMLOG.
//
// Both unify function symbols as they stand, which PowerFuL's = never does: it
// compares values. So neither is compiled. Each calculus is a PowerFuL program, in
// lcnc.pf and amlog.pf over the shared terms.pf, and the translation of a file is that
// program followed by the file's rules and goals as data.
//
// The readers are cops.go, for the Confluence Competition's format, and amlog.go.
package narrow

import (
	_ "embed"
	"fmt"
	"strings"

	"powerful/internal/front/answer"
	"powerful/internal/front/emit"
	"powerful/internal/front/term"
)

//go:embed terms.pf
var termsCode string

// A rule is left → right ⇐ conditions.
type rule struct {
	left, right *term.Term
	conditions  []*term.Term
}

// A system is a file's rules and goals. Conditions and goals are lists of equations.
type system struct {
	rules    []rule
	goals    [][]*term.Term
	notation answer.Notation
}

func (r rule) terms() []*term.Term {
	return append([]*term.Term{r.left, r.right}, sides(r.conditions)...)
}

func sides(equations []*term.Term) []*term.Term {
	var terms []*term.Term
	for _, e := range equations {
		terms = append(terms, e.Args...)
	}
	return terms
}

// signature returns an occurrence of each function symbol. It fails if one has two arities.
func (s *system) signature() map[string]*term.Term {
	first := map[string]*term.Term{}
	check := func(terms []*term.Term) {
		for t := range term.Subterms(terms...) {
			switch seen := first[t.Name]; {
			case t.Kind == term.Var:
			case seen == nil:
				first[t.Name] = t
			case len(seen.Args) != len(t.Args):
				term.Fail(t.Pos, fmt.Sprintf("%s has %s here, but %d at %s", t.Name, arguments(len(t.Args)), len(seen.Args), seen.Pos), "")
			}
		}
	}
	for _, r := range s.rules {
		check(r.terms())
	}
	for _, g := range s.goals {
		check(sides(g))
	}
	return first
}

func arguments(n int) string {
	if n == 1 {
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", n)
}

// defined returns the rules for each symbol that has any, and those symbols in order.
func (s *system) defined() (rules map[string][]rule, order []string) {
	rules = map[string][]rule{}
	for _, r := range s.rules {
		if rules[r.left.Name] == nil {
			order = append(order, r.left.Name)
		}
		rules[r.left.Name] = append(rules[r.left.Name], r)
	}
	return rules, order
}

// translate returns a calculus, with its one setting, applied to the system.
func (s *system) translate(calculus, setting string, on bool, goalText func(equations string) string) answer.Translation {
	s.signature()
	parts := []emit.Code{
		emit.Text(calculus + "\n" + termsCode + "\n-- The program\n\n"),
		emit.Text(setting + " be " + strings.ToUpper(fmt.Sprint(on)) + "\n\n"),
	}
	rules, order := s.defined()
	for _, f := range order {
		var codes []emit.Code
		for _, r := range rules[f] {
			scope := variables("v($)", r.terms())
			both := emit.Join(emit.Prefix.Terms(scope, r.terms()[:2]), ", ")
			codes = append(codes, emit.Fill("λv. $", scope.Letrec(emit.List(both, equations(scope, r.conditions)))).At(r.left.Pos))
		}
		parts = append(parts, emit.Fill("rules($) be [\n  $]\n", emit.Symbol(f), emit.Join(codes, ",\n  ")))
	}
	result := answer.Translation{Definitions: emit.Cat(append(parts, emit.Text("rules(_) be []\n"))...)}
	for _, g := range s.goals {
		scope, shown := variables("variable(0, $)", g), s.notation.Shown(g...)
		call := emit.Fill("solve($, $)", equations(scope, g), emit.List(emit.Prefix.Terms(scope, shown)...))
		result.Goals = append(result.Goals, &answer.Goal{
			Notation: s.notation,
			Text:     goalText(strings.Join(s.notation.Equations(g), ", ")),
			Shown:    shown,
			Set:      scope.Letrec(call).At(g[0].Pos),
		})
	}
	return result
}

// variables returns a scope in which each variable of the terms is the template around its name.
func variables(template string, terms []*term.Term) *emit.Scope {
	scope := new(emit.Scope)
	for _, v := range term.Variables(terms...) {
		scope.Bind(v, emit.Fill(template, emit.Symbol(v.Name)))
	}
	return scope
}

func equations(scope *emit.Scope, all []*term.Term) emit.Code {
	var codes []emit.Code
	for _, e := range all {
		codes = append(codes, emit.List(emit.Prefix.Terms(scope, e.Args)...))
	}
	return emit.List(codes...)
}
