package format_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// These tests give one system to every reader.

// place is a drawing in which TAG, AMOUNT and UNIT stand for a number.
type place struct{ file, text string }

func plantUML(text string) place { return place{"m.puml", "@startuml V\n" + text + "\n@enduml\n"} }

func sysML(text string) place { return place{"m.sysml", "package P {\n" + text + "\n}\n"} }

func xmi(elements, stereotypes string) place {
	return place{"m.uml", `<xmi:XMI xmlns:xmi="http://www.omg.org/spec/XMI/20131001" xmlns:uml="http://www.omg.org/spec/UML/20131001" xmlns:p="urn:p">
<uml:Model xmi:id="m" name="m">` + elements + "</uml:Model>" + stereotypes + "</xmi:XMI>"}
}

// analyze reads a drawing through a model with a mission of 100 h, and whatever else is given.
func (p place) analyze(t *testing.T, native string, replacements ...string) modeltest.Outcome {
	t.Helper()
	return modeltest.AnalyzeFiles(t, "t.model.yaml", map[string]string{
		"t.model.yaml": "version: 1\nmission: 100 h\ninclude: [" + p.file + "]\n" + native,
		p.file:         strings.NewReplacer(replacements...).Replace(p.text),
	})
}

const xmiWhole = `<packagedElement xmi:type="uml:Class" xmi:id="s" name="S">
<ownedAttribute xmi:id="part" name="v" type="v" aggregation="composite"/></packagedElement>`

// onComponents are the places of a number of V, which is the only part of S.
var onComponents = map[string]place{
	"PlantUML name":      plantUML(`class "V {TAG = AMOUNT UNIT}" as V` + "\nS *-- V"),
	"PlantUML braces":    plantUML("class V {\n{TAG = AMOUNT UNIT}\n}\nS *-- V"),
	"PlantUML attribute": plantUML("class V {\nTAG : Real = AMOUNT UNIT\n}\nS *-- V"),
	"PlantUML member":    plantUML("S *-- V\nV : TAG = AMOUNT UNIT"),
	"PlantUML map":       plantUML("map V {\nTAG => AMOUNT UNIT\n}\nS *-- V"),
	"PlantUML lane":      plantUML("S *-- V\n@enduml\n@startuml\n|V {TAG = AMOUNT UNIT}|\n:act;"),
	"PlantUML lifeline":  plantUML("S *-- V\n@enduml\n@startuml\n" + `participant "V {TAG = AMOUNT UNIT}" as V` + "\nV -> V"),
	"SysML definition":   sysML("part def V { attribute TAG = AMOUNT ['UNIT']; } part def S { part v : V; }"),
	"SysML usage":        sysML("part def S { part v { attribute TAG = AMOUNT ['UNIT']; } }"),
	"SysML type":         sysML("attribute def 'UNIT'; part def S { part v { attribute TAG : 'UNIT' = AMOUNT; } }"),
	"XMI tag":            xmi(xmiWhole+`<packagedElement xmi:type="uml:Class" xmi:id="v" name="V"/>`, `<p:R base_Class="v" TAG="AMOUNT UNIT"/>`),
	"XMI tag of a part":  xmi(xmiWhole+`<packagedElement xmi:type="uml:Class" xmi:id="v" name="V"/>`, `<p:R base_Property="part" TAG="(AMOUNT,UNIT)"/>`),
	"XMI attribute": xmi(xmiWhole+`<packagedElement xmi:type="uml:Class" xmi:id="v" name="V"><ownedAttribute xmi:id="a" name="TAG">
<defaultValue xmi:type="uml:LiteralString" value="AMOUNT UNIT"/></ownedAttribute></packagedElement>`, ""),
	"XMI type": xmi(xmiWhole+`<packagedElement xmi:type="uml:DataType" xmi:id="u" name="value[UNIT]"/>
<packagedElement xmi:type="uml:Class" xmi:id="v" name="V"><ownedAttribute xmi:id="a" name="TAG" type="u">
<defaultValue xmi:type="uml:LiteralReal" value="AMOUNT"/></ownedAttribute></packagedElement>`, ""),
}

// onTransitions are the places of the number of V's transition from Up to Down.
var onTransitions = map[string]place{
	"PlantUML": plantUML("[*] --> Up\nUp --> Down : {TAG = AMOUNT UNIT}"),
	"SysML":    sysML("state def V { entry; then Up; state Up; state Down; transition first Up then Down { attribute 'TAG' = AMOUNT ['UNIT']; } }"),
	"XMI": xmi(`<packagedElement xmi:type="uml:StateMachine" xmi:id="v" name="V"><region xmi:id="r">
<subvertex xmi:type="uml:Pseudostate" xmi:id="i"/><subvertex xmi:type="uml:State" xmi:id="up" name="Up"/><subvertex xmi:type="uml:State" xmi:id="down" name="Down"/>
<transition xmi:id="t0" source="i" target="up"/><transition xmi:id="t" source="up" target="down"/></region></packagedElement>`,
		`<p:R base_Transition="t" TAG="AMOUNT UNIT"/>`),
	"native": {"m.yaml", "version: 1\ncomponents: {V: {behavior: {initial: Up, states: [Up, Down], transitions: [{from: Up, to: Down, TAG: AMOUNT UNIT}]}}}"},
}

