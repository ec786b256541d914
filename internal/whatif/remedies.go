package whatif

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/modellint/modellint/internal/analysis"
	"github.com/modellint/modellint/internal/edit"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/source"
)

// Remedy is one number, and a value at which a gate passes. That was confirmed with the value as written here.
type Remedy struct {
	Number *edit.Number
	Value  string
	Raises bool
	Gives  analysis.Value

	effort float64 // the logarithm of the factor by which the number changes
}

const (
	mostRemedies = 3
	refined      = 8  // of the numbers that can mend a gate, so many have their threshold found
	searchTrials = 11 // what finding one takes
)

// Remedies finds single numbers that would make a figure pass, those at the edited places first
// and then by how little they must change. If it finds none and the lab is not CutShort, there is none.
func (l *Lab) Remedies(figure Figure, passes func(analysis.Value) bool, edited []source.Pos) []Remedy {
	type prospect struct {
		number *edit.Number
		ladder
	}
	gives := func(p prospect, rung int) (analysis.Value, bool) {
		if value := figure.In(l.try(p.number.With(l.subject.Source, p.rungs[rung]))); value != nil {
			return *value, passes(*value)
		}
		return analysis.Value{}, false
	}
	var prospects []prospect
	reserve := min(l.trials/2, refined*searchTrials)
	unscreened := false
	for _, number := range l.likeliestFirst(figure, edited) {
		if figure.Metric.IsCount() && number.Key != "count" && number.Key != "needs" && number.Key != "" {
			continue
		}
		if unscreened = l.trials <= reserve || l.CutShort; unscreened || len(prospects) == refined {
			break
		}
		for _, direction := range laddersOf(number) {
			if p := (prospect{number, direction}); len(p.rungs) > 0 {
				if _, ok := gives(p, len(p.rungs)-1); ok {
					prospects = append(prospects, p)
					break
				}
			}
		}
	}
	var remedies []Remedy
	for _, p := range prospects {
		confirmed := map[int]analysis.Value{}
		nearest := sort.Search(len(p.rungs), func(rung int) bool {
			value, ok := gives(p, rung)
			if ok {
				confirmed[rung] = value
			}
			return ok
		})
		if value, ok := confirmed[nearest]; ok {
			remedies = append(remedies, Remedy{p.number, p.rungs[nearest], p.raises, value, effort(p.number.Quantity, p.rungs[nearest])})
		}
	}
	l.CutShort = l.CutShort || unscreened
	untouched := func(r Remedy) int { return map[bool]int{false: 1}[slices.Contains(edited, r.Number.Quantity.Pos)] }
	slices.SortStableFunc(remedies, func(a, b Remedy) int { return cmp.Or(untouched(a)-untouched(b), cmp.Compare(a.effort, b.effort)) })
	return remedies[:min(len(remedies), mostRemedies)]
}

func effort(from model.Quantity, text string) float64 {
	to, _ := model.ParseQuantity(text)
	if from.Value < to.Value && to.Value < 1 && from.Dimension != model.Time && from.Dimension != model.Rate {
		return math.Log(from.Complement / to.Complement)
	}
	return math.Abs(math.Log(to.Value / from.Value))
}

// likeliestFirst orders a model's numbers so that a search that is cut short has tried the best:
// the edited ones, the parameters, and then by the likeliest cut set that their element is in.
func (l *Lab) likeliestFirst(figure Figure, edited []source.Pos) []*edit.Number {
	place := map[string]int{}
	for _, a := range l.subject.Analyses {
		for i, set := range slices.Backward(a.CutSets) {
			for _, event := range set.Events {
				for _, name := range append(strings.FieldsFunc(event, func(c rune) bool { return strings.ContainsRune(".[]=", c) }), event) {
					if a.Key() == figure.Key {
						place[name] = i - len(a.CutSets)
					}
				}
			}
		}
	}
	rank := func(n *edit.Number) int {
		switch {
		case slices.Contains(edited, n.Quantity.Pos):
			return math.MinInt32
		case n.Key == "":
			return -analysis.ListedCutSets - 1
		}
		return place[n.Owner]
	}
	numbers := edit.Numbers(l.subject.Source)
	slices.SortStableFunc(numbers, func(a, b *edit.Number) int { return cmp.Compare(rank(a), rank(b)) })
	return numbers
}
