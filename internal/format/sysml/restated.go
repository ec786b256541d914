package sysml

import (
	"math"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/sysml/syntax"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

// oneFailureFigure leaves out the figures that only restate others: a sum over the parts, which
// the tree counts already, a mean time that is derived from the rate, and one that is overridden.
func (t *translator) oneFailureFigure(e *element, figures []figure, holder *document.Node) []figure {
	all := slices.Clone(figures)
	figures = slices.DeleteFunc(figures, func(f figure) bool {
		return f.isFailure() && (t.restatesParts(e, f, holder) || t.restatesFellow(f, all))
	})
	var nearest *figure
	for _, f := range figures {
		if f.isFailure() && (nearest == nil || f.rank < nearest.rank || f.rank == nearest.rank && f.key == "rate") {
			nearest = &f
		}
	}
	return slices.DeleteFunc(figures, func(f figure) bool {
		const rounding = 0.01
		if !f.isFailure() {
			return false
		}
		own, _ := t.valueOf(f.context, f.attribute) // an error is reported if the figure is kept
		kept, _ := t.valueOf(nearest.context, nearest.attribute)
		if line := t.lineage(e); f.rank > nearest.rank && !t.specialises(line[nearest.rank], line[f.rank]) && (f.key != nearest.key || !own.Equal(kept.Value)) {
			lower.Untranslated(holder, e.Pos, "%q inherits failure figures from both %q and %q; give it one of its own",
				roleOf(e), roleOf(line[nearest.rank]), roleOf(line[f.rank]))
		}
		return f.rank > nearest.rank || f.key == "mtbf" && nearest.key == "rate" && math.Abs(own.Number*kept.Number-1) < rounding
	})
}

// restatesParts knows a figure that is worked out from those of the parts. One that adds something
// of the whole's own can be neither counted nor left out.
func (t *translator) restatesParts(whole *element, f figure, holder *document.Node) bool {
	isOfParts := func(e *syntax.Expr) bool {
		return t.restsOn(e, f.holder, func(chain []*element) bool { return t.isFigureOfPart(whole, chain) })
	}
	if !isOfParts(f.holder.Value) {
		return false
	}
	series := "+"
	if f.key == "reliability" || lower.IsWord(f.tag, "reliability") {
		series = "*"
	}
	if slices.ContainsFunc(terms(f.holder.Value, series), func(term *syntax.Expr) bool { return !isOfParts(term) }) {
		lower.Untranslated(holder, f.holder.Pos, "%q mixes the figures of the parts, which are counted themselves, with one of the whole; "+
			"give only the whole's own", nameOf(f.attribute))
	} else {
		t.Findings.Add(rule.DrawingAssumption, f.holder.Pos,
			"%q is worked out from the figures of the parts, which are counted themselves, so it is left out", nameOf(f.attribute))
	}
	return true
}

func terms(e *syntax.Expr, operator string) []*syntax.Expr {
	if e.Op != operator || len(e.Args) != 2 {
		return []*syntax.Expr{e}
	}
	return append(terms(e.Args[0], operator), terms(e.Args[1], operator)...)
}

func (t *translator) restatesFellow(f figure, fellows []figure) bool {
	return t.mentions(f.holder.Value, f.holder, func(chain []*element) bool {
		return slices.ContainsFunc(fellows, func(other figure) bool {
			return t.look(1, f.holder.Pos) && other.key != f.key && other.isFailure() && len(chain) == 1 && slices.Contains(t.redefined(other.attribute), chain[0])
		})
	})
}

func (t *translator) isFigureOfPart(whole *element, chain []*element) bool {
	if len(chain) < 2 || !t.isComposite(chain[0]) && !t.isStep(chain[0]) || !t.specialises(whole, chain[0].Owner) {
		return false
	}
	key, _ := t.keyOf(lower.OnComponent, nameOf(chain[len(chain)-1]))
	return slices.Contains(model.FailureKeys, key)
}

// mentions reports whether any name in an expression leads to elements that fit.
func (t *translator) mentions(e *syntax.Expr, from *element, fits func(chain []*element) bool) bool {
	if e.Op == syntax.Name {
		return fits(t.chain(e.Ref, from))
	}
	return t.look(1, e.Pos) && slices.ContainsFunc(e.Args, func(inner *syntax.Expr) bool { return t.mentions(inner, from, fits) })
}

// restsOn is mentions that also looks into the values of the attributes which are named.
func (t *translator) restsOn(e *syntax.Expr, from *element, fits func(chain []*element) bool) bool {
	var pending []*element
	seen := map[*element]bool{from: true}
	follow := func(chain []*element) bool {
		if len(chain) > 0 {
			if holder := t.valued(chain[len(chain)-1]); holder != nil && !seen[holder] {
				pending, seen[holder] = append(pending, holder), true
			}
		}
		return fits(chain)
	}
	for !t.mentions(e, from, follow) {
		if len(pending) == 0 {
			return false
		}
		e, from, pending = pending[0].Value, pending[0], pending[1:]
	}
	return true
}
