// Package lazy puts off work that would otherwise be done each time pf starts.
package lazy

import (
	"regexp"
	"sync"
)

// Regexp returns a function that gives expr, compiled when it is first asked for.
func Regexp(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}
