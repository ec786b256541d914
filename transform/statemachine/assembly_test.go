package statemachine_test

import (
	"math"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

const rack = `
mission: 1000 h
library: {components: {Fan: {rate: 2e-4 /h}}}
components:
  Rack: {rate: 1e-6 /h, parts: {Board: {count: 2, needs: 1}, Fan: {}}}
  Board: {parts: {Cpu: {count: 3, needs: 2}}, uses: [Power]}
  Cpu: {rate: 1e-4 /h}
  Power: {rate: 1e-5 /h}
hazards:
  down: {when: Rack.failed}
`

func TestAnAssemblyOfCopiesFailsAsItsTreeDoes(t *testing.T) {
	o := modeltest.Analyze(t, rack)
	o.WantFindings("machine-scope:6")
	q := -math.Expm1(-0.1)
	board := 3*q*q - 2*q*q*q
	o.Want("hazard/down", analysis.Probability, 1-(1-board*board)*math.Exp(-0.211))
	o.Want("hazard/down", analysis.CutSets, o.Number("structure/Rack", analysis.CutSets))
	o.Want("hazard/down", analysis.SinglePoints, 3)
}

func TestAnOpenCountWithholdsAHazard(t *testing.T) {
	o := modeltest.Analyze(t, strings.Replace(rack, "count: 3, needs: 2", `count: "*"`, 1))
	o.WantNo("hazard/down", analysis.Probability)
	if len(o.Of(rule.UnboundedCount)) != 1 {
		t.Error(o.Report())
	}
}

func TestAFailureWithNoNumberLeavesAnyFailureOpen(t *testing.T) {
	o := modeltest.Analyze(t, `
mission: 1000 h
components: {A: {rate: 1e-4 /h}, B: {}}
hazards: {h: {when: A.failed or B.failed}}`)
	o.WantFindings("missing-number:3")
	o.WantNo("failure/any", analysis.Probability)
}
