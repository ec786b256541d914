package lower

import (
	"slices"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

// Messages that the readers share. Each takes the name of a component, and that of the other.
const (
	NotRealized = "%q only realises %q, so it does not get that failure data; draw a generalisation, or give it its own"
	OwnGeneral  = "%q and %q specialise each other; remove one of the generalisations"
)

// HasFigures reports whether a component itself says how it fails or behaves.
func HasFigures(component *document.Node) bool {
	return slices.ContainsFunc(append([]string{"failures", "behavior"}, model.FailureKeys...),
		func(key string) bool { return component.Get(key) != nil })
}

// ShelveDefinitions moves the abstract components to the library, where they hand down what they have
// and are not analysed for themselves. One stays if it is a top, if it acts, or if it is the type of a
// part of a component that stays.
func ShelveDefinitions(model *document.Node, abstract map[string]bool) {
	components := model.Get("components")
	if components == nil {
		return
	}
	inUse := componentsInUse(model, abstract)
	kept := document.NewMap(components.Pos)
	for _, entry := range components.Entries {
		saysAnything := HasFigures(entry.Value) || slices.ContainsFunc([]string{"parts", "uses", "like"}, func(key string) bool { return entry.Value.Get(key) != nil })
		if inUse[entry.Key] || !saysAnything {
			kept.Put(entry)
		} else {
			model.Child("library", entry.Pos).Child("components", entry.Pos).Put(entry)
		}
	}
	model.Set("components", kept)
}

// componentsInUse returns the components that are not abstract, and those that they or the flows name.
func componentsInUse(model *document.Node, abstract map[string]bool) map[string]bool {
	inUse, searched := map[string]bool{}, map[string]bool{}
	pending := []*document.Node{model.Without("components", "library")}
	reach := func(name string, isUsed bool) {
		inUse[name] = inUse[name] || isUsed
		if component := model.Get("components", name); component != nil && !searched[name] {
			pending, searched[name] = append(pending, component), true
		}
	}
	for _, entry := range model.Get("components").Fields() {
		top := entry.Value.Get("top")
		if !abstract[entry.Key] || top != nil && top.Text == "true" {
			reach(entry.Key, true)
		}
	}
	for i := 0; i < len(pending); i++ {
		pending = append(pending, pending[i].Items...)
		for _, entry := range pending[i].Entries {
			switch {
			case entry.Key == "uses" && entry.Value.Is(document.List):
				for _, used := range entry.Value.Items {
					reach(used.Text, true)
				}
			case entry.Key == "parts":
				for _, part := range entry.Value.Fields() {
					if part.Value.Get("type") == nil { // it is then of the type of its name
						reach(part.Key, true)
					}
				}
				pending = append(pending, entry.Value)
			case !entry.Value.IsScalar():
				pending = append(pending, entry.Value)
			case slices.Contains([]string{"like", "type", "by", "from", "to"}, entry.Key):
				reach(entry.Value.Text, entry.Key != "like")
			}
		}
	}
	return inUse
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
