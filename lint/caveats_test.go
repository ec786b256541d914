package lint_test

import (
	"strings"
	"testing"

	"github.com/modellint/modellint/lint"
)

// The valve sticks open within the year 99.98% of the time, unless it has stuck closed first.
const stickingValve = `version: 1
mission: 1 year
components:
  Valve:
    failures:
      stuck_open: {rate: 1.0e-3 /h}
      stuck_closed: {rate: 1 FIT}
hazards:
  overpressure: {when: Valve.stuck_open}
properties:
  wait: R{"time"}=? [ F "overpressure" ]
  frequency: 1 / R{"time"}=? [ F "overpressure" ]
  late: R{"time"}>=1000000 [ F "overpressure" ]
  late-everywhere: filter(forall, R{"time"}>=1000000 [ F "overpressure" ], !"overpressure")
`

func TestAnInfiniteMeanTimePassesNoGateWhileTheHazardCanOccur(t *testing.T) {
	for _, gate := range []string{
		`{analysis: "*/hazard/*", metric: mttf, min: 100 year}`,
		`{analysis: "*/hazard/*", metric: mttf, max_decrease: 10%}`,
		`{analysis: "*/property/wait", metric: value, min: 1000000}`,
		`{analysis: "*/property/frequency", metric: value, max: 1.0e-6}`,
		`{analysis: "*/property/late-everywhere", metric: value, min: 1}`,
		`{analysis: "*/property/late", metric: value, min: 1}`,
	} {
		tree := gated(gate).with("rig.model.yaml", stickingValve)
		result := tree.check(t, against(tree.edited(t, "1.0e-3 /h", "1.0e-6 /h")))
		if got := result.Gates[0]; got.Passed || !strings.Contains(got.Problem, "infinite") || got.Remedies != nil {
			t.Errorf("%s: got %+v", gate, got)
		}
		for _, cannotOccur := range []string{"0 /h", "1.0e-3 /h, guard: Valve.stuck_closed"} {
			safe := tree.edited(t, "1.0e-3 /h", cannotOccur)
			if got := safe.check(t, against(safe)).Gates[0]; !got.Passed {
				t.Errorf("%s with a rate of %s: got %+v", gate, cannotOccur, got)
			}
		}
	}
}

func TestAnInfiniteRewardOfAPrismModelPassesNoGate(t *testing.T) {
	result := gated(`{analysis: "**", metric: value, min: 1000}`).with("valve.sm", `ctmc
module valve
  s : [0..2];
  [] s=0 -> 1e-3 : (s'=1) + 1e-9 : (s'=2);
endmodule
rewards true : 1; endrewards
`).with("rig.model.yaml", "version: 1\ninclude: [valve.sm]\nproperties: {wait: 'R=? [ F s=1 ]'}\n").check(t, lint.Options{})
	want(t, result, lint.Fail, "gate")
}

const testedTrees = `<opsa-mef><define-fault-tree name="SIF">
<define-gate name="Direct"><or><basic-event name="Valve"/><basic-event name="Logic"/></or></define-gate>
<define-gate name="ByParameter"><or><basic-event name="Sensor"/></or></define-gate>
<define-gate name="ByGroup"><and><basic-event name="P1"/><basic-event name="P2"/></and></define-gate>
<define-gate name="Untested"><or><basic-event name="Logic"/></or></define-gate>
<define-basic-event name="Valve">
  <periodic-test><float value="1e-6"/><float value="8760"/><float value="0"/><system-mission-time/></periodic-test>
</define-basic-event>
<define-basic-event name="Sensor"><mul><float value="0.5"/><parameter name="Q"/></mul></define-basic-event>
<define-basic-event name="Logic"><float value="1e-4"/></define-basic-event>
<define-parameter name="Q">
  <periodic-test><float value="1e-6"/><float value="8760"/><float value="0"/><system-mission-time/></periodic-test>
</define-parameter>
<define-CCF-group name="Pumps" model="beta-factor">
  <members><basic-event name="P1"/><basic-event name="P2"/></members>
  <distribution><parameter name="Q"/></distribution><factor><float value="0.1"/></factor>
</define-CCF-group>
</define-fault-tree></opsa-mef>`

func TestAPeriodicTestIsWarnedOfOnlyWhereItsProbabilityIsGated(t *testing.T) {
	for gate, warnings := range map[string][]string{
		`{analysis: "*/tree/Direct", metric: probability, max: 0.1}`:          {"doubtful-gate"},
		`{analysis: "*/tree/ByParameter", metric: probability, max: 0.1}`:     {"doubtful-gate"},
		`{analysis: "*/tree/ByGroup", metric: probability, max_increase: 1%}`: {"doubtful-gate"},
		`{analysis: "*/tree/Untested", metric: probability, max: 0.1}`:        nil,
		`{analysis: "**", metric: single_points, max: 2}`:                     nil,
	} {
		tree := gated(gate).with("sif.xml", testedTrees).with("rig.model.yaml", "version: 1\ninclude: [sif.xml]\n")
		want(t, tree.check(t, lint.Options{}), lint.Pass, warnings...)
	}
}

func TestAGateOnNothingIsWarnedOf(t *testing.T) {
	group := gated(`{analysis: "**", metric: missing, max: 0}`).
		with("rig.model.yaml", "version: 1\ncomponents: {A: {rate: 1 FIT}}\nmission: 1 h\ngroups: {G: {members: [A]}}\n")
	want(t, group.check(t, lint.Options{}), lint.Pass, "doubtful-gate", "no-failure-modes")

	useCase := gated(`{analysis: "*/use-case/*", metric: reliability, min: 0.99}`).
		with("rig.model.yaml", "version: 1\nuse_cases: {u: {sequence: s}}\nsequences: {s: {messages: []}}\n")
	want(t, useCase.check(t, lint.Options{}), lint.Pass, "doubtful-gate")
}
