package usage_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

const (
	components = 4
	start, end = components, components + 1
)

var reliabilities = [components + 1]float64{0.99, 0.9, 0.8, 0.95, 1}

// matrix is a transition graph over the components, the start and the end.
type matrix [end + 1][end + 1]float64

// randomActivity returns a flow with loops as YAML, and its graph as found by pushing one run's
// mass through it, remembering the component that it last passed.
func randomActivity(random *rand.Rand) (string, matrix) {
	size := 2 + random.IntN(7)
	by, next := make([]int, size), make([][]int, size)
	name := func(i int) string {
		if i == size {
			return "null"
		}
		return fmt.Sprint("n", i)
	}
	var steps []string
	for i := range size {
		by[i], next[i] = random.IntN(components), []int{i + 1}
		step := fmt.Sprintf("by: C%d, next: %s", by[i], name(i+1))
		if random.IntN(3) == 0 {
			by[i], next[i] = -1, append(next[i], random.IntN(size+1))
			step = fmt.Sprintf("decision: {on: {probability: 0.5, next: %s}, jump: {next: %s}}", name(i+1), name(next[i][1]))
		}
		steps = append(steps, fmt.Sprintf("n%d: {%s}", i, step))
	}
	var graph matrix
	mass := make([][end]float64, size+1)
	mass[0][start] = 1
	for range 3000 {
		for i := range size {
			arrived := mass[i]
			mass[i] = [end]float64{}
			for last, share := range arrived {
				if by[i] >= 0 {
					graph[last][by[i]] += share
					last = by[i]
				}
				for _, to := range next[i] {
					mass[to][last] += share / float64(len(next[i]))
				}
			}
		}
	}
	for from, share := range mass[size] {
		graph[from][from], graph[from][end] = 0, share
		total := 0.0
		for _, weight := range graph[from] {
			total += weight
		}
		for to := range graph[from] {
			if total > 0 {
				graph[from][to] /= total
			}
		}
		if total == 0 {
			graph[from][end] = 1 // a node that the use case lacks
		}
	}
	return "{start: n0, steps: {" + strings.Join(steps, ", ") + "}}", graph
}

func (m matrix) reliability() float64 {
	var succeeds [end + 1]float64
	succeeds[end] = 1
	for range 3000 {
		for from := range end {
			sum := 0.0
			for to, probability := range m[from] {
				sum += probability * succeeds[to]
			}
			succeeds[from] = reliabilities[from] * sum
		}
	}
	return succeeds[start]
}

func TestRandomUseCasesAgreeWithIteration(t *testing.T) {
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 5))
		first, firstGraph := randomActivity(random)
		second, secondGraph := randomActivity(random)
		text := "components:\n"
		for i := range components {
			text += fmt.Sprintf("  C%d: {reliability: %v}\n", i, reliabilities[i])
		}
		text += fmt.Sprintf("activities:\n  p: %s\n  q: %s\nuse_cases: {p: {probability: 0.3, activity: p}, q: {probability: 0.7, activity: q}}", first, second)
		var merged matrix
		for from := range merged {
			for to := range merged {
				merged[from][to] = 0.3*firstGraph[from][to] + 0.7*secondGraph[from][to]
			}
		}
		outcome := modeltest.Analyze(t, text)
		outcome.Want("use-case/p", analysis.Reliability, firstGraph.reliability())
		outcome.Want("usage/system", analysis.Reliability, 0.3*firstGraph.reliability()+0.7*secondGraph.reliability())
		outcome.Want("usage/system", analysis.MergedReliability, merged.reliability())
		if t.Failed() {
			t.Fatalf("seed %d:\n%s", seed, text)
		}
	}
}

func TestSequences(t *testing.T) {
	for messages, want := range map[string]float64{
		"[]":                    1,
		"[{from: User, to: A}]": 0.9,
		"[{from: A, to: A}]":    0.9,
		"[{from: A, to: B}]":    0.72,
		"[{par: [[], []]}]":     1,
		"[{opt: {probability: 0.5, messages: [{from: User, to: B}]}}]":                              0.9,
		"[{par: [[{from: User, to: A}], [{from: A, to: B}]]}]":                                      0.9 * 0.72,
		"[{loop: {again: 0.5, messages: [{from: A, to: B}]}}]":                                      0.36 / (1 - 0.36),
		"[{loop: {again: 0.5, messages: [{from: User, to: A}]}}]":                                   0.9,
		"[{alt: {x: {probability: 0.25, messages: [{from: User, to: A}]}, y: {messages: []}}}]":     0.975,
		"[{par: [[{par: [[{from: User, to: A}], [{from: User, to: B}]]}], [{from: B, to: User}]]}]": 0.72 * 0.8,
		"[{par: [[{loop: {again: 0.5, messages: [{from: A, to: B}]}}], []]}, {from: User, to: A}]":  0.9 * 0.36 / (1 - 0.36),
		"[{loop: {again: 0.5, messages: [{from: User, to: B}, {par: [[{from: A, to: A}], []]}]}}]":  0.36 / (1 - 0.36),
	} {
		modeltest.Analyze(t, `components: {A: {reliability: 0.9}, B: {reliability: 0.8}}
actors: [User]
use_cases: {u: {sequence: s}}
sequences: {s: {messages: `+messages+"}}").Want("usage/system", analysis.Reliability, want)
	}
}

