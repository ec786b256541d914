package lint_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/lint"
)

// blamed writes the causes of a change as "line:before>after", those that go together joined by +.
func blamed(change lint.Change) []string {
	var causes []string
	for _, cause := range change.Causes {
		var edits []string
		for _, e := range cause.Edits {
			edits = append(edits, fmt.Sprintf("%d:%s>%s", e.Line, e.Before, e.After))
		}
		causes = append(causes, strings.Join(edits, "+"))
	}
	return causes
}

const (
	flowModel = `version: 1
activities:
  a:
    start: s
    steps:
      s: {probability: 0.01, next: d}
      d:
        decision:
          x: {probability: 0.7, next: p}
          y: {probability: 0.3}
      p: {probability: 0.02}
`
	usageModel = `version: 1
components: {A: {reliability: 0.9}, B: {reliability: 0.8}}
use_cases: {u: {sequence: s}}
sequences:
  s:
    messages:
      - {from: A, to: A}
      - opt: {probability: 0.5, messages: [{from: A, to: B}]}
`
	groupModel = `version: 1
library: {components: {R: {failures: {open: {probability: 0.01}}}}}
components: {R1: {like: R}, R2: {like: R}}
groups:
  G:
    members: [R1, R2]
    cases:
      - {faults: [R1.open], symptom: Dead}
      - {faults: [R2.open], symptom: none}
`
	machineModel = `version: 1
mission: 10 h
components:
  M:
    behavior:
      initial: Up
      states: [Up, Down]
      transitions:
        - {from: Up, to: Down, rate: 0.01}
        - {from: Down, to: Up, rate: 1}
hazards: {down: {when: M.Down}}
`
	treeModel = `<opsa-mef><define-fault-tree name="t">
<define-gate name="top"><or><basic-event name="a"/><basic-event name="b"/></or></define-gate>
<define-basic-event name="a"><float value="0.01"/></define-basic-event>
<define-basic-event name="b"><float value="0.002"/></define-basic-event>
</define-fault-tree></opsa-mef>`
	chainModel = `ctmc
const double lam = 0.01;
module m
 f : bool;
 [] !f -> 2*lam : (f'=true);
endmodule`
)

func trees() map[string]files {
	return map[string]files{
		"structure/Rig": {"m.model.yaml": rig},
		"activity/a":    {"m.model.yaml": flowModel},
		"usage/system":  {"m.model.yaml": usageModel},
		"fmmd/G":        {"m.model.yaml": groupModel},
		"hazard/down":   {"m.model.yaml": machineModel},
		"tree/top":      {"m.model.yaml": "version: 1\ninclude: [t.xml]", "t.xml": treeModel},
		"property/p":    {"m.model.yaml": "version: 1\ninclude: [c.sm]\nproperties: {p: 'P=? [ F<=1 f ]'}", "c.sm": chainModel},
	}
}

func headline(key string) string {
	if key == "property/p" {
		return "value"
	}
	return "probability"
}

