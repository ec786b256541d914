package analysis

// Caveat is what a gate on a metric must know: the value is right by its definition, and yet may
// not show what the gate is there to check. Nothing is said of it while the metric is not gated.
type Caveat struct {
	Text string // a clause that says what is amiss, and what to do instead

	// Voids says that no threshold on the value proves anything, so every gate on it fails.
	// Otherwise the gate is judged, and gets a warning.
	Voids bool
}

// Qualify puts a caveat on a metric.
func (a *Analysis) Qualify(metric Metric, caveat Caveat) {
	if a.Caveats == nil {
		a.Caveats = map[Metric]Caveat{}
	}
	a.Caveats[metric] = caveat
}
