// Package prelude embeds the definitions that every program may use.
//
// They are ordinary PowerFuL, in a scope outside the program's own. Those whose
// names start with _ are private, and programs do not see them. Each equation is one
// line that starts with its name, so a definition can be found without parsing the rest.
package prelude

import (
	_ "embed"
	"iter"
	"strings"

	"powerful/internal/source"
)

//go:embed prelude.pf
var text string

// FunctionAt returns the public name of the definition at a place in the prelude.
func FunctionAt(pos source.Pos) string {
	line := pos.File.Text[strings.LastIndexByte(pos.File.Text[:pos.Offset], '\n')+1:]
	return strings.TrimPrefix(defined(line), "_")
}

// defined returns the name whose equation starts line, or "".
func defined(line string) string {
	if end := strings.IndexAny(line, "( "); end > 0 && line[0] != '-' {
		return line[:end]
	}
	return ""
}

// A Span is where a definition's equations are in the text of [File].
type Span struct{ Start, End int }

// Definitions yields the name and place of each definition in file, which is [File].
func Definitions(file *source.File) iter.Seq2[string, Span] {
	return func(yield func(string, Span) bool) {
		name, at := "", Span{}
		for line := range strings.Lines(file.Text) {
			if next := defined(line); next != name {
				if name != "" && !yield(name, at) {
					return
				}
				name, at.Start = next, at.End
			}
			at.End += len(line)
		}
		if name != "" {
			yield(name, at)
		}
	}
}

// File returns the prelude's text.
func File() *source.File {
	return &source.File{Name: "<prelude>", Text: strings.ReplaceAll(text, "\r\n", "\n"), Library: true}
}
