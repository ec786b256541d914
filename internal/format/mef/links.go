package mef

import (
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/model/psa"
)

// links ties a tree to the files that hold its events and parameters, as SCRAM takes them on its command line.
func links(file *format.File, session *format.Session) format.Links {
	m, ok := read(file, session).Attachment.(*psa.Model)
	if !ok {
		return format.Links{}
	}
	var found format.Links
	needed := map[string]bool{}
	for _, name := range m.ParameterUses {
		needed[name] = true
	}
	for _, gate := range m.Gates {
		addReferences(&gate.Formula, needed)
	}
	for _, definition := range definitions(m) {
		delete(needed, definition.Name)
		delete(needed, definition.Path())
		found.Defines = append(found.Defines, definition.ID())
	}
	found.Needs = slices.Sorted(maps.Keys(needed))
	return found
}

func addReferences(top *psa.Formula, into map[string]bool) {
	if top.Name != "" {
		into[top.Name] = true
	}
	for i := range top.Args {
		addReferences(&top.Args[i], into)
	}
}

func definitions(m *psa.Model) []psa.Definition {
	var all []psa.Definition
	for _, gate := range m.Gates {
		all = append(all, gate.Definition)
	}
	for _, event := range m.BasicEvents {
		all = append(all, event.Definition)
	}
	for _, house := range m.HouseEvents {
		all = append(all, house.Definition)
	}
	for _, parameter := range m.Params {
		all = append(all, parameter.Definition)
	}
	for _, group := range m.Groups {
		all = append(all, group.Members...)
	}
	return all
}
