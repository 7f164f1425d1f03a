package powerful_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"powerful"
	"powerful/powerdomain"
)

// start loads and starts a program that is known to be right.
func start(src string, opts powerful.Options) *powerful.Evaluation {
	program, err := powerful.Load("example.pf", []byte(src), powerful.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	run, err := program.Start(opts)
	if err != nil {
		log.Fatal(err)
	}
	return run
}

func Example() {
	const src = `{[X, Y] : X, Y ∈ terms, append(X, Y) = [1, 2]}`
	program, err := powerful.Load("split.pf", []byte(src), powerful.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	run, err := program.Start(powerful.Options{Steps: 1_000_000})
	if err != nil {
		log.Fatal(err)
	}
	for m := range run.Members(context.Background()) {
		fmt.Println(m.Value)
	}
	fmt.Println(run.Ending())
	// Unordered output:
	// [[], [1, 2]]
	// [[1], [2]]
	// [[1, 2], []]
	// finished
}

// Each loop goes on from where the last one stopped.
func ExampleEvaluation_Members() {
	run := start("powers be {1} ∪ {2 * n : n ∈ powers}\npowers", powerful.Options{Take: 3})
	for range 2 {
		for m := range run.Members(context.Background()) {
			fmt.Print(m.Value, " ")
		}
		fmt.Println(run.Ending())
	}
	// Output:
	// 1 2 4 take
	// 8 16 32 take
}

// A run that is stopped still has a value: the approximation that it reached.
func ExampleEvaluation_Value() {
	run := start("[length([1..]), {2, 1, 2}]", powerful.Options{Steps: 100_000})
	fmt.Println(run.Value(context.Background()))
	fmt.Println(run.Ending() == powerful.OutOfSteps)
	// Output:
	// […, {1, 2}]
	// true
}

// Values are inspected with a type switch.
func Example_inspect() {
	run := start("{[X, 6 * 7, 'apple] : X ∈ atoms, X ≠ 0}", powerful.Options{})
	for m := range run.Members(context.Background()) {
		for p, ok := m.Value.(*powerdomain.Pair); ok; p, ok = p.Cdr.(*powerdomain.Pair) {
			switch item := p.Car.(type) {
			case *powerdomain.Var:
				fmt.Println("any of the", item.Domain, "but", m.Constraints[0].Right)
			case powerdomain.Int:
				fmt.Println("the integer", item.Big())
			case powerdomain.Symbol:
				fmt.Println("the symbol", string(item))
			}
		}
	}
	// Output:
	// any of the atoms but 0
	// the integer 42
	// the symbol apple
}

// A Printer writes what pf would.
func Example_print() {
	run := start("{1..}", powerful.Options{Take: 2})
	p := powerdomain.Printer{Out: os.Stdout, Format: powerdomain.OneLine, ASCII: true}
	for m := range run.Members(context.Background()) {
		p.Member(m)
	}
	p.End(run.Rest(), run.Ending().String())
	// Output: {1, 2} \/ ...
}

func ExampleDiagnostic() {
	_, err := powerful.Load("typo.pf", []byte("n be 1\n[n, m]"), powerful.LoadOptions{})
	if d, ok := errors.AsType[*powerful.Diagnostic](err); ok {
		fmt.Println(d.Pos.LineColumn())
	}

	warn := func(d powerful.Diagnostic) { fmt.Println(d.Message) }
	fmt.Println(start("car(7)", powerful.Options{Warn: warn}).Value(context.Background()))
	// Output:
	// 2 5
	// car needs a pair, but got 7
	// ⊥
}
