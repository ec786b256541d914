package xmi

import (
	"cmp"
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model/document"
)

// needActor puts an actor into the document, even one of another file, and returns its name.
func (t *translator) needActor(actor, at *uml.Element) string {
	if t.names[actor] == "" {
		t.names[actor] = cmp.Or(actor.Name, at.Name, "actor")
	}
	t.actor(actor)
	return t.names[actor]
}

// actor returns the map for an actor. It is no holder, since nothing of an actor can be untranslated.
func (t *translator) actor(e *uml.Element) *document.Node {
	return t.doc.Child("actors", e.Pos()).Child(t.names[e], e.Pos())
}

// writeUseCases ties each use case to its behaviour and to its actors.
func (t *translator) writeUseCases() {
	t.nameAll(t.useCases, "use case")
	byName := map[string][]*uml.Element{}
	for _, behavior := range slices.Concat(t.activities, t.interactions) {
		if name := lower.Fold(behavior.Name); t.names[behavior] != "" && name != "" {
			byName[name] = append(byName[name], behavior)
		}
	}
	for name, namesakes := range byName {
		byName[name] = t.outermost(namesakes)
	}
	behaviors := map[*uml.Element]*uml.Element{}
	for _, useCase := range t.useCases {
		node := t.section("use_cases", useCase)
		t.applyTags(node, lower.OnBranch, useCase, node)
		behavior := t.behaviorOf(useCase, node, byName)
		behaviors[useCase] = behavior
		if behavior.Is("Interaction") {
			node.Set("sequence", text(useCase, t.names[behavior]))
		} else if behavior != nil {
			node.Set("activity", text(useCase, t.names[behavior]))
		}
	}
	for _, useCase := range t.useCases {
		for include := range useCase.Each("include") {
			t.noteAddition(useCase, t.followOne(t.section("use_cases", useCase), include, "addition"), include, behaviors)
		}
		for extend := range useCase.Each("extend") {
			t.noteAddition(t.followOne(t.section("use_cases", useCase), extend, "extendedCase"), useCase, extend, behaviors)
		}
	}
	t.writeActors()
	t.dropAbstractFlows()
}

// behaviorOf takes what the use case owns or points at, else what realises it, else what has its name.
func (t *translator) behaviorOf(useCase *uml.Element, node *document.Node, byName map[string][]*uml.Element) *uml.Element {
	var tagged, related []*uml.Element
	if tag := useCase.Tag("behavior", "behaviour"); tag != nil {
		tagged = append(tag.Targets(), byName[lower.Fold(tag.Value)]...)
	}
	for _, dependency := range t.dependencies[useCase] {
		for _, end := range slices.Concat(dependency.Refs("client"), dependency.Refs("supplier")) {
			if end.Is("Collaboration") {
				related = append(related, behaviorsIn(end)...)
			}
			related = append(related, end)
		}
	}
	var found []*uml.Element
	for _, candidates := range [][]*uml.Element{tagged, t.follow(node, useCase, "classifierBehavior"), behaviorsIn(useCase), related} {
		if len(found) == 0 {
			found = t.outermost(candidates)
		}
	}
	if len(found) == 0 {
		found = byName[lower.Fold(useCase.Name)]
	}
	if len(found) == 0 {
		return nil
	}
	if len(found) > 1 {
		t.note(node, useCase, "%s has several behaviours, and only the first is read; make one its classifier behaviour")
	}
	return found[0]
}

// outermost returns the translated behaviours among some elements, less those that another of them calls.
func (t *translator) outermost(elements []*uml.Element) []*uml.Element {
	elements = slices.DeleteFunc(distinct(elements), func(e *uml.Element) bool {
		return t.names[e] == "" || !e.IsActivity() && !e.Is("Interaction")
	})
	inner := map[*uml.Element]bool{}
	for _, caller := range elements {
		caller.Spend(stepsPerLink * (1 + len(t.calls[caller])))
		for _, called := range t.calls[caller] {
			inner[called] = inner[called] || called != caller
		}
	}
	return sortedByLook(slices.DeleteFunc(elements, func(e *uml.Element) bool { return inner[e] }))
}

func behaviorsIn(owner *uml.Element) []*uml.Element {
	var found []*uml.Element
	owner.Walk(func(e *uml.Element) bool {
		if e.IsActivity() || e.Is("Interaction") {
			found = append(found, e)
		}
		return e.Is("Collaboration")
	})
	return found
}

// noteAddition reports a use case whose behaviour is part of another's, where that one does not call it.
func (t *translator) noteAddition(base, addition, relation *uml.Element, behaviors map[*uml.Element]*uml.Element) {
	if behaviors[base] != nil && behaviors[addition] != nil && !slices.Contains(t.calls[behaviors[base]], behaviors[addition]) {
		t.notes.add(t.section("use_cases", base), relation.Pos(),
			"the use case %s is part of this one, whose behaviour does not call it; add the call where it belongs", addition.Describe())
	}
}

// writeActors gives each actor its use cases, unless the use cases have probabilities of their own.
func (t *translator) writeActors() {
	weighted := slices.ContainsFunc(t.useCases, func(useCase *uml.Element) bool {
		return t.section("use_cases", useCase).Get("probability") != nil
	})
	uses := map[*uml.Element]*document.Node{}
	for _, association := range t.associations {
		if actor, useCase, chance := useOf(association); actor != nil && t.names[useCase] != "" && (!weighted || chance != nil) {
			t.needActor(actor, association)
			value := document.NewNull(association.Pos())
			if chance != nil {
				value = cmp.Or(t.number("probability", chance), value)
			}
			uses[actor] = cmp.Or(uses[actor], document.NewMap(association.Pos())).Set(t.names[useCase], value)
		}
	}
	for _, actor := range distinct(slices.Concat(t.actors, slices.Collect(maps.Keys(uses)))) {
		node := t.actor(actor)
		t.applyTags(node, lower.OnBranch, actor, t.doc)
		if all := inheritedUses(actor, uses); all != nil {
			all.SortKeys()
			node.Set("uses", all)
		}
	}
}

// inheritedUses adds the use cases of an actor's generals, unless it has probabilities for its own.
func inheritedUses(actor *uml.Element, uses map[*uml.Element]*document.Node) *document.Node {
	own := uses[actor]
	if slices.ContainsFunc(own.Fields(), func(use document.Entry) bool { return !use.Value.Is(document.Null) }) {
		return own
	}
	var all *document.Node
	for _, general := range lineage(actor) {
		for _, use := range uses[general].Fields() {
			if general != actor {
				actor.Spend(stepsPerCopy)
			}
			all = cmp.Or(all, document.NewMap(use.Pos))
			if own != nil {
				use.Value = document.NewNull(use.Pos)
			}
			all.Put(use)
		}
	}
	return all
}

// useOf reads an association between an actor and a use case.
func useOf(association *uml.Element) (actor, useCase *uml.Element, chance *uml.Tag) {
	members := membersOf(association)
	for _, end := range members {
		if kind := end.Ref("type"); kind.Is("Actor") {
			actor = kind
		} else if kind.Is("UseCase") {
			useCase = kind
		}
	}
	return actor, useCase, chanceOf(append(members, association)...)
}
