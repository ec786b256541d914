package xmi

import (
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model/document"
)

// applyTags gives a node the numbers that an element's tags hold. What cannot be read spoils the holder.
func (t *translator) applyTags(node *document.Node, on lower.Subject, e *uml.Element, holder *document.Node) {
	for _, tag := range e.Tags() {
		t.applyTag(node, on, tag, holder)
	}
}

func (t *translator) applyTag(node *document.Node, on lower.Subject, tag *uml.Tag, holder *document.Node) {
	name := tag.Name
	// On what can fail, a tag may go by the native format's own key. An attribute may not: too many
	// classes have a rate or a probability that means something else.
	if tag.Is("probability") && (on == lower.OnComponent || on == lower.OnAction || on == lower.OnFailure) {
		name = "failureProbability"
	} else if tag.Is("rate") && on == lower.OnComponent {
		name = "failureRate"
	}
	if isResult(tag) || lower.TextKeyOf(on, name) == "by" { // see performer
		return
	}
	isText, err := lower.ApplyText(node, on, name, tag.Value, tag.Pos())
	if err != nil {
		t.notes.add(holder, tag.Pos(), "%s", err.Error())
	}
	if isText || t.applyNumber(node, on, name, valueOf(tag), tag.Pos(), holder) {
		use(tag)
	}
}

func (t *translator) applyNumber(node *document.Node, on lower.Subject, name, value string, pos source.Pos, holder *document.Node) bool {
	known, err := t.numbers.Apply(node, on, name, value, pos)
	if key, _ := lower.KeyOf(on, name); node.Get(key).Is(document.Null) && on != lower.OnPart && key != "needs" {
		t.unreadable(pos, err)
	} else if err != nil {
		t.notes.add(holder, pos, "%s", err.Error())
	}
	return known
}

// valueOf returns a tag's text, joining a value and a unit that are stored as fields.
func valueOf(tag *uml.Tag) string {
	value, unit := tag.Field("value", "expr"), tag.Field("unit")
	switch {
	case value == nil:
		return tag.Value
	case unit == nil:
		return value.Value
	}
	return "(" + value.Value + "," + unit.Value + ")"
}

func use(tag *uml.Tag) {
	tag.Used = true
	for _, field := range tag.Tags {
		use(field)
	}
}

// isResult recognises MARTE's values that are asked for or required, and not given.
func isResult(tag *uml.Tag) bool {
	value := strings.ReplaceAll(tag.Value, " ", "")
	return strings.Contains(value, "source=calc") && strings.Contains(value, "$") || strings.Contains(value, "source=req")
}

// structured returns an element's tags of one name that have fields, as DAM's `failure` and `repair` do.
func structured(e *uml.Element, names ...string) []*uml.Tag {
	var found []*uml.Tag
	for _, tag := range e.Tags() {
		if tag.Is(names...) && len(tag.Tags) > 0 {
			found = append(found, tag)
		}
	}
	return found
}

// isNumberTag reports whether a tag's name says that it holds a figure of reliability.
func isNumberTag(tag *uml.Tag) bool {
	key, _ := lower.KeyOf(lower.OnComponent, tag.Name)
	return key != "" && key != "top" && key != "needs" || tag.Is("probability", "prob", "commonCause", "betaFactor")
}

func holdsConditions(tag *uml.Tag) bool {
	return lower.TextKeyOf(lower.OnModel, tag.Name) != "" && lower.HoldsConditions(tag.Value)
}

// namesSeveral reports whether a tag `by` says more than which one component acts.
func namesSeveral(tag *uml.Tag) bool {
	return lower.TextKeyOf(lower.OnAction, tag.Name) != "" && len(tag.Targets()) == 0 && lower.IsListOrPath(tag.Value)
}

// isSureNumber reports whether a tag was surely meant to be read, under its name or one like it.
func isSureNumber(tag *uml.Tag) bool {
	return isNumberTag(tag) || tag.Is("rep", "dormancy", "startFailure") || lower.SoundsLikeFigure(tag.Name) || lower.Misspelt(tag.Name) != ""
}

// unreadNumbers returns the tags that hold a figure which nothing has used.
func unreadNumbers(tags []*uml.Tag) []*uml.Tag {
	var unread []*uml.Tag
	for _, tag := range tags {
		value := valueOf(tag)
		switch {
		case tag.Used, isResult(tag), tag.Is("prob", "probability", "rep") && lower.IsOne(value):
		case isSureNumber(tag) && strings.ContainsAny(value, "0123456789$"), holdsConditions(tag), namesSeveral(tag):
			unread = append(unread, tag)
		default:
			unread = append(unread, unreadNumbers(tag.Tags)...)
		}
	}
	return unread
}

// chanceOf returns the first tag on any of the elements that gives the probability of a branch.
func chanceOf(elements ...*uml.Element) *uml.Tag {
	for _, e := range elements {
		for _, tag := range e.Tags() {
			if tag.Is("probability", "prob") && valueOf(tag) != "" && (tag.Is("prob") || !e.IsAction()) {
				return tag
			}
		}
	}
	return nil
}

// chances reads the probabilities of exclusive branches. One that is 1-$p, beside the only other's $p, is left to be the rest.
func (t *translator) chances(tags []*uml.Tag) []*document.Node {
	values := make([]*document.Node, len(tags))
	for i, tag := range tags {
		if tag == nil {
			continue
		}
		use(tag)
		if symbol, rest := lower.IsRest(valueOf(tag)); rest && len(tags) == 2 && tags[1-i] != nil {
			if other, _ := t.numbers.Value("probability", "", valueOf(tags[1-i]), tags[1-i].Pos()); other != nil && other.Text == symbol {
				continue
			}
		}
		values[i] = t.number("probability", tag)
	}
	return values
}

// number reads a tag as the value of a key. It returns nil for an empty tag.
func (t *translator) number(key string, tag *uml.Tag) *document.Node {
	use(tag)
	value, err := t.numbers.Value(key, tag.Name, valueOf(tag), tag.Pos())
	t.unreadable(tag.Pos(), err)
	return value
}

// guardText returns the text of a guard without its brackets.
func guardText(guard *uml.Element) string {
	value := lower.Clean(guard.Value())
	if inner, ok := strings.CutPrefix(value, "["); ok && strings.Index(inner, "]") == len(inner)-1 && inner != "" {
		value = strings.TrimSpace(inner[:len(inner)-1])
	}
	return value
}