// Each unit, with what one of it is in hours, per hour or as a fraction.
var (
	times = map[string]float64{"ns": 1 / 3600e9, "µs": 1 / 3600e6, "ms": 1 / 3600e3, "s": 1.0 / 3600, "min": 1.0 / 60, "h": 1, "hours": 1,
		"d": 24, "Days": 24, "week": 168, "month": 730, "yr": 8760, "years": 8760}
	rates = map[string]float64{"/s": 3600, "Hz": 3600, "/min": 60, "1/h": 1, "h^-1": 1, "/day": 1.0 / 24, "per week": 1.0 / 168, "/month": 1.0 / 730,
		"per year": 1.0 / 8760, "PerYear": 1.0 / 8760, "FIT": 1e-9, "FPMH": 1e-6, "failures per million hours": 1e-6, "/1e6 h": 1e-6, "%/1000 h": 1e-5}
	fractions = map[string]float64{"%": 0.01, "ppm": 1e-6, "per demand": 1}
)

// A rate of 1e-4 /h for 100 h, said in each way.
var (
	failed   = -math.Expm1(-0.01)
	meanings = map[string]struct {
		value float64
		units map[string]float64
	}{
		"rate": {1e-4, rates}, "mtbf": {1e4, times}, "after": {1e4, times}, "probability": {failed, fractions}, "reliability": {1 - failed, fractions},
	}
)

// eachWay says the number of a key with each of its tags, and in each of its units.
func eachWay(key string, tags []string, try func(replacements ...string)) {
	meaning := meanings[key]
	var units []string
	for unit := range meaning.units {
		units = append(units, unit)
	}
	slices.Sort(units)
	for i := range max(len(units), len(tags)) {
		unit := units[i%len(units)]
		try("TAG", tags[i%len(tags)], "AMOUNT", fmt.Sprint(meaning.value/meaning.units[unit]), "UNIT", unit)
	}
}

func tagsOf(on lower.Subject) map[string][]string {
	tags := map[string][]string{}
	for _, tag := range lower.Tags() {
		if _, isMeasured := meanings[tag.Key]; isMeasured && tag.On == on {
			tags[tag.Key] = append(tags[tag.Key], tag.Names...)
		}
	}
	return tags
}

func TestEveryUnitAndTagOfAComponentInEveryReader(t *testing.T) {
	tags := tagsOf(lower.OnComponent)
	tags["rate"] = append(tags["rate"], "rate")
	native := place{"m.yaml", "version: 1\ncomponents: {S: {parts: [V]}, V: {TAG: AMOUNT UNIT}}"}
	for key, names := range tags {
		try := func(name string, p place, names []string) {
			eachWay(key, names, func(replacements ...string) {
				t.Run(fmt.Sprint(name, replacements), func(t *testing.T) {
					p.analyze(t, "", replacements...).Want("structure/S", analysis.Probability, failed)
				})
			})
		}
		try("native", native, []string{key})
		for name, p := range onComponents {
			try(name, p, names)
		}
	}
}

func TestEveryUnitOfATransitionInEveryReader(t *testing.T) {
	for key, names := range tagsOf(lower.OnTransition) {
		for name, p := range onTransitions {
			spellings := names
			if name == "native" {
				spellings = []string{key}
			}
			eachWay(key, spellings, func(replacements ...string) {
				t.Run(fmt.Sprint(name, replacements), func(t *testing.T) {
					p.analyze(t, "hazards: {h: {when: V.Down}}", replacements...).Want("hazard/h", analysis.Probability, failed)
				})
			})
		}
	}
}

func TestEveryUnitOfTheMissionInEveryReader(t *testing.T) {
	for name, p := range map[string]place{
		"PlantUML": plantUML("title {TAG = AMOUNT UNIT}\nS *-- V\nV : failureRate = 1e-6"),
		"SysML":    sysML("attribute TAG = AMOUNT ['UNIT']; part def S { part v { attribute failureRate = 1e-6; } }"),
		"XMI": xmi(xmiWhole+`<packagedElement xmi:type="uml:Class" xmi:id="v" name="V"/>`,
			`<p:R base_Class="v" failureRate="1e-6"/><p:M base_Package="m" TAG="AMOUNT UNIT"/>`),
	} {
		eachWay("mtbf", []string{"mission", "missionTime"}, func(replacements ...string) {
			t.Run(fmt.Sprint(name, replacements), func(t *testing.T) {
				files := map[string]string{p.file: strings.NewReplacer(replacements...).Replace(p.text)}
				modeltest.AnalyzeFiles(t, p.file, files).Want("structure/S", analysis.Probability, failed)
			})
		})
	}
}

