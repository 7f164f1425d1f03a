// Package examples holds the example programs, for the playground's menu.
package examples

import (
	"embed"
	"io/fs"
)

//go:embed *.pf */*.pf
var files embed.FS

// Files returns the examples that are written in PowerFuL. Which they are may change.
func Files() fs.FS { return files }
