package load

import (
	"slices"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/document"
)

// orphans finds numbers in an including file whose element the included files no longer have.
// Left alone they would become new elements that nothing refers to, and drop out of the results.
type orphans struct {
	merger
	findings *rule.Findings
}

// drop reports the orphans of over, and returns it without them.
func (o orphans) drop(base, over *document.Node) *document.Node {
	mentioned := map[string]bool{}
	collectMentions(over, "", mentioned)
	kept := over.Without()
	o.sift(kept, base, "activities", "activity", func(_ string, activity *document.Node) bool {
		return activity.Get("start") == nil
	}, func(activity, drawnActivity *document.Node) { o.siftSteps(activity, drawnActivity, mentioned) })

	o.siftUsage(kept, base)

	if !o.isDrawn(base.Get("components")) && !o.isDrawn(base.Get("sequences")) {
		return kept
	}
	o.sift(kept, base, "sequences", "sequence", func(_ string, sequence *document.Node) bool {
		return sequence.Get("messages") != nil && isPatch(sequence.Get("messages"), "messages") && !hasPlainMessage(sequence)
	}, o.checkMessages)

	collectMentions(base, "", mentioned)
	expressions := wordsOfExpressions(base, over)
	o.sift(kept, base, "components", "component", func(name string, component *document.Node) bool {
		if standsAlone(component) {
			return false
		}
		patchesMachine := component.Get("behavior", "transitions") != nil && component.Get("like") == nil
		return patchesMachine || !mentioned[name] && !expressions.hold(name)
	}, func(component, drawnComponent *document.Node) {
		o.sift(component, drawnComponent, "parts", "part", func(name string, part *document.Node) bool {
			return part.Get("type") == nil && !definesType(base, name) && !definesType(over, name)
		}, nil)
		o.checkTransitions(component, drawnComponent, component)
		for _, failure := range component.Get("failures").Fields() {
			o.checkTransitions(failure.Value, drawnComponent.Get("failures", failure.Key), component)
		}
	})
	return kept
}

// standsAlone reports whether a component is analysed although nothing refers to it.
func standsAlone(component *document.Node) bool {
	has := func(key string) bool { return component.Get(key) != nil }
	return has("parts") || has("uses") || has("top") || component.Get("behavior", "states") != nil
}

// siftUsage takes an actor or a use case that a drawing lacks for a new one only if it says enough to be one.
func (o orphans) siftUsage(over, base *document.Node) {
	if o.isDrawn(base.Get("use_cases")) {
		o.sift(over, base, "use_cases", "use case", func(_ string, useCase *document.Node) bool {
			return !useCase.Get("activity").IsScalar() && !useCase.Get("sequence").IsScalar()
		}, nil)
	}
	if !o.isDrawn(base.Get("actors")) {
		return
	}
	lacksNumbers := slices.ContainsFunc(base.Get("actors").Fields(), func(actor document.Entry) bool {
		return actor.Value.Get("uses") != nil && actor.Value.Get("probability") == nil && over.Get("actors", actor.Key) == nil
	})
	o.sift(over, base, "actors", "actor", func(_ string, actor *document.Node) bool {
		return lacksNumbers && actor.Get("probability") != nil
	}, nil)
}

// checkTransitions reports the times given for transitions that a drawn machine does not have. They would
// otherwise bring back what the drawing has dropped. One that leads from or to a state of the file's own is new.
func (o orphans) checkTransitions(owner, drawnOwner, component *document.Node) {
	given, known := owner.Get("behavior", "transitions"), drawnOwner.Get("behavior", "transitions")
	if !given.Is(document.List) || !known.Is(document.List) || !o.isDrawn(known) || owner.Get("behavior", "states") != nil {
		return
	}
	describe := func(t *document.Node) string { return text(t.Get("from")).Value + " → " + text(t.Get("to")).Value }
	pairs := o.pairUp(known, given, "transitions")
	claimed := map[int]bool{}
	for _, at := range pairs {
		claimed[at] = true
	}
	var unclaimed []string
	for at, transition := range known.Items {
		if !claimed[at] {
			unclaimed = append(unclaimed, describe(transition))
		}
	}
	for i, at := range pairs {
		item := given.Items[i]
		isOwn := func(key string) bool { return component.Get("failures", text(item.Get(key)).Value) != nil }
		timed := item.Get("rate") != nil || item.Get("after") != nil
		if at < 0 && timed && item.Get("set") == nil && item.Get("call") == nil && !isOwn("from") && !isOwn("to") {
			o.findings.Add(rule.OrphanedNumbers, item.Pos, "%s has no such transition %q, so what is given for it here counts for nothing%s",
				known.Pos.File, describe(item), renamedTo(describe(item), unclaimed))
		}
	}
}

func (o orphans) siftSteps(activity, drawnActivity *document.Node, mentioned map[string]bool) {
	drawnMentions := map[string]bool{}
	collectMentions(drawnActivity, "", drawnMentions)
	o.sift(activity, drawnActivity, "steps", "step", func(name string, _ *document.Node) bool {
		return !mentioned[name] && !drawnMentions[name]
	}, func(step, drawnStep *document.Node) {
		o.sift(step, drawnStep, "decision", "guard", func(_ string, guard *document.Node) bool {
			return guard.Get("next") == nil
		}, nil)
	})
}

