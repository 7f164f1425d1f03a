package answer

import (
	"powerful/internal/front/emit"
	"powerful/internal/source"
)

// A Request is what every language is asked to translate.
type Request struct {
	File     *source.File
	Goal     *source.File // replaces the file's own goals, if not nil
	Strategy string       // one of the language's, or "" for its default
	Warn     func(pos source.Pos, message, hint string)
}

// A Translation is a program's definitions in PowerFuL, and its goals.
type Translation struct {
	Definitions emit.Code
	Goals       []*Goal
}
