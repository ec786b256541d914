package lint_test

import (
	"testing"

	"github.com/modellint/modellint/lint"
)

const library = `parameters: {pump_rate: 100 FIT}
library:
  components:
    Seal: {parameters: {wear: 10 FIT}, rate: wear}
components:
  Plant: {parts: [Pump, Valve, Pipe, Gland]}
  Pump: {rate: pump_rate}
  Valve: {failures: {leak: {rate: 5 FIT}}}
  Pipe: {rate: 1 FIT}
`

const site = `version: 1
mission: 10 year
include: [lib.yaml]
parameters: {pump_rate: 4000 FIT}
components:
  Valve: {failures: {leak: {rate: 50 FIT}}}
  Pipe: {rate: 70 FIT}
  Gland: {like: Seal, parameters: {wear: 90 FIT}}
`

func countOf(result *lint.Result, rule string) (count int) {
	for _, finding := range result.Findings {
		if finding.Rule == rule {
			count++
		}
	}
	return count
}

func TestAnOverrideThatLosesItsTargetIsAnError(t *testing.T) {
	direct := files{"lib.yaml": library, "site.model.yaml": site}
	top := "version: 1\nmission: 10 year\ninclude: "
	layouts := map[string]files{
		"direct":  direct,
		"chained": {"lib.yaml": library, "mid.yaml": site, "site.model.yaml": top + "[mid.yaml]\n"},
		"sibling": files{"mid.yaml": site}.edited(t, "include: [lib.yaml]\n", "").
			with("lib.yaml", library).with("site.model.yaml", top+"[lib.yaml, mid.yaml]\n"),
	}
	for name, base := range layouts {
		want(t, base.check(t, against(base)), lint.Pass)
		for _, c := range []struct {
			edits     []string
			needsBase bool
		}{
			{[]string{"pump_rate", "pumpRate"}, false},
			{[]string{"pump_rate", "lambda"}, true},
			{[]string{"rate: pump_rate", "rate: 100 FIT", "parameters: {pump_rate: 100 FIT}\n", ""}, true},
			{[]string{"parameters: {pump_rate: 100 FIT}\n", "",
				"Pump: {", "Pump: {parameters: {pump_rate: 100 FIT}, "}, true},
			{[]string{"leak", "Leak"}, false},
			{[]string{"leak", "drip"}, true},
			{[]string{"Pipe", "PIPE"}, false},
			{[]string{"Pipe", "Duct"}, true},
			{[]string{"wear", "Wear"}, false},
			{[]string{"wear", "ageing"}, true},
		} {
			head := base.with("lib.yaml", files{"": library}.edited(t, c.edits...)[""])
			options := against(base)
			if !c.needsBase {
				options = lint.Options{}
			}
			if result := head.check(t, options); result.Status != lint.Fail || countOf(result, "orphaned-numbers") != 1 {
				t.Errorf("%s, %q: %s with %+v", name, c.edits, result.Status, result.Findings)
			}
		}
	}
	longer := direct.with("lib.yaml", files{"": library}.edited(t, "pump_rate", "pump_failure_rate")[""])
	want(t, longer.check(t, lint.Options{}), lint.Fail, "orphaned-numbers")
}

func TestAnAdditionIsNoLostOverride(t *testing.T) {
	base := files{"lib.yaml": library, "site.model.yaml": site}
	want(t, base.edited(t, "pump_rate", "lambda", "leak", "drip").check(t, against(base)), lint.Pass)
	want(t, base.edited(t, "parameters: {pump_rate: 100 FIT}\n", "").check(t, against(base)), lint.Pass)
	want(t, base.edited(t, "leak: {rate: 50", "leak2: {rate: 50").check(t, against(base)), lint.Pass)
	for _, spare := range []string{"fan_rate", "pump2_rate", "pump_rate_worst"} {
		head := base.edited(t, "pump_rate: 4000", spare+": 4000")
		want(t, head.check(t, lint.Options{}), lint.Pass, "unused-parameter")
	}
}

func TestAnEditOfADrawingBeneathAnOverrideIsReported(t *testing.T) {
	base := files{
		"plant.puml": "@startuml\nclass Pump {\n failureRate = 1e-5 /h\n}\nPlant *-- \"*\" Pump\n@enduml\n",
		"plant.model.yaml": "version: 1\ninclude: [plant.puml]\nmission: 1 year\ncomponents:\n" +
			"  Plant: {parts: {Pump: {count: 2, needs: 1}}}\n  Pump: {mtbf: 1000 h}\n",
	}
	for _, c := range []struct {
		from, to string
		count    int
	}{
		{"1e-5", "1e-2", 1},
		{`"*"`, `"1"`, 1},
		{`"*"`, `"2"`, 0},
		{"1e-5 /h", "10000 FIT", 0},
		{"@enduml", "' a comment\n@enduml", 0},
		{"1000 h", "2000 h", 0},
	} {
		result := base.edited(t, c.from, c.to).check(t, against(base))
		if countOf(result, "overridden-edit") != c.count {
			t.Errorf("%s to %s: %+v", c.from, c.to, result.Findings)
		}
	}
}