// sift replaces the map under key in owner by a copy without its orphans: the entries that base
// lacks and that only annotate. Copies of the entries that base has go to descend.
func (o orphans) sift(owner, base *document.Node, key, noun string,
	onlyAnnotates func(name string, value *document.Node) bool, descend func(value, counterpart *document.Node)) {
	entry, ok := owner.Entry(key)
	if !ok || !entry.Value.Is(document.Map) || len(base.Get(key).Fields()) == 0 {
		return
	}
	given, known := entry.Value, base.Get(key)
	var unclaimed []string
	kept := &document.Node{Kind: document.Map, Pos: given.Pos, Broken: given.Broken}
	for _, field := range given.Entries {
		counterpart := known.Get(field.Key)
		if counterpart == nil && onlyAnnotates(field.Key, field.Value) {
			if unclaimed == nil {
				unclaimed = slices.DeleteFunc(known.Keys(), func(name string) bool { return given.Get(name) != nil })
			}
			heirs := slices.DeleteFunc(slices.Clone(unclaimed[:min(len(unclaimed), mostHeirs)]), func(name string) bool {
				return !couldTake(known.Get(name), field.Value)
			})
			o.findings.Add(rule.OrphanedNumbers, field.Pos, "%s has no %s %q, so what is given for it here counts for nothing%s",
				known.Pos.File, noun, field.Key, renamedTo(field.Key, heirs))
			continue
		}
		if counterpart != nil && descend != nil && field.Value.Is(document.Map) {
			field.Value = field.Value.Without()
			descend(field.Value, counterpart)
		}
		kept.Put(field)
	}
	owner.Put(document.Entry{Key: key, Pos: entry.Pos, Value: kept})
}

// mostHeirs keeps a file full of orphans from costing their number times all the elements.
const mostHeirs = 2000

// couldTake reports whether some numbers are of the kind that a drawn element takes.
func couldTake(element, numbers *document.Node) bool {
	for control := range controlKeys {
		if (element.Get(control) == nil) != (numbers.Get(control) == nil) {
			return false
		}
	}
	return true
}

func renamedTo(name string, unclaimed []string) string {
	if len(unclaimed) == 0 {
		return "; remove it"
	}
	if len(unclaimed) == 1 {
		return "; did you mean " + phrase.Quoted(unclaimed)[0] + "?"
	}
	return phrase.Suggest(name, unclaimed)
}

// checkMessages reports the fragments of a patch that the drawn sequence does not have.
func (o orphans) checkMessages(owner, drawnOwner *document.Node) {
	o.checkFragments(owner.Get("messages"), drawnOwner.Get("messages"))
}

func (o orphans) checkFragments(given, known *document.Node) {
	if !given.Is(document.List) || !known.Is(document.List) || !o.isDrawn(known) || !isPatch(given, "messages") {
		return
	}
	for i, at := range o.pairUp(known, given, "messages") {
		item, key := given.Items[i], fragmentKey(given.Items[i])
		if at < 0 && o.reportGuard(item.Get("alt"), given, known) {
			continue
		}
		if at < 0 {
			o.findings.Add(rule.OrphanedNumbers, item.Pos, "%s has no such %q fragment here, so what is given for it counts for nothing; "+
				"`modellint convert` shows the fragments and guards that it has", known.Pos.File, key)
			continue
		}
		fragment, counterpart := item.Get(key), known.Items[at].Get(key)
		switch key {
		case "alt":
			for _, operand := range fragment.Fields() {
				o.checkMessages(operand.Value, counterpart.Get(operand.Key))
			}
		case "par":
			for branch := range min(len(fragment.Elements()), len(counterpart.Elements())) {
				o.checkFragments(fragment.Items[branch], counterpart.Items[branch])
			}
		default:
			o.checkMessages(fragment, counterpart)
		}
	}
}

// reportGuard reports a guard of a given alt that no drawn one beside it has, if there is one.
func (o orphans) reportGuard(alt, given, known *document.Node) bool {
	guardsOf := func(messages *document.Node) (guards []string) {
		for _, message := range messages.Items {
			guards = append(guards, message.Get("alt").Keys()...)
		}
		return guards
	}
	drawn, claimed := guardsOf(known), guardsOf(given)
	for _, guard := range alt.Fields() {
		if !slices.Contains(drawn, guard.Key) {
			unclaimed := slices.DeleteFunc(drawn, func(name string) bool { return slices.Contains(claimed, name) })
			o.findings.Add(rule.OrphanedNumbers, guard.Pos, "%s has no guard %q here, so what is given for it counts for nothing%s",
				known.Pos.File, guard.Key, renamedTo(guard.Key, unclaimed))
			return true
		}
	}
	return false
}

func (o orphans) isDrawn(node *document.Node) bool { return node != nil && o.drawn[node.Pos.File] }

func hasPlainMessage(node *document.Node) bool {
	return node.Get("from").IsScalar() || slices.ContainsFunc(node.Items, hasPlainMessage) ||
		slices.ContainsFunc(node.Entries, func(entry document.Entry) bool { return hasPlainMessage(entry.Value) })
}

func definesType(root *document.Node, name string) bool {
	return root.Get("components", name) != nil || root.Get("library", "components", name) != nil || root.Get("groups", name) != nil
}
