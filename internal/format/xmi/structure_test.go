package xmi_test

import "testing"

func part(name, kind string, children ...string) string {
	return element("ownedAttribute", "Property", name, `aggregation="composite" type="`+kind+`"`, children...)
}

func upper(value string) string {
	return `<upperValue xmi:type="uml:LiteralUnlimitedNatural" ` + value + `/>`
}

func general(id string) string { return `<generalization general="` + id + `"/>` }

func TestPartsAndTheirBounds(t *testing.T) {
	read(t, export(packaged("Class", "Pump")+packaged("DataType", "Mass")+packaged("Class", "Plant",
		part("one", "Pump"), part("three", "Pump", upper(`value="3"`)), part("many", "Pump", upper(`value="*"`)),
		part("minus", "Pump", upper(`value="-1"`)), part("none", "Pump", upper("")), part("mass", "Mass"),
		element("ownedAttribute", "Port", "port", `aggregation="composite" type="Pump"`),
		element("ownedAttribute", "Property", "shared", `aggregation="shared" type="Pump"`)),
		`<p:Redundancy base_Property="three" needs="2" commonCause="5%"/>`)).
		want("components/Plant/parts", "{many: {type: Pump, count: *}, minus: {type: Pump, count: *}, none: {type: Pump, count: blank}, "+
			"one: {type: Pump}, three: {type: Pump, count: 3, needs: 2, common_cause: 0.05}}").finds()
}

func TestTheCompositeEndIsTypedByThePart(t *testing.T) {
	read(t, export(packaged("Class", "Car")+packaged("Class", "Wheel")+
		`<packagedElement xsi:type="uml:Association" xmi:id="a" memberEnd="x y">
		<ownedEnd xmi:id="x" type="Wheel" aggregation="composite"/><ownedEnd xmi:id="y" type="Car"/></packagedElement>`)).
		want("components", "{Car: {parts: {Wheel: {type: Wheel}}}, Wheel: {}}").finds()
}

func TestSpecialisation(t *testing.T) {
	read(t, export(packaged("Class", "Cell")+packaged("Class", "Pack", part("cells", "Cell", upper(`value="4"`)))+
		packaged("Class", "Small", general("Pack"), element("ownedAttribute", "Property", "cell", `aggregation="composite" type="Cell" redefinedProperty="cells"`))+
		packaged("Class", "Radio", part("spare", "Cell"))+packaged("Class", "Beacon", general("Pack"), general("Radio")))).
		want("components/Small", "{like: Pack, parts: {cells: {type: Cell, count: 1}}}").
		want("components/Beacon", "{like: Pack, parts: {spare: {type: Cell}}}").finds("drawing-assumption:1")
}

func TestFiguresOfComponents(t *testing.T) {
	attribute := func(name, kind, value string) string {
		return `<ownedAttribute name="` + name + `" type="` + kind + `"><defaultValue xmi:type="uml:LiteralReal" value="` + value + `"/></ownedAttribute>`
	}
	read(t, export(packaged("DataType", "FIT")+packaged("DataType", "time[year]")+packaged("DataType", "Real")+
		packaged("Class", "A", attribute("failure_rate", "FIT", "40"))+packaged("Class", "B", attribute("MTBF", "time[year]", "5"))+
		packaged("Class", "Loan", attribute("rate", "Real", "0.05"))+packaged("Class", "C")+packaged("Class", "D")+packaged("Class", "E")+
		packaged("Class", "Box", part("hot", "A")),
		`<p:DaComponent base_Classifier="C"><failure><MTTF>(expr=10,unit=h)</MTTF></failure><repair><MTTR>(2,min)</MTTR></repair></p:DaComponent>`,
		`<p:Any base_Class="D" failureRate="1000 FIT" MTBF="1e6 h"/>`,
		`<p:Any base_Class="E" reliability="high"/>`,
		`<p:Any base_Property="hot" failureRate="$hot"/>`)).
		want("components", "{A: {rate: 40 FIT}, B: {mtbf: 5 year}, Box: {parts: {hot: {type: hot (Box)}}}, "+
			"C: {mtbf: 10 h, failures: {Failure: {share: 1, repair: 2 min}}}, D: {rate: 1000 FIT}, E: {reliability: blank}, "+
			"Loan: {}, hot (Box): {like: A, rate: hot}}").
		want("parameters", "{hot: blank}").finds("untranslated:4")
}

func TestANumberThatNothingReadsIsReported(t *testing.T) {
	read(t, export(packaged("Activity", "Run", nodes("OpaqueAction", "a")), `<p:Any base_Action="a" failureRate="1e-6"/>`)).
		spoils("activities/Run").finds("untranslated:2")
}

func TestNamesakesAreToldApartByTheirPackages(t *testing.T) {
	pump := func(id string) string {
		return `<packagedElement xmi:type="uml:Class" name="Pump" xmi:id="` + id + `"/>`
	}
	read(t, export(packaged("Package", "Oil", pump("1"))+packaged("Package", "Water", pump("2")))).
		want("components", "{Pump (Oil): {}, Pump (Water): {}}").finds()
}

func TestReferencesIntoOtherFiles(t *testing.T) {
	files := map[string]string{
		"plant/m.uml": export(packaged("Class", "Plant", `<ownedAttribute name="pump" aggregation="composite">
			<type xmi:type="uml:Class" href="../lib/stock%20parts.uml#Pump"/></ownedAttribute>`) + packaged("Class", "Shed")),
		"lib/stock parts.uml": export(packaged("Class", "Pump")+packaged("Class", "Unused"), `<p:Any base_Class="Pump" MTBF="9 h"/>`),
	}
	readFiles(t, nil, "plant/m.uml", files).
		want("components", "{Plant: {parts: {pump: {type: Pump}}}, Pump: {mtbf: 9 h}, Shed: {}}").finds()

	delete(files, "lib/stock parts.uml")
	readFiles(t, nil, "plant/m.uml", files).spoils("components/Plant").want("components/Shed", "{}").finds("unreadable-file:2", "untranslated:2")
}

func TestAPackageInAFileOfItsOwnIsPartOfTheModel(t *testing.T) {
	files := map[string]string{
		"m.uml":    export(`<packagedElement xmi:type="uml:Package" href="unit.uml#model"/>`),
		"unit.uml": export(packaged("Class", "Pump")),
	}
	readFiles(t, nil, "m.uml", files).want("components", "{Pump: {}}").finds()
	delete(files, "unit.uml")
	if !readFiles(t, nil, "m.uml", files).finds("unreadable-file:1").Unreliable {
		t.Error("a model with a package missing counts as reliable")
	}
}
