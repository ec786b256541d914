package faulttree_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	ft "github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/solve/prob"
	"github.com/modellint/modellint/internal/testkit/treetest"
)

func event(name string, p float64) *ft.Event { return &ft.Event{Name: name, Chance: prob.Of(p)} }
func or(inputs ...ft.Node) *ft.Gate          { return &ft.Gate{Op: ft.Or, Inputs: inputs} }
func and(inputs ...ft.Node) *ft.Gate         { return &ft.Gate{Op: ft.And, Inputs: inputs} }

func vote(needed int, inputs ...ft.Node) *ft.Gate {
	return &ft.Gate{Op: ft.AtLeast, Min: needed, Inputs: inputs}
}

func alike(n int, p float64) []ft.Node {
	events := make([]ft.Node, n)
	for i := range events {
		events[i] = event(fmt.Sprint("e", i), p)
	}
	return events
}

func decision(name string, chances ...float64) []*ft.Event {
	choice := &ft.Choice{Name: name, Exhaustive: true}
	for i, p := range chances {
		guard := event(fmt.Sprint(name, "=", i), p)
		guard.Kind, guard.Choice, choice.Events = ft.Condition, choice, append(choice.Events, guard)
	}
	return choice.Events
}

// chain nests n gates, OR and AND in turn. With shared, no gate is independent of the others.
func chain(n int, shared bool) (top ft.Node, probability float64) {
	common := event("common", 0)
	top, probability = event("last", 0.5), 0.5
	for i, e := range alike(n, 0.25) {
		switch {
		case i%2 == 1:
			top, probability = and(top, e), probability*0.25
		case shared:
			top, probability = or(top, e, and(common, event(fmt.Sprint("f", i), 0.5))), 0.25+0.75*probability
		default:
			top, probability = or(top, e), 0.25+0.75*probability
		}
	}
	return top, probability
}

// decisions is an activity of n decisions whose branches merge again, and whose actions share a few components.
func decisions(n int) ft.Node {
	components := alike(4, 1e-3)
	var rest ft.Node = event("end", 1e-4)
	for i := range n {
		guards := decision(fmt.Sprint("d", i), 0.3, 0.6, 0.1)
		rest = or(
			and(guards[0], or(event(fmt.Sprint("a", i), 1e-4), components[i%4], rest)),
			and(guards[1], or(event(fmt.Sprint("b", i), 1e-4), rest)),
			and(guards[2], event(fmt.Sprint("c", i), 1e-4)),
		)
	}
	return rest
}

func TestAVoteIsNeverExpanded(t *testing.T) {
	solution, sets := solve(t, vote(11, alike(400, 0.01)...))
	want := 0.0
	for k := int64(11); k <= 100; k++ {
		ways, _ := new(big.Int).Binomial(400, k).Float64()
		want += ways * math.Pow(0.01, float64(k)) * math.Pow(0.99, float64(400-k))
	}
	if !near(solution.High.Yes, want) || sets.Count().Cmp(new(big.Int).Binomial(400, 11)) != 0 {
		t.Errorf("probability %g and %v cut sets, want %g and 400 choose 11", solution.High.Yes, sets.Count(), want)
	}
	if list := sets.Likeliest(100); len(list) != 100 || list[0].Events[1].Name != "e1" {
		t.Errorf("the likeliest start with %v", list[0].Names())
	}
}

func TestWideAndDeepTrees(t *testing.T) {
	const n = 30_000
	// Work in proportion to the square of n would be past this.
	limits := limit.Values{limit.DiagramSteps.Name: 100 * n}
	solution, sets := solveWithin(t, or(alike(n, 1e-9)...), limits)
	if want := -math.Expm1(n * math.Log1p(-1e-9)); !near(solution.Low.Yes, want) || len(sets.SinglePoints()) != n {
		t.Errorf("wide: probability %g, want %g", solution.Low.Yes, want)
	}
	for _, shared := range []bool{false, true} {
		top, want := chain(n, shared)
		solution, sets = solveWithin(t, top, limits)
		if solution.Limited != nil || !near(solution.Low.Yes, want) || len(sets.Likeliest(100)) != 100 {
			t.Errorf("deep, shared %v: probability %g, want %g", shared, solution.Low.Yes, want)
		}
	}
	solution, _ = solveWithin(t, decisions(2000), limits)
	if solution.Limited != nil {
		t.Errorf("a row of decisions is %v", solution.Limited)
	}
}

func TestTheComplementKeepsItsDigits(t *testing.T) {
	almost := func(name string) *ft.Event { return &ft.Event{Name: name, Chance: prob.P{Yes: 1, No: 1e-30}} }
	a, b, c := almost("a"), almost("b"), almost("c")
	if solution, _ := solve(t, or(and(a, b), and(b, c), and(a, c))); !near(solution.High.No, 3e-60) {
		t.Errorf("got %v", solution.High)
	}
}

