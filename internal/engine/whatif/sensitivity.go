package whatif

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/modellint/modellint/internal/engine/modeldiff"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/snapshot"
)

// Influence is how one number of a model bears on a figure.
type Influence struct {
	Number *modeldiff.Number
	Step   string  // how the number was changed, such as "-1%"
	Effect float64 // the relative change of the figure
}

// nudge is the share by which a number is lowered; lowering keeps a fraction valid.
const nudge = 0.01

// Influences changes each number of the model a little. For each of the figures, which must be known and
// not 0, it returns the numbers that move it, the strongest first. The first figure decides which are tried first.
func (l *Lab) Influences(figures ...Figure) map[Figure][]Influence {
	influences, present := map[Figure][]Influence{}, snapshot.Of(l.subject.Source.Name, l.subject.Analyses)
	for _, number := range l.likeliestFirst(figures[0], nil) {
		step, tried := l.nudged(number)
		for _, figure := range figures {
			value, moved := figure.In(present), figure.In(tried)
			if moved != nil && !analysis.Close(moved.Number, value.Number, figure.method().Tolerance()) {
				influences[figure] = append(influences[figure], Influence{number, step, moved.Number/value.Number - 1})
			}
		}
		if l.CutShort {
			break
		}
	}
	isWhole := func(i Influence) int {
		if i.Step == "-1" || i.Step == "+1" {
			return 1
		}
		return 0
	}
	for _, list := range influences {
		slices.SortStableFunc(list, func(a, b Influence) int {
			return cmp.Or(isWhole(a)-isWhole(b), cmp.Compare(math.Abs(b.Effect), math.Abs(a.Effect)))
		})
	}
	return influences
}

// nudged analyses the model with the first small change of a number that leaves it valid, if there is one.
func (l *Lab) nudged(number *modeldiff.Number) (step string, tried *snapshot.Snapshot) {
	for _, v := range l.variations(number) {
		if tried := l.try(v.source); tried != nil {
			return v.step, tried
		}
	}
	return "", nil
}

type variation struct {
	step   string
	source *load.Source
}

// variations returns the small changes of a number to try, until one leaves the model valid.
func (l *Lab) variations(n *modeldiff.Number) []variation {
	src := l.subject.Source
	value, unit := splitUnit(n.Quantity.Text)
	written := func(v float64, unit string) string { return strconv.FormatFloat(v, 'g', -1, 64) + unit }
	whole := []variation{{"+1", n.With(src, written(value+1, unit))}, {"-1", n.With(src, written(value-1, unit))}}
	switch q := n.Quantity; {
	case model.KeyNamed(n.Key).Dimension == model.Whole:
		return whole
	case n.Key == "reliability":
		return []variation{{"-1% of 1 − it", n.With(src, written(1-q.Complement*(1-nudge), ""))}}
	case q.Dimension == model.Truth || q.Complement == 0 && n.Rivals != nil:
		return nil
	}
	lowered := n.With(src, written(value*(1-nudge), unit))
	for _, rival := range n.Rivals {
		if rival != n {
			lowered = rival.With(lowered, written(rival.Quantity.Value*(1+nudge*n.Quantity.Value/n.Quantity.Complement), ""))
		}
	}
	if n.Key == "" && n.Quantity.Dimension == model.Bare {
		return append([]variation{{"-1%", lowered}}, whole...)
	}
	return []variation{{"-1%", lowered}}
}
