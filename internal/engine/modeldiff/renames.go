package modeldiff

import (
	"regexp"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
	"github.com/modellint/modellint/internal/model/expr"
)

// mostRenames bounds the search, each round of which rewrites the whole model.
const mostRenames = 40

type rename struct {
	at       path // of the map that holds the element
	from, to string
	names    parameterNames // before the rename
	owners   []string       // the top-level element that holds it, and those that are `like` that one
}

// likeness is how alike two elements must be for one to count as the other renamed.
type likeness uint8

const (
	sameContent   likeness = iota
	sameButNames           // the same but for the names that the map lost or gained, as when two refer to each other
	sameKeysAlone          // the same keys, and no other name is lost or gained
)

// followRenames gives the old version the new one's names, so that a renamed element is compared
// with itself rather than found removed and added.
func (c *Comparison) followRenames(before, after node) node {
	for range mostRenames {
		r, entry, found := findRename(nil, before, after, sameContent)
		for like := sameButNames; !found && like <= sameKeysAlone; like++ {
			r, entry, found = findRename(nil, before, after, like)
		}
		if !found {
			break
		}
		if len(r.at) >= 3 {
			r.owners = heirsOf(before.Get(r.at[0].key), r.at[1].key)
		}
		r.names = parametersOf(before)
		before = r.apply(nil, before)
		at := r.at.into(r.to)
		c.Renames = append(c.Renames, &Edit{Kind: Renamed, Subject: at.subject(), Before: r.from, After: r.to, Pos: entry.Pos, Path: at.keys()})
	}
	return before
}

// heirsOf returns a name, and those of the elements of a section that are `like` it.
func heirsOf(section node, name string) []string {
	copies := map[string][]string{}
	for _, entry := range section.Fields() {
		like := scalar(entry.Value, "like")
		copies[like] = append(copies[like], entry.Key)
	}
	heirs := []string{name}
	for i := 0; i < len(heirs); i++ {
		heir := heirs[i]
		heirs = append(heirs, copies[heir]...)
		delete(copies, heir)
	}
	return heirs
}

// findRename looks for a map that lost one name and gained another.
func findRename(p path, before, after node, like likeness) (rename, document.Entry, bool) {
	if p.holds() != "" && p.holds() != "use" && p.holds() != "assignment" {
		if from, to, found := pairOf(p, onlyIn(p, before, after), onlyIn(p, after, before), like); found {
			entry, _ := after.Entry(to)
			return rename{at: p, from: from, to: to}, entry, true
		}
	}
	for _, entry := range after.Fields() {
		if old := before.Get(entry.Key); old.Is(document.Map) {
			if r, renamed, found := findRename(p.into(entry.Key), old, entry.Value, like); found {
				return r, renamed, true
			}
		}
	}
	return rename{}, document.Entry{}, false
}

