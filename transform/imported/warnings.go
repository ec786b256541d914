package imported

import (
	"cmp"
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
)

// mostAlike is how many warnings of one rule are listed. A generated file can earn one on each line.
const mostAlike = 1000

// tally counts the warnings of one rule.
type tally struct {
	count int
	next  source.Pos // of the first that is not listed
}

// warn adds a finding that is no error, or only counts it.
func (l *linker) warn(r *rule.Rule, pos source.Pos, format string, args ...any) {
	t := l.warnings[r]
	t.count++
	if t.count <= mostAlike {
		l.Findings.Add(r, pos, format, args...)
	} else {
		t.next = t.next.Or(pos)
	}
	l.warnings[r] = t
}

func (l *linker) reportUnlisted() {
	for _, r := range slices.SortedFunc(maps.Keys(l.warnings), func(a, b *rule.Rule) int { return cmp.Compare(a.ID, b.ID) }) {
		if t := l.warnings[r]; t.count > mostAlike {
			l.Findings.Add(r, t.next, "only %d of the %d findings of this rule are listed, and the next is here; mend those to see the others", mostAlike, t.count)
		}
	}
}
