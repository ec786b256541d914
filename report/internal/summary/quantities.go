package summary

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/model/analysis"
)

// Legend says which quantity `probability` is for each method that gave one. With onlyRows, it
// leaves out what the table of changes does not show. It is empty if there is nothing to say.
func (d *Digest) Legend(onlyRows bool) string {
	const metric = string(analysis.Probability)
	shown := map[analysis.Method]bool{}
	for _, r := range d.Rows {
		if r.Metric == metric {
			shown[analysis.MethodOf(r.Analysis)] = true
		}
	}
	for _, a := range d.Analyses {
		if _, given := a.Metrics[metric]; given && !onlyRows {
			shown[analysis.MethodOf(a.ID)] = true
		}
	}
	var quantities []string
	methods := map[string][]string{}
	for _, method := range analysis.Methods() {
		quantity := method.Info().Probability
		if !shown[method] || quantity == "" {
			continue
		}
		if !slices.Contains(quantities, quantity) {
			quantities = append(quantities, quantity)
		}
		methods[quantity] = append(methods[quantity], string(method))
	}
	for i, quantity := range quantities {
		quantities[i] = quantity + " (" + strings.Join(methods[quantity], ", ") + ")"
	}
	if len(quantities) == 0 {
		return ""
	}
	return "Here, probability is " + phrase.Or(quantities) + "."
}
