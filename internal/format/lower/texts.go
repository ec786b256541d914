package lower

import (
	"fmt"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/document"
)

// ApplyText gives an element what a tag says whose value is no number: named conditions, or those
// whom a step needs. It reports whether the tag is one of these. An error is fit for Untranslated.
func ApplyText(element *document.Node, on Subject, name, text string, pos source.Pos) (bool, error) {
	switch key := TextKeyOf(on, name); {
	case key == "by":
		return true, setBy(element, text, pos)
	case key == "" || !HoldsConditions(text):
		return false, nil
	default:
		return true, setConditions(element, key, text, pos)
	}
}

func setBy(step *document.Node, text string, pos source.Pos) error {
	list := document.NewList(pos)
	for _, name := range splitItems(text) {
		list.Items = append(list.Items, document.NewString(pos, name))
	}
	switch len(list.Items) {
	case 0:
		return fmt.Errorf("by = %q names nothing; write it like Cpu, Bus.Corrupt", text)
	case 1:
		step.Set("by", list.Items[0])
	default:
		step.Set("by", list)
	}
	return nil
}

// setConditions reads `Lost: A.failed or B.failed; Wrong: …`.
func setConditions(element *document.Node, key, text string, pos source.Pos) error {
	for _, item := range splitItems(text) {
		name, condition := namedCondition(item)
		if name == "" || condition == "" {
			const reason = "%q in %s is not a name with a condition; write it like Lost: A.failed or B.failed"
			return fmt.Errorf(reason, Shorten(item), key)
		}
		holder, at := element.Child(key, pos), name
		if key == "hazards" {
			holder, at = holder.Child(name, pos), "when"
		}
		if old := holder.Get(at); old != nil && old.Text != condition {
			return fmt.Errorf("%q is given twice in %s; keep one", name, key)
		}
		holder.Set(at, document.NewString(pos, condition))
	}
	return nil
}

// namedCondition splits `name: condition` or `name = condition`. It gives no name for anything else.
func namedCondition(item string) (name, condition string) {
	cut := strings.IndexAny(item, ":=")
	if cut < 0 || strings.ContainsAny(item[:cut], ".(<>!") || strings.HasPrefix(item[cut+1:], "=") {
		return "", item
	}
	return strings.Trim(item[:cut], " '"), strings.TrimSpace(item[cut+1:])
}

// HoldsConditions tells named conditions, even with a slip in them, from the prose that profiles for
// FMEA keep under the same names, such as "Local: the pump stops".
func HoldsConditions(text string) bool {
	return slices.ContainsFunc(splitItems(text), func(item string) bool {
		name, condition := namedCondition(item)
		if name == "failed" || name != "" && IsCondition(condition) {
			return true
		}
		return slices.ContainsFunc(strings.Fields(condition), isPathOrQuantifier)
	})
}

func isPathOrQuantifier(word string) bool {
	word = strings.TrimLeft(word, "(!")
	head, rest, _ := strings.Cut(word, ".")
	if len(head) > 1 && rest != "" && !isDigit(rest[0]) && isNamePart(rune(rest[0])) {
		return true
	}
	function, _, isCall := strings.Cut(word, "(")
	return strings.HasSuffix(word, ".failed") || isCall && slices.Contains([]string{"any", "all", "count"}, function)
}

// splitItems splits a list at the commas and semicolons that no parentheses or single quotes
// enclose, and before each line that begins with a name of its own. It may stand in brackets.
func splitItems(text string) []string {
	text = strings.Trim(text, " \t\r\n\"")
	if strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") {
		text = text[1 : len(text)-1]
	}
	var items []string
	depth, start, quoted := 0, 0, false
	for i, r := range text + ";" {
		switch {
		case r == '\'':
			quoted = !quoted
		case i < len(text) && quoted:
		case r == '(':
			depth++
		case r == ')':
			depth--
		case i == len(text) || depth <= 0 && (r == ',' || r == ';' || r == '\n' && beginsItem(text[i+1:])):
			if item := strings.Trim(Clean(text[start:i]), `"`); item != "" {
				items = append(items, item)
			}
			start = i + 1
		}
	}
	return items
}

func beginsItem(text string) bool {
	line, _, _ := strings.Cut(text, "\n")
	name, _ := namedCondition(line)
	return name != ""
}

// IsListOrPath reports whether a text names several things, or one inside a component.
func IsListOrPath(text string) bool {
	return len(splitItems(text)) > 1 || slices.ContainsFunc(strings.Fields(text), isPathOrQuantifier)
}
