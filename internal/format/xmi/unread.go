package xmi

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
)

// reportUnreadNumbers warns of what may be failure data and is in no result: in the attributes and
// tags of any element, in a constraint, in a comment, or typed into a name.
func (t *translator) reportUnreadNumbers(model *uml.Model) {
	for _, e := range t.valued {
		a, ok := attributeOf(e)
		if ok && !t.accounted[e] && (a.isNumber() && lower.MayBeFailureData(a.name, a.value) || lower.NamesUnit(a.name, a.value)) {
			t.warnUnread(a.pos, fmt.Sprintf("the attribute %q of %s", a.name, e.Parent.Describe()))
		}
	}
	for _, e := range t.tagged {
		t.reportDoubtfulTags(e, e.Tags())
	}
	for _, e := range t.worded {
		if name := lower.NumberIn(e.Name + "\n" + e.Child("specification").Value()); name != "" {
			t.warnUnread(e.Pos(), strconv.Quote(name)+" in the text of "+e.Describe())
		}
	}
	for _, comment := range model.Comments {
		t.warnUnread(comment.Pos, strconv.Quote(comment.Name)+" in a comment")
	}
}

// reportDoubtfulTags speaks of the tags that unreadNumbers is not sure enough of.
func (t *translator) reportDoubtfulTags(e *uml.Element, tags []*uml.Tag) {
	for _, tag := range tags {
		value := valueOf(tag)
		switch {
		case tag.Used, isResult(tag), isSureNumber(tag):
		case lower.NamesUnit(tag.Name, value),
			strings.ContainsAny(value, "0123456789") && len(tag.Targets()) == 0 && lower.MayBeFailureData(tag.Name, value):
			t.warnUnread(tag.Pos(), tag.Name+" on "+e.Describe())
		default:
			t.reportDoubtfulTags(e, tag.Tags)
		}
	}
}

func (t *translator) warnUnread(pos source.Pos, subject string) {
	const reason = "%s is not read; if it is failure data, give it to a component as failureRate, MTBF or failureProbability, with the unit in its value"
	t.notes.record(noteKind{rule: rule.UnreadNumber, reason: reason}, pos, subject)
}
