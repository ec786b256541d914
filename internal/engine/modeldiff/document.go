package modeldiff

import (
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

type node = *document.Node

// step is one key on the way down a document.
type step struct {
	key  string
	noun string // set if the key is the name of an element
}

type path []step

func (p path) last() step {
	if len(p) == 0 {
		return step{}
	}
	return p[len(p)-1]
}

// holds returns the noun of the elements in the map at p, or nothing if its keys are the format's own.
func (p path) holds() string {
	return p.row().Holds
}

// row describes the last step, if that is a key of the format and not the name of an element.
func (p path) row() model.Key {
	if p.last().noun != "" {
		return model.Key{}
	}
	return model.KeyNamed(p.last().key)
}

// owner returns the innermost element on the way.
func (p path) owner() step {
	for _, s := range slices.Backward(p) {
		if s.noun != "" {
			return s
		}
	}
	return step{}
}

func (p path) into(key string) path { return append(slices.Clip(p), step{key, p.holds()}) }

func (p path) keys() []string {
	keys := make([]string, len(p))
	for i, s := range p {
		keys[i] = s.key
	}
	return keys
}

// subject words a place from the inside out: "`needs` of `Channel` in `Station`".
func (p path) subject() string {
	name := func(s step) string {
		if s.noun == itemNoun {
			return s.key
		}
		return tick(s.key)
	}
	words, link := tick(p.last().key), " of "
	if last := p.last(); last.noun == itemNoun {
		words, link = last.key, " in "
	} else if last.noun != "" {
		words, link = "the "+last.noun+" "+words, " in "
	}
	for _, s := range slices.Backward(p[:len(p)-1]) {
		if s.noun != "" {
			words, link = words+link+name(s), " in "
		}
	}
	return words
}

// isProse reports whether a key of the format has no bearing on any result.
func (p path) isProse(key string) bool {
	return p.holds() == "" && (model.KeyNamed(key).Prose || len(p) == 0 && (key == "version" || key == "name"))
}

// canonical writes a node so that two that mean the same are equal.
func canonical(p path, n node) string {
	var parts []string
	switch {
	case n.IsScalar():
		if quantity, err := model.ParseConstant(n.Text); err == nil && isQuantity(p) {
			return strconv.FormatFloat(quantity.Value, 'g', -1, 64) + "/" + strconv.FormatFloat(quantity.Complement, 'g', -1, 64)
		}
		return strconv.Quote(n.Text)
	case n.Is(document.List):
		for _, item := range n.Items {
			parts = append(parts, canonical(p.item(""), item))
		}
		if isOrdered(p) {
			return "[" + strings.Join(parts, ",") + "]"
		}
	default:
		for _, entry := range n.Fields() {
			if !p.isProse(entry.Key) {
				parts = append(parts, strconv.Quote(entry.Key)+":"+canonical(p.into(entry.Key), entry.Value))
			}
		}
	}
	slices.Sort(parts)
	return "{" + strings.Join(parts, ",") + "}"
}

func isQuantity(p path) bool {
	last := p.last()
	return last.noun == "parameter" || last.noun == "use" || p.row().IsNumber()
}

func mayBeFormula(p path) bool { return isQuantity(p) || p.key() == "range" }

func isOrdered(p path) bool {
	return p.last().noun == itemNoun || p.row().Ordered
}

// node compares what stands at one place in both versions.
func (c *Comparison) node(p path, before, after node) variant[node] {
	edits := len(c.Edits)
	var built variant[node]
	isMap := func(n node) bool { return n.Is(document.Map) || n.Is(document.Null) }
	switch {
	case before.IsScalar() && after.IsScalar() && before.Text == after.Text:
	case isMap(before) && isMap(after):
		built = c.maps(p, before, after)
	case before.Is(document.List) && after.Is(document.List) && !(isPlainList(before) && isPlainList(after)):
		built = c.items(p, before, after)
	case canonical(p, before) != canonical(p, after):
		built = choose(c.record(Edit{
			Kind: Changed, Subject: p.subject(), Before: display(p, before), After: display(p, after), Pos: after.Pos, Path: p.keys(),
			mentions: onlyInOne(mentionsIn(p, before), mentionsIn(p, after)),
		}), before, after)
	}
	if len(c.Edits) == edits {
		return fixed(after)
	}
	return built
}

func (c *Comparison) maps(p path, before, after node) variant[node] {
	type slot struct {
		document.Entry
		value variant[node]
	}
	var slots []slot
	for _, entry := range after.Entries {
		if p.isProse(entry.Key) {
			slots = append(slots, slot{entry, fixed(entry.Value)})
		} else {
			slots = append(slots, slot{entry, c.entry(p.into(entry.Key), before.Get(entry.Key), entry.Value, entry.Pos)})
		}
	}
	for _, entry := range before.Entries {
		if after.Get(entry.Key) == nil && !p.isProse(entry.Key) {
			slots = append(slots, slot{entry, c.entry(p.into(entry.Key), entry.Value, nil, after.Pos)})
		}
	}
	return func(undone Set) node {
		built := document.NewMap(after.Pos)
		for _, s := range slots {
			s.Value = s.value(undone)
			if s.Value != nil {
				built.Put(s.Entry)
			}
		}
		return built
	}
}

// entry compares the values of one key, of which one may be absent.
func (c *Comparison) entry(p path, before, after node, pos source.Pos) variant[node] {
	if before != nil && after != nil {
		return c.node(p, before, after)
	}
	e, present := Edit{Kind: Added, Subject: p.subject(), After: display(p, after), Pos: pos, Path: p.keys()}, after
	if after == nil {
		e.Kind, e.Before, present = Removed, display(p, before), before
	}
	// The first or last entries of a section are edits of their own, like any others.
	if isSection := p.holds() != "" && p.last().key != "decision" && p.last().key != "alt" || p.last().key == "library"; isSection && present.Is(document.Map) {
		empty := document.NewMap(pos)
		if after == nil {
			return c.maps(p, before, empty)
		}
		return c.maps(p, empty, after)
	}
	e.mentions = mentionsIn(p, present)
	if !slices.Contains([]string{"", "guard", "use", "assignment", "symptom"}, p.last().noun) && !refersByName(p, present) {
		e.defines = p.last().key
	}
	return choose(c.record(e), before, after)
}

// refersByName reports whether an element's name is also that of its type.
func refersByName(p path, n node) bool {
	return p.last().noun == "part" && n.Get("type") == nil || p.last().noun == "member" && !n.IsScalar()
}

func isPlainList(n node) bool {
	return !slices.ContainsFunc(n.Items, func(item node) bool { return !item.IsScalar() })
}

// display shows a scalar or a list of them.
func display(p path, n node) string {
	switch {
	case n.IsScalar() && isQuantity(p) && strings.ContainsAny(n.Text[:min(1, len(n.Text))], "0123456789.+-"):
		return n.Text
	case n.IsScalar():
		return shown(n.Text)
	case n.Is(document.List) && isPlainList(n):
		return shown("[" + strings.Join(texts(n), ", ") + "]")
	case n.Is(document.Null) && isQuantity(p):
		return "blank"
	}
	return ""
}

func texts(list node) []string {
	var all []string
	for _, item := range list.Elements() {
		all = append(all, item.Text)
	}
	return all
}

// mentionsIn lists what might be names in a value: its scalars, whole and word by word.
func mentionsIn(p path, n node) []string {
	var names []string
	if refersByName(p, n) {
		names = append(names, p.last().key)
	}
	if n.IsScalar() {
		names = append(append(names, n.Text), strings.FieldsFunc(n.Text, isNoNamePart)...)
	}
	if n.IsScalar() && mayBeFormula(p) {
		names = append(names, model.PossibleNames(n.Text)...)
	}
	for _, item := range n.Items {
		names = append(names, mentionsIn(p.item(""), item)...)
	}
	for _, entry := range n.Entries {
		if !p.isProse(entry.Key) {
			names = append(names, mentionsIn(p.into(entry.Key), entry.Value)...)
		}
	}
	return names
}

func isNoNamePart(c rune) bool { return strings.ContainsRune(" .[]()'\"!&|=<>+*/,", c) }
