package lower

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

// NotRealized is a message that the readers share. It takes the name of a component, and that of its interface.
const NotRealized = "%q only realises %q, so it does not get that failure data; draw a generalisation, or give it its own"

// HasFigures reports whether a component itself says how it fails or behaves.
func HasFigures(component *document.Node) bool {
	return slices.ContainsFunc(append([]string{"failures", "behavior"}, model.FailureKeys...),
		func(key string) bool { return component.Get(key) != nil })
}

// shelveDefinitions moves the abstract components to the library, where they hand down what they have
// and are not analysed for themselves. One stays if it is a top, if it acts, or if it is the type of a
// part of a component that stays.
func shelveDefinitions(model *document.Node, abstract map[string]bool) {
	components := model.Get("components")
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
			case entry.Key == "by":
				for _, needed := range append([]*document.Node{entry.Value}, entry.Value.Items...) {
					owner, _, _ := strings.Cut(needed.Text, ".")
					reach(needed.Text, true)
					reach(owner, true)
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
			case slices.Contains([]string{"like", "type", "from", "to"}, entry.Key):
				reach(entry.Value.Text, entry.Key != "like")
			}
		}
	}
	return inUse
}
