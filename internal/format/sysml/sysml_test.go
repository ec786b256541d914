package sysml_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

const examples = "../../../examples/"

func convert(t *testing.T, text string) modeltest.Converted {
	t.Helper()
	c := modeltest.Convert(t, "test.sysml", map[string]string{"test.sysml": text}, nil)
	c.WantSound()
	return c
}

func TestExamplesGiveTheNumbersOfTheNativeModels(t *testing.T) {
	ramp := modeltest.AnalyzePath(t, examples+"sysml/ramp-meter.sysml")
	ramp.WantSameAs(modeltest.AnalyzePath(t, examples+"ramp-meter.model.yaml"), "activity/control-cycle")
	ramp.WantFindings()
	door := modeltest.AnalyzePath(t, examples+"sysml/door.sysml")
	door.WantSameAs(modeltest.AnalyzePath(t, examples+"door.model.yaml"), "usage/system", "use-case/unlock", "use-case/enrol", "activity/unlock")
	if len(door.Findings) != len(door.Of(rule.OptimisticUsage)) { // the door earns that in any format
		t.Error(door.Report())
	}
}

func TestImportsAreFoundInTheNearestFile(t *testing.T) {
	c := modeltest.Convert(t, "a/main.sysml", map[string]string{
		"a/main.sysml": `package Main { private import ISQ::*; private import Parts::*; private import Deep::**; alias Spare for Far::Inner::Valve;
			part def Plant { part pump : P; part valve : Spare; part hose : Hose; } }`,
		"a/parts.sysml":   "package Parts { public import Hidden::*; package Hidden { part def <P> Pump { attribute mtbf = 5 [h]; } part def Unused; } }",
		"b/parts.sysml":   "package Parts { part def <P> Wrong; }",
		"b/c/far.sysml":   "package Far { package Inner { part def Valve; } } package Deep { package In { part def Hose; } }",
		"b/broken.sysml":  "package Broken { part",
		"lib/Parts.sysml": "standard library package ISQ { part def Hose { part wrong; } }",
	}, nil)
	c.WantAt("{Plant: {parts: {pump: {type: Pump}, valve: {type: Valve}, hose: {type: Hose}}}, Pump: {mtbf: 5 h}, Valve: {}, Hose: {}}", "components")
	c.WantFindings()
	if want := []string{"a/main.sysml", "a/parts.sysml", "b/c/far.sysml"}; !slices.Equal(c.Source.Files, want) {
		t.Errorf("the model's files are %v", c.Source.Files)
	}
}

func TestIncludedFilesShareOneNamespace(t *testing.T) {
	files := map[string]string{
		"m.model.yaml":  "version: 1\ninclude: [a.sysml, far/b.sysml]",
		"a.sysml":       "package A { part def Pump; part def Plant { part own : Pump; part other : B::Pump; } }",
		"far/b.sysml":   "package B { part def Pump { attribute mtbf = 1 [h]; } }",
		"beside.sysml":  "package B { part def Pump { attribute mtbf = 2 [h]; } }",
		"beside2.sysml": "package B;",
	}
	c := modeltest.Convert(t, "m.model.yaml", files, nil)
	c.WantAt("{Pump (A): {}, Pump (B): {mtbf: 1 h}, Plant: {parts: {own: {type: Pump (A)}, other: {type: Pump (B)}}}}", "components")
	c.WantFindings()
	c = modeltest.Convert(t, "a.sysml", files, nil)
	if len(c.Of(rule.RepeatedKey)) != 1 {
		t.Errorf("two files that define the package give\n%s", c.Report())
	}
}

func TestANumberForADefinitionReachesItsUsages(t *testing.T) {
	outcome := modeltest.AnalyzeFiles(t, "m.model.yaml", map[string]string{
		"m.model.yaml": "version: 1\ninclude: [a.sysml]\ncomponents: {Pump: {probability: 0.1}}\nactivities: {Check: {steps: {read: {probability: 0.5}}}}",
		"a.sysml": `part def Pump { attribute failureProbability = 0.9; } part spare : Pump; part def Plant { part main : Pump; part second :> spare; }
			action def Check { action read; } action def Run { action before : Check; then action later : Check; }`,
	})
	outcome.Want("structure/Plant", analysis.Probability, 0.19)
	outcome.Want("activity/Run", analysis.Probability, 0.75)
}

