package main

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"powerful"
)

// TestCases runs the conformance cases, whose format is in the README beside them.
func TestCases(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(root, "testdata", "cases", "*.txt"))
	if len(paths) == 0 {
		t.Fatal("no cases")
	}
	for _, engine := range engines() {
		for _, path := range paths {
			name := strings.TrimSuffix(filepath.Base(path), ".txt")
			if engine != powerful.Machine && slices.Contains([]string{"horn", "fixpoint", "scale"}, name) {
				continue
			}
			for _, text := range strings.Split(readFile(t, path), "\n== ")[1:] {
				title, body, _ := strings.Cut(text, "\n")
				t.Run(string(engine)+"/"+name+"/"+title, func(t *testing.T) {
					t.Parallel()
					runCase(t, engine, body)
				})
			}
		}
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func runCase(t *testing.T, engine powerful.Engine, body string) {
	var program, want string
	settings := map[string]string{}
	for line := range strings.SplitSeq(body, "\n") {
		if text, ok := strings.CutPrefix(line, ">> "); ok {
			want = text + "\n"
		} else if text, ok := strings.CutPrefix(line, "!! "); ok {
			key, value, _ := strings.Cut(text, " ")
			settings[key] = value
		} else {
			program += line + "\n"
		}
	}
	args := append([]string{"-", "--engine", string(engine), "--format", "value"}, strings.Fields(settings["flags"])...)
	stdout, stderr, code := pf(t, "", program, args...)
	if stdout != want {
		t.Errorf("printed %.300q, want %q", stdout, want)
	}
	if want := cmp.Or(settings["exit"], "0"); strconv.Itoa(code) != want {
		t.Errorf("exit code %d, want %s\n%s", code, want, stderr)
	}
	if _, silent := settings["silent"]; silent && stderr != "" || !strings.Contains(stderr, settings["stderr"]) {
		t.Errorf("standard error is %q, want %q", stderr, settings["stderr"])
	}
}
