package modeldiff

import (
	"slices"

	"github.com/modellint/modellint/internal/model"
)

// harm returns the direction in which the number at p makes a part worse, if it is failure data.
// A count is none: more copies in series are no better.
func (p path) harm() model.Direction {
	key := p.row()
	if key.Dimension == model.Whole || !slices.Contains([]string{"component", "part", "failure", "step"}, p.owner().noun) {
		return model.Neither
	}
	return key.Worse
}

// harms holds, by name, the directions in which changing a parameter makes a part worse, or a question easier.
type harms map[string]model.Direction

// harmsOf follows each use of a parameter in failure data back through the formulas that it rests on.
func harmsOf(root node, names parameterNames) harms {
	h := harms{}
	definitions := map[string][]string{}
	var pending []string
	pass := func(text string, harm model.Direction) {
		for _, leaf := range names.leavesOf(text) {
			if more := h[leaf.Name] | harmThrough(leaf, harm); leaf.Name != "" && more != h[leaf.Name] {
				h[leaf.Name], pending = more, append(pending, leaf.Name)
			}
		}
	}
	walkScalars(nil, root, func(p path, n node) {
		if p.last().noun == "parameter" {
			definitions[p.last().key] = append(definitions[p.last().key], n.Text)
		} else if harm := p.harm() | p.row().Easier; harm != model.Neither {
			pass(n.Text, harm)
		}
	})
	for i := 0; i < len(pending); i++ {
		for _, text := range definitions[pending[i]] {
			pass(text, h[pending[i]])
		}
	}
	return h
}

// harmThrough returns the harm of a formula's leaf, given that of its result.
func harmThrough(leaf model.Leaf, harm model.Direction) model.Direction {
	var through model.Direction
	if leaf.Raises {
		through |= harm
	}
	if leaf.Lowers && harm&model.Up != 0 {
		through |= model.Down
	}
	if leaf.Lowers && harm&model.Down != 0 {
		through |= model.Up
	}
	return through
}
