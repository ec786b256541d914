package whatif

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/engine/modeldiff"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/snapshot"
)

// Remedy is one number, and a value at which a gate passes. That was confirmed with the value as written here.
type Remedy struct {
	Number *modeldiff.Number
	Value  string
	Raises bool
	Gives  analysis.Value
	Alone  bool // nothing is claimed of the values beyond it

	beyond prospect // with the rungs from Value on
	effort float64  // the logarithm of the factor by which the number changes
}

const (
	mostRemedies = 3
	refined      = 8  // of the numbers that can mend a gate, so many have their threshold found
	searchTrials = 12 // what finding one takes
	rangeTrials  = 9  // what confirming it and the values beyond takes
)

// Goal is what a figure must do. Reached is the side of it that the figure is now short of;
// Met is the whole, which a value that goes too far the other way may miss.
type Goal struct {
	Figure
	Reached, Met func(analysis.Value) bool

	// Spares, unless it is nil, reports whether a variant keeps all else that is asked of the
	// model, which is judged on the analyses of the Watched methods.
	Spares  func(*snapshot.Snapshot) bool
	Watched []analysis.Method
}

// prospect is a number, and a direction in which it reaches the goal.
type prospect struct {
	number *modeldiff.Number
	ladder
	shortened bool // the ladder ends early, since the model gives no value further out
}

// Remedies finds single numbers that would meet a goal, those at the edited places first and then
// by how little they must change. If it finds none and the lab is not CutShort, none of edit.Numbers can.
func (l *Lab) Remedies(goal Goal, edited []source.Pos) []Remedy {
	var prospects []prospect
	reserve, unscreened := min(l.trials/2, refined*searchTrials+mostRemedies*rangeTrials), false
	for _, number := range l.likeliestFirst(goal.Figure, edited) {
		if goal.Metric.IsCount() && model.KeyNamed(number.Key).Dimension != model.Whole && number.Key != "" {
			continue
		}
		unscreened = l.trials <= reserve || l.CutShort || len(prospects) == refined
		if unscreened {
			break
		}
		if p, ok := l.screen(goal, number); ok {
			prospects = append(prospects, p)
		}
	}
	var remedies []Remedy
	for _, p := range prospects {
		if remedy, ok := l.refine(goal, p); ok {
			remedies = append(remedies, remedy)
		}
	}
	untouched := func(r Remedy) int {
		if slices.Contains(edited, r.Number.Quantity.Pos) {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(remedies, func(a, b Remedy) int { return cmp.Or(untouched(a)-untouched(b), cmp.Compare(a.effort, b.effort)) })
	var confirmed []Remedy
	for _, remedy := range remedies {
		if len(confirmed) < mostRemedies && (goal.Spares == nil || l.confirm(goal, remedy.beyond, 0) != nil) {
			confirmed = append(confirmed, remedy)
		}
	}
	for i := range confirmed {
		confirmed[i].Alone = !l.holdsBeyond(goal, confirmed[i])
	}
	l.CutShort = l.CutShort || unscreened && len(confirmed) < mostRemedies
	return confirmed
}

func (p prospect) at(rung int, src *load.Source) *load.Source {
	return p.number.With(src, p.rungs[rung])
}

// judged returns the figure's value in a variant, or nil if no gate could pass on it.
func (g Goal) judged(variant *snapshot.Snapshot) *analysis.Value {
	if variant.Get(g.Key).Caveat(g.Metric).Voids {
		return nil
	}
	return g.In(variant)
}

func (l *Lab) valueAt(goal Goal, p prospect, rung int) *analysis.Value {
	return goal.judged(l.try(p.at(rung, l.subject.Source)))
}

// screen tries a number as far as it can go in each direction.
func (l *Lab) screen(goal Goal, number *modeldiff.Number) (prospect, bool) {
	for _, direction := range laddersOf(number) {
		p := prospect{number: number, ladder: direction}
		for len(p.rungs) > 0 && !l.CutShort {
			value := l.valueAt(goal, p, len(p.rungs)-1)
			if value != nil && goal.Reached(*value) {
				return p, true
			}
			if value != nil {
				break
			}
			p.rungs, p.shortened = p.rungs[:len(p.rungs)/4], true
		}
	}
	return prospect{}, false
}

// refine finds the nearest rung that reaches the goal.
func (l *Lab) refine(goal Goal, p prospect) (Remedy, bool) {
	values := map[int]*analysis.Value{}
	nearest := sort.Search(len(p.rungs), func(rung int) bool {
		values[rung] = l.valueAt(goal, p, rung)
		return values[rung] != nil && goal.Reached(*values[rung])
	})
	if value := values[nearest]; value != nil && goal.Met(*value) {
		p.rungs = p.rungs[nearest:]
		remedy := Remedy{Number: p.number, Value: p.rungs[0], Raises: p.raises, Gives: *value, beyond: p}
		remedy.effort = effort(p.number.Quantity, remedy.Value)
		return remedy, true
	}
	return Remedy{}, false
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
func (l *Lab) likeliestFirst(figure Figure, edited []source.Pos) []*modeldiff.Number {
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
	rank := func(n *modeldiff.Number) int {
		switch {
		case slices.Contains(edited, n.Quantity.Pos):
			return math.MinInt32
		case n.Key == "":
			return -analysis.ListedCutSets - 1
		}
		return place[n.Owner]
	}
	numbers := modeldiff.Numbers(l.subject.Source)
	slices.SortStableFunc(numbers, func(a, b *modeldiff.Number) int { return cmp.Compare(rank(a), rank(b)) })
	return numbers
}
