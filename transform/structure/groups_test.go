package structure_test

import (
	"testing"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// The group Channel fails with a chance of 0.1: a drift has no effect.
const withGroups = `
groups:
  Channel:
    members: [Supply]
    cases: [{faults: [Supply.dead], symptom: Silent}, {faults: [Supply.drifts], symptom: none}]
  Other: {members: [Supply]}
  Both: {members: [Channel]}
components:
  Supply: {failures: {dead: {probability: 0.1}, drifts: {probability: 0.3}}}
`

func TestAGroupIsOneEventOfATree(t *testing.T) {
	for name, drawn := range map[string]string{"alone": "", "beside a drawn block of its name": "  Channel: {}\n"} {
		t.Run(name, func(t *testing.T) {
			outcome := modeltest.Analyze(t, withGroups+drawn+"  Plant: {parts: {Channel: {count: 2, needs: 1}}}")
			outcome.Want("structure/Plant", analysis.Probability, 0.01)
			outcome.Want("structure/Plant", analysis.CutSets, 1)
		})
	}
}

func TestAComponentInAGroupAndBesideItIsOneEvent(t *testing.T) {
	for plant, want := range map[string]struct {
		probability float64
		warnings    int
	}{
		"{parts: [Channel, Supply]}":                        {0.4, 0},
		"{parts: [Channel], uses: [Supply]}":                {0.4, 0},
		"{parts: {Channel: {}, psu: {type: Supply}}}":       {0.4, 0},
		"{parts: [Channel, Other], needs: 1}":               {0.1, 0},
		"{parts: [Channel, Both], needs: 1}":                {0.1, 0},
		"{parts: {Channel: {count: 3, needs: 1}}}":          {0.001, 0},
		"{parts: {Channel: {}, Supply: {count: 2}}}":        {1 - 0.9*0.6*0.6, 0},
		"{parts: {A: {type: Channel}, B: {type: Channel}}}": {0.19, 0},
		"{parts: {Channel: {count: 2}, Supply: {}}}":        {1 - 0.9*0.9*0.6, 1},
	} {
		t.Run(plant, func(t *testing.T) {
			outcome := modeltest.Analyze(t, withGroups+"  Plant: "+plant)
			outcome.Want("structure/Plant", analysis.Probability, want.probability)
			if got := len(outcome.Of(rule.CountedTwice)); got != want.warnings {
				t.Errorf("want %d warnings, got:\n%s", want.warnings, outcome.Report())
			}
		})
	}
}

func TestAGroupWithNoNumbersLeavesATreeWithoutAProbability(t *testing.T) {
	outcome := modeltest.Analyze(t, "components:\n  R: {failures: [open]}\n  Plant: {parts: [G]}\ngroups: {G: {members: [R]}}")
	outcome.WantNo("structure/Plant", analysis.Probability)
	if missing := outcome.Of(rule.MissingNumber); len(missing) != 1 || missing[0].Pos.Line != 2 {
		t.Errorf("want the number of R.open asked for, got:\n%s", outcome.Report())
	}
}

func TestAnActionCanBeAllocatedToAGroup(t *testing.T) {
	outcome := modeltest.Analyze(t, withGroups+`
activities:
  poll: {start: ask, steps: {ask: {by: Channel, next: hear}, hear: {by: Channel}}}
use_cases:
  polling: {activity: poll, probability: 1}`)
	outcome.Want("activity/poll", analysis.Probability, 0.1)
	outcome.Want("usage/system", analysis.Reliability, 0.9)
}
