package usage_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// wantWarning checks the one warning for each of some words, or that there is none if no words are given.
func wantWarning(t *testing.T, outcome modeltest.Outcome, words ...string) {
	t.Helper()
	found := outcome.Of(rule.OptimisticUsage)
	if len(found) != min(1, len(words)) {
		t.Errorf("want a warning with %q, got\n%s", words, outcome.Report())
		return
	}
	for _, word := range words {
		if !strings.Contains(found[0].Message, word) {
			t.Errorf("%q lacks %q", found[0].Message, word)
		}
	}
}

func TestASequenceThatTheMethodFlattersIsWarnedOf(t *testing.T) {
	const retry = "{loop: {again: 0.999, messages: [{from: User, to: Disk}]}}"
	for messages, words := range map[string][]string{
		retry: {`"Disk"`, "of 1e-3 ", "but 0.5003 "},
		"{par: [[" + retry + "], [{from: User, to: Hub}]]}":                                  {`"Disk"`, "of 1e-3 ", "but 0.5003 "},
		"{from: Hub, to: Weak}, {from: Weak, to: Hub}, {from: Hub, to: Log}":                 {`"Weak"`, "of 0.4737 ", "but 0.9 "},
		"{loop: {again: 0.999, messages: [{from: Disk, to: Disk}]}}":                         {"but 0.5003 "},
		"{loop: {again: 0.999, messages: [{from: User, to: Disk}, {from: Disk, to: User}]}}": {"but 0.5003 "},
		"{from: Disk, to: Disk}":                         nil,
		"{from: User, to: Disk}, {from: Disk, to: User}": nil,
		"{from: Hub, to: Disk}, {from: Disk, to: Hub}":   nil,
	} {
		wantWarning(t, modeltest.Analyze(t, `
components: {Disk: {probability: 1e-3}, Weak: {probability: 0.9}, Hub: {probability: 0}, Log: {probability: 0}}
actors: [User]
use_cases: {u: {sequence: s}}
sequences: {s: {messages: [`+messages+"]}}"), words...)
	}
}

func TestTheWarningAgreesWithFollowingRandomFlows(t *testing.T) {
	warned := 0
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 15))
		size := 2 + random.IntN(7)
		by, jump := make([]int, size), make([]int, size)
		var steps []string
		for i := range size {
			by[i], jump[i] = random.IntN(components), random.IntN(size)
			steps = append(steps, fmt.Sprintf("n%d: {by: C%d, next: d%[1]d}", i, by[i]),
				fmt.Sprintf("d%d: {decision: {jump: {probability: 0.25, next: n%d}, on: {next: n%d}}}", i, jump[i], i+1))
		}
		survives := make([]float64, size+1)
		survives[size] = 1
		for range 2000 {
			for i := range size {
				survives[i] = reliabilities[by[i]] * (0.25*survives[jump[i]] + 0.75*survives[i+1])
			}
		}
		text := "components:\n"
		for i := range components {
			text += fmt.Sprintf("  C%d: {reliability: %v}\n", i, reliabilities[i])
		}
		text += fmt.Sprintf("use_cases: {u: {activity: a}}\nactivities: {a: {start: n0, steps: {%s, n%d: {probability: 0}}}}",
			strings.Join(steps, ", "), size)

		outcome := modeltest.Analyze(t, text)
		reported := outcome.Number("use-case/u", analysis.Reliability)
		if 1-survives[0] > 1.1*(1-reported) || survives[0] < 0.9*reported {
			warned++
			wantWarning(t, outcome, "but "+analysis.Digits(1-survives[0], 4)+" ")
		} else {
			wantWarning(t, outcome)
		}
		if t.Failed() {
			t.Fatalf("seed %d:\n%s", seed, text)
		}
	}
	if warned < 10 || warned > 90 {
		t.Errorf("%d of the flows were warned of", warned)
	}
}
