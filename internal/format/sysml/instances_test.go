package sysml_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

func TestAPerformerWithSeveralInstancesIsTheOneThatIsNamed(t *testing.T) {
	const common = `part def Pump { attribute probability = 0.1; } part def Train { part pump : Pump; }
		action run { action fill; then action drain; }`
	for body, want := range map[string]float64{
		"part def Plant { part a : Train; part b : Train; allocate run.fill to a.pump; allocate run.drain to b.pump; }":         0.19,
		"part def Plant { part a : Train; part b : Train; allocate run.fill to a.pump; allocate run.drain to a; }":              0.1,
		"part def Plant { part a : Pump { perform run; } part b : Pump; } part one : Plant; part two : Plant;":                  0.1,
		"part def Plant { part pumps : Pump[3]; allocate run to pumps; }":                                                       0.1,
		"part plant { part a : Train; part b : Train; } allocate run.fill to plant.a.pump; allocate run.drain to plant.b.pump;": 0.19,
		`abstract part def Base { part a : Train; part b : Train; allocate run.fill to a.pump; allocate run.drain to b.pump; }
			part def Plant :> Base;`: 0.19,
	} {
		t.Run(body, func(t *testing.T) {
			outcome := modeltest.AnalyzeFiles(t, "m.sysml", map[string]string{"m.sysml": common + body})
			outcome.Want("activity/run", analysis.Probability, want)
		})
	}
	both := convert(t, common+"part def Plant { part a : Train; part b : Train; allocate run to a.pump; allocate run to b.pump; }")
	both.WantFindings("untranslated:2")
}

func TestAnActionWithNothingThatCanFailInsideIsAStep(t *testing.T) {
	for _, body := range []string{"terminate close;", "terminate;", "assign n := 1;", "if n > 0 { terminate; }"} {
		outcome := modeltest.AnalyzeFiles(t, "m.model.yaml", map[string]string{
			"m.model.yaml": "version: 1\ninclude: [a.sysml]\nactivities: {Trip: {steps: {close: {probability: 0.25}}}}",
			"a.sysml":      "action def Trip { attribute n; first start; then action close { " + body + " } }",
		})
		outcome.Want("activity/Trip", analysis.Probability, 0.25)
		outcome.WantFindings()
		convert(t, "action def Trip { attribute n; action close { "+body+" } }").WantAt("{close: {}}", "activities", "Trip", "steps")
	}
}

func TestANumberForATypeThatIsNotFoundDefinesIt(t *testing.T) {
	outcome := modeltest.AnalyzeFiles(t, "m.model.yaml", map[string]string{
		"m.model.yaml": "version: 1\ninclude: [a.sysml]\ncomponents: {Pump: {probability: 0.25}}",
		"a.sysml":      "package P { import Gone::*; part def Rig { part pump : Pump; } }",
	})
	outcome.Want("structure/Rig", analysis.Probability, 0.25)
}

// Drawn in full, each of these has 12! elements or more.
func TestDefinitionsThatHoldThemselvesAreNotUnfolded(t *testing.T) {
	for _, pattern := range []string{
		"action def Task { action s# : Kind#[0..*]; } action def Kind# :> Task;",
		"action def Task { if c { action s# : Kind#; } } action def Kind# :> Task;",
		"state def Task { state s# : Kind#; } state def Kind# :> Task;",
		"state def Task parallel { state s# : Kind#; } state def Kind# :> Task;",
	} {
		opening, rest, _ := strings.Cut(pattern, "{")
		at := strings.LastIndex(rest, "}")
		var members, kinds string
		for i := range 12 {
			members += strings.ReplaceAll(rest[:at], "#", fmt.Sprint(i))
			kinds += strings.ReplaceAll(rest[at+1:], "#", fmt.Sprint(i))
		}
		c := convert(t, opening+"{"+members+"}"+kinds)
		if len(c.Of(rule.LimitExceeded)) > 0 || !strings.Contains(c.Report(), "holds itself") {
			t.Errorf("%s gives\n%.600s", pattern, c.Report())
		}
	}
}
