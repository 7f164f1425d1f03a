package syntax

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"

	"powerful/internal/source"
)

// FuzzLoad requires any bytes to give a well-formed program or an error with a place.
func FuzzLoad(f *testing.F) {
	for _, c := range translations {
		f.Add([]byte(c.program))
	}
	for _, c := range mistakes {
		f.Add([]byte(c.program))
	}
	f.Add([]byte(`import "a.pf" import "rival.pf" [a, map]`))
	f.Fuzz(func(t *testing.T, data []byte) {
		if file, _, err := source.Decode("t.pf", data); err == nil {
			loadsOrExplains(t, file)
		}
	})
}

// FuzzTokens is FuzzLoad with a token for each byte, which reaches deeper into the grammar.
func FuzzTokens(f *testing.F) {
	tokens := slices.Concat(slices.Sorted(maps.Keys(words)), slices.Sorted(maps.Keys(signs)),
		strings.Fields(`x y f _ 0 1 'a "a.pf" cons car U terms map`), []string{"\n"})
	for _, seed := range []string{
		"f ( [ x | _ ] , 0 ) be x f ( cons ( 'a , y ) , x ) be λ [ x ] . x in f",
		"{ x : x , y ∈ terms , [ f , x , _ ] ∈ U ( y ) , if x then - 1 else letrec y be y in y fi }",
	} {
		var data []byte
		for token := range strings.FieldsSeq(seed) {
			data = append(data, byte(slices.Index(tokens, token)))
		}
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		var b strings.Builder
		for _, i := range data {
			b.WriteString(tokens[int(i)%len(tokens)] + " ")
		}
		loadsOrExplains(t, text(b.String()))
	})
}

func loadsOrExplains(t *testing.T, file *source.File) {
	p, diagnostics, err := Load(file, Options{ReadFile: libraries.read})
	if d, ok := errors.AsType[*source.Diagnostic](err); ok {
		diagnostics = append(diagnostics, *d)
	} else {
		check(t, p)
	}
	for _, d := range diagnostics {
		if d.Pos.File == nil || d.Pos.Offset > len(d.Pos.File.Text) || d.Message == "" {
			t.Errorf("%q: %s", file.Text, d.Render(false))
		}
	}
}
