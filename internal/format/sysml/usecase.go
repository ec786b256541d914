package sysml

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/sysml/syntax"
	"github.com/modellint/modellint/internal/model/document"
)

// typeOf returns the nearest definition in the lineage of a usage, or nil.
func (t *translator) typeOf(usage *element) *element {
	line := t.lineage(usage)
	if at := slices.IndexFunc(line, func(e *element) bool { return e.Has(syntax.Def) }); at >= 0 {
		return line[at]
	}
	return nil
}

// findActors finds the definitions that stand for users: those that type an actor of a use case,
// and that nothing is made of.
func (t *translator) findActors(all []*element) {
	for _, e := range all {
		if e.Kind != syntax.Actor || t.kindOf(e.Owner) != syntax.UseCase {
			continue
		}
		if kind := t.typeOf(e); kind != nil && t.isPiece(kind) && len(t.partsOf(kind)) == 0 && t.machineOf(kind) == nil &&
			!slices.ContainsFunc(t.figuresOf(kind, lower.OnComponent), func(f figure) bool { return lower.Fold(nameOf(f.attribute)) != "probability" }) {
			t.onlyActors[kind] = true
		}
	}
	if len(t.onlyActors) == 0 {
		return
	}
	for _, e := range all {
		if t.isComposite(e) && (e.Owner.Kind == syntax.Package || t.isPiece(e.Owner)) {
			for _, general := range t.lineage(e) {
				delete(t.onlyActors, general)
			}
		}
	}
}

// actor puts the actor of a usage into the model. It is named by its type, unless that is a component.
func (t *translator) actor(usage *element) *lower.Actor {
	kind := t.typeOf(usage)
	if !t.onlyActors[kind] {
		name := roleOf(usage)
		if t.taken[name] {
			name += " (actor)"
		}
		return t.system.Actor(name, usage.Pos)
	}
	actor := t.system.Actor(nameOf(kind), kind.Pos)
	t.copyProbability(kind, actor.Keys, t.model)
	return actor
}

func (t *translator) copyProbability(e *element, keys, holder *document.Node) {
	if probability, isGiven := t.keysOf(e, lower.OnBranch, holder).Entry("probability"); isGiven {
		keys.Put(probability)
	}
}

// writeUseCases writes the use cases that are no step of another. A definition counts only where
// no such use case specialises it.
func (t *translator) writeUseCases(all []*element, activities, sequences map[*element]string) {
	useCases := slices.DeleteFunc(slices.Clone(all), func(e *element) bool {
		return e.Kind != syntax.UseCase || e.Has(syntax.Performed|syntax.Referential|syntax.Abstract) || !e.Has(syntax.Def) && t.isAction(e.Owner)
	})
	general := map[*element]bool{}
	for _, e := range useCases {
		for _, each := range t.lineage(e)[1:] {
			general[each] = general[each] || each.Has(syntax.Def) && !e.Has(syntax.Def)
		}
	}
	useCases = slices.DeleteFunc(useCases, func(e *element) bool { return general[e] })
	for i, name := range namesFor(useCases) {
		e := useCases[i]
		useCase := t.system.UseCase(name, e.Pos)
		for _, each := range t.lineage(e) {
			t.checkGenerals(each, useCase.Keys)
		}
		t.copyProbability(e, useCase.Keys, useCase.Keys)
		useCase.Runs = lower.Behavior{Name: cmp.Or(activities[e], sequences[e]), IsSequence: activities[e] == ""}
		if activities[e] != "" && sequences[e] != "" {
			lower.Untranslated(useCase.Keys, e.Pos, "%q has both steps and messages, and a use case runs one or the other; keep one", name)
		}
		t.linkActors(e, useCase)
	}
	for _, e := range all {
		if !t.onlyActors[e] {
			continue
		}
		actor := t.actor(e)
		for _, general := range t.lineage(e)[1:] {
			if t.onlyActors[general] {
				actor.Generals = append(actor.Generals, t.actor(general))
			}
		}
	}
	t.system.WriteUseCases()
}

// linkActors reads the probability in the body of an actor as that of its running the use case.
func (t *translator) linkActors(e *element, useCase *lower.UseCase) {
	for _, usage := range t.featuresOf(e) {
		if t.kindOf(usage) != syntax.Actor {
			continue
		}
		use := document.NewMap(usage.Pos)
		for _, f := range t.figuresOf(usage, lower.OnBranch) {
			if !f.holder.Owner.Has(syntax.Def) {
				t.apply(use, useCase.Keys, f, lower.OnBranch)
			}
		}
		actor := t.actor(usage)
		actor.Uses = append(actor.Uses, lower.Use{UseCase: useCase, At: usage.Pos, Probability: use.Get("probability")})
	}
}
