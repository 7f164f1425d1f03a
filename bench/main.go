// Command bench times pf beside SWI-Prolog and Haskell, and prints the tables of
// docs/performance.md. From the root of the repository:
//
//	go run ./bench [-runs N] [-pf PATH] [NAME...]
//
// It needs swipl, runghc and ghc. Each figure is the median wall time of a whole
// process, the commands of one row taking turns, and their answers must agree.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

type bench struct {
	pf, scratch string
	runs        int
	names       []string
}

func main() {
	log.SetFlags(0)
	b := bench{}
	flag.IntVar(&b.runs, "runs", 5, "how often to run each command")
	flag.StringVar(&b.pf, "pf", "", "the pf to time (default: build this one)")
	flag.Parse()
	b.names = flag.Args()
	if err := b.run(); err != nil {
		log.Fatal(err)
	}
}

func (b *bench) run() (err error) {
	if b.runs < 1 {
		return errors.New("-runs must be at least 1")
	}
	if b.scratch, err = os.MkdirTemp("", "pf-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	if b.pf == "" {
		b.pf = filepath.Join(b.scratch, "pf.exe")
		if err := build("go", "build", "-o", b.pf, "./cmd/pf"); err != nil {
			return err
		}
	}
	for _, table := range []func() error{b.workloads, b.prolog, b.scaling} {
		if err := table(); err != nil {
			return err
		}
		fmt.Println()
	}
	return nil
}

func build(command ...string) error {
	if out, err := exec.Command(command[0], command[1:]...).CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", command[0], err, out)
	}
	return nil
}

func (b *bench) wanted(name string) bool { return len(b.names) == 0 || slices.Contains(b.names, name) }

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// workloads compares programs written in each language's own style.
func (b *bench) workloads() error {
	paths, _ := filepath.Glob(filepath.Join("bench", "workloads", "*.pf"))
	if len(paths) == 0 {
		return errors.New("run this from the root of the repository")
	}
	fmt.Println("| Workload | Ratio | `pf` | MiB | `swipl -O` | `runghc` | `ghc -O2` |\n|---|--:|--:|--:|--:|--:|--:|")
	logs, rows := 0.0, 0.0
	for _, path := range paths {
		stem := strings.TrimSuffix(path, ".pf")
		name := filepath.Base(stem)
		if !b.wanted(name) {
			continue
		}
		commands := [][]string{{b.pf, path}, nil, nil, nil}
		if exists(stem + ".pl") {
			commands[1] = []string{"swipl", "-O", "-g", "main", "-t", "halt", stem + ".pl"}
		}
		if exists(stem + ".hs") {
			binary := filepath.Join(b.scratch, name+".exe")
			if err := build("ghc", "-O2", "-v0", "-outputdir", binary+".d", "-o", binary, stem+".hs"); err != nil {
				return err
			}
			commands[2], commands[3] = []string{"runghc", stem + ".hs"}, []string{binary}
		}
		t, err := b.race(commands, numbers)
		if err != nil {
			return err
		}
		ratio := t[0].seconds / min(t[1].seconds, t[2].seconds)
		logs, rows = logs+math.Log(ratio), rows+1
		fmt.Printf("| %s | %.2f | %s | %d | %s | %s | %s |\n", name, ratio, t[0], t[0].peak>>20, t[1], t[2], t[3])
	}
	if rows > 0 {
		fmt.Printf("| geometric mean | %.2f | | | | | |\n", math.Exp(logs/rows))
	}
	return nil
}

// scaling runs programs at two sizes, the second ten times the work of the first.
func (b *bench) scaling() error {
	const chain = "edge be {[i - 1, i] : i ∈ {1..n}}\nr be {0} ∪ {y : x ∈ r, [x, y] ∈ edge}\n{x : x ∈ r, x ≥ n}"
	fmt.Println("| Work | Smaller | Ten times as much | Ratio |\n|---|--:|--:|--:|")
	for _, row := range []struct {
		name, label, text string
		sizes             [2]int
	}{
		{"last", "last, 1,000,000 items", "", [2]int{1_000_000, 10_000_000}},
		{"horn", "horn, 3,000 items", "", [2]int{3000, 9487}}, // the work is n²/2
		{"members", "printing 100,000 members", "{[i, 'a] : i ∈ {1..n}}", [2]int{100_000, 1_000_000}},
		{"reach", "reachability over 100,000 edges", chain, [2]int{100_000, 1_000_000}},
	} {
		if !b.wanted(row.name) {
			continue
		}
		if row.text == "" {
			text, err := os.ReadFile(filepath.Join("bench", "workloads", row.name+".pf"))
			if err != nil {
				return err
			}
			row.text = strings.Replace(string(text), fmt.Sprintf("n be %d\n", row.sizes[0]), "", 1)
		}
		var commands [][]string
		for _, n := range row.sizes {
			path := filepath.Join(b.scratch, fmt.Sprint(row.name, n, ".pf"))
			if err := os.WriteFile(path, fmt.Appendf(nil, "n be %d\n%s", n, row.text), 0o666); err != nil {
				return err
			}
			commands = append(commands, []string{b.pf, path})
		}
		t, err := b.race(commands, nil)
		if err != nil {
			return err
		}
		fmt.Printf("| %s | %s | %s | %.1f |\n", row.label, t[0], t[1], t[1].seconds/t[0].seconds)
	}
	return nil
}