func TestEveryUnitFillsAnOpenPSAParameter(t *testing.T) {
	tree := place{"m.xml", `<opsa-mef><define-fault-tree name="F"><define-gate name="top"><basic-event name="e"/></define-gate></define-fault-tree>
<model-data><define-basic-event name="e"><exponential><parameter name="r"/><system-mission-time/></exponential></define-basic-event>
<define-parameter name="r" unit="years-1"><float value="5"/></define-parameter></model-data></opsa-mef>`}
	eachWay("rate", []string{"r"}, func(replacements ...string) {
		given := strings.NewReplacer(replacements...).Replace("parameters: {TAG: AMOUNT UNIT}")
		tree.analyze(t, given).Want("tree/top", analysis.Probability, failed)
	})
}

func TestNoReaderDropsANumberUnsaid(t *testing.T) {
	for name, p := range onComponents {
		for _, number := range [][2]string{
			{"failureRate", "per flight"}, {"rate", "per flight"}, {"MTBF", "cycles"}, {"MTBF", "FIT"}, {"failureProbability", "h"},
			{"falureRate", "/h"}, {"MTFB", "h"}, {"probabilty", "%"}, {"wear", "FIT"}, {"lambdaDU", "/h"},
		} {
			t.Run(fmt.Sprint(name, number), func(t *testing.T) {
				outcome := p.analyze(t, "", "TAG", number[0], "AMOUNT", "0.5", "UNIT", number[1])
				isAboutIt := func(f rule.Finding) bool {
					return f.Rule != rule.MissingNumber && strings.Contains(strings.ToLower(f.Message), strings.ToLower(number[0]))
				}
				if !slices.ContainsFunc(outcome.Findings, isAboutIt) {
					t.Errorf("no finding names it:\n%s", outcome.Report())
				}
			})
		}
	}
}

func TestFailureDataWhereNoneIsReadIsNamed(t *testing.T) {
	for name, p := range map[string]place{
		"SysML cause":    sysML("part def S { occurrence leak { attribute probability = 0.2; } }"),
		"SysML port":     sysML("port def Plug { attribute MTTR = 4 [h]; }"),
		"SysML package":  sysML("attribute failureRate = 1e-6;"),
		"SysML unit":     sysML(`part def S { attribute failureRate = 5; attribute failureRateUnit = "FIT"; }`),
		"XMI comment":    xmi(`<ownedComment xmi:id="c"><body>MTBF = 5 years</body></ownedComment>`+xmiEmpty, ""),
		"XMI constraint": xmi(`<ownedRule xmi:type="uml:Constraint" xmi:id="c"><specification xmi:type="uml:LiteralString" value="failureRate = 1e-6"/></ownedRule>`, ""),
		"XMI name":       xmi(`<packagedElement xmi:type="uml:Class" xmi:id="v" name="V"><ownedAttribute xmi:id="a" name="MTBF = 5 years"/></packagedElement>`, ""),
		"XMI unit":       xmi(xmiEmpty, `<p:R base_Class="v" failureRate="5" unit="FIT"/>`),
		"XMI signal":     xmi(`<packagedElement xmi:type="uml:Signal" xmi:id="v" name="V"><ownedAttribute xmi:id="a" name="failureProbability"><defaultValue xmi:type="uml:LiteralReal" value="0.1"/></ownedAttribute></packagedElement>`, ""),
		"Open-PSA": {"m.xml", `<opsa-mef><define-fault-tree name="F"><define-gate name="top"><basic-event name="e"/></define-gate>
<define-basic-event name="e"><attributes><attribute name="failure-rate" value="1e-3"/><attribute name="room" value="12"/></attributes>
<float value="0.1"/></define-basic-event></define-fault-tree></opsa-mef>`},
		"PlantUML note":   plantUML("class V\nnote left of V\nfailure rate: 1e-6 /h\nend note"),
		"PlantUML JSON":   plantUML("class V\njson J {\n\"mtbf\": 5000\n}"),
		"PlantUML couple": plantUML("class A\n(A, B) .. C : failureRate = 1e-6"),
	} {
		if outcome := p.analyze(t, ""); len(outcome.Of(rule.UnreadNumber)) != 1 {
			t.Errorf("%s: want one unread number, got:\n%s", name, outcome.Report())
		}
	}
}

func TestTheTimeOfASnapshotIsNoFailureData(t *testing.T) {
	outcome := sysML("part def S { snapshot launch { attribute missionTime = 0 [s]; } }").analyze(t, "")
	if len(outcome.Of(rule.UnreadNumber)) > 0 {
		t.Errorf("want no unread number, got:\n%s", outcome.Report())
	}
}

const xmiEmpty = `<packagedElement xmi:type="uml:Class" xmi:id="v" name="V"/>`
