package property_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

func askFile(t *testing.T, program, properties string) modeltest.Outcome {
	t.Helper()
	return modeltest.AnalyzeFiles(t, "m.model.yaml", map[string]string{
		"m.model.yaml": "version: 1\ninclude: [m.pm, m.props]", "m.pm": program, "m.props": properties,
	})
}

func TestANegatedPathHasTheComplementOfItsProbability(t *testing.T) {
	paths := []string{
		"X s=1", "F s=2", "F<=3 s=3", "F[1,2] s=1", "G<=2 s<3", "G s!=2", "s<2 U s=3", "(s<2) U<=(1+1) (s=3)",
		"s!=2 U[1,3] s=3", "!(s=2) W s=3", "s!=2 W<=2 s=3", "s=1 R s<3", "s=2 R<=min(3,4) s<3", "F P>0.5 [ X s=3 ]",
	}
	for _, program := range []string{unit, die} {
		for _, path := range paths {
			outcome := askFile(t, program, fmt.Sprintf(`"plain": P=? [ %s ]; "not": P=? [ !(%[1]s) ];
				"twice": P=? [ (!(!((%[1]s)))) ]; "sum": "plain" + "not"; "same": 1 + "plain" - "twice"`, path))
			outcome.WantFindings()
			outcome.Want("property/sum", analysis.PropertyValue, 1)
			outcome.Want("property/same", analysis.PropertyValue, 1)
		}
	}
	askFile(t, unit, `"p": P=? [ !F<=2 s=1 ]`).Want("property/p", analysis.PropertyValue, math.Exp(-4))
}

func TestLTLIsUnsupportedAndCostsOneProperty(t *testing.T) {
	for _, formula := range []string{
		"P=? [ F G s=2 ]", "P=? [ G F<=3 s=2 ]", "P=? [ (F s=1) & (F s=2) ]", "P=? [ G (s=1 => F s=2) ]", "P=? [ s=0 & X s=1 ]",
		"P=? [ (s=0) & (s<2 U s=2) ]", "P=? [ (F s=1) | s=0 ]", "P=? [ s=0 U (s=1 U s=2) ]", "P=? [ s=0 ]", "R=? [ F (s=1 & F s=2) ]",
	} {
		outcome := askFile(t, die, `"bad": `+formula+"\n\"good\": P=? [ F d=6 ]")
		outcome.Want("property/good", analysis.PropertyValue, 1.0/6)
		if found := outcome.Of(rule.UnsupportedPRISM); len(found) != 1 || !strings.Contains(found[0].Message, "LTL") {
			t.Errorf("%s gives\n%s", formula, outcome.Report())
		}
	}
}

func TestAMistakeInOnePropertyLeavesTheOthers(t *testing.T) {
	for _, broken := range []string{`"bad": P=? [ F s= ];`, `"bad": P=? [ F (s=1`, `P=? [ F s=1 ] ]`, "P=? [ F s=1 & &\n  P>0 [ X s=2 ] ]"} {
		outcome := askFile(t, die, "\"a\": P=? [ F d=1 ]\n"+broken+"\nP=? [ F d=2 ]")
		outcome.Want("property/a", analysis.PropertyValue, 1.0/6)
		outcome.Want("property/P-F-d-eq-2", analysis.PropertyValue, 1.0/6)
		if len(outcome.Of(rule.Syntax)) != 1 {
			t.Errorf("%s gives\n%s", broken, outcome.Report())
		}
	}
}