func TestWhatIsNotFoundIsAFinding(t *testing.T) {
	for text, want := range map[string][]string{
		"package P { import Gone::*;\npart def A :> Base { part b : B; } }": {"unresolved-name:1", "untranslated:2", "untranslated:2"},
		"part def Base;\npart def A :> Bse;":                                {"untranslated:2"},
		"part def A :> Parts::Part { part b : Part; }":                      nil,
		"action a { action b;\nthen c; }":                                   {"unknown-name:2"},
		"action a { action b; }\npart p { perform a.c; }":                   {"untranslated:2"},
		"package P { private import Q::*; }\npackage Q { public import R::*; }\npackage R { part def X; }\npart def A :> P::X;": nil,
		"part def A :> B;\npart def B :> A;":                            {"definition-cycle:1", "definition-cycle:2"},
		"action def A :> B;\naction def B :> A;":                        {"definition-cycle:1", "definition-cycle:2"},
		"state def A :> B;\nstate def B :> A;":                          {"definition-cycle:1", "definition-cycle:2"},
		"part def A :> A;":                                              {"definition-cycle:1", "untranslated:1"},
		"analysis def A { return ref fits { return sum(a, b) <= c; } }": nil,
		"part def A {\npart b : ; }":                                    {"syntax:2"},
	} {
		convert(t, text).WantFindings(want...)
	}
}

func TestGrowthIsLimited(t *testing.T) {
	var actions, states, generals strings.Builder
	for i := range 2000 {
		fmt.Fprintf(&generals, "part def P%d :> P%d;\n", i, i+1)
	}
	for i := range 60 {
		fmt.Fprintf(&actions, "action def A%d { action x : A%d; action y : A%[2]d; }\n", i, i+1)
		fmt.Fprintf(&states, "state def S%d { state x : S%d; state y : S%[2]d; }\n", i, i+1)
	}
	for _, text := range []string{actions.String(), states.String(), generals.String(), strings.Repeat("part a {", 1000)} {
		c := modeltest.Convert(t, "test.sysml", map[string]string{"test.sysml": text}, limit.Values{limit.Unfolded.Name: 1000})
		if len(c.Of(rule.LimitExceeded)) != 1 || !c.Source.Unreliable {
			t.Errorf("%.40q: got\n%.500s", text, c.Report())
		}
	}
}

func FuzzRead(f *testing.F) {
	paths, _ := filepath.Glob(examples + "sysml/*.sysml") // the pattern is well formed
	for _, path := range append(paths, "syntax/testdata/forms.sysml") {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(text))
	}
	for _, tests := range []map[string]translation{partTests, activityTests} {
		for _, test := range tests {
			f.Add(test.text)
		}
	}
	f.Add(machines)
	f.Fuzz(func(t *testing.T, text string) { modeltest.WantRead(t, "test.sysml", text) })
}

// BenchmarkRead reads and decodes 100,000 lines.
func BenchmarkRead(b *testing.B) {
	const unit = `package Unit# {
	private import Common::*;
	part def Cell# :> Device { attribute :>> failureRate = 2 * base; }
	part def Rack# {
		doc /* One of many. */
		part cells : Cell#[3] { attribute needs = 2; }
		part fan : Device { perform run#.cool; }
		port power : Supply;
		exhibit state modes { entry; then off; state off; accept after 5 [s] then on; state on; }
	}
	action run# {
		first start;
		then action warm { attribute failureProbability = 1e-4; }
		then decide;
		if hot then cool { attribute probability = 0.1; }
		else done;
		action cool;
	}
	requirement def Light# { subject r : Rack#; require constraint { r.mass <= 5 [kg] } }
}
`
	var text strings.Builder
	text.WriteString("package Common { attribute base = 1e-6 [1/h]; part def Device { attribute failureRate; } port def Supply; }\n")
	for i := range 5000 {
		text.WriteString(strings.ReplaceAll(unit, "#", fmt.Sprint(i)))
	}
	b.ReportAllocs()
	for b.Loop() {
		modeltest.Convert(b, "large.sysml", map[string]string{"large.sysml": text.String()}, nil).WantFindings()
	}
}
