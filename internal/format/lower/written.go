package lower

import (
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/document"
)

// Spelt returns the name of the tag that a key written by hand stands for. Text notations have no
// profiles whose tags could be mistaken for ours, so there a failure's chance may be plain `probability`.
func Spelt(on Subject, name string) string {
	if (on == OnComponent || on == OnAction) && IsWord(name, "probability") {
		return failureNames[0]
	}
	return name
}

// TagNames lists the names of the tags of one subject.
func TagNames(on Subject) []string {
	var names []string
	for _, tag := range tags {
		if tag.On == on {
			names = append(names, tag.Names...)
		}
	}
	return names
}

// SetLabel gives an element the text that it is drawn with, unless that is its name.
func SetLabel(element *document.Node, name, label string, pos source.Pos) {
	if label != "" && label != name {
		element.Set("label", document.NewString(pos, label))
	}
}

// Describe adds a sentence to an element's description, for what is drawn and bears on no result.
func Describe(element *document.Node, text string, pos source.Pos) {
	const longest = 2000
	if old := element.Get("description"); old == nil {
		element.Set("description", document.NewString(pos, text))
	} else if len(old.Text) < longest {
		old.Text += "; " + text
	}
}
