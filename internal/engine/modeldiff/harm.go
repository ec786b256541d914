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

// noteHarms gathers, by name, the harm of each place where a parameter may stand.
func noteHarms(p path, n node, harms map[string]model.Direction) {
	if n.IsScalar() && p.harm() != 0 {
		harms[n.Text] |= p.harm()
	}
	for _, entry := range n.Entries {
		noteHarms(p.into(entry.Key), entry.Value, harms)
	}
}
