package syntax

import (
	"fmt"
	"strings"
	"sync"

	"powerful/internal/source"
)

// Hints that several mistakes share.
const (
	lambdaForm      = `a function is written λx. e, or \x. e`
	definitionForm  = "a definition is written `x be 1` or `f(x) be x + 1`"
	letrecForm      = "local definitions are written `letrec x be 1 in x + 1`"
	enumerationForm = "enumerate in a set, with ∈ or in: {f(x) : x ∈ S}"
	ifForm          = "a conditional is written `if a then b elseif c then d else e fi`"
	matchForm       = "match with equations: `f([]) be 0`, then `f([x | xs]) be 1`"
	commentForm     = "a comment starts with --"
	notEqualForm    = "inequality is ≠, or /="
	unionForm       = `write s ∪ t, or s \/ t`
	emptyListForm   = "the empty list is []"
	patternForms    = "a pattern is a name, _, a symbol, an integer, a boolean, or a list or cons of patterns"
	textForm        = `write a symbol as 'apple, or as "any text"`
)

// foreignSigns holds signs of other languages. None can be part of a valid program.
var foreignSigns = sync.OnceValue(func() map[string]string {
	return map[string]string{
		"==": "equality is =", "!=": notEqualForm, "<>": notEqualForm, `\=`: notEqualForm, "=/=": notEqualForm,
		"=<": "write ≤, or <=", "->": lambdaForm, "=>": lambdaForm, "→": lambdaForm, "↦": lambdaForm,
		"&&": "write and", "&": "write and", "∧": "write and", `/\`: "write and, or intersection(s, t) for sets",
		"||": "write or", "∨": "write or", "!": "write not(a)", "¬": "write not(a)",
		"++": "join lists with append(xs, ys)", "::": "a list with head x and tail xs is [x | xs]",
		":=": definitionForm, "←": enumerationForm, "∩": "write intersection(s, t)",
		"∉":  "a set can be asked only what it has, not what it lacks",
		"//": commentForm + ", and / divides integers", "/*": commentForm, "#": commentForm,
		";":  "separate definitions with a new line or a comma",
		"**": "there is no power operator", "^": "there is no power operator", "×": "write *", "÷": "write /",
		"–": "this is a dash: write - to subtract, or -- for a comment",
		"—": "this is a dash: write - to subtract, or -- for a comment",
		"∗": "write *", "∣": "write |", "⩽": "write ≤, or <=", "⩾": "write ≥, or >=", // as a PDF has them
		"`": textForm, "´": textForm, "∊": "write ∈, or in", "⋃": `write ∪, or \/`,
	}
})

// foreignWords holds words of other languages. Each is an ordinary name here, so
// its hint is given only beside an error.
var foreignWords = sync.OnceValue(func() map[string]string {
	return map[string]string{
		"let": letrecForm, "where": letrecForm, "def": definitionForm, "define": definitionForm,
		"lambda": lambdaForm, "fun": lambdaForm, "fn": lambdaForm, "function": lambdaForm,
		"elif": "write elseif", "elsif": "write elseif", "end": ifForm, "endif": ifForm,
		"case": matchForm, "match": matchForm, "mod": "the remainder is a % b", "div": "the quotient is a / b",
		"for": "a set is written {f(x) : x ∈ S, condition}", "union": unionForm,
	}
})

// foreignNames holds what other languages call things that PowerFuL has too.
var foreignNames = sync.OnceValue(func() map[string]string {
	return map[string]string{
		"True": "write TRUE", "False": "write FALSE", "nil": emptyListForm, "null": emptyListForm,
		"head": "the head of a list is car(xs)", "tail": "the tail of a list is cdr(xs)",
		"undefined": "write ⊥, or bottom", "ϕ": "the empty set is φ, or {}", "Φ": "the empty set is φ, or {}",
	}
})

// unexpected fails at the current token. What the tokens nearby suggest comes
// before the hint given.
func (p *parser) unexpected(wanted, hint string) {
	if habit := p.habit(); habit != "" {
		hint = habit
	}
	p.unexpectedBecause(wanted, hint)
}

func (p *parser) unexpectedBecause(wanted, hint string) {
	panic(&source.Diagnostic{
		Pos:        p.pos(p.tok.offset),
		Message:    fmt.Sprintf("expected %s, but found %s", wanted, p.tok),
		Hint:       hint,
		Incomplete: p.tok.kind == tEnd,
	})
}

