package structure_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// fewerWork is the probability that fewer than needs of count independent copies work.
func fewerWork(count, needs int, fails float64) float64 {
	switch {
	case needs == 0:
		return 0
	case needs > count:
		return 1
	}
	return fails*fewerWork(count-1, needs, fails) + (1-fails)*fewerWork(count-1, needs-1, fails)
}

func TestALargeCommonCauseIsBoundedByBothSplits(t *testing.T) {
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 15))
		count := 2 + random.IntN(3)
		needs, beta, exposure := 1+random.IntN(count), 0.01+0.5*random.Float64(), math.Pow(10, 2*random.Float64()-1.3)
		outcome := modeltest.Analyze(t, fmt.Sprintf(`mission: 1 h
components:
  Bank: {parts: {Pump: {count: %d, needs: %d, common_cause: %v}}}
  Pump: {rate: %v /h}
activities: {run: {start: pump, steps: {pump: {by: Bank}}}}
use_cases: {run: {activity: run}}`, count, needs, beta, exposure))

		q := -math.Expm1(-exposure)
		bank := func(own, shared float64) float64 { return shared + (1-shared)*fewerWork(count, needs, own) }
		byProbability := bank((1-beta)*q, beta*q)
		byRate := bank(-math.Expm1(-(1-beta)*exposure), -math.Expm1(-beta*exposure))
		want := analysis.Exactly(byProbability)
		if q > 0.2 {
			want = analysis.Between(byProbability, byRate, byRate).Because(analysis.CommonCause)
		}
		for _, key := range []string{"structure/Bank", "activity/run", "usage/system"} {
			got := outcome.Get(key).Metrics[analysis.Probability]
			endsAgree := modeltest.Close(got.Low, want.Low, 1e-9) && modeltest.Close(got.High, want.High, 1e-9)
			if !endsAgree || got.Number != got.High || got.Reason != want.Reason {
				t.Fatalf("seed %d: %s is %+v, want %+v", seed, key, got, want)
			}
		}
	}
}

func TestALargeProbabilityUnderACommonCauseHasACaveat(t *testing.T) {
	for probability, doubtful := range map[float64]bool{0.2: false, 0.9: true} {
		outcome := modeltest.Analyze(t, fmt.Sprintf(`components:
  Pair: {parts: {Pump: {count: 2, needs: 1, common_cause: 0.1}}}
  Pump: {probability: %v}
activities: {run: {start: pump, steps: {pump: {by: Pair}}}}
use_cases: {run: {activity: run}}`, probability))
		for _, key := range []string{"structure/Pair", "activity/run", "use-case/run", "usage/system"} {
			outcome.Want(key, analysis.Probability, 1-(1-0.1*probability)*(1-math.Pow(0.9*probability, 2)))
			if caveat := outcome.Get(key).Caveats[analysis.Probability]; (caveat.Text != "") != doubtful {
				t.Errorf("with %v, %s has the caveat %+v", probability, key, caveat)
			}
		}
	}
}

func TestTheBoundsUnderAnOpenCountHoldEveryCount(t *testing.T) {
	const bank = `components:
  Plant: {parts: {Bank: {count: 2, needs: 1}, Valve: {}}}
  Bank: {parts: {Pump: {%s}, Seal: {count: 2, needs: 1}}}
  Pump: {probability: 0.1}
  Seal: {probability: 0.1}
  Valve: {probability: 0.1}`
	for open, choices := range map[string][]string{
		`count: "*"`:           {"count: 1", "count: 4"},
		`count: "*", needs: 2`: {"count: 2, needs: 2", "count: 5, needs: 2"},
		`count: 3, needs: `:    {"count: 3, needs: 1", "count: 3, needs: 2", "count: 3, needs: 3"},
	} {
		outcome := modeltest.Analyze(t, fmt.Sprintf(bank, open))
		outcome.WantNo("structure/Plant", analysis.Probability)
		for _, choice := range choices {
			given := modeltest.Analyze(t, fmt.Sprintf(bank, choice))
			for metric, bound := range outcome.Get("structure/Plant").Metrics {
				want := given.Number("structure/Plant", metric)
				if want < bound.Low || want > bound.High {
					t.Errorf("with %s, %s is %+v, which excludes the %v of %s", open, metric, bound, want, choice)
				}
			}
		}
	}
}
