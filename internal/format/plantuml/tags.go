package plantuml

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/plantuml/syntax"
	"github.com/modellint/modellint/internal/model/document"
)

// onNothing is the subject of a text that takes no numbers, such as a condition or a message.
const onNothing lower.Subject = 255

// label is a drawn text, apart from its tagged values: `collect Data {probability = 1e-3}`.
type label struct {
	text string
	pos  source.Pos
	tags []tag
}

type tag struct {
	name, value string
	colon       bool // it is written as in YAML, or as the payload of a message
}

var (
	braces        = pattern(`\{[^{}=:]*[=:][^{}]*\}`)
	assignment    = pattern(`^\s*(\pL[\pL\pM\d_ -]*?)\s*([=:])\s*([^=]*?)\s*$`)
	identifier    = pattern(`^[\pL_][\pL\pM\d_]*$`)
	conditionsTag = pattern(`(?i)(?:^|[,;])\s*(effects|hazards)\s*([=:])`)
	strayTag      = pattern(`(\w+)\s*=\s*\.?\d`)
)

// label reads a text that stands on an element of that subject.
func (t *translator) label(text syntax.Text, on lower.Subject) label {
	l := t.takeTags(text, on)
	prose := l.text
	if on == onNothing { // what is left in braces is a payload
		prose = braces().ReplaceAllString(prose, "")
	}
	name := lower.NumberIn(prose)
	if m := strayTag().FindStringSubmatch(l.text); m != nil && on == lower.OnPart && isTag(on, m[1]) {
		name = m[1]
	}
	switch {
	case name == "":
	case on == onNothing:
		lower.ReportMisplaced(t.Findings, name, "this text", l.pos)
	case on != lower.OnTransition || !lower.IsWord(name, "rate", "lambda") || len(l.tags) > 0: // a transition says more itself
		t.Findings.Add(rule.UnreadNumber, l.pos, "%q is not read here; put it in braces, as {%[1]s = …}", name)
	}
	return l
}

// reportAsides warns of failure data in notes and in whatever else is skipped.
func (t *translator) reportAsides(asides []syntax.Text) {
	for _, aside := range asides {
		if name := lower.NumberIn(aside.Value); name != "" {
			lower.ReportMisplaced(t.Findings, name, "a note, a legend or the like", aside.Pos)
		}
	}
}

func (t *translator) takeTags(text syntax.Text, on lower.Subject) label {
	l := label{text: plain(text.Value), pos: text.Pos}
	if !strings.Contains(l.text, "{") {
		return l
	}
	l.text = lower.Clean(braces().ReplaceAllStringFunc(l.text, func(group string) string {
		tags := parseTags(group)
		if !slices.ContainsFunc(tags, func(each tag) bool { return each.isMeant(on) }) {
			return group
		}
		for _, each := range tags {
			if t.check(each, on, l.pos) {
				l.tags = append(l.tags, each)
			}
		}
		return ""
	}))
	return l
}

// parseTags splits a group in braces, passing over the likes of `ordered` at its start. What follows
// a comma and has no = belongs to the value before, so that a decimal comma is refused rather than lost.
func parseTags(group string) []tag {
	const longestValue = 400
	var tags []tag
	inner := group[1 : len(group)-1]
	if m := conditionsTag().FindStringSubmatchIndex(inner); m != nil && lower.HoldsConditions(inner[m[1]:]) {
		// Conditions hold commas and signs of their own, so they run to the end of the group.
		return append(parseTags("{"+inner[:m[0]]+"}"), tag{name: inner[m[2]:m[3]], value: inner[m[1]:]})
	}
	for piece := range strings.SplitSeq(strings.ReplaceAll(inner, ";", ","), ",") {
		if m := assignment().FindStringSubmatch(piece); m != nil {
			tags = append(tags, tag{name: m[1], value: m[3], colon: m[2] == ":"})
		} else if len(tags) > 0 && strings.TrimSpace(piece) != "" && len(tags[len(tags)-1].value) < longestValue {
			tags[len(tags)-1].value += "," + piece
		}
	}
	return tags
}

