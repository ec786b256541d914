package property_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// oneStep leaves x=0 at a rate.
func oneStep(rate string) string {
	return "ctmc\nconst double r = 1;\nmodule m\n  x : [0..1];\n  [] x=0 -> " + rate + " : (x'=1);\nendmodule\n"
}

func asked(t *testing.T, native, program, properties string) modeltest.Outcome {
	t.Helper()
	return modeltest.AnalyzeFiles(t, "m.model.yaml",
		map[string]string{"m.model.yaml": "version: 1\ninclude: [a.sm, a.csl]\n" + native, "a.sm": program, "a.csl": properties})
}

const meanTime = `"mean": T=? [ F x=1 ]`

func TestSlipsAreRefusedWithTheirCause(t *testing.T) {
	var wide strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&wide, "b%d|", i)
	}
	globals := "global " + strings.ReplaceAll(strings.TrimSuffix(wide.String(), "|"), "|", ":bool; global ") + ":bool;"
	for name, c := range map[string]struct{ program, properties, cause string }{
		"thousands":            {oneStep("1,000"), meanTime, "has a comma"},
		"a decimal comma":      {oneStep("1,5"), meanTime, "has a comma"},
		"thousands in a list":  {oneStep("min(2, 1,000)"), meanTime, "has a comma"},
		"thousands in a bound": {oneStep("1"), "P=? [ F<=8,760 x=1 ]", "has a comma"},
		"a unit":               {oneStep("4000 FIT"), meanTime, "has no units"},
		"a unit in a bound":    {oneStep("1"), "P=? [ F<=8760h x=1 ]", "has no units"},
		"a percentage":         {oneStep("5 %"), meanTime, "has no units"},
		"a renamed formula":    {oneStep("slow") + "formula slow = 1; formula fast = 9; module n = m [x=y, slow=fast] endmodule", meanTime, "is a formula"},
		"many tokens":          {oneStep("min(" + strings.Repeat("1,", 800_000) + "1)"), meanTime, limit.PRISMTokens.Name},
		"many uses of a wide formula": {oneStep("1") + globals + "formula w = " + wide.String() + "true; module n" +
			strings.Repeat(" [] !w -> true;", 6000) + " endmodule", meanTime, limit.ExpressionWork.Name},
	} {
		t.Run(name, func(t *testing.T) {
			if report := asked(t, "", c.program, c.properties).Report(); !strings.Contains(report, c.cause) {
				t.Errorf("got %s", report)
			}
		})
	}
}

func TestAnySpellingOfHoursGivesNoWarning(t *testing.T) {
	for _, rate := range []string{"0.5/h", "5E-1 /hour", "0.5 per hour", "0.5 h^-1"} {
		outcome := asked(t, "parameters: {r: "+rate+"}", oneStep("r"), meanTime)
		outcome.Want("property/mean", analysis.PropertyValue, 2)
		outcome.WantFindings()
	}
	asked(t, "parameters: {r: 5 fpmh}", oneStep("r"), meanTime).WantFindings("implausible-value:3")
}
