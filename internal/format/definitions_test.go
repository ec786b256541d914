package format_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

func umlElement(kind, name, attributes, body string) string {
	return fmt.Sprintf(`<packagedElement xmi:type="uml:%s" xmi:id=%q name=%[2]q %s>%s</packagedElement>`+"\n", kind, name, attributes, body)
}

func umlGeneral(id string) string { return `<generalization general="` + id + `"/>` }

func umlForeignGeneral(kind string) string {
	return `<generalization><general xmi:type="uml:` + kind + `" href="pathmap://VENDOR/library.uml#base"/></generalization>`
}

const (
	abstract   = `isAbstract="true"`
	umlPart    = `<ownedAttribute xmi:id="part" name="p" type="P" aggregation="composite"/>`
	umlAction  = `<node xmi:type="uml:OpaqueAction" xmi:id="act" name="act"/>`
	partFails  = `<p:R base_Class="P" probability="0.1"/>`
	actFails   = `<p:R base_Action="act" probability="0.1"/>`
	drawnFails = "\nP : failureProbability = 0.1"
	unfetched  = "!include https://example.invalid/base.iuml\n"
)

var classP = umlElement("Class", "P", "", "")

func wantOnly(t *testing.T, outcome modeltest.Outcome, key string) {
	t.Helper()
	outcome.Want(key, analysis.Probability, 0.1)
	if len(outcome.Analyses) != 1 || len(outcome.Findings) > 0 {
		t.Errorf("want only %s, got %d analyses and:\n%s", key, len(outcome.Analyses), outcome.Report())
	}
}

func TestAnAbstractStructureIsOnlyHandedDown(t *testing.T) {
	const heir = "\nV *-- P\nV <|-- S" + drawnFails
	for name, p := range map[string]place{
		"PlantUML abstract":       plantUML("abstract V" + heir),
		"PlantUML abstract class": plantUML("abstract class V" + heir),
		"PlantUML stereotype":     plantUML("class V <<Abstract>>" + heir),
		"XMI":                     xmi(umlElement("Class", "V", abstract, umlPart)+umlElement("Class", "S", "", umlGeneral("V"))+classP, partFails),
	} {
		t.Run(name, func(t *testing.T) { wantOnly(t, p.analyze(t, ""), "structure/S") })
	}
}

func TestAnAbstractBehaviourIsOnlyRunByOthers(t *testing.T) {
	definitions := umlElement("Activity", "V", abstract, umlAction) +
		umlElement("StateMachine", "M", abstract, `<region xmi:id="r"><subvertex xmi:type="uml:State" xmi:id="up" name="Up"/></region>`)
	for name, body := range map[string]string{
		"heir":   umlGeneral("V"),
		"caller": `<node xmi:type="uml:CallBehaviorAction" xmi:id="call" behavior="V"/>`,
	} {
		t.Run(name, func(t *testing.T) {
			wantOnly(t, xmi(definitions+umlElement("Activity", "S", "", body), actFails).analyze(t, ""), "activity/S")
		})
	}
	run := xmi(definitions+umlElement("UseCase", "U", `classifierBehavior="V"`, ""), actFails+`<p:R base_UseCase="U" probability="1"/>`)
	run.analyze(t, "").Want("use-case/U", analysis.Reliability, 0.9)
}

func TestWhatRestsOnAnUnreadDefinitionHasNoProbability(t *testing.T) {
	const foreignPart = `<ownedAttribute xmi:id="q" name="q" aggregation="composite"><type xmi:type="uml:Class" href="pathmap://VENDOR/library.uml#Base"/></ownedAttribute>`
	for name, c := range map[string]struct {
		place
		key, definition string
	}{
		"PlantUML general": {plantUML(unfetched + "S *-- P\nBase <|-- S" + drawnFails), "structure/S", "components: {Base: {probability: 0}}"},
		"XMI type":         {xmi(umlElement("Class", "S", "", foreignPart+umlPart)+classP, partFails), "structure/S", "components: {Base: {probability: 0}}"},
		"XMI general":      {xmi(umlElement("Class", "S", "", umlForeignGeneral("Class")+umlPart)+classP, partFails), "structure/S", ""},
		"XMI activity":     {xmi(umlElement("Activity", "S", "", umlForeignGeneral("Activity")+umlAction), actFails), "activity/S", ""},
	} {
		t.Run(name, func(t *testing.T) {
			outcome := c.analyze(t, "")
			outcome.WantNo(c.key, analysis.Probability)
			if len(outcome.Of(rule.Untranslated)) != 1 {
				t.Errorf("want it untranslated, got:\n%s", outcome.Report())
			}
			if c.definition != "" {
				c.analyze(t, c.definition).Want(c.key, analysis.Probability, 0.1)
			}
		})
	}
	declared := plantUML(unfetched + "class Base\nS *-- P\nBase <|-- S" + drawnFails)
	declared.analyze(t, "").Want("structure/S", analysis.Probability, 0.1)
}

