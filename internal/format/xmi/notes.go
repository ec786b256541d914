package xmi

import (
	"cmp"
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model/document"
)

// notes gathers what cannot be translated, so that many cases of one kind in one element make one finding.
type notes map[noteKind]map[string]source.Pos

type noteKind struct {
	holder *document.Node // the element that it spoils, or nil for a finding of the rule
	rule   *rule.Rule
	reason string
}

// mostAlike is how many cases of one kind are each reported at their own line.
const mostAlike = 3

// add records a reason, which has one %s for its subject.
func (n *notes) add(holder *document.Node, pos source.Pos, reason, subject string) {
	n.record(noteKind{holder: holder, reason: reason}, pos, subject)
}

// assume says how something that can be read in two ways was read.
func (t *translator) assume(pos source.Pos, reason, subject string) {
	t.notes.record(noteKind{rule: rule.DrawingAssumption, reason: reason}, pos, subject)
}

// unreadable reports a number that was left blank. It spoils nothing once an including file gives it.
func (t *translator) unreadable(pos source.Pos, err error) {
	if err != nil {
		t.notes.record(noteKind{rule: rule.Untranslated, reason: "%s"}, pos, err.Error())
	}
}

func (n *notes) record(kind noteKind, pos source.Pos, subject string) {
	if *n == nil {
		*n = notes{}
	}
	if (*n)[kind] == nil {
		(*n)[kind] = map[string]source.Pos{}
	}
	if first, ok := (*n)[kind][subject]; !ok || pos.Compare(first) < 0 {
		(*n)[kind][subject] = pos
	}
}

func (n notes) write(findings *rule.Findings) {
	for _, kind := range slices.SortedFunc(maps.Keys(n), func(a, b noteKind) int { return cmp.Compare(a.reason, b.reason) }) {
		subjects := slices.Sorted(maps.Keys(n[kind]))
		report := func(pos source.Pos, format string, args ...any) {
			if kind.holder == nil {
				findings.Add(kind.rule, pos, format, args...)
			} else {
				lower.Untranslated(kind.holder, pos, format, args...)
			}
		}
		if len(subjects) > mostAlike {
			report(n[kind][subjects[0]], kind.reason+" (likewise %s)", subjects[0], phrase.Some(subjects[1:], mostAlike))
			continue
		}
		for _, subject := range subjects {
			report(n[kind][subject], kind.reason, subject)
		}
	}
}

// note marks an element of the document as not fully translated because of a UML element, which the reason's %s names.
func (t *translator) note(holder *document.Node, e *uml.Element, reason string) {
	t.notes.add(holder, e.Pos(), reason, e.Describe())
}

// follow returns what a property points at, and reports the references that lead nowhere or to
// something uncertain. An element that was not read comes back as a stand-in.
func (t *translator) follow(holder *document.Node, e *uml.Element, role string) []*uml.Element {
	var targets []*uml.Element
	for reference := range e.References(role) {
		switch reference.Outcome {
		case uml.Dead:
			t.session.Findings.Add(rule.DeadReference, reference.Pos(),
				"`%s` of %s refers to the id %q, which no element has; restore the element, or remove the reference", role, e.Describe(), reference.ID)
			t.note(holder, e, "%s refers to an element that is gone")
		case uml.Ambiguous:
			t.note(holder, reference.Target, "%s shares its id with another element")
		case uml.Unreadable:
			if reference.Target.IsValueType() {
				break
			}
			if first, ok := t.missing[reference.File]; !ok || reference.Pos().Compare(first.Pos()) < 0 {
				t.missing[reference.File] = reference
			}
			t.notes.add(holder, reference.Pos(), "part of it lies in %s, which was not read", `"`+reference.File+`"`)
		}
		if reference.Target != nil {
			targets = append(targets, reference.Target)
		}
	}
	return targets
}

func (t *translator) followOne(holder *document.Node, e *uml.Element, role string) *uml.Element {
	if targets := t.follow(holder, e, role); len(targets) > 0 {
		return targets[0]
	}
	return nil
}

// holdersOf returns the elements of the document that an element, or the nearest one above it, went into.
func (t *translator) holdersOf(e *uml.Element) []*document.Node {
	for ; e != nil && !e.Is("Model", "Package"); e = e.Parent {
		if holders := t.holders[e]; holders != nil {
			return holders
		}
	}
	return nil
}

// reportLeftovers reports missing files, and spoils what damage or an unread number touches.
func (t *translator) reportLeftovers(model *uml.Model) {
	for _, file := range slices.Sorted(maps.Keys(t.missing)) {
		t.session.Findings.Add(rule.UnreadableFile, t.missing[file].Pos(), "the model refers to %q, which %s", file, t.missing[file].Problem)
	}
	for _, damage := range model.Damage {
		holders := t.holdersOf(damage.Element)
		if holders == nil {
			holders = []*document.Node{t.doc}
		}
		for _, holder := range holders {
			t.notes.add(holder, damage.Element.Pos(), "%s", damage.Reason)
		}
	}
	for _, e := range t.tagged {
		for _, tag := range unreadNumbers(e.Tags()) {
			subject := tag.Name + " on " + e.Describe()
			const reason = "%s is not read under this name on this kind of element; the manual lists the tags that are"
			holders := t.holdersOf(e)
			for _, holder := range holders {
				t.notes.add(holder, tag.Pos(), reason, subject)
			}
			if holders == nil {
				t.notes.record(noteKind{rule: rule.Untranslated, reason: reason}, tag.Pos(), subject)
			}
		}
	}
}