func TestTheRightEditsAreNamed(t *testing.T) {
	for _, c := range []struct {
		key   string
		edits []string
		want  []string
	}{
		{"structure/Rig", []string{"needs: 1", "needs: 2"}, []string{"7:1>2"}},
		{"structure/Rig", []string{"needs: 1", "needs: 2", "0.01", "0.02", "100 h", "200 h"}, []string{"7:1>2", "8:0.01>0.02"}},
		{"structure/Rig", []string{"0.01", "1%", "0.1}", "0.2, label: x}", "Valve", "Gate"}, []string{"9:0.1>0.2"}},
		{"structure/Rig", []string{"Pump", "Motor", "0.1}", "0.2}"}, []string{"9:0.1>0.2"}},
		{"structure/Rig", []string{"count: 2, needs: 1", "count: 3, needs: 3", "0.01", "0.011"}, []string{"7:2>3+7:1>3", "8:0.01>0.011"}},
		{"structure/Rig", []string{"{probability: 0.01}", "{rate: 1e-3}", "0.1}", "0.11}"}, []string{"8:>1e-3+8:0.01>", "9:0.1>0.11"}},
		{"structure/Rig", []string{"Valve: {}", "Valve: {}\n      Fan: {}", "0.1}\n", "0.11}\n  Fan: {probability: 0.3}\n"}, []string{"7:>+11:>", "10:0.1>0.11"}},
		{"activity/a", []string{"0.02", "0.2"}, []string{"11:0.02>0.2"}},
		{"activity/a", []string{"0.7", "0.9", "0.3", "0.1", "0.01", "0.011"}, []string{"9:0.7>0.9+10:0.3>0.1", "6:0.01>0.011"}},
		{"activity/a", []string{"0.02}", "0.021, next: q}\n      q: {probability: 0.5}"}, []string{"11:>q+12:>", "11:0.02>0.021"}},
		{"usage/system", []string{"0.5", "0.6"}, []string{"8:0.5>0.6"}},
		{"usage/system", []string{"0.5", "0.51", "      - {from: A, to: A}\n", "      - {from: B, to: B}\n      - {from: A, to: A}\n"}, []string{"7:>", "9:0.5>0.51"}},
		{"fmmd/G", []string{"0.01", "0.02"}, []string{"2:0.01>0.02"}},
		{"fmmd/G", []string{"0.01", "0.011", "none", "Dead"}, []string{"9:none>Dead", "2:0.01>0.011"}},
		{"hazard/down", []string{"0.01", "0.02"}, []string{"9:0.01>0.02"}},
		{"hazard/down", []string{"0.01", "0.02", "rate: 1}", "rate: 2}", "10 h", "11 h"}, []string{"9:0.01>0.02", "2:10 h>11 h"}},
		{"tree/top", []string{"0.002", "0.003"}, []string{"4:0.002>0.003"}},
		{"tree/top", []string{"0.002", "0.003", "0.01", "0.02"}, []string{"3:0.01>0.02", "4:0.002>0.003"}},
		{"tree/top", []string{"or>", "and>"}, []string{"2:or(a, b)>and(a, b)"}},
		{"property/p", []string{"0.01", "0.1", "2*lam", "3*lam"}, []string{"2:0.01>0.1", "5:[] !f -> 2*lam : (f'=true);>[] !f -> 3*lam : (f'=true);"}},
	} {
		base := trees()[c.key]
		change := changeOf(t, base.edited(t, c.edits...).check(t, against(base)), "m/"+c.key, headline(c.key))
		if got := blamed(change); !slices.Equal(got, c.want) || change.CutShort {
			t.Errorf("%s %q: blamed %q, want %q", c.key, c.edits, got, c.want)
		}
	}
}

func TestSharesAreMeasuredAndSaidToInteract(t *testing.T) {
	base := files{"m.model.yaml": "version: 1\ncomponents:\n  R: {needs: 1, parts: [A, B]}\n  A: {probability: 0.1}\n  B: {probability: 0.01}"}
	head := base.edited(t, "0.1}", "0.2}", "0.01}", "0.04}")
	both := changeOf(t, head.check(t, against(base)), "m/structure/R", "probability")
	if first := both.Causes[0]; !both.Interact || math.Abs(*first.Share-6.0/7) > 1e-12 || math.Abs(first.Without.Float64()-0.002) > 1e-15 {
		t.Errorf("a product's factors: %+v", both)
	}
	rare := files{"m.model.yaml": "version: 1\ncomponents:\n  R: {parts: [A, B]}\n  A: {probability: 1e-5}\n  B: {probability: 1e-6}"}
	if sum := changeOf(t, rare.edited(t, "1e-", "2e-").check(t, against(rare)), "m/structure/R", "probability"); sum.Interact || len(sum.Causes) != 2 {
		t.Errorf("a sum's terms: %+v", sum)
	}
	masking := changeOf(t, base.edited(t, "0.1}", "0}", "0.01}", "0}").check(t, against(base)), "m/structure/R", "probability")
	if !masking.Interact || len(masking.Causes) != 2 {
		t.Errorf("two edits that each suffice: %+v", masking)
	}
}

func TestARenameIsNamedForTheAnalysisThatItRemoves(t *testing.T) {
	base := files{"m.model.yaml": rig}
	result := base.edited(t, "Rig", "Plant").check(t, against(base))
	if got := blamed(changeOf(t, result, "m/structure/Rig", "probability")); !slices.Equal(got, []string{"4:Rig>Plant"}) {
		t.Errorf("blamed %q", got)
	}
}

func TestASearchThatIsCutShortSaysSoAndLeavesTheVerdict(t *testing.T) {
	base := gated(`{analysis: "**", metric: probability, max_increase: 0}`)
	base[configFile] += "limits: {trials: 1}"
	result := base.edited(t, "0.01", "0.02", "0.1}", "0.2}").check(t, against(base))
	want(t, result, lint.Fail, "gate")
	if change := changeOf(t, result, "rig/structure/Rig", "probability"); !change.CutShort || change.Interact || !result.Gates[0].Remedies.CutShort {
		t.Errorf("%+v %+v", change, result.Gates[0].Remedies)
	}
}

