package load_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

func TestOneRunReportsAllOfAFilesProblemsEachOnce(t *testing.T) {
	outcome := modeltest.Analyze(t, `version: 1
misson: 10 h
components:
  Rig:
    parts: [Pump, Valve, Fan, Mtoor]
  Pump: {probabilty: 0.1}
  Valve: {probability: 1.5}
  Fan: {rate: 5 h, mtbf: 3 h}
  Motor: {like: Engine}
  Motor: {}
activities:
  a:
    start: d
    steps:
      d: {decision: {x: {probability: 0.7, next: p}, y: {probability: 0.4, next: q}}}
      p: {probability: slow, by: Pump}
groups:
  G: {members: [Valve], cases: [{faults: 3}]}
`)
	outcome.WantFindings("unknown-key:2", "unknown-name:5", "unknown-key:6", "invalid-value:7", "invalid-value:8", "conflicting-keys:8",
		"unknown-name:9", "repeated-key:10", "sum-not-one:15", "unknown-name:15", "unknown-name:16", "invalid-value:18")
	if len(outcome.Analyses) > 0 {
		t.Error("a model that was not read whole gave analyses")
	}
}

func TestMalformedModels(t *testing.T) {
	const top = "version: 1\ncomponents:\n  A:\n    top: true\n    "
	for text, finding := range map[string]string{
		"":                                          "missing-key:1",
		"# nothing":                                 "missing-key:1",
		"components: {}":                            "missing-key:1",
		"version: 2":                                "invalid-value:1",
		"[1, 2]":                                    "invalid-value:1",
		"version: 1\nname: ../up":                   "invalid-value:2",
		"version: 1\nmission: 0 h":                  "invalid-value:2",
		"version: 1\n---\nversion: 1":               "syntax:2",
		"version: 1\ncomponents:\n\tA: {}":          "syntax:3",
		"version: 1\ncomponnets: {A: {}}":           "unknown-key:2",
		"version: 1\ncomponents: [A, A]":            "repeated-key:2",
		"version: 1\ncomponents: {'': {}}":          "invalid-value:2",
		"version: 1\ninclude: other.yaml":           "invalid-value:2",
		"version: 1\ninclude: [m.model.yaml]":       "include-cycle:2",
		"version: 1\ninclude: [gone.yaml]":          "unreadable-file:2",
		"version: 1\nparameters: {a: b, b: a}":      "definition-cycle:2",
		"version: 1\nactivities: {a: {}}":           "missing-key:2",
		"version: 1\nhazards: {h: {}}":              "missing-key:2",
		"version: 1\nx: &x [*x]":                    "limit-exceeded:2",
		top + "like: A":                             "definition-cycle:5",
		top + "probability: [0.1]":                  "invalid-value:5",
		top + "probability: true":                   "invalid-value:5",
		top + "probability: .nan":                   "unknown-name:5",
		top + "probability: ! 0.1":                  "syntax:5",
		top + "probability: &p ! 0.1":               "syntax:5",
		top + "like: ! B":                           "syntax:5",
		top + "probability: !!x 0.1":                "syntax:5",
		top + "probability: !x 0.1":                 "syntax:5",
		top + "rate: 1,000":                         "invalid-value:5",
		top + "rate: -1":                            "invalid-value:5",
		top + "parts: {A2: {count: *}}":             "syntax:5",
		top + "failures: {x: {rate: 1,5}}":          "invalid-value:5",
		top + "parameters: {p: 1,000,000}":          "invalid-value:5",
		top + "parameters: {p: 0, 5e-6}":            "invalid-value:5",
		top + "probability:\u00a00.1\n    needs: 1": "syntax:5",
		top + "failures: {x: {like: Missing}}":      "unknown-name:5",
		top + "needs: 1.5":                          "invalid-value:5",
		top + "parameters: {p: 3 h}\n    rate: p":   "invalid-value:6",
		"version: 1\nactivities: {a: {start: s, steps: {s: {join: s, probability: 0.1}}}}": "conflicting-keys:2",
		"version: 1\nactivities: {a: {start: s, steps: {s: {fork: []}}}}":                  "invalid-value:2",
		"version: 1\nsequences: {s: {messages: [{from: A}]}}":                              "missing-key:2",
	} {
		t.Run(text, func(t *testing.T) {
			modeltest.AnalyzeFiles(t, "m.model.yaml", map[string]string{"m.model.yaml": text}).WantFindings(finding)
		})
	}
}

