package sysml

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/sysml/syntax"
	"github.com/modellint/modellint/internal/model/document"
)

// extent is how far an action or a state unfolds. It is worked out before anything is drawn, in time
// that grows with the text, where the drawing can grow with its factorial.
type extent struct {
	size     int      // of the drawing, in elements, up to unbounded
	weight   int      // the same, with each element counted at every level above it, as its name and its flow are
	repeated *element // a usage on the way down that holds itself, so that there is no end
}

// extentOf measures an element, whose direct contents inside returns.
func (t *translator) extentOf(e *element, inside func(*element) []*element) extent {
	if known, done := t.extents[e]; done {
		return known
	}
	defer t.leave()
	whole := extent{size: 1, weight: 1}
	if !t.enter(e.Pos) {
		return whole
	}
	t.extents[e] = extent{size: 1, weight: 1, repeated: e} // as it looks from within
	for _, inner := range inside(e) {
		part := t.extentOf(inner, inside)
		if part.repeated != nil { // it is drawn with nothing inside
			part.size, part.weight = 1, 1
		}
		whole.size = capped(whole.size, part.size)
		whole.weight = capped(whole.weight, capped(part.weight, part.size))
		whole.repeated = cmp.Or(whole.repeated, part.repeated)
	}
	t.extents[e] = whole
	return whole
}

func capped(a, b int) int { return min(a, unbounded-b) + b }

// mayUnfold refuses at once what would use up the limit on unfolding.
func (t *translator) mayUnfold(e *element, inside func(*element) []*element) bool {
	weight := t.extentOf(e, inside).weight
	return weight <= t.unfolded.Left() && !t.stopped || t.unfold(weight, e.Pos)
}

// isEndless reports whether an element never ends unfolding, and if so marks the holder.
func (t *translator) isEndless(e *element, inside func(*element) []*element, holder *document.Node, remedy string) bool {
	repeated := t.extentOf(e, inside).repeated
	if repeated != nil {
		lower.Untranslated(holder, repeated.Pos, "%q holds itself through %q; %s", roleOf(repeated.Owner), roleOf(repeated), remedy)
	}
	return repeated != nil
}

// checkSpecialisations reports a part, an action or a state that is among its own generals.
func (t *translator) checkSpecialisations(e *element) {
	if standsAlone(e) || !t.isPiece(e) && !t.isAction(e) && t.kindOf(e) != syntax.State {
		return
	}
	for _, ref := range e.Subsets {
		if e.Has(syntax.Def) && ref.String() == e.Name && t.isMissing(ref, e) && len(t.lostPackages(ref, e)) == 0 {
			t.Findings.Add(rule.DefinitionCycle, ref.Pos, "%q specialises itself; if another of that name is meant, write its package before it", e.Name)
		}
	}
	for _, general := range t.generalsOf(e) {
		if t.specialises(general, e) {
			t.Findings.Add(rule.DefinitionCycle, e.Pos, "%q and %q specialise each other; remove one of the specialisations", roleOf(e), roleOf(general))
			return
		}
	}
}

// stepsInside returns the steps of an action, or the bodies of an if or a loop.
func (t *translator) stepsInside(e *element) []*element {
	if isBlock(e) {
		return slices.DeleteFunc([]*element{e.Body, e.Other}, func(body *element) bool { return body == nil })
	}
	var steps []*element
	for _, step := range t.stepsOf(e) {
		steps = append(steps, step.usage)
	}
	return steps
}
