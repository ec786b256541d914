package fmmd_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

type ratedFailure struct {
	rate        float64
	symptom     string
	environment string // "" for any
	guarded     bool
}

// worstFractions gives sff and dc in the worst environment, with the guards in a set holding. They are +Inf if undefined.
func worstFractions(failures []ratedFailure, holding int) map[analysis.Metric]float64 {
	sff, dc := math.Inf(1), math.Inf(1)
	for _, environment := range allEnvironments {
		rates := map[string]float64{}
		for i, f := range failures {
			if (f.environment == "" || f.environment == environment) && (!f.guarded || holding>>i&1 == 1) {
				rates[f.symptom] += f.rate
			}
		}
		dangerous := rates["Found"] + rates["Hidden"]
		if dangerous+rates["Safe"] > 0 {
			sff = min(sff, 1-rates["Hidden"]/(dangerous+rates["Safe"]))
		}
		if dangerous > 0 {
			dc = min(dc, rates["Found"]/dangerous)
		}
	}
	return map[analysis.Metric]float64{analysis.SFF: sff, analysis.DC: dc}
}

func TestFractionsHoldInTheWorstEnvironmentUnderAnyGuards(t *testing.T) {
	symptoms := []string{"Safe", "Found", "Hidden", "none"}
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 15))
		var failures []ratedFailure
		var modes, cases []string
		for i := range 6 {
			f := ratedFailure{rate: float64(1 + random.IntN(100)), symptom: symptoms[i%4], guarded: random.IntN(5) == 0}
			keys := fmt.Sprintf("rate: %v FIT", f.rate)
			if random.IntN(2) == 0 {
				f.environment = allEnvironments[random.IntN(3)]
				keys += ", only_if: {environment: [" + f.environment + "]}"
			}
			if f.guarded {
				keys += ", guard: Grid.failed"
			}
			failures = append(failures, f)
			modes = append(modes, fmt.Sprintf("f%d: {%s}", i, keys))
			cases = append(cases, fmt.Sprintf("{faults: [A.f%d], symptom: %s}", i, f.symptom))
		}
		yaml := fmt.Sprintf(`environments: [cold, hot, wet]
components: {Grid: {rate: 1 FIT}, A: {failures: {%s}}}
groups:
  Lower:
    members: [A]
    symptoms: %s
    cases: [%s]
  Upper:
    members: [Lower]
    symptoms: %[2]s
    cases:
      - {faults: [Lower.Safe], symptom: Safe}
      - {faults: [Lower.Found], symptom: Found}
      - {faults: [Lower.Hidden], symptom: Hidden}`, strings.Join(modes, ", "),
			"{Safe: {dangerous: false}, Found: {dangerous: true, detected: true}, Hidden: {dangerous: true}}",
			strings.Join(cases, ", "))
		outcome := modeltest.Analyze(t, yaml)
		for holding := range 1 << len(failures) {
			for metric, want := range worstFractions(failures, holding) {
				for _, key := range []string{"fmmd/Lower", "fmmd/Upper"} {
					got := outcome.Get(key).Metrics[metric]
					holds := want > 1 || got.Low <= want+1e-12 && got.High >= want-1e-12
					if !holds || got.Number != got.Low || !got.Exact() && !strings.Contains(yaml, "guard") {
						t.Fatalf("seed %d: the %s of %s is %+v, want %v\n%s", seed, metric, key, got, want, yaml)
					}
				}
			}
		}
	}
}
