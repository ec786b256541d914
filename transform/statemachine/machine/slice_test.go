package machine_test

import (
	"slices"
	"testing"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
	"github.com/modellint/modellint/transform/statemachine/machine"
)

func TestASliceHoldsWhatATermCanDependOn(t *testing.T) {
	system := machine.Flatten(analysis.NewRun(t.Context(), modeltest.Analyze(t, `
components:
  Main: {failures: {Seized: {rate: 1 FIT, repair: 1 h}}}
  Spare:
    behavior: {initial: Cold, states: [Cold, Running], transitions: [{from: Cold, to: Running, trigger: start}]}
    failures: {Rusted: {rate: 1 FIT}}
  Switch:
    behavior: {initial: Idle, states: [Idle], transitions: [{from: Idle, to: Idle, after: 1 s, guard: Main.failed, call: Spare.start}]}`).Model))
	const absent, outline, whole = machine.Absent, machine.Outline, machine.Whole
	for _, c := range []struct {
		term        string
		withCallees bool
		want        []machine.Depth // of Main, Spare and Switch
		lasts       bool
	}{
		{"Main.failed", true, []machine.Depth{outline, absent, absent}, false},
		{"Spare.failed", true, []machine.Depth{absent, outline, absent}, true},
		{"Spare.Running", false, []machine.Depth{outline, whole, whole}, false},
		{"Switch.Idle", false, []machine.Depth{outline, absent, whole}, true},
		{"Switch.Idle", true, []machine.Depth{outline, whole, whole}, true},
	} {
		term := system.Condition(model.Text{Value: c.term}, &machine.Layer{})
		slice := system.Slice(c.withCallees).Observe(term)
		var got []machine.Depth
		for _, component := range system.Components {
			got = append(got, slice.Depth(component))
		}
		if !slices.Equal(got, c.want) || system.Lasting(term) != c.lasts {
			t.Errorf("%s has the depths %v, and lasts: %t", c.term, got, system.Lasting(term))
		}
	}
}
