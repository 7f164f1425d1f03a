package main

import (
	"fmt"
	"strings"
	"unicode"
)

// An outputLine is one line of a program's output, without what depends on its
// place among the members of a set.
type outputLine struct {
	goal int // how many goals have been shown
	text string
}

func outputLines(output string) (lines []outputLine) {
	goal := 0
	for line := range strings.Lines(output) {
		if strings.HasPrefix(line, "?- ") {
			goal++
		}
		if line = strings.TrimPrefix(strings.TrimPrefix(strings.TrimSpace(line), "∪ "), `\/ `); line != "" {
			lines = append(lines, outputLine{goal, line})
		}
	}
	return lines
}

// without returns the lines of a that are left when each line of b takes one away.
func without(a, b []outputLine) (left []string) {
	count := map[outputLine]int{}
	for _, line := range b {
		count[line]++
	}
	for _, line := range a {
		if count[line]--; count[line] < 0 {
			left = append(left, line.text)
		}
	}
	return left
}

const (
	shownLines = 10
	shownRunes = 100
)

// differences describes how got differs from want, or returns "". Two programs
// that are both right may find a set's members in different orders, so the order
// of lines does not count.
func differences(want, got string) string {
	wanted, found := outputLines(want), outputLines(got)
	missing, extra := without(wanted, found), without(found, wanted)
	from := 0 // long lines are shown from just before they part
	if len(missing) == 1 && len(extra) == 1 {
		a, b := []rune(missing[0]), []rune(extra[0])
		for from < min(len(a), len(b)) && a[from] == b[from] {
			from++
		}
		if from -= shownRunes / 2; from < shownRunes/4 {
			from = 0
		}
	}
	return listLines("missing:    ", missing, from) + listLines("unexpected: ", extra, from)
}

func listLines(label string, lines []string, from int) string {
	var b strings.Builder
	for _, line := range lines[:min(len(lines), shownLines)] {
		runes := []rune(line)[from:]
		if line = string(runes[:min(len(runes), shownRunes)]); len(runes) > shownRunes {
			line += " (and more)"
		}
		if from > 0 {
			line = fmt.Sprintf("(from column %d) %s", from+1, line)
		}
		b.WriteString(label + line + "\n")
	}
	if len(lines) > shownLines {
		fmt.Fprintf(&b, "%s(%d more lines)\n", label, len(lines)-shownLines)
	}
	return b.String()
}

// printable keeps text from someone else's file from commanding the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
