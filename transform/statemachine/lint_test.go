package statemachine_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

const sound = `
mission: 1 h
components:
  Boss:
    variables: {n: {range: [0, 2], initial: 0}}
    behavior:
      initial: Wait
      states: [Wait, Told]
      transitions:
        - {from: Wait, to: Told, after: 1 s, guard: n < 2, set: {n: n + 1}, call: Valve.open}
        - {from: Told, to: Wait, after: 1 s}
  Valve:
    behavior:
      initial: Shut
      states: [Shut, Open]
      transitions:
        - {from: Shut, to: Open, trigger: open}
    failures:
      Stuck: {rate: 1e-3 /h, guard: Open}
hazards:
  stuck:
    when: Valve.Stuck
properties:
  soon: P=? [ F<=1 "stuck" ]
`

func TestEachSlipGivesItsFinding(t *testing.T) {
	modeltest.Analyze(t, sound).WantFindings()
	const opens = "{from: Shut, to: Open, trigger: open}"
	for _, c := range []struct {
		old, new string
		want     []string
	}{
		{"when: Valve.Stuck", "when: Valve.Stuk", []string{"unknown-name:22"}},
		{"when: Valve.Stuck", "when: Valv.Stuck", []string{"unknown-name:22"}},
		{"when: Valve.Stuck", "when: Stuck", []string{"unknown-name:22"}},
		{"when: Valve.Stuck", "when: Valve", []string{"unknown-name:22"}},
		{"when: Valve.Stuck", "when: Valve.Stuck and", []string{"syntax:22"}},
		{"when: Valve.Stuck", "when: Boss.n", []string{"type-error:22"}},
		{"when: Valve.Stuck", "when: " + strings.Repeat("not ", 999) + "true", []string{"limit-exceeded:22"}},
		{"when: Valve.Stuck", "when: Valve.Stuck and Valve.Open", []string{"unreachable-hazard:22"}},
		{"when: Valve.Stuck", "when: not Valve.Stuck", []string{"initial-hazard:22"}},
		{"when: Valve.Stuck", "when: Valve.Open", []string{"fault-free-hazard:22"}},
		{"when: Valve.Stuck", "when: Valve.Stuck or Boss.failed", []string{"unreachable-state:22"}},
		{`"stuck" ]`, `"stuk" ]`, []string{"unknown-name:24"}},
		{`"stuck" ]`, `Valve.Stuk ]`, []string{"unknown-name:24"}},
		{"to: Told", "to: Tolt", []string{"unknown-name:10"}},
		{"initial: Wait", "initial: Weit", []string{"unknown-name:7"}},
		{"initial: 0", "initial: 3", []string{"invalid-value:5"}},
		{"set: {n:", "set: {m:", []string{"unknown-name:10"}},
		{"n + 1", "n > 1", []string{"type-error:10"}},
		{"n < 2", "n < 3", []string{"variable-range:10"}},
		{"Valve.open", "Valv.open", []string{"unknown-name:10"}},
		{"to: Wait, after: 1 s", "to: Wait, after: 0 s", []string{"invalid-value:11"}},
		{"[Shut, Open]", "[Shut, Open, Ajar]", []string{"unreachable-state:15"}},
		{"[Wait, Told]", "[Wait, Told, n]", []string{"ambiguous-state:10", "ambiguous-state:10"}},
		{opens, opens + "\n        - {from: Open, to: Shut, trigger: shut}", []string{"uncalled-trigger:18"}},
		{opens, opens + "\n        - {from: Shut, to: Shut, trigger: open}", []string{"ambiguous-trigger:18"}},
		{"to: Wait, after: 1 s", "to: Wait, after: 1 s, call: Valve.shut", []string{"lost-call:11"}},
		{"to: Wait, after: 1 s", "to: Wait, after: 1 s, call: Valve.open", []string{"lost-call:11"}},
		{"guard: Open", "guard: Boss.n > 2", []string{"unreachable-hazard:22", "state-never-entered:19"}},
		{opens, "{from: Shut, to: Open, trigger: open, call: Valve.open}", []string{"call-cycle:17"}},
	} {
		t.Run(c.new[:min(len(c.new), 40)], func(t *testing.T) {
			o := modeltest.Analyze(t, strings.Replace(sound, c.old, c.new, 1))
			o.WantFindings(c.want...)
			if len(o.Findings) > 0 && o.Findings[0].Rule.Level == rule.Error && !o.Unread {
				o.WantNo("property/soon", analysis.PropertyValue)
			}
		})
	}
}

func TestAFindingPointsAtTheNameAndSuggests(t *testing.T) {
	for when, want := range map[string]struct {
		column, width int
		advice        string
	}{
		"Ü.failed or Ü.Stuk":        {35, 6, `"Stuck"`},
		"Ü.failed or main-pump.Off": {35, 4, "'main-pump'"},
		"Ü.stuck open":              {31, 4, "'stuck open'"},
	} {
		o := modeltest.Analyze(t, "components: {Ü: {failures: {Stuck: {rate: 1 FIT}, stuck open: {rate: 1 FIT}}}, main-pump: {rate: 1 FIT}}\n"+
			"hazards: {oil: {when: "+when+"}}\nmission: 1 h")
		if f := o.Findings; len(f) != 1 || f[0].Pos.Column != want.column || f[0].Pos.Width != want.width || !strings.Contains(f[0].Message, want.advice) {
			t.Errorf("%s: %+v", when, f)
		}
	}
}

