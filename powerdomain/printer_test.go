package powerdomain

import (
	"encoding/json"
	"strings"
	"testing"
)

// show prints the members through a filter, as a run would, and then the rest.
func show(t *testing.T, p Printer, members []Member, rest Value) string {
	var out strings.Builder
	var f Filter
	p.Out = &out
	for _, m := range members {
		if m, fresh := f.Add(m); fresh {
			if err := p.Member(m); err != nil {
				t.Fatal(err)
			}
		}
	}
	if err := p.End(f.Rest(rest), "steps"); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestFormats(t *testing.T) {
	x := &Var{}
	found := []Member{one(bot), one(list(b, bot)), one(list(b, a)), one(list(bot, a)), family(list(x), vars(x), a, x), one(list(b)), one(list(a)), one(list(b, a))}
	rest := &Set{Members: []Member{one(cons(b, dots)), one(cons(num(1), cons(dots, dots))), one(dots)}, Unfinished: true}
	for _, c := range []struct {
		name    string
		printer Printer
		members []Member
		rest    Value
		want    string
	}{
		{"stream", Printer{}, found, rest, "  {['b, ⊥]}\n∪ {['b, 'a]}\n∪ {[X1] : X1 ∈ terms, X1 ≠ 'a}\n∪ {['a]}\n∪ {[1, … | …]}\n∪ …\n"},
		{"value", Printer{Format: OneLine}, found, rest, "{[1, … | …], ['a], ['b, 'a]} ∪ {[X1] : X1 ∈ terms, X1 ≠ 'a} ∪ …\n"},
		{"ascii", Printer{ASCII: true}, []Member{one(list(Symbol("größe"), bot, Func{"é"})), found[4]}, &Set{Unfinished: true},
			`  {["gr\u{f6}\u{df}e", bottom, <function \u{e9}>]}` + "\n" + `\/ {[X1] : X1 in terms, X1 /= 'a}` + "\n" + `\/ ...` + "\n"},
		{"empty", Printer{}, nil, &Set{}, "{}\n"},
		{"nothing yet", Printer{}, nil, &Set{Unfinished: true}, "{} ∪ …\n"},
		{"only bottom", Printer{}, []Member{one(bot), family(bot, vars(x))}, &Set{}, "  {⊥}\n"},
		{"not a set", Printer{}, nil, list(plain(b, a), dots), "[{'a, 'b}, …]\n"},
		{"json members", Printer{Format: JSONLines}, []Member{one(huge("-99999999999999999999")), family(cons(x, Bool(true)), vars(x), x, a, x, b)}, &Set{Unfinished: true},
			`{"kind":"member","text":"-99999999999999999999","variables":[],"constraints":[],"value":{"type":"int","value":"-99999999999999999999"}}
{"kind":"member","text":"{[X1 | TRUE] : X1 ∈ terms, X1 ≠ 'a, X1 ≠ 'b}","variables":[{"name":"X1","domain":"terms"}],"constraints":[{"left":{"type":"variable","name":"X1"},"right":{"type":"symbol","value":"a"}},{"left":{"type":"variable","name":"X1"},"right":{"type":"symbol","value":"b"}}],"value":{"type":"list","items":[{"type":"variable","name":"X1"}],"tail":{"type":"bool","value":true}}}
{"kind":"end","reason":"steps","members":2,"unfinished":true}
`},
		{"json value", Printer{Format: JSONLines, ASCII: true}, nil, list(plain(Func{"f"}, Symbol("\n😀")), bot, dots),
			`{"kind":"value","text":"[{\"\\n\\u{1f600}\", <function f>}, bottom, ...]","value":{"type":"list","items":[{"type":"set","unfinished":false,"members":[{"variables":[],"constraints":[],"value":{"type":"symbol","value":"\u000a\ud83d\ude00"}},{"variables":[],"constraints":[],"value":{"type":"function","name":"f"}}]},{"type":"bottom"},{"type":"pending"}]}}
{"kind":"end","reason":"steps"}
`},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := show(t, c.printer, c.members, c.rest)
			if got != c.want {
				t.Errorf("got\n%swant\n%s", got, c.want)
			}
			for line := range strings.Lines(got) {
				if c.printer.Format == JSONLines && !json.Valid([]byte(line)) {
					t.Errorf("not JSON: %s", line)
				}
			}
		})
	}
}

func TestSymbols(t *testing.T) {
	for symbol, want := range map[Symbol]string{
		"nil": "[]", "if": "'if", "_x1?": "'_x1?", "größe": "'größe", "φφ": "'φφ",
		"": `""`, "?": `"?"`, "a??": `"a??"`, "1": `"1"`, "φ": `"φ"`, "aλ": `"aλ"`,
		"q\"\\\n\t\r": `"q\"\\\n\t\u{d}"`,
		"e\u0301":     `"e\u{301}"`,
		"\n\u0303":    `"\n\u{303}"`,
		"it’s":        `"it\u{2019}s"`,
		"ﬁ":           `"\u{fb01}"`,
		"a\u00a0b":    `"a\u{a0}b"`,
	} {
		if got := symbol.String(); got != want {
			t.Errorf("%q prints as %s, want %s", string(symbol), got, want)
		}
	}
}