func TestAnActionsOwnFailureIsANodeAfterItsComponent(t *testing.T) {
	outcome := modeltest.Analyze(t, `components: {A: {reliability: 0.9}}
use_cases: {u: {activity: a}}
activities: {a: {start: s, steps: {s: {by: A, probability: 0.2, next: d}, d: {decision: {again: {probability: 0.5, next: s}, done: {}}}}}}`)
	outcome.Want("use-case/u", analysis.Reliability, 0.36/(1-0.36))
}

func TestALoopAroundOneNodeIsNotDroppedInSilence(t *testing.T) {
	outcome := modeltest.Analyze(t, `use_cases: {u: {activity: a}}
activities: {a: {start: s, steps: {s: {probability: 0.2, next: d}, d: {decision: {again: {probability: 0.5, next: s}, done: {}}}}}}`)
	outcome.Want("use-case/u", analysis.Reliability, 0.8)
	outcome.WantFindings("optimistic-usage:1", "uncounted-repeat:2")
}

func TestASmallChanceOfFailureKeepsItsDigits(t *testing.T) {
	outcome := modeltest.Analyze(t, `components: {A: {reliability: 0.99999999999999999}, B: {probability: 2e-17}}
use_cases: {u: {sequence: s}}
sequences: {s: {messages: [{from: A, to: B}]}}`)
	outcome.Want("usage/system", analysis.Probability, 3e-17)
}

func TestEachProblemIsFoundOnceAndLeavesTheSystemsFigureOut(t *testing.T) {
	const head = "components: {A: {reliability: 0.9}}\nsequences: {s: {messages: [{from: A, to: A}]}}\n"
	for text, finding := range map[string]string{
		"use_cases: {u: {sequence: s, probability: 0.5}, v: {sequence: s, probability: 0.4}}":             "sum-not-one:3",
		"use_cases: {u: {sequence: s, probability: 1}, v: {sequence: s}}":                                 "missing-number:3",
		"use_cases: {u: {sequence: s, probability: 0.5}, v: {probability: 0.5}}":                          "missing-number:3",
		"use_cases: {u: {sequence: s, probability: 0.5}, v: {probability: 0.5, activity: s}}":             "unknown-name:3",
		"use_cases: {u: {sequence: s}}\nactors: {X: {probability: 0.5, uses: {u: 1}}}":                    "sum-not-one:4",
		"use_cases: {u: {sequence: s}}\nactors: {X: {uses: {u: 0.9}}}":                                    "sum-not-one:4",
		"use_cases: {u: {sequence: s}}\nactors: {X: {uses: {w: 1}}}":                                      "unknown-name:4",
		"use_cases: {u: {sequence: s}, v: {sequence: s}}\nactors: {X: {uses: [u, v]}}":                    "missing-number:3",
		"use_cases: {u: {sequence: s}, v: {sequence: s}}\nactors: {X: {uses: {u: 1}}, Y: {uses: {v: 1}}}": "missing-number:3",
	} {
		outcome := modeltest.Analyze(t, head+text)
		outcome.WantFindings(finding)
		outcome.WantNo("usage/system", analysis.Reliability)
	}
}

func TestTheOrderOfConcurrentBranchesIsNoChange(t *testing.T) {
	facts := func(first, second string) []analysis.Fact {
		return modeltest.Analyze(t, `
components: {A: {reliability: 0.9}, B: {reliability: 0.8}}
use_cases: {u: {sequence: s}}
sequences: {s: {messages: [{par: [`+first+", "+second+"]}]}}").Get("use-case/u").Artefact.Facts()
	}
	plain, nested := "[{from: A, to: B}]", "[{par: [[{from: B, to: B}], [{from: A, to: A}]]}]"
	if one, other := facts(plain, nested), facts(nested, plain); !slices.Equal(one, other) {
		t.Errorf("the facts differ:\n%v\n%v", one, other)
	}
}

func TestNoNameHidesAComponent(t *testing.T) {
	for _, name := range []string{"(start)", "(end)", "(failed)", "Operator"} {
		modeltest.Analyze(t, fmt.Sprintf(`
components: {A: {probability: 0.1}, %q: {probability: 0.2}}
actors: [Operator]
use_cases: {u: {sequence: s}}
sequences: {s: {messages: [{from: A, to: %[1]q}]}}`, name)).Want("usage/system", analysis.Reliability, 0.9*0.8)
	}
}
