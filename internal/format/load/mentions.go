package load

import (
	"strings"

	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/model/document"
)

// collectMentions gathers every name that a document might refer to: its values,
// and the names of parts and members, which stand for their types.
func collectMentions(node *document.Node, key string, names map[string]bool) {
	if node.IsScalar() && key != "label" && key != "description" {
		names[node.Text] = true
		for end, r := range node.Text {
			if key == "by" && r == '.' { // a failure or an effect, after its component
				names[node.Text[:end]] = true
			}
		}
	}
	for _, item := range node.Items {
		collectMentions(item, key, names)
	}
	for _, entry := range node.Entries {
		if key == "parts" || key == "members" {
			names[entry.Key] = true
		}
		collectMentions(entry.Value, entry.Key, names)
	}
}

// words are the names, and the pieces of quoted names, in some expressions.
type words map[string]bool

func wordsOfExpressions(documents ...*document.Node) words {
	all := words{}
	for _, root := range documents {
		all.collect(root, "")
	}
	return all
}

func (w words) collect(node *document.Node, key string) {
	for _, item := range node.Items {
		w.collect(item, key)
	}
	for _, entry := range node.Entries {
		if key == "set" || key == "properties" || key == "effects" || entry.Key == "guard" || entry.Key == "when" || entry.Key == "initial" {
			for word := range strings.FieldsFuncSeq(entry.Value.Text, endsWord) {
				w[word] = true
			}
		}
		w.collect(entry.Value, entry.Key)
	}
}

// hold reports whether the expressions may use a name.
func (w words) hold(name string) bool {
	for word := range strings.FieldsFuncSeq(name, endsWord) {
		if !w[word] {
			return false
		}
	}
	return true
}

func endsWord(r rune) bool { return !format.IsNamePart(r) }
