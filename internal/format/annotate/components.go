package annotate

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

// lineage returns the definition of a component, and those that it is like.
func (a *asker) lineage(name string) []*document.Node {
	var line []*document.Node
	node := cmp.Or(a.drawn.Get("components", name), a.drawn.Get("library", "components", name))
	for node != nil && !slices.Contains(line, node) {
		line = append(line, node)
		name = textOf(node.Get("like"))
		node = cmp.Or(a.drawn.Get("library", "components", name), a.drawn.Get("components", name))
	}
	return line
}

// has reports whether a component has or inherits any of the keys, even as a blank.
func (a *asker) has(name string, keys ...string) bool {
	return slices.ContainsFunc(a.lineage(name), func(node *document.Node) bool {
		return slices.ContainsFunc(keys, func(key string) bool { return node.Get(key) != nil })
	})
}

// restsOn returns the components that one is made of or uses.
func restsOn(component *document.Node) []string {
	var names []string
	for _, part := range component.Get("parts").Fields() {
		names = append(names, cmp.Or(textOf(part.Value.Get("type")), part.Key))
	}
	for _, used := range component.Get("uses").Elements() {
		names = append(names, used.Text)
	}
	return names
}

// findLeaves lists the parts and lifelines that have neither a figure nor parts of their own.
func (a *asker) findLeaves() {
	var needed []string
	for _, component := range slices.Concat(a.drawn.Get("components").Fields(), a.drawn.Get("library", "components").Fields()) {
		needed = append(needed, restsOn(component.Value)...)
	}
	for _, sequence := range a.drawn.Get("sequences").Fields() {
		needed = append(needed, lifelines(sequence.Value)...)
	}
	for _, name := range needed {
		a.needLeaf(name)
	}
}

// needLeaf notes that an analysis rests on a component, which must then have a number unless it is made of others.
func (a *asker) needLeaf(name string) {
	if a.lineage(name) != nil && !a.has(name, model.FailureKeys...) && !a.has(name, "failures", "parts", "uses") {
		a.leaves[name] = true
	}
}

func lifelines(node *document.Node) []string {
	var names []string
	for _, item := range node.Items {
		names = append(names, lifelines(item)...)
	}
	for _, entry := range node.Entries {
		if (entry.Key == "from" || entry.Key == "to") && entry.Value.IsScalar() {
			names = append(names, entry.Value.Text)
		}
		names = append(names, lifelines(entry.Value)...)
	}
	return names
}

// canFail reports whether a component will be more than a swimlane once the sheet is filled in.
func (a *asker) canFail(name string) bool {
	return a.leaves[name] || a.has(name, model.FailureKeys...) || a.has(name, "failures", "parts", "uses")
}

func (a *asker) askComponents(section ...string) {
	for _, entry := range a.drawn.Get(section...).Fields() {
		name, component := entry.Key, entry.Value
		under := func(keys ...string) []string { return slices.Concat(section, []string{name}, keys) }
		if a.leaves[name] {
			a.ask(under("probability")...)
		}
		a.askNumbers(component, under())
		a.askBlanks(component.Get("parameters"), under("parameters")...)
		for _, part := range component.Get("parts").Fields() {
			if textOf(part.Value.Get("count")) == "*" {
				a.ask(under("parts", part.Key, "count")...)
			}
			a.askNumbers(part.Value, under("parts", part.Key))
			a.askNumbers(part.Value.Get("standby"), under("parts", part.Key, "standby"))
		}
		for _, variable := range component.Get("variables").Fields() {
			if ends := variable.Value.Get("range").Elements(); len(ends) == 2 && (!ends[0].IsScalar() || !ends[1].IsScalar()) {
				a.at(under("variables", variable.Key)...).Set("range", document.NewList(nowhere, a.blank(), a.blank()))
			}
		}
		a.askVariables(name, component.Get("behavior"), under())
		a.askInitial(component.Get("behavior"), under("behavior"))
		a.askTransitions(name, component.Get("behavior"), under("behavior"))
		for _, failure := range component.Get("failures").Fields() {
			a.askNumbers(failure.Value, under("failures", failure.Key))
			a.askTransitions(name, failure.Value.Get("behavior"), under("failures", failure.Key, "behavior"))
		}
	}
}

// askNumbers repeats the blanks that a drawn element has for numbers.
func (a *asker) askNumbers(drawn *document.Node, place []string) {
	for _, key := range model.NumberKeys() {
		if drawn.Get(key).Is(document.Null) {
			a.ask(append(slices.Clone(place), key)...)
		}
	}
}
