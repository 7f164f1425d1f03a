package source

import (
	"errors"
	"strings"
	"sync"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

const clean = "-- größe 🙂\nif x ≠ 'é then \"a\" else -1 fi\n"

func encode(e encoding.Encoding, text string) string {
	data, err := e.NewEncoder().String(text)
	if err != nil {
		panic(err)
	}
	return data
}

func forms() map[string]string {
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	return map[string]string{
		"clean":            clean,
		"mark":             "\ufeff" + clean,
		"UTF-16LE":         encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), replace("\n", "\r\n")),
		"UTF-16BE":         encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), clean),
		"UTF-16LE no mark": encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), clean),
		"UTF-16BE no mark": encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"UTF-32LE":         encode(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), clean),
		"UTF-32BE":         encode(utf32.UTF32(utf32.BigEndian, utf32.UseBOM), clean),
		"CRLF":             replace("\n", "\r\n"),
		"CR":               replace("\n", "\r"),
		"line separator":   replace("\n", "\u2028"),
		"DOS end":          clean + "\x1a",
		"no-break":         replace(" ", "\u00a0"),
		"narrow no-break":  replace(" ", "\u202f"),
		"ideographic":      replace(" ", "\u3000"),
		"zero-width":       replace("then", "\u200bth\u00aden\u2060\u200d\ufeff"),
		"decomposed":       norm.NFD.String(clean),
		"split accent":     replace("é", "e\u200b\u0301"),
		"typeset":          replace("'", "’", `"a"`, "“a”", "-1", "−1", "fi", "ﬁ"),
		"German quotes":    replace("'", "‘", `"a"`, "„a“"),
	}
}

func TestEveryFormReadsAsTheCleanFile(t *testing.T) {
	for name, data := range forms() {
		if file, warnings, err := Decode("f", []byte(data)); err != nil || warnings != nil || file.Text != clean {
			t.Errorf("%s: got %v, %v, %v", name, file, warnings, err)
		}
	}
}

func TestDecode(t *testing.T) {
	for _, c := range []struct{ data, want, warning string }{
		{"", "", ""},
		{"\xff\xfe", "", ""},
		{"1\x00", "1", ""},
		{"a\r\r\nb", "a\n\nb", ""},
		{"👩\u200d💻 ۱\u200c۲ 1–2", "👩\u200d💻 ۱\u200c۲ 1–2", ""},
		{"1\r\n\x93caf\xe9s\x94\xa0\x85", "1\n\"cafés\" …", "f:2:1: warning: byte 0x93 is not valid UTF-8, so such bytes are read as Windows-1252"},
		{"\ufeffλ \xe9", "λ é", "f:1:3: warning: byte 0xE9 is not valid UTF-8, so such bytes are read as Windows-1252"},
	} {
		file, warnings, err := Decode("f", []byte(c.data))
		if err != nil {
			t.Fatal(err)
		}
		warning := ""
		for _, w := range warnings {
			warning += w.Error()
		}
		if file.Text != c.want || warning != c.warning {
			t.Errorf("%q: got %q and %q", c.data, file.Text, warning)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ data, cause string }{
		{strings.Repeat(" ", MaxSize+1), "16 MiB"},
		{"\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00", "binary"},
		{"\x89PNG\r\n\x1a\n\x01", "binary"},
		{"\x00\x00\x00\x00", "binary"},
		{"\x01\x00\x02\x00", "binary"},
		{"[1, 2, 3, 4, 5, 6, 7, 8, 9, 10]\x00", "binary"},
		{"PK\x03\x04", "zip"},
		{"%PDF-1.7\n", "PDF"},
		{`{\rtf1\ansi 1}`, "RTF"},
		{"\xff\xfe1\x002", "UTF-16, but is damaged"},
		{"\xff\xfe\x00\xd81\x00", "UTF-16, but is damaged"},
	} {
		_, _, err := Decode("f", []byte(c.data))
		if err == nil || !strings.HasPrefix(err.Error(), "f:1:1: ") || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%.20q: got %v, want %s", c.data, err, c.cause)
		}
	}
	if _, _, err := Decode("f", []byte(strings.Repeat(" ", MaxSize))); err != nil {
		t.Errorf("a file at the limit: %v", err)
	}
}

