package imported

import (
	"fmt"
	"slices"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/faulttree"
)

// qualifySampled puts a caveat on a probability that is one point of the sawtooth of a periodic test.
func (l *linker) qualifySampled(a *analysis.Analysis, top *symbol) {
	if len(l.sampled) == 0 {
		return
	}
	events, _ := faulttree.Contents(top.node)
	var names []string
	for _, event := range events {
		if l.sampled[event] {
			names = append(names, event.Name)
		}
	}
	if len(names) == 0 {
		return
	}
	slices.Sort(names)
	a.Qualify(analysis.Probability, analysis.Caveat{Text: fmt.Sprintf(
		"the periodic-test of %s is sampled at one moment, which may lie just after a test, so a longer test interval can look no worse; "+
			"end the mission just before the tests", phrase.Some(phrase.Quoted(names), 3))})
}
