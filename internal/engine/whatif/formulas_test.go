package whatif_test

import (
	"math"
	"slices"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/engine/modeldiff"
	"github.com/modellint/modellint/internal/engine/whatif"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

const derived = `mission: 2 * half
parameters: {half: 500 h, beta: 10%, base-rate: 2 * 500 FIT, own: (1 - beta) * base-rate}
components: {Rig: {top: true, rate: own + 50 FIT}}`

func TestEachNumberUnderAFormulaHasItsInfluence(t *testing.T) {
	fails := func(half, beta, base, extra float64) float64 {
		return -math.Expm1(-2 * half * ((1-beta)*base + extra) * 1e-9)
	}
	want := map[string]float64{
		"the parameter `half`": fails(495, 0.1, 1000, 50), "the parameter `beta`": fails(500, 0.099, 1000, 50),
		"the parameter `base-rate`": fails(500, 0.1, 990, 50), "`50 FIT` in `rate` of `Rig`": fails(500, 0.1, 1000, 49.5),
	}
	clock := whatif.NewClock(limit.Values{limit.TrialSeconds.Name: 3600})
	lab := whatif.NewLab(t.Context(), clock, modeltest.Analyze(t, derived).Outcome, analysis.Structure)
	influences := lab.Influences(rigFigure)[rigFigure]
	for _, got := range influences {
		if !modeltest.Close(got.Effect, want[got.Number.Subject]/fails(500, 0.1, 1000, 50)-1, 1e-9) {
			t.Errorf("%s: got %v", got.Number.Subject, got.Effect)
		}
	}
	if len(influences) != len(want) {
		t.Errorf("got %+v", influences)
	}
}

func TestHarmIsFollowedThroughFormulas(t *testing.T) {
	var got []model.Direction
	for _, number := range modeldiff.Numbers(modeltest.Analyze(t, derived).Source) {
		got = append(got, number.Harm)
	}
	if want := []model.Direction{model.Down, model.Down, model.Up, model.Up}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
