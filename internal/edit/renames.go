package edit

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/model/document"
)

// mostRenames bounds the search, each round of which rewrites the whole model.
const mostRenames = 40

type rename struct {
	at       path // of the map that holds the element
	from, to string
}

// followRenames gives the old version the new one's names, so that a renamed element is compared
// with itself rather than found removed and added.
func (c *Comparison) followRenames(before, after node) node {
	for range mostRenames {
		r, entry, found := findRename(nil, before, after, true)
		if !found {
			r, entry, found = findRename(nil, before, after, false)
		}
		if !found {
			break
		}
		before = r.apply(nil, before)
		at := r.at.into(r.to)
		c.Renames = append(c.Renames, &Edit{Kind: Renamed, Subject: at.subject(), Before: r.from, After: r.to, Pos: entry.Pos, Path: at.keys()})
	}
	return before
}

// findRename looks for a map that lost one name and gained another: with the same content if
// strict, or else with the same keys and no other name lost or gained.
func findRename(p path, before, after node, strict bool) (rename, document.Entry, bool) {
	if p.holds() != "" && p.holds() != "use" && p.holds() != "assignment" {
		lost, gained := onlyIn(p, before, after), onlyIn(p, after, before)
		signature := func(entry document.Entry) string { return canonical(p.into(entry.Key), entry.Value) }
		if !strict && len(lost) == 1 && len(gained) == 1 {
			signature = func(entry document.Entry) string {
				return strings.Join(slices.Sorted(slices.Values(entry.Value.Keys())), ",")
			}
		}
		candidates := map[string]string{}
		for _, entry := range slices.Backward(lost[:min(len(lost), len(gained)*mostRenames)]) {
			candidates[signature(entry)] = entry.Key
		}
		for _, entry := range gained[:min(len(gained), len(lost)*mostRenames)] {
			if from, ok := candidates[signature(entry)]; ok {
				return rename{at: p, from: from, to: entry.Key}, entry, true
			}
		}
	}
	for _, entry := range after.Fields() {
		if old := before.Get(entry.Key); old.Is(document.Map) {
			if r, renamed, found := findRename(p.into(entry.Key), old, entry.Value, strict); found {
				return r, renamed, true
			}
		}
	}
	return rename{}, document.Entry{}, false
}

// onlyIn returns the elements of a map that other lacks, but for those whose name is their type's:
// another name there is another thing.
func onlyIn(p path, n, other node) []document.Entry {
	var only []document.Entry
	for _, entry := range n.Fields() {
		if other.Get(entry.Key) == nil && !refersByName(p.into(entry.Key), entry.Value) {
			only = append(only, entry)
		}
	}
	return only
}

// referringKeys says, for each kind of element, under which keys values refer to one.
var referringKeys = map[string][]string{
	"component": {"like", "type", "uses", "by", "from", "to", "members", "faults", "guard", "when", "call", "set", "properties"},
	"group":     {"type", "uses", "by", "from", "to", "members", "faults"},
	"failure":   {"like", "faults", "guard", "when", "properties"},
	"part":      {"uses", "by", "from", "to"},
	"member":    {"faults"},
	"state":     {"initial", "from", "to", "guard", "when", "properties"},
	"variable":  {"guard", "when", "set", "properties"},
	"step":      {"start", "next", "fork", "join", "merge"},
	"activity":  {"activity"},
	"sequence":  {"sequence"},
	"actor":     {"from", "to"},
	"hazard":    {"properties"},
	"symptom":   {"symptom", "faults"},
	"parameter": append([]string{"parameters", "guard", "when", "set", "properties", "range", "initial", "uses"}, quantityKeys...),
}

// apply returns a copy of the node at p with the element renamed, and the references to it.
func (r rename) apply(p path, n node) node {
	renamed := &document.Node{Kind: n.Kind, Pos: n.Pos, Text: n.Text}
	if n.IsScalar() && r.mayRefer(p) {
		renamed.Text = r.inText(p, n.Text)
	}
	for _, item := range n.Items {
		renamed.Items = append(renamed.Items, r.apply(p.item(""), item))
	}
	for _, entry := range n.Entries {
		inner := p.into(entry.Key)
		if entry.Key == r.from && (slices.Equal(p, r.at) || r.namesKey(inner, entry.Value)) && n.Get(r.to) == nil {
			entry.Key = r.to
		}
		entry.Value = r.apply(inner, entry.Value)
		renamed.Put(entry)
	}
	return renamed
}

func (r rename) namesKey(p path, value node) bool {
	switch r.at.holds() {
	case "component", "group":
		return refersByName(p, value)
	case "use case":
		return p.last().noun == "use"
	case "variable":
		return p.last().noun == "assignment" && r.isLocal(p)
	}
	return false
}

// isLocal reports whether a place lies in the top-level element that owns the renamed one, if any does.
func (r rename) isLocal(p path) bool {
	return len(r.at) < 3 || r.at[0].key == "library" || len(p) >= 2 && p[0] == r.at[0] && p[1] == r.at[1]
}

func (r rename) mayRefer(p path) bool {
	for _, s := range slices.Backward(p) {
		if s.noun == "" {
			return slices.Contains(referringKeys[r.at.holds()], s.key)
		}
	}
	return false
}

// inText renames a whole name, or one word of a path or an expression. Outside its owner,
// an element is meant only after its owner's name.
func (r rename) inText(p path, text string) string {
	from, to := r.from, r.to
	if !r.isLocal(p) {
		from, to = r.at[1].key+"."+from, r.at[1].key+"."+to
	}
	if text == from || r.at.holds() == "step" {
		return map[bool]string{true: to, false: text}[text == from]
	}
	var out strings.Builder
	for {
		head, tail, found := strings.Cut(text, from)
		if out.WriteString(head); !found {
			return out.String()
		}
		written := out.String()
		if (written == "" || isNoNamePart(rune(written[len(written)-1]))) && (tail == "" || isNoNamePart(rune(tail[0]))) {
			out.WriteString(to)
		} else {
			out.WriteString(from)
		}
		text = tail
	}
}
