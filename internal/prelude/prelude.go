// Package prelude embeds the definitions that every program may use.
//
// They are ordinary PowerFuL, in a scope outside the program's own. Those whose
// names start with _ are helpers, which programs do not see.
package prelude

import (
	_ "embed"

	"powerful/internal/source"
)

//go:embed prelude.pf
var text string

// File returns the prelude's text.
func File() *source.File {
	return &source.File{Name: "<prelude>", Text: source.Clean(text), Library: true}
}
