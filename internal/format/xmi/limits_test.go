package xmi_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/testkit"
)

// refuses checks that the model is given up, with a finding that names the limit.
func (r *reading) refuses(l *limit.Limit) {
	r.t.Helper()
	all := r.findings.All()
	if !r.Unreliable || len(all) != 1 || all[0].Rule != rule.LimitExceeded || !strings.Contains(all[0].Message, "{"+l.Name+":") {
		r.t.Errorf("got %.300s, want only the limit %s", fmt.Sprint(all), l.Name)
	}
}

func TestWhatMultipliesMeetsALimit(t *testing.T) {
	const call = `<node xmi:type="uml:CallBehaviorAction" behavior="A^"/>`
	const use = `<fragment xmi:type="uml:InteractionUse" refersTo="I^"/>`
	const sub = `<subvertex xmi:type="uml:State" submachine="M^"/>`
	lastActivity := func(n string) string { return packaged("Activity", "A"+n, nodes("OpaqueAction", "a")) }
	machines := func(count int, inside string) string {
		return testkit.Series(count, packaged("StateMachine", "M@", "<region>"+inside+"</region>")) + packaged("StateMachine", fmt.Sprint("M", count))
	}
	between := func(inside string) string {
		return packaged("Class", "C", machine("m", region("A", states("A B"), `<transition source="A" target="B">`+inside+"</transition>")))
	}
	for name, c := range map[string]struct {
		model string
		limit *limit.Limit
	}{
		"calls that double":       {testkit.Series(40, packaged("Activity", "A@", call, call)) + lastActivity("40"), limit.Expansion},
		"uses that double":        {testkit.Series(40, packaged("Interaction", "I@", use, use)) + packaged("Interaction", "I40"), limit.Expansion},
		"submachines that double": {machines(40, sub+sub), limit.Expansion},
		"many diagrams":           {testkit.Series(30, packaged("Activity", "A@", strings.Repeat(`<node xmi:type="uml:Action"/>`, 100))), limit.ExpandedModel},
		"a chain of calls":        {testkit.Series(300, packaged("Activity", "A@", call)) + lastActivity("300"), limit.Nesting},
		"a chain of submachines":  {machines(300, sub), limit.Nesting},
		"a chain of breaks": {packaged("Interaction", "I", "<message/>",
			testkit.Series(300, `<fragment xmi:type="uml:CombinedFragment" interactionOperator="break"><operand/></fragment>`)), limit.Nesting},
		"many classes":    {testkit.Series(1001, packaged("Class", "C@")), limit.XMIDefinitions},
		"many files":      {testkit.Series(1001, `<packagedElement href="f@.uml#a"/>`), limit.Files},
		"a list of ids":   {packaged("Class", "A") + `<a xmi:type="uml:Dependency" client="` + strings.Repeat("A ", 200_000) + `"/>`, limit.XMISteps},
		"a long path":     {packaged("Package", strings.Repeat("p", 9000), testkit.Series(500, packaged("Class", "C@"))), limit.XMISteps},
		"many ends":       {packaged("Class", "A") + packaged("Association", "a", testkit.Series(500, `<ownedEnd aggregation="composite" type="A"/>`)), limit.XMISteps},
		"many lanes":      {packaged("Activity", "A", nodes("OpaqueAction", "a"), testkit.Series(1000, `<partition node="a"/>`)), limit.XMISteps},
		"many triggers":   {between(testkit.Series(900, `<trigger name="t@"/>`)), limit.XMISteps},
		"a long effect":   {between(`<effect body="` + strings.Repeat("x();", 30_000) + `"/>`), limit.XMISteps},
		"inherited parts": {packaged("Class", "A") + packaged("Class", "B", testkit.Series(200, part("p@", "A"))) + testkit.Series(200, packaged("Class", "C@", general("A"), general("B"))), limit.XMISteps},
	} {
		t.Run(name, func(t *testing.T) {
			limits := limit.Values{limit.Expansion.Name: 1000, limit.ExpandedModel.Name: 2000, limit.XMIDefinitions.Name: 1000, limit.XMISteps.Name: 1_000_000}
			readFiles(t, limits, "m.uml", map[string]string{"m.uml": export(c.model)}).refuses(c.limit)
		})
	}
}

func TestOrdinaryModelsHardlyDrawOnTheSteps(t *testing.T) {
	var text strings.Builder
	if err := writeExport(&text, 500_000, 0); err != nil {
		t.Fatal(err)
	}
	readFiles(t, limit.Values{limit.XMISteps.Name: 1000}, "m.uml", map[string]string{"m.uml": text.String()}).finds()
}

func TestLimitsOnZips(t *testing.T) {
	model := export(packaged("Class", strings.Repeat("é", 30)))
	packed := zipOf(t, "a.mdxml", model, "b.mdxml", model)
	for l, most := range map[*limit.Limit]int{limit.ZipMembers: 1, limit.WideBytes: 200, limit.UnpackedBytes: len(model)} {
		readFiles(t, limit.Values{l.Name: most}, "m.mdzip", map[string]string{"m.mdzip": packed}).refuses(l)
	}
}

func TestIncludedFilesShareTheLimits(t *testing.T) {
	packed := zipOf(t, "m.mdxml", export(testkit.Series(30, packaged("Class", "C@"))))
	files := map[string]string{"m.model.yaml": "version: 1\ninclude: [a.mdzip, b.mdzip]", "a.mdzip": packed, "b.mdzip": packed}
	for l, most := range map[*limit.Limit]int{limit.UnpackedBytes: 4000, limit.XMIElements: 50, limit.XMIDefinitions: 50} {
		readFiles(t, limit.Values{l.Name: most}, "m.model.yaml", files).refuses(l)
	}
}
