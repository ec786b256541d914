package xmi

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model/document"
)

// actor puts an actor into the document, even one of another file.
func (t *translator) actor(e, at *uml.Element) *lower.Actor {
	if t.names[e] == "" {
		t.names[e] = cmp.Or(e.Name, at.Name, "actor")
	}
	return t.system.Actor(t.names[e], e.Pos())
}

// useCase returns nil for what is no use case of the document.
func (t *translator) useCase(e *uml.Element) *lower.UseCase {
	if !e.Is("UseCase") || t.names[e] == "" {
		return nil
	}
	return t.system.UseCase(t.names[e], e.Pos())
}

func (t *translator) behavior(e *uml.Element) lower.Behavior {
	return lower.Behavior{Name: t.names[e], IsSequence: e.Is("Interaction")}
}

// writeUseCases ties each use case to its behaviour and to its actors.
func (t *translator) writeUseCases() {
	t.nameAll(t.useCases, "use case")
	byName := map[string][]*uml.Element{}
	var abstract []lower.Behavior
	for _, behavior := range slices.Concat(t.activities, t.interactions) {
		if name := lower.Fold(behavior.Name); t.names[behavior] != "" && name != "" {
			byName[name] = append(byName[name], behavior)
		}
		if t.names[behavior] != "" && isDeclaredAbstract(behavior) {
			abstract = append(abstract, t.behavior(behavior))
		}
	}
	for name, namesakes := range byName {
		byName[name] = t.outermost(namesakes)
	}
	for _, e := range t.useCases {
		useCase := t.useCase(e)
		t.hold(e, useCase.Keys)
		t.applyTags(useCase.Keys, lower.OnBranch, e, useCase.Keys)
		useCase.Abstract = isDeclaredAbstract(e)
		useCase.Runs = t.behavior(t.behaviorOf(e, useCase.Keys, byName))
		t.link(e, useCase)
	}
	t.linkActors()
	dropped := t.system.WriteUseCases(abstract...)
	t.placements = slices.DeleteFunc(t.placements, func(p placement) bool { return dropped[lower.Behavior{Name: p.activity}] })
}

// link reads what a use case specialises, includes and extends.
func (t *translator) link(e *uml.Element, useCase *lower.UseCase) {
	for _, general := range directGenerals(e) {
		if other := t.useCase(general); other != nil {
			useCase.Generals = append(useCase.Generals, other)
		}
	}
	for include := range e.Each("include") {
		if addition := t.useCase(t.followOne(useCase.Keys, include, "addition")); addition != nil {
			useCase.Additions = append(useCase.Additions, lower.Addition{UseCase: addition, At: include.Pos()})
		}
	}
	for extend := range e.Each("extend") {
		if base := t.useCase(t.followOne(useCase.Keys, extend, "extendedCase")); base != nil {
			base.Additions = append(base.Additions, lower.Addition{UseCase: useCase, At: extend.Pos()})
		}
	}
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
	inner := map[lower.Behavior]bool{}
	for _, e := range elements {
		caller := t.behavior(e)
		calls := t.system.CalledBy(caller)
		e.Spend(stepsPerLink * (1 + len(calls)))
		for called := range calls {
			inner[called] = inner[called] || called != caller
		}
	}
	return sortedByLook(slices.DeleteFunc(elements, func(e *uml.Element) bool { return inner[t.behavior(e)] }))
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

// linkActors gives each actor its use cases and its generals.
func (t *translator) linkActors() {
	actors := slices.Clone(t.actors)
	for _, association := range t.associations {
		e, used, tag := useOf(association)
		if e == nil || t.useCase(used) == nil {
			continue
		}
		use := lower.Use{UseCase: t.useCase(used), At: association.Pos()}
		if tag != nil {
			use.Probability = t.number("probability", tag)
		}
		actor := t.actor(e, association)
		actor.Uses, actors = append(actor.Uses, use), append(actors, e)
	}
	for _, e := range distinct(actors) {
		actor := t.actor(e, e)
		t.applyTags(actor.Keys, lower.OnBranch, e, t.doc) // nothing of an actor can be untranslated
		for _, general := range directGenerals(e) {
			if general.Is("Actor") && t.names[general] != "" {
				actor.Generals = append(actor.Generals, t.actor(general, e))
			}
		}
	}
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