// habit recognises, in the last two tokens, the notation of another language.
func (p *parser) habit() string {
	rest := p.file.Text[p.tok.offset:]
	switch p.tok.kind {
	case tDot:
		if p.prev.kind == tInt && len(rest) > 1 && isDigit(rune(rest[1])) {
			return "numbers are integers: there are no fractions"
		}
		return "a full stop belongs only after the parameters of a λ"
	case tColon:
		if strings.HasPrefix(rest, ":-") {
			return "a Horn clause is written as a set, {head : X ∈ terms, goal ∈ relation}; Prolog goes in a .pl file"
		}
	case tMember:
		return "∈ belongs among the qualifiers of a set: {x : x ∈ S}"
	case tImport:
		return "imports come first in a file"
	case tBe:
		if _, keyword := words[p.prev.text]; keyword && p.prev.kind != tBe {
			return p.prev.text + " is a keyword, and cannot be defined"
		}
		if p.prev.kind == tName || p.prev.kind == tRParen {
			return "a definition cannot start here: is the one before it unfinished, or does it follow the program's expression?"
		}
	case tBottom:
		if p.prev.kind == tInt && p.tok.text != "⊥" && p.tok.text != "bottom" {
			return "a range has two dots: [1..9]"
		}
	case tName:
		if hint, ok := foreignWords()[p.tok.text]; ok {
			return hint
		}
		if p.tok.text == "U" && !strings.HasPrefix(rest, "U(") {
			return unionForm
		}
	}
	if p.prev.kind == tText && p.prev.end() == p.tok.offset && p.tok.kind.startsOperand() {
		return `inside quoted text, write a double quote as \", and typographic ones as \u{201c} and \u{201d}`
	}
	if p.prev.kind == tSymbol && p.tok.kind == tName && strings.HasPrefix(rest[len(p.tok.text):], "'") {
		return textForm
	}
	return juxtaposition(p.prev, p.tok)
}

// juxtaposition returns a hint if a name is followed on its line by an operand.
func juxtaposition(first, second token) string {
	if first.kind != tName || second.startsLine || !second.kind.startsOperand() {
		return ""
	}
	if hint, ok := foreignWords()[first.text]; ok {
		return hint
	}
	if hint, ok := foreignWords()[second.text]; ok {
		return hint
	}
	argument := "..."
	if k := second.kind; k == tName || k == tSymbol || k == tText || k == tInt {
		argument = brief(second.text)
	}
	if second.kind == tLBracket && first.end() == second.offset {
		return fmt.Sprintf("an item of a list is nth(i, %s)", brief(first.text))
	}
	return fmt.Sprintf("a call needs parentheses, %s(%s), and items need commas between them", brief(first.text), argument)
}

// unclosed is the hint for a missing token of kind k, in the construct that starts at open.
func (p *parser) unclosed(k kind, open at) string {
	line, column := p.pos(open.start()).LineColumn()
	switch {
	case k == tThen || k == tElse:
		return ifForm
	case k == tFi:
		return fmt.Sprintf("the if at %d:%d needs a fi to close it", line, column)
	case p.tok.kind == tDots:
		return "a range has one start and counts up by one: [1..9], [1..], {1..9} or {1..}"
	case p.tok.kind == tColon && k == tRBracket:
		return "a list with head x and tail xs is [x | xs]; only sets have qualifiers"
	case p.tok.kind == tIn && k != tRBrace:
		return "in, as ∈, belongs among the qualifiers of a set: {x : x in S}"
	case p.tok.kind.startsOperand() && !p.tok.startsLine:
		return "is a comma or an operator missing?"
	}
	return fmt.Sprintf("the %c at %d:%d is still open", p.file.Text[open], line, column)
}

func (p *parser) missingOperand() string {
	_, keyword := words[p.tok.text]
	switch {
	case p.prev.kind == tLParen && p.tok.kind == tRParen:
		return "parentheses cannot be empty: every function takes an argument"
	case p.prev.kind == tComma && p.tok.kind != tEnd && !keyword:
		return "remove the comma before it"
	case strings.HasPrefix(p.file.Text[p.tok.offset:], "<function"):
		return "a printed function cannot be read back: write its name"
	case p.tok.kind == tModulo && p.tok.startsLine:
		return commentForm
	case keyword && !p.tok.startsLine:
		return fmt.Sprintf("%s is a keyword; the symbol is '%[1]s", p.tok.text)
	}
	return ""
}

// afterBody is the hint for text that follows the program's expression.
func (p *parser) afterBody(body node) string {
	switch {
	case p.tok.kind == tRParen || p.tok.kind == tRBracket || p.tok.kind == tRBrace || p.tok.kind == tFi:
		return "nothing is open for it to close"
	case p.tok.kind == tIn:
		return letrecForm + "; membership belongs in a set, {x : x in S}"
	case definedWithEqual(body) != nil:
		return definitionForm
	case p.tok.kind.startsOperand() && p.tok.startsLine:
		return "a program has one expression, after all its definitions; for several values, write a list"
	}
	return ""
}

// definedWithEqual returns f if e looks like "f = ..." or "f(x) = ...".
func definedWithEqual(e node) *name {
	c, ok := e.(*chain)
	if !ok || c.links[0].op != tEqual {
		return nil
	}
	left := c.first
	if c, ok := left.(*call); ok {
		left = c.fn
	}
	n, _ := left.(*name)
	return n
}

// missingBe fails in a letrec whose next definition seemed to start at first, after before.
func (p *parser) missingBe(before, first token) {
	if hint := juxtaposition(before, first); hint != "" {
		fail(p.pos(first.offset), fmt.Sprintf("expected `in` or another definition, but found %s", first), hint)
	}
	if p.tok.kind == tEqual {
		p.unexpected("`be`", definitionForm)
	}
	p.unexpected("`be`", letrecForm)
}
