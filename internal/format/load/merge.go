package load

import (
	"fmt"
	"slices"

	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

// alternatives lists, by the key that an element stands under, the keys of which it has only one.
// Giving one in place of an inherited other replaces it.
var alternatives = map[string][]string{
	"components":  model.FailureKeys,
	"failures":    {"probability", "rate", "share"},
	"transitions": {"rate", "after", "trigger"},
	"use_cases":   {"activity", "sequence"},
}

// merger lays one document over another, for `include` and for `like`. It changes neither.
type merger struct {
	drawn map[string]bool // files whose lists of transitions and messages are added to, not replaced

	// These are set for includes.
	work *format.Budget
	made map[*document.Node]bool // the merger's own copies, which it need not copy again for the next file
}

// merge returns base with over laid on it. Maps merge key by key; a blank overrides nothing.
// kind is the key that the element stands under, such as "components".
func (m merger) merge(base, over *document.Node, kind string) *document.Node {
	return m.mergeAt(base, over, kind, "")
}

func (m merger) mergeAt(base, over *document.Node, kind, key string) *document.Node {
	switch {
	case base == nil || base == over:
		return over
	case over.Is(document.Null) && !over.Broken:
		return base
	case key == "untranslated" && len(base.Items) > 0 && len(over.Items) > 0 && !base.Equal(over):
		return document.NewList(base.Pos, slices.Concat(base.Items, over.Items)...)
	case base.Is(document.List) && over.Is(document.List) && m.drawn[base.Pos.File] && !m.drawn[over.Pos.File]:
		return m.patch(base, over, key)
	case !base.Is(document.Map) || !over.Is(document.Map):
		return over
	}
	var replaced []string
	if slices.ContainsFunc(alternatives[kind], func(key string) bool { return over.Get(key).IsScalar() }) {
		replaced = slices.DeleteFunc(slices.Clone(alternatives[kind]), func(key string) bool { return over.Get(key).IsScalar() })
	}
	merged := base
	if !m.made[base] || len(replaced) > 0 {
		merged = base.Without(replaced...)
		if m.made != nil {
			m.made[merged] = true
		}
	}
	isDrawnTwice := m.isDrawnTwice(base, over, kind, key)
	merged.Broken = base.Broken || over.Broken
	for _, entry := range over.Entries {
		inherited, ok := merged.Entry(entry.Key)
		entry.Value = m.mergeAt(inherited.Value, entry.Value, key, entry.Key)
		if ok && m.drawn[inherited.Pos.File] {
			entry.Pos = inherited.Pos // the element lives in the drawing; its numbers keep their own places
		}
		merged.Put(entry)
	}
	if isDrawnTwice {
		reason := document.NewString(over.Pos, fmt.Sprintf("%s draws this otherwise under the same name; rename one of the two", base.Pos.File))
		merged.Set("untranslated", document.NewList(over.Pos, append(slices.Clone(merged.Get("untranslated").Elements()), reason)...))
	}
	return merged
}

// isDrawnTwice knows a flow or a machine that two drawings each give whole. Merged, the arrows of one
// would take the place of the other's.
func (m merger) isDrawnTwice(base, over *document.Node, kind, key string) bool {
	if kind != "activities" && kind != "sequences" && key != "behavior" {
		return false
	}
	return slices.ContainsFunc([]string{"steps", "messages", "transitions"}, func(content string) bool {
		a, b := base.Get(content), over.Get(content)
		return a != nil && b != nil && m.drawn[a.Pos.File] && m.drawn[b.Pos.File] && a.Pos.File != b.Pos.File && !a.Equal(b)
	})
}

// patch adds numbers to a drawing's list, whose entries have no keys to merge by.
// Any other list is replaced.
func (m merger) patch(base, over *document.Node, key string) *document.Node {
	if !isPatch(over, key) {
		return over
	}
	patched := &document.Node{Kind: document.List, Pos: base.Pos, Broken: base.Broken || over.Broken}
	patched.Items = slices.Clone(base.Items)
	for i, at := range m.pairUp(base, over, key) {
		switch item := over.Items[i]; {
		case at < 0:
			patched.Items = append(patched.Items, item)
		case key == "transitions" && item.Get("trigger").IsScalar() && (item.Get("rate").IsScalar() || item.Get("after").IsScalar()):
			// The trigger only says which transition is meant. As its name, it stays an event of cut sets.
			timed := item.Without("trigger")
			if item.Get("name") == nil && base.Items[at].Get("name") == nil {
				timed.Set("name", item.Get("trigger"))
			}
			patched.Items[at] = m.mergeAt(base.Items[at], timed, key, "")
		case key == "par":
			patched.Items[at] = m.mergeAt(base.Items[at], item, "", "messages")
		default:
			patched.Items[at] = m.mergeAt(base.Items[at], item, key, "")
		}
	}
	return patched
}

// isPatch tells a list that only adds numbers from one that stands in for the drawing's own.
func isPatch(over *document.Node, key string) bool {
	switch key {
	case "transitions", "par":
		return true
	case "messages":
		return !slices.ContainsFunc(over.Items, func(item *document.Node) bool { return fragmentKey(item) == "" })
	}
	return false
}

// pairUp gives for each item of over the index of its counterpart in base, or -1.
// That is the first one not yet taken that agrees with it in what identifies it.
// It gives nothing past the limit.
func (m merger) pairUp(base, over *document.Node, key string) []int {
	const valuesCompared = 2
	taken := make([]bool, len(base.Items))
	pairs := make([]int, len(over.Items))
	free := 0
	for i, item := range over.Items {
		pairs[i] = -1
		for free < len(taken) && taken[free] {
			free++
		}
		for at := free; at < len(taken); at++ {
			if !m.work.Spend(valuesCompared, item.Pos) {
				return nil
			}
			if !taken[at] && corresponds(base.Items[at], item, key) {
				pairs[i], taken[at] = at, true
				break
			}
		}
	}
	return pairs
}

func corresponds(drawn, item *document.Node, key string) bool {
	agrees := func(keys ...string) bool {
		return !slices.ContainsFunc(keys, func(key string) bool {
			return item.Get(key).IsScalar() && text(drawn.Get(key)).Value != item.Get(key).Text
		})
	}
	switch key {
	case "transitions":
		if item.Get("name").IsScalar() && drawn.Get("name").IsScalar() {
			return agrees("name", "from", "to")
		}
		return item.Get("from").IsScalar() && item.Get("to").IsScalar() && agrees("from", "to") &&
			(drawn.Get("trigger") == nil || agrees("trigger")) && (drawn.Get("guard") == nil || agrees("guard"))
	case "messages":
		return fragmentKey(drawn) == fragmentKey(item) && agrees("name") &&
			!slices.ContainsFunc(item.Get("alt").Keys(), func(guard string) bool { return drawn.Get("alt", guard) == nil })
	}
	return true
}

var fragmentKeys = []string{"alt", "opt", "loop", "par"}

func fragmentKey(message *document.Node) string {
	for _, key := range fragmentKeys {
		if message.Get(key) != nil {
			return key
		}
	}
	return ""
}

// intoLibrary moves the components of an including file to its library where a drawing has them in
// its own, since that is where `like` looks first and the numbers would otherwise reach nothing.
func intoLibrary(own, base *document.Node, drawn map[string]bool) *document.Node {
	moved := document.NewMap(own.Pos)
	for _, entry := range own.Get("components").Fields() {
		if shelved, ok := base.Get("library", "components").Entry(entry.Key); ok && drawn[shelved.Pos.File] && base.Get("components", entry.Key) == nil {
			if top := entry.Value.Get("top"); top != nil { // only a component has a tree
				moved.Child("components", entry.Pos).Child(entry.Key, entry.Pos).Set("like", document.NewString(entry.Pos, entry.Key)).Set("top", top)
				entry.Value = entry.Value.Without("top")
			}
			moved.Child("library", entry.Pos).Child("components", entry.Pos).Put(entry)
		}
	}
	if len(moved.Entries) == 0 {
		return own
	}
	kept := document.NewMap(own.Get("components").Pos)
	kept.Broken = own.Get("components").Broken
	for _, entry := range own.Get("components").Entries {
		if moved.Get("library", "components", entry.Key) == nil {
			kept.Put(entry)
		}
	}
	return merger{}.merge(moved, own.Without().Set("components", kept), "")
}