// pairOf finds a lost and a gained element that are alike. Among several, it takes near names, and else the first.
func pairOf(p path, lost, gained []document.Entry, like likeness) (from, to string, found bool) {
	lost, gained = lost[:min(len(lost), len(gained)*mostRenames)], gained[:min(len(gained), len(lost)*mostRenames)]
	if like == sameKeysAlone && len(lost)+len(gained) != 2 {
		return "", "", false
	}
	changed := map[string]bool{}
	for _, entry := range slices.Concat(lost, gained) {
		changed[entry.Key] = true
	}
	signature := func(entry document.Entry) string {
		if like == sameKeysAlone {
			return strings.Join(slices.Sorted(slices.Values(entry.Value.Keys())), ",")
		}
		content := canonical(p.into(entry.Key), entry.Value)
		if like == sameContent {
			return content
		}
		return strings.Join(slices.DeleteFunc(strings.FieldsFunc(content, isNoNamePart), func(word string) bool { return changed[word] }), " ")
	}
	candidates := map[string][]string{}
	for _, entry := range gained {
		key := signature(entry)
		candidates[key] = append(candidates[key], entry.Key)
	}
	for _, entry := range lost[:min(len(lost), mostRenames*mostRenames)] {
		alike := candidates[signature(entry)]
		if nearest, ok := phrase.Nearest(entry.Key, alike[:min(len(alike), mostRenames)]); ok {
			return entry.Key, nearest, true
		}
		if len(alike) > 0 && !found {
			from, to, found = entry.Key, alike[0], true
		}
	}
	return from, to, found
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
	"component": slices.Concat(expressionKeys, []string{"like", "type", "uses", "by", "from", "to", "members", "faults", "call"}),
	"group":     slices.Concat(expressionKeys, []string{"type", "uses", "by", "from", "to", "members", "faults"}),
	"failure":   slices.Concat(expressionKeys, []string{"like", "faults", "by"}),
	"part":      slices.Concat(expressionKeys, []string{"uses", "by", "from", "to"}),
	"member":    slices.Concat(expressionKeys, []string{"faults", "by"}),
	"state":     slices.Concat(expressionKeys, []string{"initial", "from", "to"}),
	"variable":  expressionKeys,
	"effect":    slices.Concat(expressionKeys, []string{"by"}),
	"step":      {"start", "next", "fork", "join", "merge"},
	"activity":  {"activity"},
	"sequence":  {"sequence"},
	"actor":     {"from", "to"},
	"hazard":    {"properties"},
	"symptom":   slices.Concat(expressionKeys, []string{"symptom", "faults", "by"}),
	"parameter": slices.Concat(expressionKeys, []string{"parameters", "range", "initial", "uses"}, model.NumberKeys()),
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

func (r rename) mayRefer(p path) bool { return slices.Contains(referringKeys[r.at.holds()], p.key()) }

// key returns the innermost of the format's own keys on a path.
func (p path) key() string {
	for _, s := range slices.Backward(p) {
		if s.noun == "" {
			return s.key
		}
	}
	return ""
}

var expressionKeys = []string{"guard", "when", "set", "properties", "effects"}

const namePattern = `'(?:[^']|'')*'|[\pL\pM\pN_]+`

// stepPattern is a name in a path, with the index of a copy if it has one.
const stepPattern = `(` + namePattern + `)(\[\d+\])?`

var (
	oneStep    = regexp.MustCompile(stepPattern)
	dottedName = regexp.MustCompile(`"[^"]*"|` + stepPattern + `(?:\.` + stepPattern + `)*`)
)

// inExpression renames the element in each dotted name that leads to it. A label, in double quotes, stays.
func (r rename) inExpression(p path, text string) string {
	return dottedName.ReplaceAllStringFunc(text, func(dotted string) string {
		if strings.HasPrefix(dotted, `"`) {
			return dotted
		}
		steps := oneStep.FindAllStringSubmatch(dotted, -1)
		written, isOwned := make([]string, len(steps)), r.isLocal(p)
		for i, s := range steps {
			whole, name, index := s[0], unquoted(s[1]), s[2]
			leadsToIt := isOwned
			if len(r.at) == 1 { // a part may bear the name of its type
				leadsToIt = i == 0 || i < len(steps)-1 && r.at.holds() == "component"
			}
			written[i] = whole
			if leadsToIt && name == r.from {
				written[i] = expr.Quote(r.to) + index
			}
			isOwned = isOwned || slices.Contains(r.owners, name)
		}
		return strings.Join(written, ".")
	})
}

func unquoted(name string) string { return strings.ReplaceAll(strings.Trim(name, "'"), "''", "'") }

// inText renames a whole name, or one word of a path or an expression. Outside its owner,
// an element is meant only after its owner's name.
func (r rename) inText(p path, text string) string {
	if r.at.holds() != "hazard" && slices.Contains(expressionKeys, p.key()) {
		return r.inExpression(p, text)
	}
	if r.at.holds() == "parameter" && mayBeFormula(p) && r.isLocal(p) {
		return r.names.renamed(text, r.from, r.to)
	}
	from, to := r.from, r.to
	if !r.isLocal(p) {
		from, to = r.at[1].key+"."+from, r.at[1].key+"."+to
	}
	if text == from {
		return to
	}
	if r.at.holds() == "step" {
		return text
	}
	var out strings.Builder
	for {
		head, tail, found := strings.Cut(text, from)
		out.WriteString(head)
		if !found {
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
