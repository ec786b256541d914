package whatif_test

import (
	"math"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/engine/whatif"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// Rig fails with 1 - (1 - 0.01)(1 - p²), where p = 1 - exp(-0.1). Lamp fails with 1 - 0.999.
const rig = `mission: 1000 h
components:
  Rig: {parts: {Valve: {}, Pump: {count: 2, needs: 1}}}
  Valve: {probability: 1 %}
  Pump: {rate: 100000 FIT}
  Lamp: {top: true, reliability: 0.999}
`

func rigFails(valve, exposure, pumps float64) float64 {
	return 1 - (1-valve)*(1-math.Pow(-math.Expm1(-exposure), pumps))
}

var (
	rigFigure  = whatif.Figure{Key: "structure/Rig", Metric: analysis.Probability}
	lampFigure = whatif.Figure{Key: "structure/Lamp", Metric: analysis.Probability}
)

func labOf(t *testing.T, limits limit.Values) *whatif.Lab {
	outcome := modeltest.Analyze(t, rig).Outcome
	outcome.Options.Limits = limits
	return whatif.NewLab(t.Context(), whatif.NewClock(limit.Values{limit.TrialSeconds.Name: 3600}), outcome, analysis.Structure)
}

func TestInfluencesFollowTheClosedForm(t *testing.T) {
	now := rigFails(0.01, 0.1, 2)
	influences := labOf(t, nil).Influences(rigFigure, lampFigure)
	for figure, want := range map[whatif.Figure]map[string]float64{
		rigFigure: {
			"mission": rigFails(0.01, 0.099, 2)/now - 1, "rate": rigFails(0.01, 0.099, 2)/now - 1, "probability": rigFails(0.0099, 0.1, 2)/now - 1,
			"count": rigFails(0.01, 0.1, 3)/now - 1, "needs": rigFails(0.01, 0.2, 1)/now - 1,
		},
		lampFigure: {"reliability": -0.01},
	} {
		if len(influences[figure]) != len(want) {
			t.Errorf("%s: got %+v", figure.Key, influences[figure])
		}
		for _, got := range influences[figure] {
			if !modeltest.Close(got.Effect, want[got.Number.Key], 1e-8) {
				t.Errorf("%s has the effect %v, want %v", got.Number.Subject, got.Effect, want[got.Number.Key])
			}
		}
	}
}

func atMost(most float64) whatif.Goal {
	reached := func(v analysis.Value) bool { return v.Number <= most }
	return whatif.Goal{Figure: rigFigure, Reached: reached, Met: reached}
}

func TestRemediesAreTheNearestRoundValuesThatMeetTheGoal(t *testing.T) {
	// 0.6% gives 0.015002, and 73000 FIT gives 0.014906 where 74000 gives 0.015037.
	want := map[string]float64{"0.59 %": rigFails(0.0059, 0.1, 2), "73000 FIT": rigFails(0.01, 0.073, 2), "3": rigFails(0.01, 0.1, 3)}
	remedies := labOf(t, nil).Remedies(atMost(0.015), nil)
	if len(remedies) != len(want) {
		t.Errorf("got %+v", remedies)
	}
	for _, remedy := range remedies {
		if !modeltest.Close(remedy.Gives.Number, want[remedy.Value], 1e-9) {
			t.Errorf("%s at %s gives %v", remedy.Number.Subject, remedy.Value, remedy.Gives.Number)
		}
	}
}

func TestFindingNoneIsToldFromGivingUp(t *testing.T) {
	if lab := labOf(t, nil); len(lab.Remedies(atMost(0.001), nil)) > 0 || lab.CutShort {
		t.Error("no single number can do it, and the search should show that")
	}
	if lab := labOf(t, limit.Values{limit.Trials.Name: 1}); len(lab.Remedies(atMost(0.015), nil)) > 0 || !lab.CutShort {
		t.Error("one trial finds nothing, and the search should say that it was cut short")
	}
}
