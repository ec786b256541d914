package lint_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/modellint/modellint/lint"
)

// remediesOf lists the remedies of the failed gates as "subject: value", with a "+" or "-" if they name a range.
func remediesOf(t *testing.T, tree files) string {
	t.Helper()
	var all []string
	for _, gate := range tree.check(t, lint.Options{}).Gates {
		if gate.Passed {
			continue
		}
		for _, remedy := range gate.Remedies.Numbers {
			reach := " -"
			switch {
			case remedy.Alone:
				reach = ""
			case remedy.Raises:
				reach = " +"
			}
			all = append(all, remedy.Subject+": "+remedy.Value+reach)
		}
	}
	return strings.Join(all, "; ")
}

func modelUnder(gates, model string) files {
	return files{"m.model.yaml": "version: 1\n" + model, configFile: "gates: [" + gates + "]"}
}

func TestARemedyNamesARangeOnlyIfAllOfItPasses(t *testing.T) {
	const lamp = "components: {Lamp: {top: true, probability: 0.5}}"
	const ceiling = `{analysis: "**", metric: probability, max: 0.2}`
	for gates, want := range map[string]string{
		ceiling: "`probability` of `Lamp`: 0.2 -",
		`{analysis: "**", metric: probability, max: 0.2, min: 0.1}`:   "`probability` of `Lamp`: 0.2",
		ceiling + `, {analysis: "**", metric: probability, min: 0.1}`: "`probability` of `Lamp`: 0.2",
		ceiling + `, {analysis: "**", metric: probability, min: 0.3}`: "",
	} {
		if got := remediesOf(t, modelUnder(gates, lamp)); got != want {
			t.Errorf("under %s: got %q, want %q", gates, got, want)
		}
	}
}

func TestARemedyBreaksNoGateOfAnotherMethod(t *testing.T) {
	const model = `components: {Rig: {parts: {Pump: {count: 2, needs: 1}}}, Pump: {probability: 0.1}}
activities: {run: {start: pump, steps: {pump: {by: Rig}}}}`
	const ceiling = `{analysis: "*/structure/*", metric: probability, max: 0.005}`
	if got := remediesOf(t, modelUnder(ceiling, model)); !strings.Contains(got, "`count`") {
		t.Errorf("a third pump would do: got %q", got)
	}
	floor := `, {analysis: "*/activity/*", metric: probability, min: 0.002}`
	if got := remediesOf(t, modelUnder(ceiling+floor, model)); got != "`probability` of `Pump`: 7e-2" {
		t.Errorf("got %q", got)
	}
}

func TestARemedyOnASawtoothNamesOneValue(t *testing.T) {
	tree := modelUnder(`{analysis: "**", metric: probability, max: 0.005}`,
		"mission: 10 year\ninclude: [sif.xml]\nparameters: {interval: 6 year}").with("sif.xml", `<opsa-mef>
<define-fault-tree name="SIF"><define-gate name="Top"><or><basic-event name="Valve"/></or></define-gate>
<define-basic-event name="Valve">
  <periodic-test><float value="1e-6"/><parameter name="interval"/><float value="0"/><system-mission-time/></periodic-test>
</define-basic-event>
<define-parameter name="interval"><float value="8760"/></define-parameter>
</define-fault-tree></opsa-mef>`)
	got := remediesOf(t, tree) + ";"
	if !strings.Contains(got, " year;") {
		t.Errorf("got %q, want one value of the interval", got)
	}
}

func TestNoRemedyIsAWorsePart(t *testing.T) {
	const cutout = `mission: 1000 h
parameters: {safe: 100 FIT, life: 1.0e7 h}
components:
  Relay: {failures: {welded: {rate: 300 FIT}, open: {rate: %s}}}
  Fuse: {mtbf: life, failures: [blown]}
hazards: {live: {when: Relay.welded}}
groups:
  Cutout:
    members: [Relay, Fuse]
    symptoms: {Live: {dangerous: true}, Off: {dangerous: true, detected: true}}
    cases:
      - {faults: [Relay.welded], symptom: Live}
      - {faults: [Relay.open], symptom: Off}
      - {faults: [Fuse.blown], symptom: Off}`
	for _, gate := range []string{
		`{analysis: "**", metric: sff, min: 80%}`,
		`{analysis: "**", metric: dc, min: 80%}`,
		fmt.Sprintf(`{analysis: "*/hazard/*", metric: probability, max: %v}`, -math.Expm1(-5.05e-5)),
	} {
		for _, rate := range []string{"100 FIT", "safe"} {
			got := remediesOf(t, modelUnder(gate, fmt.Sprintf(cutout, rate)))
			if got != "`rate` of `welded` in `Relay`: 50 FIT -" {
				t.Errorf("under %s, with %s: got %q", gate, rate, got)
			}
		}
	}
}