// tagName allows the keys of the native format beside the names that all drawings share.
func tagName(on lower.Subject, name string) string {
	switch folded := lower.Fold(name); {
	case folded == "rate" && on == lower.OnComponent:
		return "failureRate"
	case folded == "failurerate" && on == lower.OnTransition:
		return "rate"
	case folded == "repair":
		return "MTTR"
	}
	return lower.Spelt(on, name)
}

func isTag(on lower.Subject, name string) bool {
	_, ok := lower.KeyOf(on, tagName(on, name))
	return ok || lower.TextKeyOf(on, name) == "by"
}

func (each tag) holdsConditions() bool {
	return lower.TextKeyOf(lower.OnModel, each.name) != "" && lower.HoldsConditions(each.value)
}

// isMeant tells a tagged value, even a misplaced or misspelt one, from other text in braces.
func (each tag) isMeant(on lower.Subject) bool {
	switch {
	case each.holdsConditions():
		return true
	case each.colon && (on == onNothing || !isNumeric(each.value) && !isUnmistakable(each.name)):
		return false
	case isTag(on, each.name), isUnmistakable(each.name):
		return true
	case !isNumeric(each.value):
		return false
	case on == lower.OnPart, seemsRate(each.value):
		return true
	}
	return on != onNothing && !each.colon && slices.ContainsFunc(lower.Tags(), func(other lower.Tag) bool { return lower.IsWord(each.name, other.Names...) })
}

// isUnmistakable knows the names that can only be about failure, also with a slip in them.
func isUnmistakable(name string) bool {
	return lower.IsWord(name, "probability", "reliability", "commonCause", "MTTR") || lower.SoundsLikeFigure(name) || lower.Misspelt(name) != ""
}

func isNumeric(value string) bool {
	value = strings.TrimLeft(value, " .")
	return value != "" && isDigit(value[0])
}

func (t *translator) check(each tag, on lower.Subject, pos source.Pos) bool {
	switch {
	case isTag(on, each.name) && each.value == "":
		t.Findings.Add(rule.InvalidValue, pos, "%q has no value; give it a number, or the name of a parameter", each.name)
	case isTag(on, each.name), lower.TextKeyOf(on, each.name) != "" && each.holdsConditions():
		return true
	case on == onNothing:
		t.Findings.Add(rule.UnknownKey, pos, "%q cannot stand here; put a number on an action, a branch, a fragment, a component or a transition", each.name)
	default:
		names := lower.TagNames(on)
		if isTag(on, "probability") && !slices.Contains(names, "probability") {
			names = append(names, "probability")
		}
		t.Findings.Add(rule.UnknownKey, pos, "%q is not a tag of this element%s", each.name, phrase.Suggest(each.name, names))
	}
	return false
}

// apply gives an element the keys that the tags of a label stand for.
func (t *translator) apply(element *document.Node, l label, on lower.Subject) {
	for _, each := range l.tags {
		isText, err := lower.ApplyText(element, on, each.name, each.value, l.pos)
		if !isText {
			_, err = t.numbers.Apply(element, on, tagName(on, each.name), symbolic(each.value), l.pos)
		}
		if err != nil {
			t.Findings.Add(rule.InvalidValue, l.pos, "%v", err)
		}
	}
}

// symbolic marks a value that is a name as a parameter.
func symbolic(value string) string {
	if identifier().MatchString(value) && value != "true" && value != "false" {
		return "$" + value
	}
	return value
}

// keys returns the keys that the tags of a label stand for, or nil.
func (t *translator) keys(l label, on lower.Subject) *document.Node {
	if len(l.tags) == 0 {
		return nil
	}
	element := document.NewMap(l.pos)
	t.apply(element, l, on)
	return element
}

// guard reads the label of a branch, which may stand in brackets as UML draws it.
func (t *translator) guard(text syntax.Text, on lower.Subject) label {
	l := t.label(text, on)
	if inner, ok := strings.CutPrefix(l.text, "["); ok && strings.IndexByte(inner, ']') == len(inner)-1 && inner != "" {
		l.text = strings.TrimSpace(inner[:len(inner)-1])
	}
	return l
}