func TestFindingsPointAtTheText(t *testing.T) {
	for name, c := range map[string]struct {
		text string
		want source.Pos
	}{
		"m.model.yaml": {"version: 1\ncomponents: {Pümp: {rate: '5 h'}}", source.Pos{Line: 2, Column: 28, Width: 3}},
		"m.model.json": {"{\"version\": 1,\n\t\"components\": {\"P\\u00fc\\ud83d\\ude00ü\": {\"rat\": 5}}}", source.Pos{Line: 2, Column: 43, Width: 3}},
		"n.model.json": {"{\"version\": 1,\n \"name\": \"a\", \"name\": \"b\"}", source.Pos{Line: 2, Column: 16, Width: 4}},
		"o.model.json": {"{\"version\": 1,\n \"name\": \"a\",}", source.Pos{Line: 2, Column: 14}},
	} {
		c.want.File = name
		if outcome := modeltest.AnalyzeFiles(t, name, map[string]string{name: c.text}); len(outcome.Findings) != 1 || outcome.Findings[0].Pos != c.want {
			t.Errorf("want one finding at %+v, got %+v", c.want, outcome.Findings)
		}
	}
}

func TestYAMLsTrapsDoNotBite(t *testing.T) {
	outcome := modeltest.Analyze(t, `version: 1
activities:
  1.10:
    start: 010
    steps:
      010: {decision: {yes: {probability: 0.5, next: true}, no: {probability: 0.25, next: 2027-03-01}, on: {next: 1e3}}}
      true: &usual {probability: 1e-1}
      2027-03-01: *usual
      1e3: {<<: *usual, probability: 0.5}`)
	outcome.WantFindings()
	outcome.Want("activity/1.10", analysis.Probability, 0.2)
	if got := fmt.Sprint(outcome.Get("activity/1.10").CutSets[0].Events); got != "[010=on 1e3]" {
		t.Errorf("got %s", got)
	}
}

func TestAStepMayBeNamedNull(t *testing.T) {
	outcome := modeltest.Analyze(t, "activities: {a: {start: s, steps: {s: {probability: 0.5, next: Null}, Null: {probability: 0.5, next: null}}}}")
	outcome.Want("activity/a", analysis.Probability, 0.75)
}

func TestTwoDrawingsOfOneFlowGiveNoNumber(t *testing.T) {
	files := map[string]string{
		"m.model.yaml": "version: 1\ninclude: [a/run.puml, b/run.puml]",
		"a/run.puml":   ":fill {probability = 0.5};", "b/run.puml": ":fill {probability = 0.5};",
	}
	modeltest.AnalyzeFiles(t, "m.model.yaml", files).Want("activity/run", analysis.Probability, 0.5)
	files["a/run.puml"] += "\n:drain {probability = 0.5};"
	files["b/run.puml"] += "\n:vent {probability = 0.1};"
	modeltest.AnalyzeFiles(t, "m.model.yaml", files).WantNo("activity/run", analysis.Probability)
	files["b/run.puml"] = "\n"
	modeltest.AnalyzeFiles(t, "m.model.yaml", files).WantFindings("unreadable-file:1")
}

func TestLikeCopiesAndTheKeysBesideItOverride(t *testing.T) {
	outcome := modeltest.Analyze(t, `mission: 1 h
parameters: {p: 0.1}
library:
  failures: {Stuck: {probability: p}}
  components:
    Plain: {top: true, rate: 0.5}
    Modes: {top: true, failures: {Stuck: {like: Stuck}, Open: {probability: 0.01}}}
components:
  Same: {like: Plain}
  OtherKey: {like: Same, probability: 0.3}
  Global: {like: Modes}
  Own: {like: Modes, parameters: {p: 0.2}}
  More: {like: Own, failures: {Open: {probability: 0.02}, Short: {probability: 0.003}}}`)
	outcome.WantFindings()
	for name, want := range map[string]float64{"Same": -math.Expm1(-0.5), "OtherKey": 0.3, "Global": 0.11, "Own": 0.21, "More": 0.223} {
		outcome.Want("structure/"+name, analysis.Probability, want)
	}
}

