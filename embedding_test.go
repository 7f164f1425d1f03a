package powerful_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestSeparateModule builds the program of docs/embedding.md as a module of its own.
func TestSeparateModule(t *testing.T) {
	read := func(name string) string {
		data, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		return strings.ReplaceAll(string(data), "\r\n", "\n")
	}
	page := regexp.MustCompile("(?s)```go\n(.*?)```\n```text\n(.*?)```").FindStringSubmatch(read("docs/embedding.md"))
	here, err := os.Getwd()
	if page == nil || err != nil {
		t.Fatal("cannot find the program", err)
	}
	// Our own requirements stand in for go mod tidy, which would need the network.
	dir := t.TempDir()
	for name, text := range map[string]string{"main.go": page[1], "go.mod": read("go.mod"), "go.sum": read("go.sum")} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	goCommand := func(args ...string) string {
		var stderr strings.Builder
		cmd := exec.Command("go", args...)
		cmd.Dir, cmd.Stderr = dir, &stderr
		out, err := cmd.Output()
		if err != nil {
			t.Fatalf("%s: %v\n%s", cmd, err, &stderr)
		}
		return string(out)
	}
	goCommand("mod", "edit", "-module", "example.com/triples", "-require", "powerful@v0.0.0", "-replace", "powerful="+here)
	if got := goCommand("run", "."); got != page[2] {
		t.Errorf("printed\n%swant\n%s", got, page[2])
	}
}
