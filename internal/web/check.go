package web

import (
	"errors"
	"sort"
	"unicode/utf16"

	"powerful/internal/load"
	"powerful/internal/source"
)

// fileName is what the page's program is loaded as. Loading is never given a way to
// read files, so it refuses imports.
const fileName = "playground.pf"

// mostWarnings is more than anyone reads.
const mostWarnings = 20

// check reports what pf check would.
func (w *worker) check() *end {
	unit, err := load.Bytes(fileName, []byte(w.Program), load.Options{Warn: w.report})
	if err != nil {
		return w.fail(err)
	}
	for _, lint := range unit.Lints {
		w.report(lint)
	}
	return &end{Reason: endFinished}
}

// fail reports an error in loading.
func (w *worker) fail(err error) *end {
	d, ok := errors.AsType[*source.Diagnostic](err)
	if !ok {
		d = &source.Diagnostic{Message: err.Error()}
	}
	w.report(*d)
	return &end{Reason: endError}
}

// failToRun reports that there are only definitions. The usual hint is about a flag.
func (w *worker) failToRun(err error) *end {
	if d, ok := errors.AsType[*source.Diagnostic](err); ok {
		d.Hint = "end the program with an expression"
	}
	return w.fail(err)
}

func (w *worker) report(d source.Diagnostic) {
	if d.Warning {
		if w.warnings++; w.warnings > mostWarnings {
			return
		}
	}
	m := &message{Text: d.Message, Hint: d.Hint, Warning: d.Warning}
	if file := d.Pos.File; file != nil && !file.Library {
		m.Offset = new(editorOffset(w.Program, d.Pos.Offset))
	} else if file != nil {
		m.Text += ", in the prelude"
	}
	w.send(event{Message: m})
}

// editorOffset turns an offset in the cleaned text into one in the text as it was typed:
// the end of the longest beginning that cleans to no more than offset bytes.
func editorOffset(typed string, offset int) int {
	runes := []rune(typed)
	n := sort.Search(len(runes), func(i int) bool { return len(source.Clean(string(runes[:i+1]))) > offset })
	return len(utf16.Encode(runes[:n]))
}
