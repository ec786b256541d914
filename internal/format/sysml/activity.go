package sysml

import (
	"slices"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/sysml/syntax"
	"github.com/modellint/modellint/internal/model/document"
)

func (t *translator) isAction(e *element) bool {
	switch t.kindOf(e) {
	case syntax.Action, syntax.UseCase, syntax.Case, syntax.Analysis, syntax.Verification,
		syntax.Send, syntax.Accept, syntax.Assign, syntax.If, syntax.While, syntax.For:
		return true
	}
	return false
}

func isControl(e *element) bool {
	return e.Kind == syntax.Decide || e.Kind == syntax.Merge || e.Kind == syntax.Fork || e.Kind == syntax.Join || e.Kind == syntax.Terminate
}

func isBlock(e *element) bool {
	return e.Kind == syntax.If || e.Kind == syntax.While || e.Kind == syntax.For
}

// isStep reports whether a member of an action happens as part of it.
func (t *translator) isStep(e *element) bool {
	return !e.Has(syntax.Def|syntax.Referential|syntax.Variant|syntax.Portion) && (isControl(e) || t.isAction(e)) &&
		(e.Kind != syntax.Plain || len(e.Redefines) > 0)
}

func (t *translator) stepsOf(e *element) []counted {
	return t.tally(e, slices.DeleteFunc(slices.Clone(t.featuresOf(e)), func(f *element) bool { return !t.isStep(f) }))
}

func isBareAssignment(e *element) bool { return e.Kind == syntax.Assign && e.Name == "" }

// isFlow reports whether an element has steps that can fail. One that only terminates, assigns or
// frames messages is a step itself, or its missing probability would count as 0.
func (t *translator) isFlow(e *element) bool {
	return slices.ContainsFunc(t.stepsOf(e), func(step counted) bool { return t.canFail(step.usage) })
}

func (t *translator) canFail(step *element) bool {
	if !isBlock(step) {
		return !isControl(step) && !isBareAssignment(step)
	}
	return !t.onlyFrames(step) && slices.ContainsFunc(t.stepsInside(step), func(body *element) bool {
		if isBlock(body) {
			return t.canFail(body)
		}
		return nameOf(body) != "" || !standsAlone(body) || len(t.figuresOf(body, lower.OnAction)) > 0 || t.isFlow(body)
	})
}

// ordersSteps reports whether a part or the like has successions between actions of its own.
func (t *translator) ordersSteps(e *element) bool {
	if !slices.ContainsFunc(e.Members, func(m *element) bool { return m.Kind == syntax.Succession || m.Has(syntax.Then) }) ||
		t.isAction(e) || t.kindOf(e) == syntax.State {
		return false
	}
	isOwnStep := func(end endpoint) bool {
		return len(end.chain) == 1 && end.chain[0].Owner == e && t.isStep(end.chain[0])
	}
	return slices.ContainsFunc(t.linksIn(e, t.isStep), func(l link) bool { return isOwnStep(l.from) && isOwnStep(l.to) })
}

// writeActivities writes each action with steps that is no step itself. An action with none, that
// no other performs, is an activity of one step. It returns their names.
func (t *translator) writeActivities(all []*element) map[*element]string {
	var roots, leaves []*element
	for _, e := range all {
		isRoot := t.isAction(e) && (e.Has(syntax.Def) || !t.isAction(e.Owner) && e.Owner.Kind != syntax.Transition && !e.Has(syntax.Referential|syntax.Portion))
		switch {
		case e.Has(syntax.Abstract) && t.isAction(e):
			t.placed[e] = t.placed[e] || t.isFlow(e)
		case t.ordersSteps(e):
			roots = append(roots, e)
		case !isRoot:
		case e.Target != nil || e.Kind == syntax.Plain || len(e.Redefines) > 0 && e.Name == "":
			if slices.ContainsFunc(e.Members, t.isStep) {
				roots = append(roots, e)
			}
		case t.isFlow(e):
			roots = append(roots, e)
		case e.Kind == syntax.Action && e.Name != "" && !e.Has(syntax.Def|syntax.Performed) && e.Owner.Kind != syntax.State && !t.hasMessages(e):
			leaves = append(leaves, e)
		}
	}
	activities := map[*element]*document.Node{}
	for _, e := range roots {
		activities[e] = t.activity(e)
		t.placed[e] = activities[e] != nil
	}
	for _, e := range slices.DeleteFunc(leaves, func(e *element) bool { return t.placed[e] }) {
		roots, activities[e] = append(roots, e), t.activity(e)
	}
	roots = slices.DeleteFunc(roots, func(e *element) bool { return activities[e] == nil })
	names := map[*element]string{}
	for i, name := range namesFor(roots) {
		names[roots[i]] = name
		t.system.AddActivity(name, activities[roots[i]])
	}
	t.findCopies(names)
	return names
}
