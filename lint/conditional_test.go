package lint_test

import (
	"testing"

	"github.com/modellint/modellint/lint"
)

func TestAConditionalFailureCannotBecomeCertainUnseenInAChain(t *testing.T) {
	const model = `version: 1
mission: 100 h
environments: [hot, cold]
components:
  Pump: {failures: {a: {rate: 1e-4, only_if: {environment: hot}}, b: {rate: 2e-4, only_if: {environment: cold}}}}
hazards: {h: {when: Pump.failed}}
`
	for _, method := range []string{"hazard", "failure"} {
		base := files{"m.model.yaml": model, configFile: "gates: [{analysis: m/" + method + "/*, metric: probability, max_increase: 10%}]"}
		if result := base.edited(t, "2e-4", "1e-4").check(t, against(base)); result.Status != lint.Pass {
			t.Errorf("an improvement fails: %+v", result.Gates)
		}
		if result := base.edited(t, ", only_if: {environment: cold}", "").check(t, against(base)); result.Status != lint.Fail {
			t.Errorf("a failure that is no longer conditional passes: %+v", result.Gates)
		}
	}
}
