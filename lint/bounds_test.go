package lint_test

import (
	"strings"
	"testing"

	"github.com/modellint/modellint/lint"
	"github.com/modellint/modellint/report"
)

func TestARelativeGateComparesLikeBounds(t *testing.T) {
	base := files{configFile: `gates: [{analysis: "*/structure/S", metric: probability, max_increase: 10%}]`, "s.model.yaml": `version: 1
mission: 1 year
environments: [cold, hot]
components:
  S: {parts: [Relay, Lamp, Cpu]}
  Relay:
    failures:
      open: {rate: 100 FIT}
      frozen: {rate: 1000 FIT, only_if: {environment: [cold]}}
  Lamp: {failures: {dim: {rate: 1 FIT, only_if: {environment: hot}}}}
  Cpu: {rate: 4000 FIT}
`}.updated(t)
	for _, c := range []struct {
		old, edited string
		passes      bool
	}{
		{"4000 FIT", "3900 FIT", true}, {"4000 FIT", "4200 FIT", true}, {"4000 FIT", "4600 FIT", false},
		{"1000 FIT", "900 FIT", true}, {"1000 FIT", "2000 FIT", false},
		{"Cpu", "CPU", true}, {"Relay, Lamp, ", "", true},
		{", only_if: {environment: [cold]}", "", false},
	} {
		head := base.edited(t, c.old, c.edited)
		for _, options := range []lint.Options{against(base), {}} {
			if gate := head.check(t, options).Gates[0]; gate.Passed != c.passes || gate.BeforeBounds == nil {
				t.Errorf("%s to %s, with a base %t: %+v", c.old, c.edited, options.Base != nil, gate)
			}
		}
	}
	result := base.edited(t, "4000 FIT", "4600 FIT").check(t, against(base))
	for _, format := range []string{"text", "markdown", "html", "sarif", "junit"} {
		var out strings.Builder
		if err := report.Write(&out, format, result, report.Options{}); err != nil || !strings.Contains(out.String(), "≤ 4.37e-2") {
			t.Errorf("%s does not show the base's bound as one: %v", format, err)
		}
	}
}

func TestARelativeGateSeesOneOfSeveralConditionsGo(t *testing.T) {
	const cold, hot = ", only_if: {environment: [cold]}", ", only_if: {environment: [hot]}"
	const group = `groups:
  G: {members: [Relay], cases: [{faults: [Relay.frozen], symptom: X}, {faults: [Relay.open], symptom: X}, {faults: [Relay.hot], symptom: none}]}`
	for name, c := range map[string]struct{ own, frozen, other, analysis string }{
		"rates":         {"", "rate: 1000 FIT", "rate: 100 FIT", "structure/S"},
		"probabilities": {"", "probability: 1e-2", "probability: 1e-3", "structure/S"},
		"shares":        {"rate: 1200 FIT, ", "share: 80%", "share: 10%", "structure/S"},
		"independent":   {"", "rate: 1000 FIT, independent: true", "rate: 100 FIT", "structure/S"},
		"repaired":      {"", "rate: 1e-3 /h, repair: 8 h", "rate: 1e-3 /h, repair: 1 h", "structure/S"},
		"a group":       {"", "rate: 1000 FIT, repair: 8 h", "rate: 100 FIT, repair: 1 h", "fmmd/G"},
	} {
		base := files{
			configFile: `gates: [{analysis: "*/` + c.analysis + `", metric: probability, max_increase: 10%}]`,
			"s.model.yaml": "version: 1\nmission: 1 year\nenvironments: [cold, hot]\ncomponents:\n  S: {parts: [Relay]}\n" +
				"  Relay: {" + c.own + "failures: {open: {" + c.other + "}, frozen: {" + c.frozen + cold + "}, hot: {" + c.other + hot + "}}}\n" + group,
		}.updated(t)
		if gate := base.edited(t, cold, "").check(t, against(base)).Gates[0]; gate.Passed {
			t.Errorf("%s: a failure became certain, and the gate passed: %+v", name, gate)
		}
		for old, harmless := range map[string]string{"frozen": "iced", "1 year": "1.01 year"} {
			if gate := base.edited(t, old, harmless).check(t, against(base)).Gates[0]; !gate.Passed {
				t.Errorf("%s: %s to %s failed the gate: %+v", name, old, harmless, gate)
			}
		}
	}
}

func TestARelativeGateComparesLikeOpenCounts(t *testing.T) {
	base := files{
		configFile:  "models: [rack.puml]\ngates: [{analysis: rack/structure/Rack, metric: single_points, max_increase: 0}]",
		"rack.puml": "@startuml\nRack *-- \"*\" Card\nRack *-- Fan\n@enduml\n",
	}.updated(t)
	for _, c := range []struct {
		old, edited string
		passes      bool
	}{
		{"Rack *-- Fan\n", "", true}, {"Fan", "Blower", true}, {"Rack *-- \"*\" Card\n", "", true},
		{"Fan\n", "Fan\nRack *-- Lamp\n", false}, {"*-- Fan", `*-- "*" Disk`, false}, {`"*"`, `"4"`, false},
	} {
		head := base.edited(t, c.old, c.edited)
		for _, options := range []lint.Options{against(base), {}} {
			if gate := head.check(t, options).Gates[0]; gate.Passed != c.passes {
				t.Errorf("%q to %q, with a base %t: %+v", c.old, c.edited, options.Base != nil, gate)
			}
		}
	}
}