func TestDrawnMachinesGiveOneNotice(t *testing.T) {
	model := "mission: 1 h\ncomponents:\n  Rated: {rate: 0.1 /h, behavior: {states: [A, B]}}\n  Listed: {failures: [Open]}\n"
	for i := range 200 {
		model += fmt.Sprintf("  M%d: {behavior: {initial: A, states: [A, B, C], transitions: "+
			"[{from: A, to: B, trigger: go, guard: speed() > 3}, {from: B, to: A, call: M%d.go}]}}\n", i, (i+1)%200)
	}
	o := modeltest.Analyze(t, model)
	if len(o.Findings) != 1 || o.Findings[0].Rule != rule.UnratedMachine || len(o.Analyses) != 1 {
		t.Errorf("got %d analyses and\n%s", len(o.Analyses), o.Report())
	}
	wantExact(t, o, "failure/Rated", analysis.Probability, failsBy(0.1))
}

func analyzeWithin(t *testing.T, limits limit.Values, model string) engine.Outcome {
	findings := &rule.Findings{}
	files := modeltest.FS(map[string]string{"m.model.yaml": model})
	return *engine.Analyze(t.Context(), load.Read(t.Context(), files, "m.model.yaml", load.Options{}, findings), findings, engine.Options{Limits: limits})
}

func TestAChainPastItsLimitGetsBounds(t *testing.T) {
	model := "version: 1\nhazards: {h: {when: C0.failed}}\nmission: 1 h\ncomponents:\n"
	for i := range 14 {
		model += fmt.Sprintf("  C%d: {failures: {F: {rate: 0.1 /h, guard: not C%d.failed}}}\n", i, (i+1)%14)
	}
	hazardWithin := func(states int) *analysis.Analysis {
		o := analyzeWithin(t, limit.Values{limit.ChainStates.Name: states}, model)
		if slices.ContainsFunc(o.Findings, func(f rule.Finding) bool { return f.Rule.Level == rule.Error }) {
			t.Errorf("got %+v", o.Findings)
		}
		return o.Analyses[len(o.Analyses)-1]
	}
	want, got := hazardWithin(1e6).Metrics[analysis.Probability], hazardWithin(1000).Metrics[analysis.Probability]
	if !want.Exact() || got.Exact() || got.Low > want.Number || got.High < want.Number || got.Number != got.High || got.High > 2*got.Low {
		t.Errorf("got %+v, want bounds close around %+v", got, want)
	}
}

func TestCausesPastTheirLimits(t *testing.T) {
	hazard := func(o engine.Outcome) *analysis.Analysis { return o.Analyses[len(o.Analyses)-1] }
	o := analyzeWithin(t, limit.Values{limit.CauseWork.Name: 1}, example(t, "airbag"))
	if a := hazard(o); len(a.CutSets) != 5 || a.CutSets[0].Quantified {
		t.Errorf("got %+v", a.CutSets)
	}
	o = analyzeWithin(t, limit.Values{limit.CauseSets.Name: 3}, example(t, "airbag"))
	if _, counted := hazard(o).Metrics[analysis.CutSets]; counted || o.Findings[0].Rule != rule.LimitExceeded {
		t.Errorf("got %+v", o.Findings)
	}
}

// A word that is wrong or blank anywhere must give findings or figures, and never a crash.
func TestAnyWordMayBeWrong(t *testing.T) {
	for _, word := range regexp.MustCompile(`[\w.]+`).FindAllStringIndex(sound, -1) {
		for _, wrong := range []string{"", "null", "0", "Shut", "failed", "{}"} {
			modeltest.Analyze(t, sound[:word[0]]+wrong+sound[word[1]:])
		}
	}
}

func TestOnlyOneChainGrowsToTheLimit(t *testing.T) {
	const counter = "{variables: {n: {range: [0, 99999]}}, behavior: {initial: a, states: [a], transitions: [{from: a, to: a, rate: 1 /h, set: {n: n + 1}}]}}"
	o := analyzeWithin(t, limit.Values{limit.ChainStates.Name: 30_000, limit.LintedStates.Name: 1}, "version: 1\nmission: 1 h\nproperties:\n"+
		"  a: P=? [ F A.n = 40000 ]\n  b: P=? [ F B.n = 25000 ]\nhazards: {c: {when: B.n == 2}}\ncomponents: {A: "+counter+", B: "+counter+"}")
	if f := o.Findings[1:]; len(f) < 2 || f[0].Rule != rule.LimitExceeded || f[0].Pos.Line != 4 || f[1].Rule != rule.LimitExceeded || f[1].Pos.Line != 5 {
		t.Errorf("got %+v", f)
	}
	if small := o.Analyses[0]; len(small.Metrics) == 0 {
		t.Errorf("%s was not solved", small.Key())
	}
}
