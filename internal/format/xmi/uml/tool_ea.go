package uml

import (
	"slices"
	"strconv"
	"strings"
)

// readEnterpriseArchitect takes tagged values and the numbers of messages from the extension that
// follows the model. The rest of it repeats the model, with compositions turned round.
func (f *file) readEnterpriseArchitect() {
	if !strings.Contains(f.tool, "Enterprise Architect") {
		return
	}
	for _, stub := range f.root.extension("EAStub") {
		f.standIn(stub.id, stub.Name, stub).Kind = stub.attribute("UMLType")
		f.outsiders[stub.id] = stub.Name
	}
	f.noteFarEnds()
	for _, entry := range slices.Concat(f.root.extension("element"), f.root.extension("connector")) {
		f.readEntry(entry)
		for _, attribute := range entry.extension("attribute") {
			f.readEntry(attribute)
		}
	}
}

// noteFarEnds records the elements of other packages that connectors lead to. An element that the
// extension also lists was exported, so a reference to it is dead if the model lacks it.
func (f *file) noteFarEnds() {
	exported := map[string]bool{}
	for _, entry := range f.root.extension("element") {
		exported[entry.attribute("idref")] = true
	}
	for _, connector := range f.root.extension("connector") {
		for _, end := range slices.Concat(connector.extension("source"), connector.extension("target")) {
			if id, about := end.attribute("idref"), end.extension("model"); f.byID[id] == nil && !exported[id] && len(about) > 0 {
				f.standIn(id, about[0].Name, end).Kind = about[0].attribute("type")
				f.outsiders[id] = about[0].Name
			}
		}
	}
}

func (f *file) readEntry(entry *Element) {
	id := entry.attribute("idref")
	e := f.byID[id]
	if e == nil {
		// Notes, and connectors to packages that were not exported, stand only here.
		if entry.Role == "connector" || entry.Is("Note", "Text", "Boundary") {
			f.outsiders[id] = entry.Name
		}
		return
	}
	for _, tag := range entry.extension("tag") {
		value, _, _ := strings.Cut(tag.attribute("value"), "#NOTES#")
		e.addTag(tag.Name, value, tag)
	}
	appearance, properties := entry.extension("appearance"), entry.extension("extendedProperties")
	if e.Kind == "Message" && len(appearance) > 0 && len(properties) > 0 {
		if number, err := strconv.Atoi(appearance[0].attribute("seqno")); err == nil && number > 0 {
			e.details().turn = &Turn{Diagram: properties[0].attribute("diagram"), Number: []int{number}}
		}
	}
}

// builtInType knows the ids that Enterprise Architect and Visual Paradigm make up for the types of
// programming languages, such as EAJava_int and int_id, and do not always define.
func builtInType(id string) (name string, ok bool) {
	if language, name, ok := strings.Cut(id, "_"); ok && strings.HasPrefix(language, "EA") && language != "EAID" && language != "EAPK" {
		return name, true
	}
	name, ok = strings.CutSuffix(id, "_id")
	return name, ok && slices.Contains([]string{"int", "boolean", "string", "double", "float", "long", "short", "byte", "char", "void"}, name)
}
