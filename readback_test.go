package powerful_test

import (
	"context"
	"flag"
	"math/big"
	"os"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"powerful"
	"powerful/powerdomain"
)

func TestMain(m *testing.M) {
	// Property tests are repeatable unless a seed is given.
	flag.Set("rapid.seed", "1")
	flag.Set("rapid.nofailfile", "true")
	os.Exit(m.Run())
}

func drawAtom(t *rapid.T) powerdomain.Value {
	switch rapid.IntRange(0, 6).Draw(t, "atom") {
	case 0:
		return powerdomain.NewInt(rapid.Int64Range(-1, 2).Draw(t, "small"))
	case 1:
		n := big.NewInt(rapid.Int64().Draw(t, "integer"))
		return powerdomain.NewBigInt(n.Lsh(n, rapid.UintRange(0, 70).Draw(t, "shift")))
	case 2:
		return powerdomain.Bool(rapid.Bool().Draw(t, "boolean"))
	case 3:
		return powerdomain.Symbol(rapid.String().Draw(t, "text"))
	case 4:
		awkward := rapid.RuneFrom([]rune("an_1?λφ\"\\\n\r- é\u0303\u00a0\u200d’“−ﬁ…\x1a\u1100\u1161"))
		return powerdomain.Symbol(rapid.StringOfN(awkward, 0, 4, -1).Draw(t, "text"))
	}
	return rapid.SampledFrom([]powerdomain.Symbol{"a", "b", "nil", "in", "TRUE", "phi", "X1"}).Draw(t, "name")
}

// drawValue draws any value but a function or, if term is true, only a term.
func drawValue(t *rapid.T, vars []*powerdomain.Var, depth int, term bool) powerdomain.Value {
	switch kind := rapid.IntRange(0, 7).Draw(t, "kind"); {
	case kind <= 1 && len(vars) > 0:
		return vars[rapid.IntRange(0, len(vars)-1).Draw(t, "variable")]
	case kind <= 3 && depth > 0:
		return &powerdomain.Pair{Car: drawValue(t, vars, depth-1, term), Cdr: drawValue(t, vars, depth-1, term)}
	case kind == 4 && depth > 0 && !term:
		return drawSet(t, vars, depth-1)
	case kind == 5 && !term:
		return powerdomain.Bottom{}
	}
	return drawAtom(t)
}

func drawSet(t *rapid.T, outer []*powerdomain.Var, depth int) *powerdomain.Set {
	s := &powerdomain.Set{}
	for range rapid.IntRange(0, 3).Draw(t, "members") {
		var m powerdomain.Member
		for range rapid.IntRange(0, 2).Draw(t, "variables") {
			m.Vars = append(m.Vars, &powerdomain.Var{Domain: powerdomain.Domain(rapid.IntRange(0, 3).Draw(t, "domain"))})
		}
		m.Value = drawValue(t, append(m.Vars, outer...), depth, false)
		// A comparison with an atom is one that no engine has reason to split further.
		for _, x := range m.Vars {
			if rapid.Bool().Draw(t, "constrained") {
				m.Constraints = append(m.Constraints, powerdomain.Disequality{Left: x, Right: drawValue(t, m.Vars, 0, true)})
			}
		}
		s.Members = append(s.Members, m)
	}
	return s
}

func printed(v powerdomain.Value, format powerdomain.Format, ascii bool) string {
	var out strings.Builder
	p := powerdomain.Printer{Out: &out, Format: format, ASCII: ascii}
	p.End(powerdomain.Tidy(v), "")
	return out.String()
}

type failer interface{ Fatalf(string, ...any) }

func readBack(t failer, text string, engine powerful.Engine) powerdomain.Value {
	program, err := powerful.Load("output.pf", []byte(text), powerful.LoadOptions{})
	if err != nil {
		t.Fatalf("%v, in\n%s", err, text)
	}
	run, err := program.Start(powerful.Options{Engine: engine, Size: powerful.NoLimit})
	if err != nil {
		t.Fatalf("%v, in\n%s", err, text)
	}
	return run.Value(context.Background())
}

func TestOutputReadsBack(t *testing.T) {
	onEachEngine(t, func(t *testing.T, engine powerful.Engine) {
		rapid.Check(t, func(t *rapid.T) {
			v := drawValue(t, nil, 3, false)
			if rapid.Bool().Draw(t, "set") {
				v = drawSet(t, nil, 3)
			}
			format := rapid.SampledFrom([]powerdomain.Format{powerdomain.Stream, powerdomain.OneLine}).Draw(t, "format")
			ascii := rapid.Bool().Draw(t, "ascii")
			text := printed(v, format, ascii)
			if ascii && utf8.RuneCountInString(text) != len(text) {
				t.Fatalf("not ASCII: %s", text)
			}
			back := readBack(t, text, engine)
			if back.String() != v.String() || !powerdomain.Approximates(v, back) || !powerdomain.Approximates(back, v) {
				t.Fatalf("%sreads back as\n%s", text, back)
			}
			cut := ""
			for line := range strings.Lines(text) {
				if cut += line; !powerdomain.Approximates(readBack(t, cut, engine), v) {
					t.Fatalf("%sis not below %s", cut, v)
				}
			}
		})
	})
}

// FuzzPrintThenParse checks that any symbol, and the value of any program as far
// as it is computed, prints as text that loads.
func FuzzPrintThenParse(f *testing.F) {
	for _, seed := range []string{
		"e\u0301", "\n\u0303", "it’s ﬁne", "φ", `[-1, "a b", 'if | ⊥]`, "{[1..], {}}",
		"{{Y : Y ∈ terms, Y ≠ X} : X ∈ atoms}", "{[X, Y] : X, Y ∈ terms, [X, Y] ≠ [1, 2]}",
	} {
		f.Add(seed, false)
		f.Add(seed, true)
	}
	f.Fuzz(func(t *testing.T, text string, ascii bool) {
		if symbol := powerdomain.Symbol(text); utf8.ValidString(text) {
			if back := readBack(t, printed(symbol, powerdomain.Stream, ascii), ""); back != symbol {
				t.Fatalf("%q reads back as %s", text, back)
			}
		}
		program, err := powerful.Load("fuzz.pf", []byte(text), powerful.LoadOptions{})
		if err != nil {
			return
		}
		run, err := program.Start(powerful.Options{Steps: 5000, Size: 50, Take: 20, Memory: 16 << 20})
		if err != nil {
			return
		}
		v := run.Value(t.Context())
		plain := v.String()
		if strings.Contains(plain, "<function") {
			return
		}
		// An engine may split a family differently the second time, which only a
		// search could see through.
		back := readBack(t, printed(v, powerdomain.Stream, ascii), "")
		if !strings.Contains(plain, "≠") && !(powerdomain.Approximates(v, back) && powerdomain.Approximates(back, v)) {
			t.Fatalf("%s reads back as %s", v, back)
		}
	})
}
