package drawing

import (
	"slices"

	"github.com/modellint/modellint/internal/model/document"
)

// HasFigures reports whether a component itself says how it fails or behaves.
func HasFigures(component *document.Node) bool {
	return slices.ContainsFunc([]string{"probability", "reliability", "rate", "mtbf", "failures", "behavior"},
		func(key string) bool { return component.Get(key) != nil })
}

// ShelveDefinitions moves to the library the abstract components that only hand figures or behaviour
// down. Left where they are, each would count as one more thing that can fail.
func ShelveDefinitions(model *document.Node, abstract map[string]bool) {
	mentions := map[string]map[string]bool{"like": {}, "type": {}}
	var collect func(*document.Node)
	collect = func(node *document.Node) {
		for _, item := range node.Items {
			collect(item)
		}
		for _, entry := range node.Entries {
			switch collect(entry.Value); entry.Key {
			case "like":
				mentions["like"][entry.Value.Text] = true
			case "type", "by", "from", "to":
				mentions["type"][entry.Value.Text] = true
			}
		}
	}
	collect(model)
	components, ok := model.Entry("components")
	if !ok {
		return
	}
	kept := document.NewMap(components.Value.Pos)
	for _, entry := range components.Value.Entries {
		if abstract[entry.Key] && HasFigures(entry.Value) && mentions["like"][entry.Key] && !mentions["type"][entry.Key] {
			model.Child("library", entry.Pos).Child("components", entry.Pos).Put(entry)
		} else {
			kept.Put(entry)
		}
	}
	model.Set("components", kept)
}

// DropBlankUses takes the links without a number from the actors of a model whose use cases have
// probabilities of their own. There such a link only shows who takes part.
func DropBlankUses(model *document.Node) {
	if !slices.ContainsFunc(model.Get("use_cases").Fields(), func(e document.Entry) bool { return e.Value.Get("probability") != nil }) {
		return
	}
	for _, actor := range model.Get("actors").Fields() {
		if !slices.ContainsFunc(actor.Value.Get("uses").Fields(), func(use document.Entry) bool { return !use.Value.Is(document.Null) }) {
			*actor.Value = *actor.Value.Without("uses")
		}
	}
}