func TestStrayNULIsLocated(t *testing.T) {
	_, _, err := Decode("f", []byte("first be 1\nsecond be 2\x00\n"))
	if d, ok := errors.AsType[*Diagnostic](err); !ok || !strings.Contains(d.Hint, "NUL byte on line 2") {
		t.Errorf("got %#v", err)
	}
}

func TestLineColumn(t *testing.T) {
	file := &File{Name: "f", Text: strings.Repeat("aλ名🙂\t", 100) + strings.Repeat("\n∈ é\n", 100) + "."}
	var wg sync.WaitGroup
	for range 4 {
		wg.Go(func() {
			line, col := 1, 1
			for offset, r := range file.Text + "$" {
				if l, c := (Pos{file, offset}).LineColumn(); l != line || c != col {
					t.Errorf("offset %d: got %d:%d, want %d:%d", offset, l, c, line, col)
					return
				}
				if col++; r == '\n' {
					line, col = line+1, 1
				}
			}
		})
	}
	wg.Wait()
	if got := (Pos{}).String(); got != "-" {
		t.Errorf("no place is %q", got)
	}
}

func TestRender(t *testing.T) {
	at := func(before, after string) Pos { return Pos{&File{Name: "f", Text: before + after}, len(before)} }
	a, b := func(n int) string { return strings.Repeat("a", n) }, func(n int) string { return strings.Repeat("b", n) }
	for _, c := range []struct {
		d    Diagnostic
		want string
	}{
		{Diagnostic{Pos: at("1\nλx. ", "y\n2"), Message: "m", Hint: "h"}, "f:2:5: m\n  λx. y\n      ^\n  hint: h\n"},
		{Diagnostic{Pos: at("\t名🙂q\u0301", "y"), Message: "m", Warning: true}, "f:1:6: warning: m\n      名🙂q\u0301y\n           ^\n"},
		{Diagnostic{Pos: at("[1", ""), Message: "m"}, "f:1:3: m\n  [1\n    ^\n"},
		{Diagnostic{Pos: at("", "\x1b[2J"), Message: "m\x1b"}, "f:1:1: m\ufffd\n  \ufffd[2J\n  ^\n"},
		{Diagnostic{Pos: at("", ""), Message: "m"}, "f:1:1: m\n"},
		{Diagnostic{Message: "m"}, "m\n"},
		{Diagnostic{Pos: at(a(999), b(999)), Message: "m"}, "f:1:1000: m\n  ... " + a(60) + b(60) + " ...\n" + strings.Repeat(" ", 66) + "^\n"},
		{Diagnostic{Pos: at("a", b(999)), Message: "m"}, "f:1:2: m\n  a" + b(119) + " ...\n   ^\n"},
	} {
		if got := c.d.Render(false); got != c.want {
			t.Errorf("got\n%swant\n%s", got, c.want)
		}
	}
	d := Diagnostic{Pos: at("", "x"), Message: "m"}
	if got, want := d.Render(true), "\x1b[1mf:1:1:\x1b[0m \x1b[1;31mm\x1b[0m\n  x\n  \x1b[1;31m^\x1b[0m\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func FuzzDecode(f *testing.F) {
	for _, data := range forms() {
		f.Add([]byte(data))
	}
	f.Add([]byte("e\xcc\x81\r\xe9"))
	f.Fuzz(func(t *testing.T, data []byte) {
		file, diagnostics, err := Decode("f", data)
		if d, ok := errors.AsType[*Diagnostic](err); ok {
			diagnostics = append(diagnostics, *d)
		} else if !utf8.ValidString(file.Text) || strings.ContainsAny(file.Text, "\r\x00\ufeff\u00a0") {
			t.Errorf("%q is not clean", file.Text)
		}
		for _, d := range diagnostics {
			if text := d.Render(false); !strings.HasPrefix(text, "f:") || !utf8.ValidString(text) {
				t.Errorf("bad diagnostic %q", text)
			}
		}
	})
}
