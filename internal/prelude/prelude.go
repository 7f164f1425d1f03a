// Package prelude embeds the definitions that every program may use.
//
// They are ordinary PowerFuL, in a scope outside the program's own. Those whose
// names start with _ are helpers, which programs do not see.
package prelude

import (
	_ "embed"
	"strings"

	"powerful/internal/source"
)

//go:embed prelude.pf
var text string

// FunctionAt returns the public name of the definition at a place in the prelude.
// Each equation there is one line.
func FunctionAt(pos source.Pos) string {
	line := pos.File.Text[strings.LastIndexByte(pos.File.Text[:pos.Offset], '\n')+1:]
	return strings.TrimPrefix(line[:strings.IndexAny(line, "( ")], "_")
}

// File returns the prelude's text.
func File() *source.File {
	return &source.File{Name: "<prelude>", Text: source.Clean(text), Library: true}
}
