package annotate

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/model/document"
)

// askTransitions lists the transitions that lack a time. The loader pairs each with the first drawn
// one that fits, so the others between the same states are listed too, in order.
func (a *asker) askTransitions(owner string, behavior *document.Node, place []string) {
	transitions := behavior.Get("transitions").Elements()
	ends := func(t *document.Node) [2]string { return [2]string{textOf(t.Get("from")), textOf(t.Get("to"))} }
	wanted := map[[2]string]bool{}
	for _, transition := range transitions {
		if a.missingTime(owner, transition) != "" {
			wanted[ends(transition)] = true
		}
	}
	for _, transition := range transitions {
		if !wanted[ends(transition)] {
			continue
		}
		item := document.NewMap(nowhere)
		for _, key := range []string{"name", "from", "to", "trigger", "guard"} {
			if value := transition.Get(key); value.IsScalar() {
				item.Set(key, value)
			}
		}
		if key := a.missingTime(owner, transition); key != "" {
			item.Set(key, a.blank())
		}
		a.at(place...).Append("transitions", item)
	}
}

// missingTime returns the key that a transition needs a number for, if any. A trigger that no
// component calls comes from outside, and needs a rate to fire at all.
func (a *asker) missingTime(owner string, transition *document.Node) string {
	switch {
	case transition.Get("rate").IsScalar(), transition.Get("after").IsScalar():
		return ""
	case transition.Get("after") != nil:
		return "after"
	case transition.Get("trigger").IsScalar():
		if a.isCalled(owner, transition.Get("trigger").Text) {
			return ""
		}
	case transition.Get("rate") == nil && a.drawn.Get("step_time").IsScalar():
		return ""
	}
	return "rate"
}

func (a *asker) isCalled(owner, trigger string) bool {
	if a.callees == nil {
		a.callees = map[string][]string{}
		a.findCalls(a.drawn)
	}
	definition := a.lineage(owner)[0]
	return slices.ContainsFunc(a.callees[trigger], func(callee string) bool { return slices.Contains(a.lineage(callee), definition) })
}

func (a *asker) findCalls(node *document.Node) {
	if call := textOf(node.Get("call")); strings.Contains(call, ".") {
		// Either name may hold a dot.
		for dot, r := range call {
			if r == '.' {
				trigger := strings.Trim(call[dot+1:], "'")
				a.callees[trigger] = append(a.callees[trigger], strings.Trim(call[:dot], "'"))
			}
		}
	}
	for _, item := range node.Items {
		a.findCalls(item)
	}
	for _, entry := range node.Entries {
		a.findCalls(entry.Value)
	}
}
