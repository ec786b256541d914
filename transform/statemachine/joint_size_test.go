package statemachine_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// voteOver is a hazard that holds when so many components have failed, each in one of its modes.
func voteOver(components, modes, needed int) string {
	var failures, declared, terms []string
	for mode := range modes {
		failures = append(failures, fmt.Sprintf("m%d: {rate: 1.0e-4 /h}", mode))
	}
	for i := range components {
		declared = append(declared, fmt.Sprintf("C%d: {failures: {%s}}", i, strings.Join(failures, ", ")))
		terms = append(terms, fmt.Sprintf("C%d.failed", i))
	}
	return fmt.Sprintf("mission: 1000 h\ncomponents: {%s}\nhazards:\n  h: {when: %s >= %d}\n",
		strings.Join(declared, ", "), strings.Join(terms, " + "), needed)
}

func TestALargeStaticChainIsMeasuredAndNotBuilt(t *testing.T) {
	for _, c := range []struct{ components, modes, needed int }{{6, 2, 3}, {18, 1, 9}, {22, 1, 11}, {12, 2, 8}, {40, 1, 4}} {
		rate := 1e-4 * float64(c.modes)
		q := failsBy(1000 * rate)
		var states, transitions, probability, mean float64
		choices := 1.0 // of so many components that have failed
		for failed := range c.components + 1 {
			working := float64(c.components - failed)
			level := choices * math.Pow(float64(c.modes), float64(failed))
			if failed <= c.needed {
				states += level
			}
			if failed < c.needed {
				transitions += level * working * float64(c.modes)
				mean += 1 / (working * rate)
			} else {
				probability += choices * math.Pow(q, float64(failed)) * math.Pow(1-q, working)
			}
			choices = choices * working / float64(failed+1)
		}
		o := modeltest.Analyze(t, voteOver(c.components, c.modes, c.needed))
		o.WantFindings()
		wantExact(t, o, "hazard/h", analysis.Probability, probability)
		wantExact(t, o, "hazard/h", analysis.MTTF, mean)
		gotStates, gotTransitions := o.Number("hazard/h", analysis.States), o.Number("hazard/h", analysis.Transitions)
		if gotStates != states || gotTransitions != transitions {
			t.Errorf("%+v has %v states and %v transitions, want %v and %v", c, gotStates, gotTransitions, states, transitions)
		}
	}
}

func TestAStaticChainWhoseLastStatesPassTheLimitIsNotBuilt(t *testing.T) {
	// 2,579,130 states are short of the goal, and 1,961,256 more are in it.
	o := modeltest.Analyze(t, voteOver(24, 1, 10))
	o.WantFindings()
	wantExact(t, o, "hazard/h", analysis.States, 2*24)
}
