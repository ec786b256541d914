package statemachine_test

import (
	"math"
	"testing"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

const oddNames = `
mission: 2 h
step_time: 1 h
parameters: {most: 1}
components:
  main-pump v1.2:
    variables: {state: {range: [0, 1]}}
    behavior:
      initial: 運転
      states: {運転: {initial: Idle, states: [Idle]}, stuck open: {initial: Idle, states: [Idle]}}
      transitions: [{from: 運転.Idle, to: stuck open, guard: state < most, set: {state: state + 1}, call: Кран.shut off}]
  Кран:
    behavior: {initial: Open, states: [Open, failed], transitions: [{from: Open, to: failed, trigger: shut off}]}
hazards:
  deadlock: {when: "'main-pump v1.2'.'stuck open'.Idle and Кран.failed and 'main-pump v1.2'.state == most"}
properties:
  by-label: P=? [ F<=mission "deadlock" ]
  by-name: P=? [ F<=2*most 'main-pump v1.2'.state=1 ]
  time-in-it: R{"deadlock"}=? [ C<=2 ]
`

func TestNamesOfAnyKind(t *testing.T) {
	o := modeltest.Analyze(t, oddNames)
	o.WantFindings("fault-free-hazard:15")
	wantCauses(t, o.Get("hazard/deadlock"), "Кран.shut off")
	wantExact(t, o, "hazard/deadlock", analysis.Probability, failsBy(2))
	wantExact(t, o, "property/by-label", analysis.PropertyValue, failsBy(2))
	wantExact(t, o, "property/by-name", analysis.PropertyValue, failsBy(2))
	wantExact(t, o, "property/time-in-it", analysis.PropertyValue, 2-failsBy(2))
}

func TestPlainRatesSharesAndVotes(t *testing.T) {
	o := modeltest.Analyze(t, `
mission: 100 h
components:
  A: {rate: 1e-3 /h}
  B: {mtbf: 1000 h}
  C: {rate: 1e-3 /h, failures: {Open: {share: 25%}, Short: {share: 75%}}}
  Voter: {parts: [A, B, C], needs: 2}
hazards:
  open: {when: C.Open}
  vote: {when: A.failed + B.failed + C.failed >= 2}
  parts: {when: Voter.failed}
`)
	p := failsBy(0.1)
	wantExact(t, o, "hazard/open", analysis.Probability, p/4)
	o.Want("hazard/open", analysis.MTTF, math.Inf(1))
	for _, key := range []string{"hazard/vote", "hazard/parts"} {
		wantExact(t, o, key, analysis.Probability, 3*p*p-2*p*p*p)
		wantExact(t, o, key, analysis.MTTF, 5000.0/6)
		wantCauses(t, o.Get(key), "A B", "A C.Open", "A C.Short", "B C.Open", "B C.Short")
	}
	wantExact(t, o, "failure/any", analysis.Probability, failsBy(0.3))
}

func TestAProbabilityIsExactOnlyWhereTimingCannotMatter(t *testing.T) {
	o := modeltest.Analyze(t, `
mission: 100 h
components:
  A: {failures: {X: {probability: 0.1}, Y: {probability: 0.2}}}
  B: {rate: 1e-3 /h}
hazards:
  both: {when: A.X and B.failed}
  early: {when: A.X, within: 1 h}
  first: {when: A.X and not B.failed}
`)
	o.WantFindings("missing-number:7", "missing-number:8", "inexact-result:8", "missing-number:9", "inexact-result:9")
	wantExact(t, o, "hazard/both", analysis.Probability, 0.1*failsBy(0.1))
	wantExact(t, o, "failure/A", analysis.Probability, 0.3)
	o.WantNo("hazard/both", analysis.MTTF)
	for _, key := range []string{"hazard/early", "hazard/first"} {
		if value := o.Get(key).Metrics[analysis.Probability]; value.Low != 0 || value.High != 1 {
			t.Errorf("%s is %+v", key, value)
		}
	}
}

func TestAMissingNumberLeavesTheCauses(t *testing.T) {
	o := modeltest.Analyze(t, `
mission: 100 h
components:
  A: {failures: [X]}
  B: {rate: 1e-3 /h}
  Empty: {}
  D:
    rate: 1e-3 /h
    behavior: {initial: Up, states: [Up, Down], transitions: [{from: Up, to: Down}]}
hazards:
  blank: {when: A.X and B.failed or Empty.failed}
  untimed: {when: D.Down and B.failed}
  unaffected: {when: D.failed and B.failed}
properties:
  p: P=? [ F<=1 "untimed" ]
`)
	o.WantFindings("missing-number:4", "missing-number:6", "missing-number:9")
	wantCauses(t, o.Get("hazard/blank"), "A.X B", "Empty")
	wantCauses(t, o.Get("hazard/untimed"), "B")
	for _, key := range []string{"hazard/blank", "hazard/untimed", "failure/A", "failure/any"} {
		o.WantNo(key, analysis.Probability)
	}
	o.WantNo("hazard/blank", analysis.MTTF)
	o.WantNo("property/p", analysis.PropertyValue)
	wantExact(t, o, "hazard/unaffected", analysis.Probability, failsBy(0.1)*failsBy(0.1))
}

func TestNoMissionLeavesTheMeanTime(t *testing.T) {
	o := modeltest.Analyze(t, "components: {A: {rate: 0.5 /h}}\nhazards: {h: {when: A.failed}, soon: {when: A.failed, within: 2 h}}")
	o.WantFindings("missing-mission:1")
	o.WantNo("hazard/h", analysis.Probability)
	wantExact(t, o, "hazard/h", analysis.MTTF, 2)
	wantExact(t, o, "hazard/soon", analysis.Probability, failsBy(1))
}

func TestAHazardOfConstants(t *testing.T) {
	o := modeltest.Analyze(t, `
mission: 1 h
components: {A: {variables: {level: {range: [0, 5], initial: 2}}}}
hazards:
  never: {when: A.level > 2}
  always: {when: A.level == 2}
`)
	o.WantFindings("unreachable-hazard:5", "initial-hazard:6")
	o.Want("hazard/never", analysis.Probability, 0)
	o.Want("hazard/never", analysis.MTTF, math.Inf(1))
	o.Want("hazard/always", analysis.Probability, 1)
	o.Want("hazard/always", analysis.MTTF, 0)
}

func TestIndependentFailuresOccurBesideOthers(t *testing.T) {
	o := modeltest.Analyze(t, `
mission: 1 h
components:
  A: {failures: {X: {rate: 0.1 /h}, Y: {rate: 0.2 /h, independent: true}}}
hazards:
  h: {when: A.X and A.Y}
`)
	wantExact(t, o, "hazard/h", analysis.Probability, failsBy(0.1)*failsBy(0.2))
	wantExact(t, o, "failure/A", analysis.Probability, failsBy(0.3))
}

func TestATransitionMayEnterAndLeaveAFailure(t *testing.T) {
	o := modeltest.Analyze(t, `
mission: 1 h
components:
  A:
    behavior: {initial: Up, states: [Up], transitions: [{from: Up, to: Worn, rate: 0.1 /h}, {from: Worn, to: Up, rate: 9 /h}]}
    failures: [Worn]
hazards:
  h: {when: A.failed}
`)
	o.WantFindings("fault-free-hazard:8")
	wantCauses(t, o.Get("hazard/h"), "A.Worn")
	wantExact(t, o, "failure/A", analysis.Probability, failsBy(0.1))
}

func TestUntranslatedContentWithholdsOnlyWhatRestsOnIt(t *testing.T) {
	o := modeltest.Analyze(t, `
mission: 1 h
components:
  A:
    rate: 0.1 /h
    variables: {hot: {}}
    behavior: {initial: Up, states: [Up, Down], transitions: [{from: Up, to: Down, rate: 0.1 /h}], untranslated: [a history state]}
  B:
    behavior: {initial: Up, states: [Up, Down], transitions: [{from: Up, to: Down, trigger: stop}]}
hazards:
  state: {when: A.Down}
  variable: {when: A.hot}
  called: {when: B.Down}
  failure: {when: A.failed}
`)
	o.WantNo("hazard/state", analysis.Probability)
	o.WantNo("hazard/variable", analysis.Probability)
	o.WantNo("hazard/called", analysis.Probability)
	wantExact(t, o, "hazard/failure", analysis.Probability, failsBy(0.1))
}

func TestAPropertyTakesTheNamesThatAHazardDoes(t *testing.T) {
	for _, name := range []string{"पंप.failed", "पंप.'it''s'", "'पंप'.'it''s'"} {
		o := modeltest.Analyze(t, `
mission: 1 h
components: {पंप: {failures: {it's: {rate: 0.001 /h}}}}
hazards: {h: {when: "`+name+`"}}
properties: {p: "P=? [ F<=1 `+name+` ]"}`)
		o.Want("property/p", analysis.PropertyValue, o.Number("hazard/h", analysis.Probability))
	}
}
