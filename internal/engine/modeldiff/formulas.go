package modeldiff

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/model"
)

// parameterNames are those of a model and of its components.
type parameterNames map[string]bool

func parametersOf(root node) parameterNames {
	names := parameterNames{}
	sections := []node{root.Get("parameters")}
	for _, component := range slices.Concat(root.Get("components").Fields(), root.Get("library", "components").Fields()) {
		sections = append(sections, component.Value.Get("parameters"))
	}
	for _, section := range sections {
		for _, entry := range section.Fields() {
			names[entry.Key] = true
		}
	}
	return names
}

// leavesOf returns the names and the literals of a formula or of one name. A plain number has none.
func (names parameterNames) leavesOf(text string) []model.Leaf {
	if _, err := model.ParseQuantity(text); err == nil {
		return nil
	}
	if names[strings.TrimSpace(text)] {
		return []model.Leaf{{Name: strings.TrimSpace(text), End: len(text), Raises: true}}
	}
	formula, err := model.ParseFormula(text, func(name string) bool { return names[name] })
	if err != nil {
		return nil
	}
	return formula.Leaves()
}

// renamed returns a quantity's text with one parameter renamed.
func (names parameterNames) renamed(text, from, to string) string {
	if strings.TrimSpace(text) == from {
		return to
	}
	for _, leaf := range slices.Backward(names.leavesOf(text)) {
		if leaf.Name == from {
			text = text[:leaf.Start] + spelling(to) + text[leaf.End:]
		}
	}
	return text
}

// spelling returns a name as its author would write it in a formula: in quotes only where it needs them.
func spelling(name string) string {
	formula, err := model.ParseFormula(name, func(phrase string) bool { return phrase == name })
	if err == nil && formula.IsOneLeaf() && len(formula.Names()) == 1 {
		return name
	}
	return model.QuoteName(name)
}

func walkScalars(p path, n node, visit func(path, node)) {
	if n.IsScalar() {
		visit(p, n)
	}
	if p.last() == (step{key: "cases"}) {
		return
	}
	for _, item := range n.Items {
		walkScalars(p.item(""), item, visit)
	}
	for _, entry := range n.Entries {
		walkScalars(p.into(entry.Key), entry.Value, visit)
	}
}
