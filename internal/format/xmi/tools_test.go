package xmi_test

import (
	"archive/zip"
	"bytes"
	"testing"

	"github.com/modellint/modellint/internal/testkit/modeltest"
)

// These fixtures are written by the habits of each tool, as its sample exports show them.

func TestTheHabitsOfTools(t *testing.T) { modeltest.RunFixtures(t, "testdata/tools/*.txtar") }

func exportOf(tool, model, extension string) string {
	return `<xmi:XMI xmi:version="2.1" xmlns:uml="http://schema.omg.org/spec/UML/2.1" xmlns:xmi="http://schema.omg.org/spec/XMI/2.1">` +
		`<xmi:Documentation exporter="` + tool + `"/><uml:Model name="M">` + model + `</uml:Model>` + extension + `</xmi:XMI>`
}

func TestEnterpriseArchitect(t *testing.T) {
	message := func(id, number string) string {
		return `<connector xmi:idref="` + id + `"><appearance seqno="` + number + `"/><extendedProperties diagram="d"/></connector>`
	}
	read(t, exportOf("Enterprise Architect", `
		<packagedElement xmi:type="uml:Class" xmi:id="car" name="Car"><ownedAttribute name="id"><type xmi:idref="EAJava_int"/></ownedAttribute></packagedElement>
		<packagedElement xmi:type="uml:Class" xmi:id="wheel" name="Wheel">
			<ownedAttribute xmi:type="uml:Property" xmi:id="dst"><type xmi:idref="car"/></ownedAttribute></packagedElement>
		<packagedElement xmi:type="uml:Class" xmi:id="van" name="Van"><generalization general="far"/></packagedElement>
		<packagedElement xmi:type="uml:Association" xmi:id="has"><memberEnd xmi:idref="dst"/><memberEnd xmi:idref="src"/>
			<ownedEnd xmi:type="uml:Property" xmi:id="src" aggregation="composite"><type xmi:idref="wheel"/>
			<upperValue xmi:type="uml:LiteralInteger" value="4"/></ownedEnd></packagedElement>`+
		packaged("Activity", "Run", nodes("Action", "a"), `<group xmi:type="uml:ActivityPartition" name="Car"><node xmi:idref="a"/></group>`)+
		packaged("Activity", "Sub")+flows("a>Sub")+interaction("S", "x y", lifelines, events("x y")),
		`<xmi:Extension extender="Enterprise Architect"><elements>
			<element xmi:idref="wheel" xmi:type="uml:Class" name="Wheel"><tags><tag name="MTBF" value="9 h#NOTES#from tests"/></tags></element>
		</elements><connectors>`+message("x", "2")+message("y", "1")+`
			<connector xmi:idref="has"><target xmi:idref="car"><type aggregation="composite"/></target><tags><tag name="needs" value="3"/></tags></connector>
			<connector xmi:idref="is"><target xmi:idref="far"><model type="Class" name="Vehicle"/></target></connector>
		</connectors></xmi:Extension>`)).
		want("components/Car", "{parts: {Wheel: {type: Wheel, count: 4, needs: 3}}}").want("components/Wheel", "{mtbf: 9 h}").
		want("activities/Run/steps", "{a: {by: Car, next: Sub}, Sub: {}}").
		want("sequences/S/messages", "[{from: A, to: B, name: y}, {from: A, to: B, name: x}]").spoils("components/Van").finds("untranslated:5")
}

func zipOf(t testing.TB, members ...string) string {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for i := 0; i < len(members); i += 2 {
		member, err := archive.Create(members[i])
		if err == nil {
			_, err = member.Write([]byte(members[i+1]))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.String()
}

func TestMagicDraw(t *testing.T) {
	shared := export(packaged("Class", "Pump") + packaged("Class", "Plant",
		`<ownedAttribute name='pump' aggregation='composite'><type href='#Pump'/>
			<xmi:Extension><modelExtension><upperValue xmi:type='uml:LiteralUnlimitedNatural' value='2'/></modelExtension></xmi:Extension></ownedAttribute>
		<ownedAttribute name='mass' aggregation='composite'><type href='Units.mdzip#kg'>
			<xmi:Extension><referenceExtension referentPath='SI::kg' referentType='DataType'/></xmi:Extension></type></ownedAttribute>`) +
		`<xmi:Extension><filePart>` + packaged("Class", "Embedded") + `</filePart></xmi:Extension>`)
	readFiles(t, nil, "m.mdzip", map[string]string{"m.mdzip": zipOf(t,
		"com.nomagic.magicdraw.uml_model.model", export(`<packagedElement href='local:/PROJECT-1?resource=shared#Plant'/>`),
		"com.nomagic.magicdraw.uml_model.shared_model", shared,
		"proxy.local__PROJECT", export(packaged("Class", "Proxy")))}).
		want("components", "{Plant: {parts: {pump: {type: Pump, count: 2}}}, Pump: {}}").finds()
}