func TestThereIsNoConsensusAcrossADecision(t *testing.T) {
	guards := decision("d", 0.25, 0.75)
	solution, sets := solve(t, or(and(event("a", 0.1), guards[0]), and(event("b", 0.2), guards[1]), and(guards[0], guards[1])))
	want := [][]string{{"b", "d=1"}, {"a", "d=0"}}
	if got := names(sets.Likeliest(10)); !near(solution.High.Yes, 0.175) || !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("probability %g and cut sets %v", solution.High.Yes, got)
	}
}

func TestMissingNumbers(t *testing.T) {
	a, blank := event("a", 0.1), &ft.Event{Name: "blank"}
	solution, sets := solve(t, or(a, blank))
	if list := sets.Likeliest(10); solution.High.Known() || len(list) != 2 || list[0].Quantified || !list[1].Quantified {
		t.Errorf("chance %v and cut sets %+v", solution.High, list)
	}
	solution, _ = solve(t, or(a, and(a, blank)))
	if solution.High.Yes != 0.1 {
		t.Errorf("a number that does not matter gave %v", solution.High)
	}
	guards := decision("d", 0, 0.25, 0)
	guards[0].Chance, guards[2].Chance = prob.P{}, prob.P{}
	solution, _ = solve(t, or(guards[1], and(guards[0], guards[1])))
	if solution.High.Yes != 0.25 {
		t.Errorf("a known guard beside unknown ones gave %v", solution.High)
	}
}

func TestConstantsAndLoneEvents(t *testing.T) {
	for _, c := range []struct {
		top         ft.Node
		probability float64
		cutSets     int64
	}{{or(), 0, 0}, {and(), 1, 1}, {event("a", 0.25), 0.25, 1}, {&ft.Gate{Op: ft.Not, Inputs: alike(1, 0.25)}, 0.75, 1}} {
		if solution, sets := solve(t, c.top); solution.High.Yes != c.probability || sets.Count().Int64() != c.cutSets {
			t.Errorf("%+v: %v with %v cut sets", c.top, solution.High, sets.Count())
		}
	}
}

func TestTheOrderOfInputsChangesNoBit(t *testing.T) {
	for seed := range uint64(50) {
		r := rand.New(rand.NewPCG(seed, 2))
		top := treetest.Random(r, treetest.Shape{Events: 40, Gates: 50, Negation: seed%2 == 0, Choices: true})
		before, setsBefore := solve(t, top)
		_, gates := ft.Contents(top)
		for _, gate := range gates {
			r.Shuffle(len(gate.Inputs), func(i, j int) { gate.Inputs[i], gate.Inputs[j] = gate.Inputs[j], gate.Inputs[i] })
		}
		if after, setsAfter := solve(t, top); before.High != after.High || !sameSets(setsBefore.Likeliest(50), setsAfter.Likeliest(50)) {
			t.Errorf("seed %d: %v became %v", seed, before.High, after.High)
		}
	}
}

func TestLimitsOnTheTreeItself(t *testing.T) {
	top, _ := chain(100, false)
	for _, l := range []*limit.Limit{limit.TreeSize, limit.TreeDepth} {
		_, err := ft.Compile(top, limit.Values{l.Name: 50})
		if passed, ok := errors.AsType[*ft.LimitError](err); !ok || passed.Limit != l {
			t.Errorf("%s: got %v", l.Name, err)
		}
	}
}

func TestSolvingObeysTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	problem, _ := ft.Compile(vote(500, alike(1000, 0.5)...), nil)
	if _, err := problem.Solve(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkShapes(b *testing.B) {
	deep, _ := chain(100_000, false)
	tangled, _ := chain(100_000, true)
	pairs := and()
	for pair := range slices.Chunk(alike(20_000, 0.01), 2) {
		pairs.Inputs = append(pairs.Inputs, or(pair...))
	}
	for _, shape := range []struct {
		name string
		top  ft.Node
	}{
		{"vote", vote(11, alike(400, 0.01)...)}, {"wide", or(alike(100_000, 1e-6)...)}, {"deep", deep}, {"deep-shared", tangled},
		{"decisions", decisions(5000)}, {"majority", vote(500, alike(1000, 0.01)...)}, {"all-but-one", vote(9999, alike(10_000, 0.01)...)},
		{"pairs", pairs},
	} {
		b.Run(shape.name, func(b *testing.B) {
			for b.Loop() {
				_, sets := solve(b, shape.top)
				sets.Count()
				sets.SinglePoints()
				sets.Likeliest(100)
			}
		})
	}
}
