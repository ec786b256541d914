package space

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/solve/markov"
)

// plainCommand is a command both as text and as Go functions of the variables.
type plainCommand struct {
	action, text string
	guard        func(x []int) bool
	rate, next   func(x []int) int // next is of its module's own variable
}

// randomCommand has the shapes that the tables serve, and those that they leave to the terms.
func randomCommand(r *rand.Rand, own int, sizes []int) plainCommand {
	a, b, k, size := r.IntN(len(sizes)), r.IntN(len(sizes)), r.IntN(3), sizes[own]
	type term struct {
		text  string
		value func(x []int) int
	}
	guard := []term{
		{"1", func([]int) int { return 1 }},
		{fmt.Sprintf("%d-x%d", k+1, a), func(x []int) int { return k + 1 - x[a] }},
		{fmt.Sprintf("x%d+x%d-%d", a, b, k), func(x []int) int { return x[a] + x[b] - k }},
	}[r.IntN(3)]
	rate := []term{
		{"2", func([]int) int { return 2 }},
		{fmt.Sprintf("x%d", b), func(x []int) int { return x[b] }},
		{fmt.Sprintf("1+x%d*x%d", a, b), func(x []int) int { return 1 + x[a]*x[b] }},
	}[r.IntN(3)]
	next := []term{
		{fmt.Sprint(k % size), func([]int) int { return k % size }},
		{fmt.Sprintf("mod(x%d+1,%d)", own, size), func(x []int) int { return (x[own] + 1) % size }},
		{fmt.Sprintf("mod(x%d+x%d+1,%d)", a, b, size), func(x []int) int { return (x[a] + x[b] + 1) % size }},
	}[r.IntN(3)]
	action := []string{"", "", "a", "b", "c", fmt.Sprint("d", r.IntN(9))}[r.IntN(6)]
	return plainCommand{
		action: action, text: fmt.Sprintf("[%s] %s>0 & x%d!=%d -> %s : (x%d'=%s);", action, guard.text, b, k+1, rate.text, own, next.text),
		guard: func(x []int) bool { return guard.value(x) > 0 && x[b] != k+1 }, rate: rate.value, next: next.value,
	}
}

// plainRow works out the rates from a state by the definition, one module after another.
func plainRow(modules [][]plainCommand, x []int) map[string]float64 {
	row, actions := map[string]float64{}, map[string]bool{}
	var join func(action string, m int, target []int, rate int)
	join = func(action string, m int, target []int, rate int) {
		switch {
		case rate == 0:
		case m == len(modules):
			row[fmt.Sprint(target)] += float64(rate)
		case !slices.ContainsFunc(modules[m], func(c plainCommand) bool { return c.action == action }):
			join(action, m+1, target, rate)
		default:
			for _, c := range modules[m] {
				if c.action == action && c.guard(x) {
					join(action, m+1, slices.Replace(slices.Clone(target), m, m+1, c.next(x)), rate*c.rate(x))
				}
			}
		}
	}
	for m, commands := range modules {
		for _, c := range commands {
			if c.action == "" && c.guard(x) {
				join("", len(modules), slices.Replace(slices.Clone(x), m, m+1, c.next(x)), c.rate(x))
			} else if c.action != "" && !actions[c.action] {
				actions[c.action] = true
				join(c.action, 0, x, 1)
			}
		}
	}
	return row
}

func TestRandomProgramsHaveTheRowsOfTheDefinition(t *testing.T) {
	for seed := range uint64(150) {
		r := rand.New(rand.NewPCG(seed, 1))
		sizes := make([]int, 2+r.IntN(3))
		for i := range sizes {
			sizes[i] = 1 + r.IntN(5)
		}
		modules, text := make([][]plainCommand, len(sizes)), []string{"ctmc"}
		for m := range modules {
			// A wide range keeps a variable out of the tables, and several take a second word.
			text = append(text, fmt.Sprintf("module m%d x%[1]d : [0..%d];", m, []int{sizes[m] - 1, sizes[m] - 1, 100, 1 << 29}[r.IntN(4)]))
			for range 1 + r.IntN([]int{4, 30}[seed%2]) {
				c := randomCommand(r, m, sizes)
				modules[m], text = append(modules[m], c), append(text, c.text)
			}
			text = append(text, "endmodule")
		}
		s := build(t, parse(t, strings.Join(text, "\n")))
		values := func(state int) (x []int) {
			for m := range modules {
				x = append(x, s.Value(state, s.Variable(fmt.Sprint("x", m))))
			}
			return x
		}
		for state := range s.Chain.States() {
			got := map[string]float64{}
			targets, rates := s.Chain.Row(state)
			for k, target := range targets {
				got[fmt.Sprint(values(int(target)))] = rates[k]
			}
			if want := plainRow(modules, values(state)); !maps.Equal(got, want) {
				t.Fatalf("seed %d: %v has the row %v, want %v", seed, values(state), got, want)
			}
		}
	}
}

func TestTablesHideNoError(t *testing.T) {
	for _, command := range []string{"[] true -> (x'=x+1);", "[] x<3 -> 1-2*x : (x'=x+1);", "[] x<3 -> 1/(1-x) : (x'=x+1);", "[] x<3 -> (x'=mod(1,1-x));"} {
		_, err := Build(markov.Options{}, parse(t, "ctmc module m x : [0..3] init 1; "+command+" endmodule"))
		if err == nil || errors.As(err, new(*LimitError)) {
			t.Errorf("%s gives the error %v", command, err)
		}
	}
}
