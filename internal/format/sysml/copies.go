package sysml

import (
	"cmp"
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/lower"
)

// repeated is an action or a guard, which is drawn wherever the action around it is used.
type repeated struct {
	element *element
	guard   string
}

// occurrence is one place where it is drawn.
type occurrence struct {
	root  *element
	step  *lower.Node
	guard *lower.Edge
}

// findCopies ties each occurrence to the one in the activity where it is written, so that a number
// need be given only there.
func (t *translator) findCopies(activities map[*element]string) {
	keysTo := func(o occurrence) []string {
		keys := []string{"activities", activities[o.root], "steps", o.step.Step}
		if o.guard != nil {
			keys = append(keys, "decision", o.guard.Name)
		}
		if o.step.Marker || slices.Contains(keys, "") {
			return nil
		}
		return keys
	}
	inOrder := func(a, b repeated) int {
		return cmp.Or(a.element.Pos.Compare(b.element.Pos), cmp.Compare(a.guard, b.guard))
	}
	for _, each := range slices.SortedFunc(maps.Keys(t.repeats), inOrder) {
		home := each.element
		for home != nil && activities[home] == "" {
			home = home.Owner
		}
		occurrences := t.repeats[each]
		at := slices.IndexFunc(occurrences, func(o occurrence) bool { return o.root == home && keysTo(o) != nil })
		for _, o := range occurrences {
			if at >= 0 && o.root != home && keysTo(o) != nil {
				t.copies = append(t.copies, format.Copy{Original: keysTo(occurrences[at]), Copy: keysTo(o)})
			}
		}
	}
}
