package repl

import (
	"errors"
	"strings"

	"powerful/internal/source"
)

// An input is some lines, as they were entered.
type input struct {
	name, text string
	line       int // the number of the first
}

// A piece is a part of an input.
type piece struct {
	in         *input
	start, end int
}

func (in *input) all() piece { return piece{in, 0, len(in.text)} }

func (p piece) String() string { return p.in.text[p.start:p.end] }

// A text is pieces put together, a line apart, for package syntax to read.
type text struct {
	*source.File
	pieces []piece
}

func join(pieces ...piece) *text {
	parts := make([]string, len(pieces))
	for i, p := range pieces {
		parts[i] = p.String()
	}
	return &text{&source.File{Name: pieces[0].in.name, Text: strings.Join(parts, "\n")}, pieces}
}

// place moves d, if it is about t, to the line as it was entered.
func (t *text) place(d source.Diagnostic) source.Diagnostic {
	if d.Pos.File != t.File {
		return d
	}
	offset := d.Pos.Offset
	for _, p := range t.pieces {
		if offset > p.end-p.start {
			offset -= p.end - p.start + 1
			continue
		}
		before, after := p.in.text[:p.start+offset], p.in.text[p.start+offset:]
		lines := max(0, p.in.line-1+strings.Count(before, "\n"))
		before = strings.Repeat("\n", lines) + before[strings.LastIndexByte(before, '\n')+1:]
		after, _, _ = strings.Cut(after, "\n")
		d.Pos = source.Pos{File: &source.File{Name: p.in.name, Text: before + after}, Offset: len(before)}
		break
	}
	return d
}

// locate is place for an error.
func (t *text) locate(err error) error {
	if d, ok := errors.AsType[*source.Diagnostic](err); ok {
		return new(t.place(*d))
	}
	return err
}
