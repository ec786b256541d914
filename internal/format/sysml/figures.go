package sysml

import (
	"errors"
	"math"
	"slices"

	"github.com/modellint/modellint/internal/format/drawing"
	"github.com/modellint/modellint/internal/format/sysml/syntax"
	"github.com/modellint/modellint/internal/model/document"
	"github.com/modellint/modellint/internal/rule"
)

// figure is an attribute with a value, whose name makes it a tag.
type figure struct {
	valuation
	holder *element // the declaration that gives the value
	tag    string
	key    string
	rank   int // how far up the lineage the value is given
}

// failureKeys are the keys of which a component has only one.
var failureKeys = []string{"rate", "mtbf", "probability", "reliability"}

// figuresOf finds the tags of an element: its attributes, those of its metadata, and those inside
// an attribute that groups them.
func (t *translator) figuresOf(e *element, on drawing.Subject) []figure {
	var found []figure
	for _, feature := range slices.Concat(t.featuresOf(e), t.annotations(e)) {
		kind := t.kindOf(feature)
		if kind != syntax.Attribute && kind != syntax.Plain && kind != syntax.Metadata {
			continue
		}
		rank := max(0, slices.Index(t.lineage(e), feature.Owner))
		if f, ok := t.figure(e, feature, on); ok {
			f.rank = max(0, slices.Index(t.lineage(e), f.holder.Owner))
			found = append(found, f)
		} else if feature.Value == nil && (kind != syntax.Metadata || len(feature.Subsets) == 0 || feature.Owner != e) {
			for _, inner := range t.featuresOf(feature) {
				// A risk has a probability too, which is not that of a failure.
				if f, ok := t.figure(feature, inner, on); ok && drawing.Spelt(on, nameOf(inner)) == nameOf(inner) {
					f.rank = rank
					found = append(found, f)
				}
			}
		}
	}
	return found
}

// annotations returns the metadata that is written elsewhere `about` an element or its generals.
func (t *translator) annotations(e *element) []*element {
	var found []*element
	if len(t.about) > 0 {
		for _, each := range t.lineage(e) {
			found = append(found, t.about[each]...)
		}
	}
	return found
}

func (t *translator) figure(context, attribute *element, on drawing.Subject) (figure, bool) {
	holder := t.valued(attribute)
	isParameter := on == drawing.OnAction && attribute.Has(syntax.Referential) && len(attribute.Redefines) == 0
	if holder == nil || isParameter || len(attribute.Redefines) > 0 && len(attribute.Redefines[0].Dots) > 0 {
		return figure{}, false
	}
	for _, each := range t.redefined(attribute) {
		for _, name := range namesOf(each) {
			key, ok := t.keyOf(on, name)
			if ok && (key != "top" && key != "external" || holder.Value.Op == syntax.Literal) {
				return figure{valuation: valuation{context, attribute}, holder: holder, tag: drawing.Spelt(on, name), key: key}, true
			}
		}
	}
	if on == drawing.OnComponent || on == drawing.OnAction {
		drawing.ReportUnread(t.Findings, on, nameOf(attribute), holder.Pos)
	}
	return figure{}, false
}

type tagName struct {
	on   drawing.Subject
	name string
}

func (t *translator) keyOf(on drawing.Subject, name string) (string, bool) {
	key, known := t.keys[tagName{on, name}]
	if !known {
		key, _ = drawing.KeyOf(on, drawing.Spelt(on, name))
		t.keys[tagName{on, name}] = key
	}
	return key, key != ""
}

// apply gives a node the key of a figure. What cannot be worked out is untranslated on the holder.
func (t *translator) apply(node, holder *document.Node, f figure, on drawing.Subject) {
	value := f.holder.Value
	text := value.Text
	var err error
	if value.Op != syntax.Literal {
		var q quantity
		q, err = t.valueOf(f.context, f.attribute)
		text = q.String()
	}
	switch {
	case err == nil:
		if _, err = t.numbers.Apply(node, on, f.tag, text, value.Pos); err != nil {
			drawing.Untranslated(holder, value.Pos, "%v", err)
		}
		return
	case !errors.Is(err, errOpen):
		drawing.Untranslated(holder, value.Pos, "the value of %q %v", nameOf(f.attribute), err)
	}
	if f.key == "repair" {
		node = node.Child("failures", value.Pos).Child(drawing.RepairedFailure, value.Pos).Set("share", document.NewInt(value.Pos, 1))
	}
	node.Set(f.key, document.NewNull(value.Pos))
}

