package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// The facts that join.pl is given.
const edges, nodes = 100_000, 25_000

// prolog runs the same Prolog files on both systems. Each prints every answer of
// the goal on its first line.
func (b *bench) prolog() error {
	fmt.Println("| Program | Ratio | `pf` | MiB | `swipl -O` |\n|---|--:|--:|--:|--:|")
	for _, name := range []string{"nrev.pl", "zebra.pl", "join.pl"} {
		if !b.wanted(name) {
			continue
		}
		text, err := os.ReadFile(filepath.Join("bench", "prolog", name))
		if err != nil {
			return err
		}
		goal, _, _ := strings.Cut(strings.TrimPrefix(string(text), "% goal: "), "\n")
		if name == "join.pl" {
			random := rand.New(rand.NewPCG(1, 2))
			for range edges {
				text = fmt.Appendf(text, "edge(n%d, n%d).\n", random.IntN(nodes), random.IntN(nodes))
			}
		}
		path := filepath.Join(b.scratch, name)
		if err := os.WriteFile(path, text, 0o666); err != nil {
			return err
		}
		variables := regexp.MustCompile(`\b[A-Z]\w*`).FindAllString(goal, -1)
		printAll := fmt.Sprintf("forall(%s, format('%s = ~q~n', [%s]))", goal, strings.Join(variables, " = ~q, "), strings.Join(variables, ","))
		t, err := b.race([][]string{{b.pf, path, "-e", goal}, {"swipl", "-O", "-g", printAll, "-t", "halt", path}}, strings.TrimSpace)
		if err != nil {
			return err
		}
		fmt.Printf("| %s | %.2f | %s | %d | %s |\n", name, t[0].seconds/t[1].seconds, t[0], t[0].peak>>20, t[1])
	}
	return nil
}