// Twelve diagrams that each use all twelve have 12! paths without a repeat.
func TestDiagramsThatHoldEachOtherAreNotUnfolded(t *testing.T) {
	const count = 12
	each := func(outer, inner string) string {
		var text strings.Builder
		for i := range count {
			var uses strings.Builder
			for j := range count {
				uses.WriteString(strings.ReplaceAll(inner, "USED", fmt.Sprint("D", j)))
			}
			text.WriteString(strings.ReplaceAll(strings.ReplaceAll(outer, "USES", uses.String()), "USER", fmt.Sprint("D", i)))
		}
		return text.String()
	}
	machine := umlElement("StateMachine", "Top", "", `<region xmi:id="r"><subvertex xmi:type="uml:State" xmi:id="s" name="s" submachine="D0"/></region>`)
	for name, p := range map[string]place{
		"PlantUML ref": {"m.puml", each("@startuml USER\nA -> B\nUSES@enduml\n", "ref over A : USED\n")},
		"XMI call":     xmi(each(umlElement("Activity", "USER", "", "USES"), `<node xmi:type="uml:CallBehaviorAction" xmi:id="USER_USED" behavior="USED"/>`), ""),
		"XMI ref":      xmi(each(umlElement("Interaction", "USER", "", "USES"), `<fragment xmi:type="uml:InteractionUse" xmi:id="USER_USED" refersTo="USED"/>`), ""),
		"XMI submachine": xmi(machine+each(umlElement("StateMachine", "USER", "", `<region xmi:id="USERr">USES</region>`),
			`<subvertex xmi:type="uml:State" xmi:id="USER_USED" name="USED" submachine="USED"/>`), ""),
	} {
		if outcome := p.analyze(t, ""); len(outcome.Of(rule.Untranslated)) == 0 || len(outcome.Of(rule.LimitExceeded)) > 0 {
			t.Errorf("%s: want it untranslated within the limits, got:\n%s", name, outcome.Report())
		}
	}
}

func TestACircleThroughASecondGeneralIsRefused(t *testing.T) {
	for name, p := range map[string]place{
		"PlantUML": plantUML("A <|-- S\nV <|-- S\nS <|-- V\nV *-- P"),
		"XMI": xmi(umlElement("Class", "A", "", "")+umlElement("Class", "S", "", umlGeneral("A")+umlGeneral("V"))+
			umlElement("Class", "V", "", umlGeneral("S")+umlPart)+classP, ""),
	} {
		if outcome := p.analyze(t, ""); len(outcome.Of(rule.DefinitionCycle)) != 1 {
			t.Errorf("%s: want a cycle, got:\n%s", name, outcome.Report())
		}
	}
}

func TestAnActionThatOnlyTerminatesIsAStep(t *testing.T) {
	const ends = `<node xmi:type="uml:InitialNode" xmi:id="i"/><node xmi:type="uml:ActivityFinalNode" xmi:id="f"/><edge xmi:type="uml:ControlFlow" source="i" target="f"/>`
	for name, p := range map[string]place{
		"PlantUML": plantUML("start\n:trip;\nkill"),
		"XMI":      xmi(umlElement("Activity", "V", "", `<node xmi:type="uml:CallBehaviorAction" xmi:id="c" behavior="trip"/>`)+umlElement("Activity", "trip", "", ends), ""),
	} {
		t.Run(name, func(t *testing.T) {
			outcome := p.analyze(t, "")
			outcome.Want("activity/V", analysis.CutSets, 1)
			outcome.WantNo("activity/V", analysis.Probability)
		})
	}
}

func TestTheFailureDataOfARealisedInterfaceIsNamed(t *testing.T) {
	const failing = "interface I {\nfailureProbability = 0.3\n}\n"
	for name, p := range map[string]place{
		"PlantUML keyword": plantUML(failing + "class S implements I"),
		"PlantUML arrow":   plantUML(failing + "S ..|> I"),
		"XMI": xmi(umlElement("Interface", "I", "", "")+umlElement("Class", "S", "", `<interfaceRealization xmi:id="r" contract="I"/>`),
			`<p:R base_Interface="I" probability="0.3"/>`),
	} {
		if outcome := p.analyze(t, ""); len(outcome.Of(rule.UnreadNumber)) != 1 {
			t.Errorf("%s: want one unread number, got:\n%s", name, outcome.Report())
		}
	}
}

func TestTheMacrosOfAMissingIncludeAreNoSyntaxErrors(t *testing.T) {
	outcome := plantUML("!include absent.puml\n$Box(\"a\")\nPerson(b)").analyze(t, "")
	if len(outcome.Of(rule.UnreadableFile)) != 1 || len(outcome.Findings) != 1 {
		t.Errorf("want the missing file as the only finding, got:\n%s", outcome.Report())
	}
}

func TestXIsAReceiverUnlessOneFollows(t *testing.T) {
	for message, want := range map[string]string{"A->X : go": "X", "A->O: go": "O", "A->X ++": "X", "A->X B : go": "B", "A->O B": "B"} {
		read := modeltest.Convert(t, "m.puml", map[string]string{"m.puml": plantUML(message).text}, nil)
		read.WantAt("{A: {}, "+want+": {}}", "components")
	}
}
