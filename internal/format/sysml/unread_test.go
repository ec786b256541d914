package sysml_test

import (
	"math"
	"testing"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// analyze puts a text after some definitions, in a model with a mission.
func analyze(t *testing.T, text string) modeltest.Outcome {
	t.Helper()
	return modeltest.AnalyzeFiles(t, "m.sysml", map[string]string{"m.sysml": `attribute missionTime = 1000 [h];
		part def Tenth { attribute probability default 0.1; }
		part def Fifth { attribute probability default 0.2; }
		part def Worn { attribute stress default 1; attribute failureRate = 1e-4 * stress; }
		action run { action x { attribute failureProbability = 0.1; } }
		` + text})
}

func TestFiguresThatAreEasilyLost(t *testing.T) {
	for _, test := range []struct {
		key  string
		want float64
		text string
	}{
		{"structure/S", 1 - math.Exp(-0.1), "part def S { part p : Worn; attribute total = p.failureRate; attribute failureRate = total; }"},
		{"structure/S", 1e-4, "part def C { part a : Tenth; part b : Tenth; attribute needs default 1; } part def S { part c : C[2] { attribute needs = 1; } }"},
		{"structure/S", 0.01, "part def C { attribute n default 1; part a : Tenth[n] { attribute needs = 1; } } part def S :> C { :>> n = 2; }"},
		{"structure/S", 0.19, "item def Box { part p : Tenth; } part def S { part p : Tenth; item box : Box; }"},
		{"structure/S", 1 - math.Exp(-1000.0/87600), "attribute def Years; part def S { part p { attribute mtbf : Years = 10; } }"},
		{"structure/S", 1 - math.Exp(-0.001), "part def S { part p { attribute failureRate = 1 [FPMH]; } }"},
		{"structure/S", 0.1, "part def Too { attribute probability = 0.1; } part def S { part p : Tenth, Too; }"},
		{"activity/A", 0.2, "action def A { if c action a { attribute probability = 0.5; attribute failureProbability = 0.4; } }"},
		{"activity/run", 0.19, "part p : Tenth; allocation a { end ::> run.x; end ::> p; }"},
		{"activity/run", 0.1, "import Gone::*; part p : Tenth { perform elsewhere.y; }"},
	} {
		t.Run(test.text, func(t *testing.T) { analyze(t, test.text).Want(test.key, analysis.Probability, test.want) })
	}
}

func TestNoFigureRestsOnWhatWasNotRead(t *testing.T) {
	for key, texts := range map[string][]string{
		"structure/S": {
			"part def S { part p : Worn { attribute :>> stres = 5; } }",
			"part def B { part pumps : Tenth; } part def S :> B { part :>> pumsp : Tenth[2]; }",
			"part def S { attribute k = 5; part p : Worn; bind p.stress = k; }",
			"part def S { part p : Worn; attribute :>> p.stress = 5; }",
			"part def Both :> Tenth, Fifth; part def S { part p : Both; }",
			"part def B { part p : Tenth; } part def S :> B { part :>> p : Fifth; }",
			"part def S { part p : Worn; attribute failureRate = p.failureRate + 5e-4; }",
			"part def S :> Fift { part p : Tenth; }",
		},
		"activity/run": {
			"import Gone::*; part c : Cpu { perform run.x; }",
			"import Gone::*; part def Cpu :> Chip; part c : Cpu { perform run.x; }",
			"import Gone::*; allocate run.x to elsewhere;",
			"import Gone::*; part p : Tenth { perform run.y; }",
		},
		"activity/A": {"import Gone::*; action def A :> Elsewhere { action a { attribute failureProbability = 0.1; } }"},
	} {
		for _, text := range texts {
			t.Run(text, func(t *testing.T) { analyze(t, text).WantNo(key, analysis.Probability) })
		}
	}
}

func TestWhatCouldBeReadInTwoWaysIsNamed(t *testing.T) {
	for text, want := range map[string]*rule.Rule{
		"part def P; part def P; part p : P;": rule.RepeatedKey,
		"package A { part def P; } package B { part def P; } package C { import A::*; import B::*; part p : P; }":  rule.RepeatedKey,
		"//***** parts *****\npart b;\n/* spare */":                                                                rule.Syntax,
		"part a; part b; connection connect a to b { attribute failureRate = 1e-3; }":                              rule.UnreadNumber,
		"state def M { state up; transition first up then up { attribute mtbf = 5 [h]; } }":                        rule.UnreadNumber,
		"part a; part b; occurrence def O { message m from a to b; message n from b to a; first m if ok then n; }": rule.Untranslated,
	} {
		if c := convert(t, text); len(c.Of(want)) != 1 {
			t.Errorf("%q gives no %s, but\n%s", text, want.ID, c.Report())
		}
	}
}
