package repl

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"powerful/internal/prelude"
	"powerful/internal/source"
	"powerful/syntax"
)

func TestOutline(t *testing.T) {
	for text, want := range map[string][]string{
		"":                                       nil,
		"f(1) -- x be 2":                         {"f(1)"},
		"a be 1, b be 2 in a - b":                {"a be 1", "b be 2", "a - b"},
		"a be f\n(1)":                            {"a be f", "(1)"},
		"a be f (1)\n-2":                         {"a be f (1)\n-2"},
		"import \"a\" import \"b\" -1":           {`import "a"`, `import "b"`, "-1"},
		`f be \x, y z. x g be λ[a] b. "be, in"`:  {`f be \x, y z. x`, `g be λ[a] b. "be, in"`},
		"a be letrec b be 1, c be 2 in b 'be":    {"a be letrec b be 1, c be 2 in b", "'be"},
		"a be if p then 1 else 2 fi b be λx....": {"a be if p then 1 else 2 fi", "b be λx...."},
		"a be λx.... b be {x : x in letrec s be φ in s} ⊥": {"a be λx....", "b be {x : x in letrec s be φ in s}", "⊥"},
	} {
		var got []string
		for _, it := range outline(text) {
			got = append(got, text[it.start:it.end])
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q is cut into %q", text, got)
		}
	}
}

func TestPatterns(t *testing.T) {
	it := outline("f([x | xs], cons(a, 'b), TRUE, -1, y) be x")[0]
	if it.name != "f" || it.arity != 5 || it.patterns != "([_|_],cons(_,'b),TRUE,-1,_)" || it.matchesAll() {
		t.Errorf("%+v", it)
	}
	if it := outline("g(x, _) be x")[0]; !it.matchesAll() {
		t.Errorf("%+v", it)
	}
}

// disagreement compares the outline of a text with what package syntax makes of it.
// A text that does not load has none.
func disagreement(text string) (fault string, loads bool) {
	p, _, err := syntax.Load(&source.File{Name: "test.pf", Text: text}, syntax.Options{})
	if err != nil {
		return "", false
	}
	var got, want []string
	for _, d := range p.Defs {
		want = append(want, d.Name.Name)
	}
	if p.Body != nil {
		want = append(want, "")
	}
	var parts []string
	for _, it := range outline(text) {
		if it.arity == 0 || len(got) == 0 || got[len(got)-1] != it.name {
			got = append(got, it.name)
		}
		parts = append(parts, text[it.start:it.end])
	}
	if _, _, err := syntax.Load(&source.File{Text: strings.Join(parts, "\n,\n")}, syntax.Options{}); err != nil || !slices.Equal(got, want) {
		return "it is cut into:\n" + strings.Join(parts, "\n--\n"), true
	}
	return "", true
}

func TestOutlineOfRealPrograms(t *testing.T) {
	texts := []string{prelude.File().Text}
	filepath.WalkDir(filepath.Join("..", "..", "examples"), func(path string, _ fs.DirEntry, _ error) error {
		if data, err := os.ReadFile(path); err == nil && filepath.Ext(path) == ".pf" {
			texts = append(texts, string(data))
		}
		return nil
	})
	checked := 0
	for _, text := range texts {
		fault, loads := disagreement(text)
		if fault != "" {
			t.Error(fault)
		}
		if loads {
			checked++
		}
	}
	if checked < 20 {
		t.Errorf("only %d programs load", checked)
	}
}

func TestOutlineOfRandomPrograms(t *testing.T) {
	forms := []string{
		"1", "'be", `"in, \" fi"`, "id", "φ", "∅", "⊥", "...", "bottom", "TRUE", "[]", "{}", "-1",
		"(@)", "id(@)", "id (@)(@)", "[@ | @]", "[(@)..]", "{@ : y in @, TRUE}", "@ + @", "@\n∪ @", `@ \/ @`, "@ or @",
		"λx y, [z].@", `\x.@`, "if @ then @ elseif @ then @ else @ fi", "letrec v be @, w(u) be @ in @",
	}
	expr := func(t *rapid.T) string {
		text := "@"
		for i := 0; strings.Contains(text, "@"); i++ {
			choices := forms
			if i > 4 {
				choices = forms[:13]
			}
			text = strings.Replace(text, "@", rapid.SampledFrom(choices).Draw(t, "form"), 1)
		}
		return text
	}
	program := rapid.Custom(func(t *rapid.T) (text string) {
		for _, head := range []string{"a be ", "f([]) be ", "f(x) be ", "größe? be ", "", "in "} {
			if rapid.Bool().Draw(t, "present") {
				text += head + expr(t) + rapid.SampledFrom([]string{" ", "\n", ", ", " -- be (\n"}).Draw(t, "gap")
			}
		}
		return text
	})
	checked := 0
	for seed := range 3000 {
		text := program.Example(seed)
		fault, loads := disagreement(text)
		if fault != "" {
			t.Fatalf("%s\n%s", text, fault)
		}
		if loads {
			checked++
		}
	}
	if checked < 1000 {
		t.Errorf("only %d programs load", checked)
	}
}
