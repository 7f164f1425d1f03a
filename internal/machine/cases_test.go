package machine

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"powerful/internal/engine"
)

// TestCasesUnderStress runs the conformance cases with a tiny heap and a tiny time
// slice. The tests of cmd/pf run them as they are.
func TestCasesUnderStress(t *testing.T) {
	paths, _ := filepath.Glob("../../testdata/cases/*.txt")
	// The errors never reach an engine, and the cases of scale have a test of their own.
	paths = slices.DeleteFunc(paths, func(p string) bool { return strings.HasSuffix(p, "errors.txt") || strings.HasSuffix(p, "scale.txt") })
	if len(paths) == 0 {
		t.Fatal("no cases")
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, text := range strings.Split(strings.ReplaceAll(string(data), "\r\n", "\n"), "\n== ")[1:] {
			title, body, _ := strings.Cut(text, "\n")
			t.Run(title, func(t *testing.T) { runCase(t, body) })
		}
	}
}

func runCase(t *testing.T, body string) {
	var program, want string
	cfg, take := engine.Config{Size: 10_000}, 0
	for line := range strings.SplitSeq(body, "\n") {
		flag, isFlag := strings.CutPrefix(line, "!! flags --")
		name, value, _ := strings.Cut(flag, " ")
		n, _ := strconv.Atoi(value)
		switch {
		case strings.HasPrefix(line, ">> "):
			want = line[3:]
		case !strings.HasPrefix(line, "!! "):
			program += line + "\n"
		case !isFlag:
		case name == "ground":
			cfg.Ground = true
		case name == "depth":
			cfg.Depth = n
		case name == "steps":
			cfg.Steps = int64(n) / 4
		case name == "take":
			take = n
		default:
			t.Fatalf("unknown flag in %q", line)
		}
	}
	if got := show(finish(start(load(t, program), cfg, tiny), take).value); got != want {
		t.Errorf(" got %.300s\nwant %s", got, want)
	}
}
