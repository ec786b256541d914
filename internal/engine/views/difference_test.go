package views_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/engine/views"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

func compared(t *testing.T, before, after, key string) *views.Difference {
	t.Helper()
	return views.Compare(t.Context(), modeltest.Analyze(t, before).Get(key), modeltest.Analyze(t, after).Get(key))
}

func TestDifferences(t *testing.T) {
	standby := example(t, "standby")
	for name, c := range map[string]struct {
		model, old, new, key string
		want                 []string
	}{
		"a gate's kind": {rig, "needs: 1", "needs: 2", "structure/Rig", []string{"~Rig.Pump (copies) [] {AND → OR}", "Rig > Rig.Pump (copies):"}},
		"a number":      {rig, "0.02", "0.03", "structure/Rig", []string{"~Power.Fuse [] {p = 2e-2 → 3e-2}", "Power > Power.Fuse:"}},
		"a part": {rig, "Fuse: {}", "Relay: {type: Fuse}", "structure/Rig",
			[]string{"+Power.Relay [] {p = 2e-2}", "-Power.Fuse [] {p = 2e-2}", "+Power > Power.Relay:", "-Power > Power.Fuse:"}},
		"a guard":     {flow, "0.25", "0.5", "use-case/run", []string{"~A > B: 0.25 → 0.5"}},
		"a rate":      {standby, "1.0e-6", "2.0e-6", "failure/Switch", []string{"~initial state > Switch.Stuck: Switch.Stuck: 1e-6 → 2e-6"}},
		"a cause":     {standby, "or Switch.Stuck and Spare.Cold", "", "hazard/no-flow", []string{"-no-flow > Main.Seized + Switch.Stuck:"}},
		"a lost case": {example(t, "amplifier"), example(t, "amplifier"), gapped(t), "fmmd/Divider", []string{"~Divider [] {level 1; cases covered: 4 of 4 → 3 of 4; now missing: 1; symptoms: HighPD and LowPD}"}},
		"what folding hides": {wide(), "Unit3: {type: Sound}", "Unit3: {type: Weak}", "structure/Plant",
			[]string{"~Plant.Unit3.Part9 [] {p = 1e-6 → 1e-2}"}},
	} {
		t.Run(name, func(t *testing.T) {
			d := compared(t, c.model, strings.Replace(c.model, c.old, c.new, 1), c.key)
			if d == nil {
				t.Fatal("no difference")
			}
			wantIn(t, &d.Diagram, c.want...)
		})
	}
}

func TestALargeDifferenceCountsWhatItLeavesOut(t *testing.T) {
	d := compared(t, wide(), strings.Replace(wide(), "1.0e-6", "2.0e-6", 1), "structure/Plant")
	if shown := strings.Count(strings.Join(statements(&d.Diagram), "\n"), "→"); len(d.Nodes) > 12 || shown+d.Omitted != 899 {
		t.Errorf("%d nodes, %d changed, %d omitted", len(d.Nodes), shown, d.Omitted)
	}
}

func TestNoDifferenceWithoutAChangeOrBetweenPartsOfChains(t *testing.T) {
	if compared(t, rig, rig+"# a comment\n", "structure/Rig") != nil || views.Compare(t.Context(), counter(t, 100), counter(t, 10_000)) != nil {
		t.Error("there is a difference")
	}
}

// BenchmarkDifference compares trees of 10,000 events, all of which changed.
func BenchmarkDifference(b *testing.B) {
	const model = "components: {Top: {parts: {U: {count: 100}}}, U: {parts: {P: {count: 100}}}, P: {probability: %v}}"
	before := modeltest.Analyze(b, fmt.Sprintf(model, 0.0001)).Get("structure/Top")
	after := modeltest.Analyze(b, fmt.Sprintf(model, 0.0002)).Get("structure/Top")
	for b.Loop() {
		if views.Compare(b.Context(), before, after) == nil {
			b.Fatal("no difference")
		}
	}
}