func TestIncludesMergeKeyByKeyAndTheIncludingFileWins(t *testing.T) {
	outcome := modeltest.AnalyzeFiles(t, "site/m.model.yaml", map[string]string{
		"site/m.model.yaml": "version: 1\ninclude: [../lib/a.yaml, '..\\lib\\b.json']\ncomponents: {Rig: {parts: {Pump: {needs: 1}}}, Pump: {probability: 0.5}, Valve: }",
		"lib/a.yaml":        "name: other\ninclude: [b.json]\ncomponents: {Rig: {parts: {Pump: {count: 2}, Valve: {}}}, Pump: {rate: 1}}",
		"lib/b.json":        `{"components": {"Valve": {"probability": 0.2}}}`,
	})
	outcome.WantFindings()
	outcome.Want("structure/Rig", analysis.Probability, 0.4)
	if outcome.Source.Name != "m" {
		t.Errorf("the name is %s", outcome.Source.Name)
	}
}

func TestOverrides(t *testing.T) {
	fsys := modeltest.FS(map[string]string{"m.model.yaml": `version: 1
parameters: {shared: 0.1, alias: shared}
components:
  A: {top: true, probability: alias}
  B: {top: true, parameters: {shared: 0.2, own: 0.3}, failures: {x: {probability: shared}, y: {probability: own}}}`})
	for set, want := range map[[2]string][2]float64{
		{"shared", "5%"}: {0.05, 0.5}, {"B.shared", "0.4"}: {0.1, 0.7}, {"own", "0"}: {0.1, 0.2},
	} {
		findings := &rule.Findings{}
		options := engine.Options{Overrides: load.Overrides{Parameters: map[string]string{set[0]: set[1]}}}
		for i, a := range engine.Analyze(t.Context(), load.Read(t.Context(), fsys, "m.model.yaml", load.Options{}, findings), findings, options).Analyses {
			if got := a.Metrics[analysis.Probability].Number; !modeltest.Close(got, want[i], 1e-12) {
				t.Errorf("%v: %s is %v, want %v", set, a.Name, got, want[i])
			}
		}
	}
}

func TestUnusedAndImplausible(t *testing.T) {
	modeltest.Analyze(t, `mission: 1 h
parameters: {spare: 1, copied: 0.1}
library: {components: {Idle: {}, Used: {probability: copied}}, failures: {Never: {}}}
components:
  Rig: {parts: {A: {}, B: {}, C: {}, D: {}, E: {count: 2, common_cause: 0.9}}}
  A: {rate: 250}
  B: {rate: 2e-6 FIT}
  C: {probability: 0.999}
  D: {mtbf: 1e-5}
  E: {like: Used}
  Loose: {probability: 0.1}`).WantFindings("unused-parameter:2", "unused-definition:3", "unused-definition:3", "implausible-value:5",
		"implausible-value:6", "implausible-value:7", "implausible-value:8", "implausible-value:9", "unused-component:11")
}

func TestInputThatMultipliesIsRefused(t *testing.T) {
	var aliases, likes strings.Builder
	aliases.WriteString("version: 1\na0: &a0 [x, x, x, x, x, x, x, x]\n")
	likes.WriteString("version: 1\ncomponents:\n  C300: {}\n")
	for i := range 300 {
		fmt.Fprintf(&aliases, "a%d: &a%[1]d [%s]\n", i+1, strings.Repeat(fmt.Sprintf("*a%d, ", i), 8))
		fmt.Fprintf(&likes, "  C%d: {like: C%d}\n", i, i+1)
	}
	for name, text := range map[string]string{
		"aliases.model.yaml": aliases.String(), "likes.model.yaml": likes.String(),
		"deep.model.yaml": "version: 1\nx: " + strings.Repeat("[", 100_000),
		"deep.model.json": strings.Repeat("[", 5000) + strings.Repeat("]", 5000),
	} {
		if outcome := modeltest.AnalyzeFiles(t, name, map[string]string{name: text}); len(outcome.Findings) != 1 || len(outcome.Of(rule.LimitExceeded)) != 1 {
			t.Errorf("%s: %.500s", name, outcome.Report())
		}
	}
}

func TestASymptomOfSpacesCoversNothing(t *testing.T) {
	o := modeltest.Analyze(t, `
components: {R: {failures: [open]}}
groups: {G: {members: [R], cases: [{faults: [R.open], symptom: " "}]}}`)
	o.Want("fmmd/G", analysis.Missing, 1)
}