func TestEachRemedyPassesItsGateAsPrinted(t *testing.T) {
	for key, tree := range trees() {
		now := 0.0
		for _, a := range tree.check(t, lint.Options{}).Analyses {
			if a.ID == "m/"+key {
				now = a.Metrics[headline(key)].Float64()
			}
		}
		tree = tree.with(configFile, fmt.Sprintf("gates: [{analysis: m/%s, metric: %s, max: %v, min: %v}]", key, headline(key), 0.7*now, 0.2*now))
		remedies := tree.check(t, lint.Options{}).Gates[0].Remedies
		if remedies == nil || len(remedies.Numbers) == 0 {
			t.Fatalf("%s: %+v", key, remedies)
		}
		for _, remedy := range remedies.Numbers {
			lines := strings.Split(tree[remedy.Path], "\n")
			line := lines[remedy.Line-1]
			from := max(0, min(remedy.Column-1, strings.LastIndex(line, remedy.Now)))
			lines[remedy.Line-1] = line[:from] + strings.Replace(line[from:], remedy.Now, remedy.Value, 1)
			if gate := tree.with(remedy.Path, strings.Join(lines, "\n")).check(t, lint.Options{}).Gates[0]; !gate.Passed || *gate.After != remedy.Gives {
				t.Errorf("%s: with %+v: %+v", key, remedy, gate)
			}
		}
	}
}

func TestRemediesAreTheNearestRoundValuesInTheirOwnUnit(t *testing.T) {
	for figure, value := range map[string]string{
		"rate: 9000 FIT": "5200 FIT", "mtbf: 10 year": "22 year", "reliability: 99%": "99.48%", "probability: 0.5": "5.2e-3",
	} {
		tree := files{
			"m.model.yaml": "version: 1\nmission: 1000 h\ncomponents: {A: {top: true, " + figure + "}}",
			configFile:     `gates: [{analysis: "**", metric: probability, max: 5.2e-3}]`,
		}
		if got := tree.check(t, lint.Options{}).Gates[0].Remedies.Numbers; len(got) != 1 || got[0].Value != value {
			t.Errorf("%s: got %+v, want %s", figure, got, value)
		}
	}
}

func TestWhereNoSingleValueHelps(t *testing.T) {
	remedies := gated(`{analysis: "**", metric: probability, max: 1e-6}`).check(t, lint.Options{}).Gates[0].Remedies
	if len(remedies.Numbers) > 0 || remedies.CutShort {
		t.Errorf("%+v", remedies)
	}
	uncovered := files{"m.model.yaml": groupModel, configFile: `gates: [{analysis: "**", metric: coverage, min: 100%}]`}.edited(t, "      - {faults: [R2.open], symptom: none}\n", "")
	if got := uncovered.check(t, lint.Options{}).Gates[0].Remedies.Cases; len(got) != 1 || got[0].Faults[0] != "R2.open" {
		t.Errorf("%+v", got)
	}
}

// BenchmarkTwentyEdits shows what explanations add: compare it with and without them.
func BenchmarkTwentyEdits(b *testing.B) {
	base := files{}
	for _, name := range []string{"station", "ramp-meter", "door", "amplifier", "airbag", "standby"} {
		base[name+".model.yaml"] = example(b, name+".model.yaml")[name+".model.yaml"]
	}
	edits := []string{
		"4000 FIT", "9000 FIT", "count: 2, needs: 1", "count: 2, needs: 2", "100000 h", "90000 h", "0.002}", "0.003}", "repair: 8 h", "repair: 9 h",
		"2.0e-4, next", "3.0e-4, next", "9.0e-4", "9.5e-4", "3.0e-4}", "4.0e-4}", "2.0e-3", "4.0e-3", "0.85}", "0.8}", "0.99}", "0.98}",
		"13.8 FIT", "20 FIT", "50 FIT", "60 FIT", "10 FIT", "15 FIT", "3.0e-7 /h", "4.0e-7 /h", "5.0e-8 /h", "9.0e-8 /h", "20 ms", "25 ms",
		"720 h", "900 h", "2.0e-4 /h", "3.0e-4 /h", "3.0e-6 /h", "4.0e-6 /h",
	}
	for name, limits := range map[string]string{"explained": "", "bare": "\nlimits: {trials: 1}"} {
		base := base.with(configFile, `gates: [{analysis: "**", metric: probability, max_increase: 10%}]`+limits)
		head := base.edited(b, edits...)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				head.check(b, against(base))
			}
		})
	}
}
