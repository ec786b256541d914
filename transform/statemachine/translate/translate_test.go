package translate_test

import (
	"testing"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/markov/compile"
	"github.com/modellint/modellint/internal/testkit/modeltest"
	"github.com/modellint/modellint/transform/statemachine/machine"
	"github.com/modellint/modellint/transform/statemachine/translate"
)

func TestATermMeansTheSameInBothLanguages(t *testing.T) {
	run := analysis.NewRun(t.Context(), modeltest.Analyze(t, `
components:
  C:
    variables: {state: {range: [-7, 7]}}
    behavior:
      initial: a
      states: {a: {}, b: {initial: c, states: [c, d]}, e: {}}
      transitions: [{from: a, to: b, rate: 1 /h, set: {state: 1}}]`).Model)
	system := machine.Flatten(run)
	for _, text := range []string{
		"C.state / 3 == -1", "C.state % 3 == 2", "1 - C.state - 3 > 2 or false", "C.a + C.b + C.d >= 2", "not C.b and C.state != 0",
		"min(C.state) < max(-C.state, 2, 3)", "C.e == (C.state <= 0)",
	} {
		layer := &machine.Layer{}
		term := system.Condition(model.Text{Value: text}, layer)
		translator := translate.New(system, func(int) {})
		translated := translator.Term(term)
		scope, err := compile.NewScope(translator.Program(system.Slice(false).Hold(system.Components[0]), nil), nil)
		if err != nil || layer.Unusable {
			t.Fatal(text, err, layer.Findings)
		}
		compiled, err := scope.Term(translated)
		if err != nil {
			t.Fatal(text, err)
		}
		for n := range int32(4 * 15) {
			values := []int32{n % 4, n/4 - 7}
			if got, want := compiled.Number(&compile.State{Values: values}), term.Eval(func(slot int) int { return int(values[slot]) }); got != float64(want) {
				t.Errorf("%s is %d at %v, but %s is %g", text, want, values, translated, got)
			}
		}
	}
}
