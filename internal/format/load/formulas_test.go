package load_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

func TestFormulasRestOnParameters(t *testing.T) {
	outcome := modeltest.Analyze(t, `mission: 2 * half
parameters: {half: 500 h, beta: 10%, lambda-du: 400 FIT + 600 FIT, own: (1 - beta) * lambda-du, n: 0.1 * 20, d: 4}
components:
  S: {parts: {V: {count: n + 1, needs: 3 * (1/3)}}}
  V: {parameters: {own: 2 * own}, rate: own + 50 FIT}
  R: {top: true, reliability: 1 - 1e-18}
  Q: {top: true, probability: 1/d}`)
	outcome.Want("structure/S", analysis.Probability, math.Pow(-math.Expm1(-1850e-6), 3))
	outcome.Want("structure/R", analysis.Probability, 1e-18)
	outcome.Want("structure/Q", analysis.Probability, 0.25)
	if len(outcome.Findings) > 0 {
		t.Errorf("got %v", outcome.Findings)
	}
}

func TestAMistakeInAFormulaHasItsColumn(t *testing.T) {
	const start = "components: {V: {top: true, rate: "
	for _, c := range []struct {
		before, rest, says string
		rule               *rule.Rule
	}{
		{"100 FIT ", "+ 8 h", "a rate and a time", rule.InvalidValue},
		{"2 × ", "lamda", `"lambda"`, rule.UnknownName},
		{"", "lamda-du", "lamda-du", rule.UnknownName},
		{"lambda ", "/ (1 - 100%)", "zero", rule.InvalidValue},
		{"", "lambda - 2 * lambda", "negative", rule.InvalidValue},
		{"", "lambda * 8 h", "a rate is needed", rule.InvalidValue},
		{"2 * ", "fast", "true or false", rule.InvalidValue},
		{"", "1/d", "unit of time", rule.ImplausibleValue},
	} {
		outcome := modeltest.Analyze(t, "mission: 1 h\nparameters: {lambda: 1 FIT, fast: true, d: 2 h}\n"+start+c.before+c.rest+"}}")
		column, found := len([]rune(start+c.before))+1, false
		for _, f := range outcome.Findings {
			found = found || f.Rule == c.rule && f.Pos.Column == column && strings.Contains(f.Message, c.says)
		}
		if !found {
			t.Errorf("%s: got %v, want %q in column %d", c.before+c.rest, outcome.Findings, c.says, column)
		}
	}
}

func TestFormulasThatGiveNoProbability(t *testing.T) {
	for parameters, want := range map[string]*rule.Rule{
		"{p: 2 * q, q: p / 4}": rule.DefinitionCycle,
		"{p: p / 2}":           rule.DefinitionCycle,
		"{p: 0 * q, q: }":      rule.MissingNumber,
	} {
		outcome := modeltest.Analyze(t, "parameters: "+parameters+"\ncomponents: {V: {top: true, probability: p / 2}}")
		if len(outcome.Findings) != 1 || outcome.Findings[0].Rule != want {
			t.Errorf("%s: got %v", parameters, outcome.Findings)
		}
	}
}

func TestOverridesTakeArithmetic(t *testing.T) {
	src := modeltest.Analyze(t, "mission: 1 h\nparameters: {p: q / 2, q: 0.5, T: 3 h}\ncomponents: {V: {top: true, probability: p}}").Source
	for value, want := range map[string]float64{"1/3": 1.0 / 3, "2*p": 0.5, "1 - q / 5": 0.9} {
		overrides := load.Overrides{Mission: "2 * T", Parameters: map[string]string{"p": value}}
		findings := &rule.Findings{}
		m := src.Decode(overrides, findings).Model
		got := fmt.Sprint(overrides.Validate(), findings.All(), m.Mission.Value, m.Components.Get("V").Probability.Value)
		if got != fmt.Sprint(nil, []rule.Finding(nil), 6.0, want) {
			t.Errorf("%s: got %s", value, got)
		}
	}
	for _, value := range []string{"1/0", "1 h + 1 FIT", "2 *", "abc", "2 * p + (1 h - 1 FIT)"} {
		if (load.Overrides{Parameters: map[string]string{"p": value}}).Validate() == nil {
			t.Errorf("%s is taken", value)
		}
	}
}