// keysOf returns the keys that an element's tags stand for.
func (t *translator) keysOf(e *element, on drawing.Subject, holder *document.Node) *document.Node {
	node := document.NewMap(e.Pos)
	figures := t.figuresOf(e, on)
	if on == drawing.OnComponent || on == drawing.OnAction {
		figures = t.oneFailureFigure(e, figures)
	}
	nearest := map[string]int{}
	for _, f := range figures {
		if rank, seen := nearest[f.key]; !seen || f.rank < rank {
			nearest[f.key] = f.rank
		}
	}
	for _, f := range figures {
		if f.rank == nearest[f.key] {
			t.apply(node, holder, f, on)
		}
	}
	return node
}

// oneFailureFigure leaves out the figures that only restate others: a sum over the parts, which
// the tree counts already, a mean time that is derived from the rate, and one that is overridden.
func (t *translator) oneFailureFigure(e *element, figures []figure) []figure {
	isFailure := func(f figure) bool { return slices.Contains(failureKeys, f.key) }
	all := slices.Clone(figures)
	figures = slices.DeleteFunc(figures, func(f figure) bool {
		if isFailure(f) && t.mentions(f.holder.Value, f.holder, func(chain []*element) bool { return t.isFigureOfPart(e, chain) }) {
			t.Findings.Add(rule.DrawingAssumption, f.holder.Pos,
				"%q is worked out from the figures of the parts, which are counted themselves, so it is left out", nameOf(f.attribute))
			return true
		}
		return isFailure(f) && t.mentions(f.holder.Value, f.holder, func(chain []*element) bool {
			return slices.ContainsFunc(all, func(other figure) bool {
				return t.look(1, e.Pos) && other.key != f.key && isFailure(other) && len(chain) == 1 && slices.Contains(t.redefined(other.attribute), chain[0])
			})
		})
	})
	nearest, rate := math.MaxInt, math.NaN()
	for _, f := range figures {
		if isFailure(f) {
			nearest = min(nearest, f.rank)
		}
	}
	for _, f := range figures {
		if q, err := t.valueOf(f.context, f.attribute); f.key == "rate" && f.rank == nearest && err == nil {
			rate = q.amount
		}
	}
	return slices.DeleteFunc(figures, func(f figure) bool {
		const rounding = 0.01
		q, _ := t.valueOf(f.context, f.attribute) // an error is reported if the figure is kept
		return isFailure(f) && f.rank > nearest || f.key == "mtbf" && math.Abs(q.amount*rate-1) < rounding
	})
}

func (t *translator) isFigureOfPart(whole *element, chain []*element) bool {
	if len(chain) < 2 || !t.isComposite(chain[0]) && !t.isStep(chain[0]) || !t.specialises(whole, chain[0].Owner) {
		return false
	}
	key, _ := t.keyOf(drawing.OnComponent, nameOf(chain[len(chain)-1]))
	return slices.Contains(failureKeys, key)
}

// mentions reports whether any name in an expression leads to elements that fit.
func (t *translator) mentions(e *syntax.Expr, from *element, fits func(chain []*element) bool) bool {
	if e.Op == syntax.Name {
		return fits(t.chain(e.Ref, from))
	}
	return t.look(1, e.Pos) && slices.ContainsFunc(e.Args, func(inner *syntax.Expr) bool { return t.mentions(inner, from, fits) })
}

// checkReach marks the features that set a figure or a part from outside its owner.
func (t *translator) checkReach(e *element, holder *document.Node) {
	for _, feature := range t.featuresOf(e) {
		refs := feature.Redefines
		if feature.Kind == "binding" && feature.From != nil && feature.To != nil {
			refs = []*syntax.Reference{feature.From, feature.To}
		}
		for _, ref := range refs {
			if feature.Kind != "binding" && len(ref.Dots) == 0 {
				continue
			}
			_, isFigure := t.keyOf(drawing.OnComponent, ref.Last())
			if target := t.resolve(ref, feature); isFigure || feature.Kind != "binding" && target != nil && t.isComposite(target) {
				drawing.Untranslated(holder, ref.Pos, "%s is set from outside its owner; redefine it inside `part :>> %s { … }`",
					ref, ref.Names[0])
			}
		}
	}
}
