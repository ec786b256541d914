// Package lower holds what the readers of drawings share: names that survive unrelated edits,
// the translation of a drawn graph into steps, and the tags that carry numbers.
package lower

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/document"
)

// Clean makes one line of a drawn text, so that wrapping it in its box does not rename an element.
func Clean(text string) string {
	if isClean(text) {
		return text
	}
	isGap := func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }
	return strings.Join(strings.FieldsFunc(text, isGap), " ")
}

// isClean knows the commonest texts that Clean would leave as they are.
func isClean(text string) bool {
	for i := range len(text) {
		if c := text[i]; c < ' ' || c > '~' || c == ' ' && (i == 0 || i == len(text)-1 || text[i+1] == ' ') {
			return false
		}
	}
	return true
}

// Wish is the name that an element would like.
type Wish struct {
	Name string

	// Hints tell it from others of that name, the most lasting first: its package, its lane, its
	// neighbour. Hints at the same index are compared with each other, and may be empty.
	Hints []string

	// Invented says that the element was drawn without a name. It gives way to one that was not.
	Invented bool
}

// Unique returns a distinct name for each wish. A name that nobody else wants is granted as it is.
// Rivals become "name (hint)" with the first hint, or else pair of hints, that is theirs alone.
// Only those that no hint tells apart are numbered, in the order given.
func Unique(wishes []Wish) []string {
	names := make([]string, len(wishes))
	rivals := make(map[string]int32, len(wishes))
	for _, wish := range wishes {
		rivals[wish.Name]++
	}
	var contested []int
	for i, wish := range wishes {
		if rivals[wish.Name] == 1 && wish.Name != "" {
			names[i] = wish.Name
		} else {
			contested = append(contested, i)
		}
	}
	if contested == nil {
		return names
	}
	granted := make(map[string]bool, len(contested))
	taken := func(name string) bool { return granted[name] || rivals[name] == 1 }
	proposals := make([]string, len(contested))
	grant := func(propose func(Wish) string) {
		if len(granted) == len(contested) {
			return
		}
		wanted := map[string]int{}
		for at, i := range contested {
			proposals[at] = propose(wishes[i])
			wanted[proposals[at]]++
		}
		for at, i := range contested {
			if name := proposals[at]; names[i] == "" && name != "" && wanted[name] == 1 && !taken(name) {
				names[i], granted[name] = name, true
			}
		}
	}
	grant(func(w Wish) string {
		if w.Invented {
			return ""
		}
		return w.Name
	})
	hints := 0
	for i, wish := range wishes {
		if names[i] == "" {
			hints = max(hints, len(wish.Hints))
		}
	}
	for level := range hints {
		grant(func(w Wish) string { return w.hinted(level) })
	}
	for second := range hints {
		for first := range second {
			grant(func(w Wish) string { return w.hinted(first, second) })
		}
	}
	numbered := map[string]int{}
	for i, wish := range wishes {
		for names[i] == "" {
			numbered[wish.Name]++
			if name := fmt.Sprintf("%s #%d", wish.Name, numbered[wish.Name]); !taken(name) {
				names[i], granted[name] = name, true
			}
		}
	}
	return names
}

func (w Wish) hinted(levels ...int) string {
	var hints []string
	for _, level := range levels {
		if level >= len(w.Hints) || w.Hints[level] == "" {
			return ""
		}
		hints = append(hints, w.Hints[level])
	}
	return w.Name + " (" + strings.Join(hints, ", ") + ")"
}

// IsNumbered reports whether a name ends in the number that Unique gives as a last resort.
func IsNumbered(name string) bool {
	stem := strings.TrimRight(name, "0123456789")
	return stem != name && strings.HasSuffix(stem, " #")
}

// Untranslated records on an element something that its drawing says and the model cannot hold.
func Untranslated(element *document.Node, pos source.Pos, format string, args ...any) {
	reason := fmt.Sprintf(format, args...)
	const mostCompared = 100
	reasons := element.Get("untranslated").Elements()
	for _, known := range reasons[max(0, len(reasons)-mostCompared):] {
		if known.Text == reason {
			return
		}
	}
	element.Append("untranslated", document.NewString(pos, reason))
}
