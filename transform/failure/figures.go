package failure

import (
	"math"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/solve/prob"
)

// tolerance is how far a sum may lie from what it should be, relative to that.
const tolerance = 1e-6

// figure is a fixed chance or a rate. The zero value is unknown.
type figure struct {
	fixed   prob.P
	rate    float64
	hasRate bool
}

func (f figure) known() bool { return f.hasRate || f.fixed.Known() }

func (f figure) times(share prob.P) figure {
	return figure{fixed: f.fixed.And(share), rate: f.rate * share.Yes, hasRate: f.hasRate}
}

// ChanceOf returns a fraction as a chance, which is the zero value if the fraction is not known.
func ChanceOf(q *model.Quantity) prob.P {
	if !q.IsKnown() {
		return prob.P{}
	}
	return prob.P{Yes: q.Value, No: q.Complement}
}

// takesShare reports whether a failure is a portion of its component's figure, stated or not.
func takesShare(f *model.Failure) bool { return f.Probability == nil && f.Rate == nil }

func (r *reader) readFigures() {
	r.own = r.ownFigure()
	r.Rate, r.HasRate = r.own.rate, r.own.hasRate
	r.checkShares()
	for i := range r.Modes {
		mode := &r.Modes[i]
		f := r.modeFigure(mode.Failure)
		mode.Rate, mode.HasRate = f.rate, f.hasRate
		r.figures = append(r.figures, f)
	}
	r.checkRestatement()
}

// scale keeps a share of each rate and probability.
func (r *reader) scale(share prob.P) {
	if share == prob.Always {
		return
	}
	r.own = r.own.times(share)
	r.Rate = r.own.rate
	for i := range r.figures {
		r.figures[i] = r.figures[i].times(share)
		r.Modes[i].Rate = r.figures[i].rate
	}
}

func (r *reader) ownFigure() figure {
	c := r.component
	switch q := c.OwnFigure(); {
	case !r.Declared:
		r.lack(c.Pos, "%q has no failure data; give it a `probability`, a `rate` or an `mtbf`", c.Name)
	case q == nil:
	case !q.Known:
		r.lack(q.Pos, "the failure figure of %q is blank; give the number", c.Name)
	case q == c.Probability:
		return figure{fixed: ChanceOf(q)}
	case q == c.Reliability:
		return figure{fixed: ChanceOf(q).Not()}
	case q == c.Rate:
		return figure{rate: q.Value, hasRate: true}
	case math.IsInf(1/q.Value, 0):
		r.fail(rule.InvalidValue, q.Pos, "the `mtbf` of %q must be more than 0", c.Name)
	default:
		return figure{rate: 1 / q.Value, hasRate: true}
	}
	return figure{}
}

func (r *reader) modeFigure(f *model.Failure) figure {
	c := r.component
	switch q := f.Figure(); {
	case q == nil && c.OwnFigure() == nil:
		r.lack(f.Pos, "failure %q of %q has no number; give it a `probability` or a `rate`", f.Name, c.Name)
	case q == nil && len(r.Modes) == 1:
		return r.own
	case q == nil:
		r.lack(f.Pos, "failure %q of %q has no number; give its `share` of the component's figure", f.Name, c.Name)
	case !q.Known:
		r.lack(q.Pos, "the number of failure %q of %q is blank; give it", f.Name, c.Name)
	case q == f.Probability:
		return figure{fixed: ChanceOf(q)}
	case q == f.Rate:
		return figure{rate: q.Value, hasRate: true}
	case c.OwnFigure() == nil:
		r.lack(c.Pos, "the failures of %q are shares of a figure that it lacks; give it a `rate`, an `mtbf` or a `probability`", c.Name)
	default:
		return r.own.times(ChanceOf(q))
	}
	return figure{}
}

func (r *reader) checkShares() {
	sum, stated, open := 0.0, false, false
	for _, mode := range r.Modes {
		if f := mode.Failure; f.Share.IsKnown() {
			sum, stated = sum+f.Share.Value, true
		} else if takesShare(f) {
			open = true
		}
	}
	if stated && (sum > 1+tolerance || !open && sum < 1-tolerance) {
		r.fail(rule.SumNotOne, r.component.Pos, "the shares of the failures of %q add up to %s; make them add up to 1 (100%%)",
			r.component.Name, phrase.Number(sum))
	}
}

// checkRestatement accepts a component's own figure that no failure takes a share of only if it is
// the sum of its failures. Otherwise one of the two would be ignored.
func (r *reader) checkRestatement() {
	if !r.own.known() || len(r.Modes) == 0 {
		return
	}
	sum, alike := 0.0, true
	for i, f := range r.figures {
		if !f.known() || takesShare(r.Modes[i].Failure) {
			return
		}
		sum, alike = sum+f.rate+f.fixed.Yes, alike && f.hasRate == r.own.hasRate
	}
	if own := r.own.rate + r.own.fixed.Yes; !alike || math.Abs(sum-own) > tolerance*own {
		r.fail(rule.ConflictingKeys, r.component.OwnFigure().Pos,
			"%q has a failure figure of its own that is not the sum of its failures' figures; remove it, or give each failure a `share` of it",
			r.component.Name)
	}
}
