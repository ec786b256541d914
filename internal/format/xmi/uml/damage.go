package uml

import (
	"fmt"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format/lower"
)

// Damage is a fault in the file that was reported, and the element that it spoils.
type Damage struct {
	Element *Element
	Reason  string
}

// findDamage reports ids that stand for two things. Tools repeat ids too, but only for copies of
// one element, or for values that nothing refers to.
func (m *Model) findDamage(f *file) {
	copies := map[*Element]*Element{}
	for _, pair := range f.twins {
		first, second := pair[0], pair[1]
		switch {
		case copies[second.Parent] != nil && copies[second.Parent] == first.Parent && alike(first, second):
			copies[second] = first
		case !first.bearsOnResults() && !second.bearsOnResults():
		case !alike(first, second):
			f.ambiguous[first.id] = true
			m.report(rule.RepeatedID, pair, fmt.Sprintf("%s has the id %q, and so has %s at %s, which differs; delete the one that is out of date",
				second.Describe(), first.id, first.Describe(), first.Pos()))
		case first.Parent != second.Parent && (first.Is("Property") || first.IsNode() || first.IsVertex()):
			m.report(rule.TwoOwners, pair, fmt.Sprintf("%s has two owners, %s and %s; delete it from one of them",
				second.Describe(), first.owner().Describe(), second.owner().Describe()))
		default:
			copies[second] = first
		}
	}
	parents := map[*Element]bool{}
	for copied := range copies {
		parents[copied.Parent] = true
	}
	for parent := range parents {
		parent.Children = slices.DeleteFunc(parent.Children, func(e *Element) bool { return copies[e] != nil })
	}
}

func (e *Element) owner() *Element {
	owner := e.Parent
	for owner.Is("Region") {
		owner = owner.Parent
	}
	return owner
}

func (m *Model) report(r *rule.Rule, pair [2]*Element, message string) {
	m.session.Findings.Add(r, pair[1].Pos(), "%s", message)
	for _, e := range pair {
		m.Damage = append(m.Damage, Damage{e, e.Describe() + " is in the file twice"})
	}
}

func (e *Element) bearsOnResults() bool {
	return e.IsBlock() || e.IsNode() || e.IsEdge() || e.IsVertex() || e.IsTransition() || e.IsMachine() ||
		e.Is("Property", "Association", "Activity", "ActivityPartition", "Interaction", "Lifeline", "Message", "Actor", "UseCase")
}

// alike reports whether two elements say the same, apart from the ids below them.
func alike(a, b *Element) bool {
	return a.Kind == b.Kind && a.Name == b.Name && a.text == b.text &&
		slices.EqualFunc(a.attributes, b.attributes, func(x, y attribute) bool { return x.name == y.name && x.value == y.value }) &&
		slices.EqualFunc(a.Children, b.Children, alike)
}

// reportOwnerless reports an application whose element is gone, if it holds a number.
func (m *Model) reportOwnerless(application *Element, base Reference) {
	if tag := firstNumber(application.fields()); tag != nil {
		m.session.Findings.Add(rule.DeadReference, base.Pos(),
			"«%s» gives %s to the id %q, which no element has; apply it again, or delete it", application.Role, tag.Name, base.ID)
	}
}

func firstNumber(tags []*Tag) *Tag {
	for _, tag := range tags {
		for _, known := range lower.Tags() {
			if tag.Is(known.Names...) {
				return tag
			}
		}
		if inner := firstNumber(tag.Tags); inner != nil {
			return inner
		}
	}
	return nil
}
