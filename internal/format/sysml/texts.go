package sysml

import (
	"slices"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/sysml/syntax"
	"github.com/modellint/modellint/internal/model/document"
)

// applyTexts reads the attributes of an element, and of its metadata, that hold strings and not numbers.
func (t *translator) applyTexts(node, holder *document.Node, e *element, on lower.Subject) {
	for _, feature := range slices.Concat(t.featuresOf(e), t.annotations(e)) {
		t.applyText(node, holder, feature, on)
		if t.kindOf(feature) == syntax.Metadata && (len(feature.Subsets) == 0 || feature.Owner != e) {
			for _, inner := range t.featuresOf(feature) {
				t.applyText(node, holder, inner, on)
			}
		}
	}
}

func (t *translator) applyText(node, holder *document.Node, attribute *element, on lower.Subject) {
	name := nameOf(attribute)
	if lower.TextKeyOf(on, name) == "" || t.valued(attribute) == nil {
		return
	}
	value := t.valued(attribute).Value
	text, isText := stringsIn(value)
	if !isText {
		if on == lower.OnAction || lower.HoldsConditions(value.Text) {
			lower.Untranslated(holder, value.Pos, "the value of %q is not read; write it as a string, or as a sequence of strings", name)
		}
		return
	}
	_, err := lower.ApplyText(node, on, name, text, value.Pos)
	if err != nil {
		lower.Untranslated(holder, value.Pos, "%v", err)
	}
}

// stringsIn joins a string, or a sequence of them, into one list.
func stringsIn(value *syntax.Expr) (string, bool) {
	if value.Op != syntax.Sequence {
		return value.Text, value.Op == syntax.Literal
	}
	all := ""
	for _, item := range value.Args {
		text, ok := stringsIn(item)
		if !ok {
			return "", false
		}
		all += text + ";"
	}
	return all, true
}

// isFailureState reports whether a state is marked as a failure by a keyword, its metadata or a type.
func (t *translator) isFailureState(state *element) bool {
	marks := func(ref *syntax.Reference) bool { return lower.MarksFailure(ref.Last()) }
	return slices.ContainsFunc(t.lineage(state), func(each *element) bool {
		return slices.ContainsFunc(slices.Concat(each.Keywords, each.Types), marks)
	}) || slices.ContainsFunc(slices.Concat(t.featuresOf(state), t.annotations(state)), func(feature *element) bool {
		isOwn := len(feature.Subsets) == 0 || feature.Owner != state
		return feature.Kind == syntax.Metadata && isOwn && slices.ContainsFunc(feature.Types, marks)
	})
}
