// Command prolog times the programs in its directory under pf and SWI-Prolog.
//
//	go run ./bench/prolog PATH_TO_PF
//
// Run it from the root of the repository. Each figure is the median CPU time of a
// whole process that loads the file and prints every answer of the goal on its first
// line. The two systems take turns, and must print the same set of answers.
package main

import (
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

const (
	runs  = 5
	edges = 100_000
	nodes = 25_000
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: go run ./bench/prolog PATH_TO_PF")
	}
	dir, err := os.MkdirTemp("", "pf-bench")
	if err != nil {
		log.Fatal(err)
	}
	for _, name := range []string{"nrev.pl", "zebra.pl", "join.pl"} {
		if err == nil {
			err = compare(os.Args[1], name, dir)
		}
	}
	os.RemoveAll(dir)
	if err != nil {
		log.Fatal(err)
	}
}

func compare(pf, name, dir string) error {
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
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, text, 0o666); err != nil {
		return err
	}
	variables := regexp.MustCompile(`\b[A-Z]\w*`).FindAllString(goal, -1)
	printAll := fmt.Sprintf("forall(%s, format('%s = ~q~n', [%s]))", goal, strings.Join(variables, " = ~q, "), strings.Join(variables, ","))
	commands := [2][]string{{pf, path, "-e", goal}, {"swipl", "-O", "-g", printAll, "-t", "halt", path}}
	var times [2][]time.Duration
	for range runs {
		var answers [2][]string
		for i, args := range commands {
			cmd := exec.Command(args[0], args[1:]...)
			cmd.Stderr = os.Stderr
			out, err := cmd.Output()
			if err != nil {
				return fmt.Errorf("%s on %s: %w", args[0], name, err)
			}
			times[i] = append(times[i], cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime())
			answers[i] = slices.Compact(slices.Sorted(strings.Lines(string(out))))
		}
		if len(answers[0]) == 0 || !slices.Equal(answers[0], answers[1]) {
			return fmt.Errorf("%s: the answers differ, or there are none", name)
		}
	}
	ours, theirs := median(times[0]), median(times[1])
	fmt.Printf("%-9s ratio %5.2f  pf %.2fs  swipl %.2fs\n", name, ours/theirs, ours, theirs)
	return nil
}

func median(times []time.Duration) float64 {
	return slices.Sorted(slices.Values(times))[len(times)/2].Seconds()
}
