package plantuml

import (
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/plantuml/syntax"
	"github.com/modellint/modellint/internal/model/document"
)

// attribute is a member such as `failureRate : Real = 2e-6 /h` or `double failureRate = 2e-6`.
type attribute struct{ name, kind, value string }

var (
	attributeForm = pattern(`^(?:[-+#~/*]|\{\w+\}|\s)*((?:[\w.<>]+\s+)*?(\w+))\s*(?::([^=]*)=|=|:\s*([\d.]))(.*?);?$`)
	bareNumber    = pattern(`^[\d.]+(?:[eE][-+]?\d+)?$`)
)

func parseAttribute(text string) (attribute, bool) {
	m := attributeForm().FindStringSubmatch(text)
	if m == nil {
		return attribute{}, false
	}
	a := attribute{name: m[2], kind: strings.TrimSpace(m[3]), value: strings.TrimSpace(m[4] + m[5])}
	if isTag(lower.OnComponent, m[1]) || lower.Misspelt(m[1]) != "" || lower.SoundsLikeFigure(m[1]) && !lower.SoundsLikeFigure(m[2]) { // a name of several words
		a.name = m[1]
	}
	if rest, isEntry := strings.CutPrefix(a.value, ">"); isEntry { // `key => value` in a map
		a.value = strings.TrimSpace(rest)
	}
	return a, true
}

// member reads one line of a class: tagged values, or an attribute.
func (t *translator) member(component *document.Node, text syntax.Text) {
	if !strings.ContainsAny(text.Value, "0123456789{=") {
		return
	}
	l := t.takeTags(text, lower.OnComponent)
	t.apply(component, l, lower.OnComponent)
	if inner, ok := strings.CutPrefix(l.text, "{"); ok && strings.HasSuffix(inner, "}") { // a body on one line
		l.text = strings.TrimSpace(strings.TrimSuffix(inner, "}"))
	}
	if m := conditionsTag().FindStringSubmatchIndex(l.text); m != nil && m[0] == 0 && lower.HoldsConditions(l.text[m[1]:]) {
		t.apply(component, t.takeTags(syntax.Text{Value: "{" + l.text + "}", Pos: l.pos}, lower.OnComponent), lower.OnComponent)
	} else if a, ok := parseAttribute(l.text); ok {
		t.attribute(component, a, l)
	} else if name, value, _ := strings.Cut(l.text, "="); isNumeric(value) && (!strings.Contains(name, "(") || lower.SoundsLikeFigure(name)) {
		lower.ReportUnread(t.Findings, component, lower.OnComponent, strings.TrimSpace(name), value, l.pos)
	} else if name := lower.NumberIn(l.text); name != "" {
		lower.ReportUnread(t.Findings, component, lower.OnComponent, name, "", l.pos)
	}
}

// attribute is wary of the names that mostly mean something else in a class of software.
func (t *translator) attribute(component *document.Node, a attribute, l label) {
	if bareNumber().MatchString(a.value) && lower.IsUnit(a.kind) {
		a.value += " " + a.kind
	}
	switch folded := lower.Fold(a.name); {
	case folded == "top":
		return
	case folded == "needs", folded == "probability":
		if isNumeric(a.value) {
			t.Findings.Add(rule.UnreadNumber, l.pos, "the attribute %q is not read; if it is about failure, write {%[1]s = %s}", a.name, a.value)
		}
		return
	case folded == "rate" && (lower.IsSlowRate(a.value) || lower.IsFailureRate(a.value)):
		a.name = tagName(lower.OnComponent, a.name)
	case lower.NamesUnit(a.name, a.value):
	case isUnmistakable(a.name):
		a.value = symbolic(a.value)
	case !strings.ContainsAny(a.value, "0123456789$"):
		return
	}
	if known, err := t.numbers.Apply(component, lower.OnComponent, a.name, a.value, l.pos); err != nil {
		lower.Untranslated(component, l.pos, "%v", err)
	} else if !known && a.value != "true" && a.value != "false" {
		lower.ReportUnread(t.Findings, component, lower.OnComponent, a.name, a.value, l.pos)
	}
}
