package load

import (
	"slices"

	"github.com/modellint/modellint/internal/model/document"
	"github.com/modellint/modellint/internal/phrase"
	"github.com/modellint/modellint/internal/rule"
)

// orphans finds numbers in an including file whose element the included files no longer have.
// Left alone they would become new elements that nothing refers to, and drop out of the results.
type orphans struct {
	findings *rule.Findings
	drawn    map[string]bool
}

// dropOrphans reports the orphans of over, and returns it without them.
func dropOrphans(base, over *document.Node, drawn map[string]bool, findings *rule.Findings) *document.Node {
	o := orphans{findings: findings, drawn: drawn}
	mentioned := map[string]bool{}
	collectMentions(over, "", mentioned)
	kept := over.Without()
	o.sift(kept, base, "activities", "activity", func(_ string, activity *document.Node) bool {
		return activity.Get("start") == nil
	}, func(activity, drawnActivity *document.Node) { o.siftSteps(activity, drawnActivity, mentioned) })

	if !o.isDrawn(base.Get("components")) && !o.isDrawn(base.Get("sequences")) {
		return kept
	}
	o.sift(kept, base, "sequences", "sequence", func(_ string, sequence *document.Node) bool {
		return sequence.Get("messages") != nil && isPatch(sequence.Get("messages"), "messages") && !hasPlainMessage(sequence)
	}, o.checkMessages)

	collectMentions(base, "", mentioned)
	asksOfMachines := over.Get("hazards") != nil || over.Get("properties") != nil || base.Get("hazards") != nil
	o.sift(kept, base, "components", "component", func(name string, component *document.Node) bool {
		standsAlone := slices.ContainsFunc([]string{"parts", "uses", "top"}, func(key string) bool { return component.Get(key) != nil })
		return !mentioned[name] && !standsAlone && !asksOfMachines && component.Get("behavior", "states") == nil
	}, func(component, drawnComponent *document.Node) {
		o.sift(component, drawnComponent, "parts", "part", func(name string, part *document.Node) bool {
			return part.Get("type") == nil && !definesType(base, name) && !definesType(over, name)
		}, nil)
	})
	return kept
}

func (o orphans) siftSteps(activity, drawnActivity *document.Node, mentioned map[string]bool) {
	o.sift(activity, drawnActivity, "steps", "step", func(name string, _ *document.Node) bool {
		return !mentioned[name] && !mentions(drawnActivity, name)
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
			o.findings.Add(rule.OrphanedNumbers, field.Pos, "%s has no %s %q, so what is given for it here counts for nothing%s",
				known.Pos.File, noun, field.Key, renamedTo(field.Key, unclaimed))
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
	for i, at := range pairUp(known, given, "messages") {
		item, key := given.Items[i], fragmentKey(given.Items[i])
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

func (o orphans) isDrawn(node *document.Node) bool { return node != nil && o.drawn[node.Pos.File] }

func hasPlainMessage(node *document.Node) bool {
	return node.Get("from").IsScalar() || slices.ContainsFunc(node.Items, hasPlainMessage) ||
		slices.ContainsFunc(node.Entries, func(entry document.Entry) bool { return hasPlainMessage(entry.Value) })
}

func definesType(root *document.Node, name string) bool {
	return root.Get("components", name) != nil || root.Get("library", "components", name) != nil || root.Get("groups", name) != nil
}

func mentions(node *document.Node, name string) bool {
	return node.Text == name || slices.ContainsFunc(node.Items, func(item *document.Node) bool { return mentions(item, name) }) ||
		slices.ContainsFunc(node.Entries, func(entry document.Entry) bool { return mentions(entry.Value, name) })
}

// collectMentions gathers every name that a document might refer to: its values,
// and the names of parts and members, which stand for their types.
func collectMentions(node *document.Node, key string, names map[string]bool) {
	if node.IsScalar() && key != "label" && key != "description" {
		names[node.Text] = true
	}
	for _, item := range node.Items {
		collectMentions(item, key, names)
	}
	for _, entry := range node.Entries {
		if key == "parts" || key == "members" {
			names[entry.Key] = true
		}
		collectMentions(entry.Value, entry.Key, names)
	}
}
