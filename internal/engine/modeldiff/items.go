package modeldiff

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/document"
)

// itemNoun marks a step into a list, whose key is then a phrase for the item.
const itemNoun = "item"

func (p path) item(phrase string) path { return append(slices.Clip(p), step{phrase, itemNoun}) }

// items compares lists of cases, transitions, messages, or the branches of a par.
func (c *Comparison) items(p path, before, after node) variant[node] {
	subject := func(item node) string { return p.item(phraseFor(item)).subject() }
	list := compareLists(c, listing[node]{
		path: p.keys(), owner: after.Pos, ordered: isOrdered(p), subject: subject,
		text:     func(item node) string { return canonical(p.item(""), item) },
		keys:     []func(node) string{func(item node) string { return scalar(item, "name") }, phraseFor},
		pos:      func(item node) source.Pos { return item.Pos },
		mentions: func(item node) []string { return mentionsIn(p.item(""), item) },
		descend:  func(old, item node) variant[node] { return c.node(p.item(phraseFor(item)), old, item) },
	}, before.Items, after.Items)
	return func(undone Set) node { return document.NewList(after.Pos, list(undone)...) }
}

// phraseFor tells an item of a list from its neighbours.
func phraseFor(item node) string {
	switch {
	case item.Get("faults") != nil:
		phrase := "the case " + tick(strings.Join(slices.Sorted(slices.Values(texts(item.Get("faults")))), " + "))
		if state := scalar(item, "state"); state != "" {
			phrase += " in state " + tick(state)
		}
		return phrase
	case item.Get("from") != nil || item.Get("to") != nil:
		return tick(scalar(item, "from") + " → " + scalar(item, "to"))
	case item.Is(document.List):
		return "a branch"
	}
	for _, key := range []string{"alt", "opt", "loop", "par"} {
		if item.Get(key) != nil {
			return "the " + tick(key)
		}
	}
	return "an entry"
}

func scalar(n node, key string) string {
	if value := n.Get(key); value.IsScalar() {
		return value.Text
	}
	return ""
}
