package repl

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/peterh/liner"

	"powerful/internal/source"
)

// A Terminal reads lines with an editor, from the process's standard input.
type Terminal struct {
	editor  *liner.State
	session *Session
	history string // its file, or "" if it cannot be kept
	last    string
}

// CanEdit reports whether the kind of terminal allows editing.
func CanEdit() bool { return liner.TerminalSupported() }

// OpenTerminal takes the terminal over, until Close.
func OpenTerminal(s *Session) *Terminal {
	t := &Terminal{editor: liner.NewLiner(), session: s, history: historyPath()}
	keepOutputOnInterrupt()
	t.editor.SetCtrlCAborts(true)
	t.editor.SetMultiLineMode(true) // otherwise a long line scrolls between braces, which look like a set's
	t.editor.SetTabCompletionStyle(liner.TabPrints)
	t.editor.SetWordCompleter(s.complete)
	for _, line := range readHistory(t.history) {
		t.editor.AppendHistory(line)
		t.last = line
	}
	return t
}

// Close gives the terminal back as it was.
func (t *Terminal) Close() error { return t.editor.Close() }

// Line implements [Lines].
func (t *Terminal) Line(prompt string) (string, error) {
	line, err := t.editor.Prompt(prompt)
	switch {
	case errors.Is(err, liner.ErrPromptAborted):
		return "", errCancelled
	case err == io.EOF:
		fmt.Println()
	case err == nil && strings.TrimSpace(line) != "" && line != t.last:
		t.remember(line)
	}
	return source.Clean(line), err
}

// remember saves each line at once, so that neither a crash nor a second session loses any.
func (t *Terminal) remember(line string) {
	t.editor.AppendHistory(line)
	if t.last = line; t.history == "" {
		return
	}
	if err := appendLine(t.history, line); err != nil {
		t.session.remark("the history will not be kept: %v", err)
		t.history = ""
	}
}

func historyPath() string {
	dir := os.Getenv("XDG_STATE_HOME")
	if !filepath.IsAbs(dir) {
		var err error
		if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
			dir, err = os.UserConfigDir()
		} else {
			dir, err = os.UserHomeDir()
			dir = filepath.Join(dir, ".local", "state")
		}
		if err != nil {
			return ""
		}
	}
	return filepath.Join(dir, "powerful", "history")
}

// readHistory returns the latest lines, and shortens a file that has grown long.
func readHistory(path string) []string {
	data, _ := os.ReadFile(path) // without it, the history starts empty
	lines := strings.FieldsFunc(strings.ToValidUTF8(string(data), ""), func(r rune) bool { return r == '\n' || r == '\r' })
	latest := lines[max(0, len(lines)-liner.HistoryLimit):]
	if len(lines) > 2*liner.HistoryLimit {
		os.WriteFile(path, []byte(strings.Join(latest, "\n")+"\n"), 0o600) // if this fails, so will appending
	}
	return latest
}

func appendLine(path, line string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	_, err = f.WriteString(line + "\n")
	return errors.Join(err, f.Close())
}
