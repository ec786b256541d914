package xmi_test

import (
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
)

func TestDamageThatAMergeLeaves(t *testing.T) {
	sound := packaged("Class", "Pump") + packaged("Class", "Shed")
	for name, c := range map[string]struct {
		model, spoiled string
		findings       []string
	}{
		"dead type": {packaged("Class", "Plant", "\n"+part("p", "gone")), "components/Plant", []string{"dead-reference:2", "untranslated:2"}},
		"dead edge": {packaged("Activity", "Run", "\n"+element("node", "OpaqueAction", "a", `outgoing="gone"`)),
			"activities/Run", []string{"dead-reference:2", "untranslated:2"}},
		"one id for two": {packaged("Class", "Plant", part("p", "Pump"), "\n"+part("p", "Pump", upper(`value="2"`))),
			"components/Plant", []string{"repeated-id:2", "untranslated:1"}},
		"two owners": {packaged("Class", "Plant", part("p", "Pump")) + packaged("Class", "Yard", "\n"+part("p", "Pump")),
			"components/Yard", []string{"two-owners:2", "untranslated:1", "untranslated:2"}},
	} {
		t.Run(name, func(t *testing.T) {
			if read(t, export(sound+c.model)).spoils(c.spoiled).want("components/Shed", "{}").finds(c.findings...).Unreliable {
				t.Error("the damage spoils the whole model")
			}
		})
	}
}

func TestAnExactCopyIsNoDamage(t *testing.T) {
	read(t, export(packaged("Class", "Pump")+packaged("Class", "Plant", part("p", "Pump"), part("p", "Pump")))).
		want("components/Plant", "{parts: {p: {type: Pump}}}").finds()
}

func TestNumbersOnAnElementThatIsGone(t *testing.T) {
	read(t, export(packaged("Class", "Pump"), `<p:Any base_Class="gone" MTBF="9 h"/>`, `<p:Block base_Class="gone"/>`)).finds("dead-reference:2")
}

func TestBadInputIsRefusedWithItsCause(t *testing.T) {
	whole := export("\n" + packaged("Class", "Pump") + "\n")
	limits := limit.Values{limit.UnpackedBytes.Name: 1000, limit.XMIElements.Name: 500}
	for name, c := range map[string]struct{ text, finding string }{
		"UML 1":          {`<XMI xmi.version="1.2"><XMI.content/></XMI>`, "unsupported-xmi:1"},
		"no model":       {`<xmi:XMI xmlns:xmi="http://www.omg.org/XMI"><settings/></xmi:XMI>`, "unsupported-xmi:1"},
		"only a profile": {`<uml:Profile xmlns:xmi="http://www.omg.org/XMI"/>`, "unsupported-xmi:1"},
		"cut off":        {whole[:strings.Index(whole, "Pump")], "syntax:2"},
		"crossed tags":   {export("\n<a></b>"), "syntax:2"},
		"entity":         {"<!DOCTYPE x [\n<!ENTITY e SYSTEM \"other.txt\">]>" + export(packaged("Class", "&e;")), "syntax:2"},
		"unknown entity": {export(packaged("Class", "&e;")), "syntax:1"},
		"deep":           {export(strings.Repeat("<a>", 300)), "limit-exceeded:1"},
		"wide":           {export(strings.Repeat("<a/>", 600)), "limit-exceeded:1"},
		"large zip":      {zipOf(t, "m.mdxml", whole+strings.Repeat(" ", 1000)), "limit-exceeded:0"},
		"cut-off zip":    {zipOf(t, "m.mdxml", whole)[:60], "syntax:0"},
		"zip of others":  {zipOf(t, "com.nomagic.options", ""), "unsupported-xmi:0"},
	} {
		t.Run(name, func(t *testing.T) {
			if !readFiles(t, limits, "m.xmi", map[string]string{"m.xmi": c.text}).finds(c.finding).Unreliable {
				t.Error("the model counts as reliable")
			}
		})
	}
}

func TestLimitsHoldOverAllFilesAndForWhatIsSkipped(t *testing.T) {
	packed := zipOf(t, "m.mdxml", export(packaged("Class", "Pump"))+strings.Repeat(" ", 400))
	limits := limit.Values{limit.UnpackedBytes.Name: 1000, limit.XMIElements.Name: 50, limit.XMIAttributes.Name: 50}
	for name, c := range map[string]struct{ model, finding string }{
		"two zips":    {`<packagedElement href="a.mdzip#Pump"/><packagedElement href="b.mdzip#Pump"/>`, "limit-exceeded:0"},
		"skipped ids": {"<ownedComment>" + strings.Repeat(`<a id="x"/>`, 60) + "</ownedComment>", "limit-exceeded:1"},
		"attributes":  {strings.Repeat(`<a b="" c="" d=""/>`, 20), "limit-exceeded:1"},
	} {
		t.Run(name, func(t *testing.T) {
			files := map[string]string{"m.uml": export(c.model), "a.mdzip": packed, "b.mdzip": packed}
			if !readFiles(t, limits, "m.uml", files).finds(c.finding).Unreliable {
				t.Error("the model counts as reliable")
			}
		})
	}
}

func TestFindingsInAZipKnowTheirMemberAndLine(t *testing.T) {
	for _, fault := range []string{packaged("Class", "Plant", part("p", "gone")), "<a></b>"} {
		packed := zipOf(t, "options", "", "m.mdxml", export("\n\n"+fault))
		for _, finding := range readFiles(t, nil, "m.mdzip", map[string]string{"m.mdzip": packed}).findings.All()[:1] {
			if !strings.HasPrefix(finding.Pos.String(), "m.mdzip(m.mdxml):3:") {
				t.Errorf("%s is at %+v", finding.Message, finding.Pos)
			}
		}
	}
}

func TestWhatLiesOutOfReachIsNotPassedOver(t *testing.T) {
	inherits := func(href string) *reading {
		return read(t, export(packaged("Class", "A", `<generalization><general xmi:type="uml:Class" href="`+href+`#_id"/></generalization>`)))
	}
	inherits("pathmap://OUR_LIBRARY/parts.uml").spoils("components/A").finds("untranslated:1")
	for _, href := range []string{"C:/models/parts.uml", `C:\models\parts.uml`, "/m.uml", "file:/models/parts.uml"} {
		inherits(href).spoils("components/A").finds("unreadable-file:1", "untranslated:1")
	}
	read(t, export(`<packagedElement href="C:/models/unit.uml#_id"/>`)).finds("unreadable-file:1")
	read(t, export(`<packagedElement href="pathmap://OURS/unit.uml#_id"/>`)).finds("untranslated:1")
}

func TestAReferenceCannotLeaveTheRoot(t *testing.T) {
	read(t, export(packaged("Class", "A", `<generalization><general href="../outside.uml#B"/></generalization>`))).
		spoils("components/A").finds("unreadable-file:1", "untranslated:1")
}
