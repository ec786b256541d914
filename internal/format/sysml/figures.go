package sysml

import (
	"errors"
	"slices"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/sysml/syntax"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

// figure is an attribute with a value, whose name makes it a tag.
type figure struct {
	valuation
	holder *element // the declaration that gives the value
	tag    string
	key    string
	rank   int // how far up the lineage the value is given
}

func (f figure) isFailure() bool { return slices.Contains(model.FailureKeys, f.key) }

// figuresOf finds the tags of an element: its attributes, those of its metadata, and those inside
// an attribute that groups them.
func (t *translator) figuresOf(e *element, on lower.Subject) []figure {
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
				if f, ok := t.figure(feature, inner, on); ok && lower.Spelt(on, nameOf(inner)) == nameOf(inner) {
					f.rank = rank
					found = append(found, f)
				}
			}
		}
	}
	for _, f := range found {
		t.noteRead(f.attribute)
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

func (t *translator) figure(context, attribute *element, on lower.Subject) (figure, bool) {
	holder := t.valued(attribute)
	isParameter := on == lower.OnAction && attribute.Has(syntax.Referential) && len(attribute.Redefines) == 0
	if holder == nil || isParameter || len(attribute.Redefines) > 0 && len(attribute.Redefines[0].Dots) > 0 {
		return figure{}, false
	}
	for _, each := range t.redefined(attribute) {
		for _, name := range namesOf(each) {
			key, ok := t.keyOf(on, name)
			if ok && (key != "top" && key != "external" || holder.Value.Op == syntax.Literal) {
				return figure{valuation: valuation{context, attribute}, holder: holder, tag: lower.Spelt(on, name), key: key}, true
			}
		}
	}
	if on == lower.OnComponent && t.isPlainRate(context, attribute) {
		return figure{valuation: valuation{context, attribute}, holder: holder, tag: "failureRate", key: "rate"}, true
	}
	return figure{}, false
}

// isPlainRate knows an attribute that is only called `rate`, and whose value shows it to be the
// failure rate of a part that gives no other.
func (t *translator) isPlainRate(context, attribute *element) bool {
	if !lower.IsWord(nameOf(attribute), "rate") || !t.isPiece(context) {
		return false
	}
	value, err := t.valueOf(context, attribute)
	return err == nil && lower.IsFailureRate(value.String()) && !slices.ContainsFunc(t.featuresOf(context), func(other *element) bool {
		key, _ := t.keyOf(lower.OnComponent, nameOf(other))
		return slices.Contains(model.FailureKeys, key) && t.valued(other) != nil
	})
}

type tagName struct {
	on   lower.Subject
	name string
}

func (t *translator) keyOf(on lower.Subject, name string) (string, bool) {
	key, known := t.keys[tagName{on, name}]
	if !known {
		key, _ = lower.KeyOf(on, lower.Spelt(on, name))
		t.keys[tagName{on, name}] = key
	}
	return key, key != ""
}

// apply gives a node the key of a figure. What cannot be worked out is untranslated on the holder.
func (t *translator) apply(node, holder *document.Node, f figure, on lower.Subject) {
	t.noteRead(f.attribute)
	value := f.holder.Value
	text := value.Text
	var err error
	if value.Op != syntax.Literal {
		var q quantity
		q, err = t.valueOf(f.context, f.attribute)
		text = q.String()
		if unit := t.foreignUnit(f.attribute); unit != "" && q.Power == 0 {
			text += " " + unit
		}
	}
	switch {
	case err == nil:
		_, err = t.numbers.Apply(node, on, f.tag, text, value.Pos)
		if err != nil {
			lower.Untranslated(holder, value.Pos, "%v", err)
		}
		return
	case !errors.Is(err, errOpen):
		lower.Untranslated(holder, value.Pos, "the value of %q %v", nameOf(f.attribute), err)
	}
	if f.key == "repair" {
		node = node.Child("failures", value.Pos).Child(lower.RepairedFailure, value.Pos).Set("share", document.NewInt(value.Pos, 1))
	}
	node.Set(f.key, document.NewNull(value.Pos))
}

// keysOf returns the keys that an element's tags stand for.
func (t *translator) keysOf(e *element, on lower.Subject, holder *document.Node) *document.Node {
	return t.keysFrom(t.figuresOf(e, on), e, on, holder)
}

// keysFrom is keysOf for some of an element's figures.
func (t *translator) keysFrom(figures []figure, e *element, on lower.Subject, holder *document.Node) *document.Node {
	node := document.NewMap(e.Pos)
	if on == lower.OnComponent || on == lower.OnAction {
		figures = t.oneFailureFigure(e, figures, holder)
		t.checkSpelling(e, holder)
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
