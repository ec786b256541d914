package fmmd_test

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit"
	"github.com/modellint/modellint/internal/testkit/modeltest"
	"github.com/modellint/modellint/transform/fmmd"
)

func TestIndependentModesTakeClarksAdjustedProbabilities(t *testing.T) {
	outcome := modeltest.Analyze(t, `
components:
  Chip:
    failures: {B1: {probability: 0.1, independent: true}, B2: {probability: 0.2}, B3: {probability: 0.3}}
groups:
  G:
    members: [Chip]
    cases:
      - {faults: [Chip.B1], symptom: B1}
      - {faults: [Chip.B2], symptom: B2}
      - {faults: [Chip.B3], symptom: B3}
      - {faults: [Chip.B2+B1], symptom: B4}
      - {faults: [Chip.B1+B3], symptom: B5}`)
	outcome.WantFindings("undefined-metric:6")
	outcome.Want("fmmd/G", analysis.Probability, 0.55)
	facts := factsOf(outcome.Get("fmmd/G"))
	for symptom, want := range map[string]float64{"B1": 0.1 - 0.02 - 0.03, "B2": 0.2 - 0.02, "B3": 0.3 - 0.03, "B4": 0.02, "B5": 0.03} {
		if got := facts["probability of "+symptom].Number; !modeltest.Close(got, want, 1e-12) {
			t.Errorf("%s has probability %g, want %g", symptom, got, want)
		}
	}
}

func TestARedundantGroupKeepsItsDigits(t *testing.T) {
	outcome := modeltest.Analyze(t, `
components:
  Pump: {failures: {stops: {probability: 1e-12}}}
groups:
  Pair:
    members: {A: Pump, B: Pump}
    cases: [{faults: [A.stops], symptom: none}, {faults: [B.stops], symptom: none}]
  Station:
    members: {Left: Pair, Right: Pair}`)
	outcome.Want("fmmd/Pair", analysis.Probability, 1e-24)
	outcome.Want("fmmd/Station", analysis.Probability, 2e-24)
}

const board = `
mission: 1000 h
components:
  Board:
    failures: {trips: {rate: 50 FIT}, seen: {rate: 30 FIT}, unseen: {rate: 15 FIT}, cosmetic: {rate: 100 FIT}, open: {rate: 5 FIT}}
groups:
  Low:
    members: [Board]
    states: [run, test]
    symptoms: {Trip: {dangerous: false}, Alarm: {detected: true}}
    cases:
      - {faults: [Board.trips], symptom: Trip}
      - {faults: [Board.seen], state: run, symptom: Trip}
      - {faults: [Board.seen], state: test, symptom: Alarm}
      - {faults: [Board.unseen], symptom: Wrong}
      - {faults: [Board.cosmetic], symptom: none}
      - {faults: [Board.open], state: run, symptom: none}
  High:
    members: {Input: Low}
    symptoms: {Stop: {dangerous: false}}
    cases:
      - {faults: [Input.Trip], symptom: Stop}
      - {faults: [Input.Alarm], symptom: Stop}
      - {faults: [Input.Wrong], symptom: none}`

func TestWhatNoCaseAnalysesCountsAgainstEveryGroupAbove(t *testing.T) {
	outcome := modeltest.Analyze(t, board)
	outcome.WantFindings("uncovered-case:7")
	anyFault := -math.Expm1(-200e-9 * 1000)
	outcome.Want("fmmd/Low", analysis.Probability, anyFault*100/200)
	outcome.Want("fmmd/Low", analysis.SFF, 80.0/100)
	outcome.Want("fmmd/Low", analysis.DC, 30.0/50)
	outcome.Want("fmmd/High", analysis.Coverage, 1)
	outcome.Want("fmmd/High", analysis.Probability, anyFault*85/200)
	outcome.Want("fmmd/High", analysis.SFF, 80.0/85)
	outcome.Want("fmmd/High", analysis.DC, 0)
}

func TestExplainTracesSymptomsToBaseFaults(t *testing.T) {
	got := explain(t, modeltest.Analyze(t, board).Get("fmmd/High"))
	for title, want := range map[string][]string{
		"Hierarchy": {
			"High: level 2, 3 of 3 cases covered",
			"  Input (Low): level 1, 9 of 10 cases covered, in run and test",
			"    Board: level 0, 5 failure modes",
		},
		"Base faults behind Stop": {"Input.Board.trips | 62.50%", "Input.Board.seen | 37.50%"},
	} {
		if !slices.Equal(got[title], want) {
			t.Errorf("%s:\n%q, want\n%q", title, got[title], want)
		}
	}
}

