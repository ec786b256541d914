package engine

import (
	"math"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
)

// lacksOnlyPackages reports whether all that a model leaves untranslated would come from a package that no file defines.
func lacksOnlyPackages(findings []rule.Finding) bool {
	return !slices.ContainsFunc(findings, func(f rule.Finding) bool {
		return f.Rule == rule.Untranslated && !strings.HasSuffix(f.Message, rule.AddLostPackage)
	})
}

// estimateOf returns the probability of the part of a structure that was read. The lost package may add
// failures or take them away, so it has no bounds but 0 and 1.
func estimateOf(a *analysis.Analysis) (estimate analysis.Value, ok bool) {
	value, computed := a.Metrics[analysis.Probability]
	if !computed || !a.Incomplete || a.Method != analysis.Structure || a.OpenCounts > 0 || math.IsNaN(value.Number) {
		return value, false
	}
	return analysis.Between(0, value.Number, 1).Because(analysis.Untranslated), true
}

// showEstimate gives an analysis a probability that is shown and that no gate accepts.
func showEstimate(a *analysis.Analysis, estimate analysis.Value) {
	a.Metrics[analysis.Probability] = estimate
	a.Qualify(analysis.Probability, analysis.Caveat{Voids: true, Text: "it rests on a package that is not found; " + rule.AddLostPackage})
}
