package modeldiff

// Direction is a set of the ways in which a number can change.
type Direction uint8

// The directions.
const (
	Up Direction = 1 << iota
	Down
)

// harm returns the direction in which the number at p makes a part worse, if it is failure data.
func (p path) harm() Direction {
	if len(p) < 2 || p.last().noun != "" {
		return 0
	}
	switch p[len(p)-2].noun {
	case "component", "part", "failure", "step":
	default:
		return 0
	}
	switch p.last().key {
	case "probability", "rate", "repair", "common_cause":
		return Up
	case "reliability", "mtbf":
		return Down
	}
	return 0
}

// noteHarms gathers, by name, the harm of each place where a parameter may stand.
func noteHarms(p path, n node, harms map[string]Direction) {
	if n.IsScalar() && p.harm() != 0 {
		harms[n.Text] |= p.harm()
	}
	for _, entry := range n.Entries {
		noteHarms(p.into(entry.Key), entry.Value, harms)
	}
}
