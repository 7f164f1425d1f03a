package prolog

import (
	"math/big"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"powerful/internal/front/term"
	"powerful/internal/lazy"
)

// standardOperators returns SWI-Prolog's table.
func standardOperators() *term.Operators {
	ops := new(term.Operators)
	for _, row := range []struct {
		priority    int
		kind, names string
	}{
		{1200, "xfx", ":- --> =>"},
		{1200, "fx", ":- ?-"},
		{1150, "fx", "dynamic discontiguous initialization meta_predicate module_transparent multifile " +
			"public table thread_initialization thread_local volatile"},
		{1100, "xfy", "; |"},
		{1050, "xfy", "-> *->"},
		{1000, "xfy", ","},
		{900, "fy", `\+`},
		{800, "xfx", ":="},
		{700, "xfx", `< = =.. =@= \=@= =:= =< == =\= > >= @< @=< @> @>= \= \== as is >:< :<`},
		{600, "xfy", ":"},
		{500, "yfx", `+ - /\ \/`},
		{400, "yfx", "* / // mod rdiv << >> rem div xor"},
		{200, "xfx", "**"},
		{200, "xfy", "^"},
		{200, "fy", `- + \`},
		{1, "fx", "$"},
	} {
		ops.Define(row.priority, row.kind, strings.Fields(row.names)...)
	}
	return ops
}

// fullStop is the mark that ends a clause.
const fullStop = "."

// A dialect is the part of the syntax that directives can change.
type dialect struct {
	operators    *term.Operators
	doubleQuotes string // string, codes, chars or atom
}

func newDialect() *dialect { return &dialect{standardOperators(), "string"} }

func (d *dialect) syntax() term.Syntax {
	return term.Syntax{Skip: (*term.Scanner).SkipLayout, Scan: d.scan, Operators: d.operators}
}

func startsVariable(c rune) bool { return c == '_' || unicode.IsUpper(c) || unicode.IsTitle(c) }

func (d *dialect) scan(s *term.Scanner) term.Token {
	t, pos := term.Token{Class: term.Word}, s.At(s.Offset)
	switch c := s.Rune(); {
	case term.IsDigit(c):
		return number(s)
	case startsVariable(c):
		t = term.Token{Class: term.Operand, Kind: term.Var, Text: s.While(term.IsNamePart)}
	case unicode.IsLetter(c):
		t.Text = s.While(term.IsNamePart)
	case c == '\'':
		t = term.Token{Class: term.Operand, Text: s.Quotation()}
	case c == '"', c == '`':
		text := s.Quotation()
		switch {
		case c == '`' || d.doubleQuotes == "codes":
			return term.Token{Class: term.Operand, Term: term.List(pos, characters(pos, text, term.Int), nil)}
		case d.doubleQuotes == "chars":
			return term.Token{Class: term.Operand, Term: term.List(pos, characters(pos, text, term.Atom), nil)}
		case d.doubleQuotes == "atom":
			return term.Token{Class: term.Operand, Text: text}
		}
		return term.Token{Class: term.Operand, Kind: term.String, Text: text}
	case strings.HasPrefix(s.Rest(), "{}("):
		t.Text = s.Take("{}")
	case strings.ContainsRune("()[]{},|", c):
		return term.Token{Class: term.Mark, Text: s.Advance()}
	case c == '!', c == ';':
		t.Text = s.Advance()
	case term.IsSymbol(c):
		t.Text = s.While(term.IsSymbol)
		if t.Text == "./*" || strings.HasPrefix(t.Text, "./**") {
			s.Offset = pos.Offset + len(fullStop)
			return term.Token{Class: term.Mark, Text: fullStop}
		}
		if next := s.Rune(); t.Text == fullStop && (next < 0 || next == '%' || unicode.IsSpace(next)) {
			t.Class = term.Mark
		}
	default:
		s.Unexpected()
	}
	if t.Call = s.Rune() == '('; t.Call && strings.HasPrefix(s.Rest(), "()") {
		term.Fail(pos, "a compound term needs at least one argument", "leave out the ()")
	}
	return t
}

var (
	floating = lazy.Regexp(`^\d+(\.\d+([eE][-+]?\d+|Inf|NaN)?|[eE][-+]?\d+)`)
	grouped  = lazy.Regexp(`^\d+(_\d+)+`)
)

func number(s *term.Scanner) term.Token {
	start := s.Offset
	if s.Take("0'") != "" {
		return term.Decimal(strconv.Itoa(int(characterCode(s))))
	}
	digits := s.While(term.IsDigit)
	end, radix := s.Offset, 0
	switch c := s.Rune(); {
	case c == '\'':
		radix, _ = strconv.Atoi(digits)
	case digits == "0" && strings.ContainsRune("box", c):
		radix = map[rune]int{'b': 2, 'o': 8, 'x': 16}[c]
	case strings.ContainsRune(".eE_", c):
		if text := floating().FindString(s.File.Text[start:]); text != "" {
			s.Offset = start + len(text)
			return term.Token{Class: term.Operand, Kind: term.Float, Text: text}
		}
		if text := grouped().FindString(s.File.Text[start:]); text != "" {
			s.Offset = start + len(text)
			return term.Decimal(strings.ReplaceAll(text, "_", ""))
		}
	}
	if 2 <= radix && radix <= 36 {
		s.Advance()
		if n, ok := new(big.Int).SetString(s.While(func(c rune) bool { return term.DigitValue(c) < radix }), radix); ok {
			return term.Decimal(n.String())
		}
		s.Offset = end
	}
	return term.Decimal(digits)
}

// characterCode scans what follows 0'.
func characterCode(s *term.Scanner) rune {
	pos, text := s.At(s.Offset), ""
	switch {
	case s.Take("''", "'") != "":
		text = "'"
	case s.Rune() == '\\':
		text = s.Escape()
	default:
		text = s.Advance()
	}
	if text == "" {
		term.Fail(pos, "expected a character after 0'", "")
	}
	c, _ := utf8.DecodeRuneInString(text)
	return c
}

// quote spells an atom so that it reads back.
func quote(t *term.Term) string {
	first, _ := utf8.DecodeRuneInString(t.Name)
	switch name := t.Name; {
	case name == "", name == fullStop, strings.HasPrefix(name, "/*"):
	case name == "!", name == ";", name == "{}",
		unicode.IsLetter(first) && !startsVariable(first) && strings.TrimFunc(name, term.IsNamePart) == "",
		strings.TrimFunc(name, term.IsSymbol) == "":
		return name
	}
	return term.Quoted(t.Name, '\'')
}

// indicator spells a predicate as name/arity.
func indicator(f term.Functor) string {
	return quote(&term.Term{Name: f.Name}) + "/" + strconv.Itoa(f.Arity)
}