func TestARenamedSymptomLeavesTheGroupAboveUncovered(t *testing.T) {
	outcome := modeltest.Analyze(t, strings.Replace(board, "symptom: Wrong", "symptom: Drift", 1))
	outcome.WantFindings("uncovered-case:7", "uncovered-case:18", "unknown-fault:24")
	outcome.WantNo("fmmd/High", analysis.Probability)
	high := outcome.Get("fmmd/High")
	if len(high.Missing) != 1 {
		t.Fatalf("missing %v, want one case", high.Missing)
	}
	if group, symptom, ok := high.Artefact.(*fmmd.Table).Origin(high.Missing[0].Faults[0]); !ok || group != "Low" || symptom != "Drift" {
		t.Errorf("%v comes from %q of %q, want Drift of Low", high.Missing[0], symptom, group)
	}
	if _, _, ok := outcome.Get("fmmd/Low").Artefact.(*fmmd.Table).Origin("Board.trips"); ok {
		t.Error("a base fault has an origin")
	}
}

func TestHugeCountsAreExact(t *testing.T) {
	allBut := func(ways, members int64) *big.Int {
		all := new(big.Int).Exp(big.NewInt(ways), big.NewInt(members), nil)
		return all.Sub(all, big.NewInt(1))
	}
	for name, c := range map[string]struct {
		yaml string
		want *big.Int
	}{
		"free": {"components: {P: {failures: [a, b, c]}}\ngroups: {G: {cardinality: 1000, members: {" + testkit.List(200, "P@: P") + "}}}", allBut(4, 200)},
		"each relay waits for its fuse": {
			"components: {" + testkit.List(100, "F@: {failures: [bridged]}, K@: {failures: {welded: {only_if: {faults: [F@.bridged]}}}}") + "}\n" +
				"groups: {G: {cardinality: 200, members: [" + testkit.List(100, "F@, K@") + "]}}", allBut(3, 100)},
		"all relays wait for one fuse": {
			"components: {Z: {failures: [bridged]}, K: {failures: {welded: {only_if: {faults: [Z.bridged]}}}}}\n" +
				"groups: {G: {cardinality: 200, members: {Fuse: Z, " + testkit.List(100, "K@: K") + "}}}", new(big.Int).Lsh(big.NewInt(1), 100)},
	} {
		t.Run(name, func(t *testing.T) {
			outcome := modeltest.Analyze(t, c.yaml)
			a := outcome.Get("fmmd/G")
			if got := a.Metrics[analysis.Missing].Count; got.Cmp(c.want) != 0 {
				t.Errorf("%s missing, want %s", got, c.want)
			}
			if len(a.Missing) != analysis.ListedCases || len(outcome.Findings) > 20 {
				t.Errorf("%d cases listed, with %d findings", len(a.Missing), len(outcome.Findings))
			}
		})
	}
}

func TestADeepHierarchyOfSharedTypes(t *testing.T) {
	yaml := "components: {L0: {failures: {x: {probability: 1e-100}}}}\ngroups:\n"
	for level := 1; level <= 200; level++ {
		yaml += fmt.Sprintf("  L%d: {members: {A: L%d, B: L%[2]d}, cases: [{faults: [A.x], symptom: x}, {faults: [B.x], symptom: x}]}\n", level, level-1)
	}
	outcome := modeltest.Analyze(t, yaml)
	outcome.WantFindings("undefined-metric:3")
	outcome.Want("fmmd/L200", analysis.Level, 200)
	outcome.Want("fmmd/L200", analysis.Probability, math.Ldexp(1e-100, 200))
	if rows := explain(t, outcome.Get("fmmd/L200"))["Base faults behind x"]; len(rows) != 100 {
		t.Errorf("%d sets of base faults are traced, want 100", len(rows))
	}
}

func TestLimitsAndCancellingStopTheWork(t *testing.T) {
	system := modeltest.Analyze(t, "components: {P: {failures: [a, b]}}\ngroups: {G: {cardinality: 500, members: {"+testkit.List(500, "P@: P")+"}}}").Model
	for _, l := range []*limit.Limit{limit.GroupFaults, limit.GroupSteps} {
		run := analysis.NewRun(t.Context(), system)
		run.Limits = limit.Values{l.Name: 100}
		if a := fmmd.Analyze(run)[0]; len(a.Metrics) > 0 || len(run.Findings.All()) != 1 || run.Findings.All()[0].Rule != rule.LimitExceeded {
			t.Errorf("past %s: metrics %v, findings %v", l.Name, a.Metrics, run.Findings.All())
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if analyses := analysis.NewRun(ctx, system).Attempt(fmmd.Analyze); len(analyses) > 0 && len(analyses[0].Metrics) > 0 {
		t.Errorf("a cancelled run gave %v", analyses[0].Metrics)
	}
}

func TestAGuardMakesTheProbabilityABound(t *testing.T) {
	outcome := modeltest.Analyze(t, `
mission: 1 h
components:
  Spare: {variables: {running: {initial: false}}, failures: {seized: {rate: 1e-3 /h, guard: running}}}
groups:
  G: {members: [Spare], cases: [{faults: [Spare.seized], symptom: Stop}]}`)
	if value := outcome.Get("fmmd/G").Metrics[analysis.Probability]; value.Exact() || !modeltest.Close(value.High, -math.Expm1(-1e-3), 1e-12) {
		t.Errorf("probability %+v, want an upper bound", value)
	}
}
