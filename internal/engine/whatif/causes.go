package whatif

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/engine/modeldiff"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/snapshot"
)

// Cause is an edit behind a change, or several that cannot be undone apart.
type Cause struct {
	Edits []*modeldiff.Edit

	// Without is the figure with these edits undone, if it then has a value.
	Without *analysis.Value

	// Share is how much of the change undoing them takes back; NaN if that has no meaning.
	Share float64
}

// Blame is the causes of one figure's change, the greatest first.
type Blame struct {
	Causes []Cause

	// Interact says that the shares do not add up to the whole change.
	Interact bool
}

// sharesAddUp is how far the shares' sum may lie from 1.
const sharesAddUp = 0.02

// measured is a group of edits and what the model gives without them.
type measured struct {
	edits   []*modeldiff.Edit
	without *snapshot.Snapshot // nil while the group cannot be undone alone
}

type inquiry struct {
	*Lab
	comparison    *modeldiff.Comparison
	before, after *snapshot.Snapshot
	groups        []*measured
	alone         map[*measured]*snapshot.Snapshot
}

// Causes finds the edits behind each figure that moved, by analysing again with each undone.
func (l *Lab) Causes(comparison *modeldiff.Comparison, before, after *snapshot.Snapshot, moved []Figure) []Blame {
	q := &inquiry{Lab: l, comparison: comparison, before: before, after: after, alone: map[*measured]*snapshot.Snapshot{}}
	for _, edits := range comparison.Groups() {
		q.groups = append(q.groups, &measured{edits: edits})
	}
	if len(q.groups) == 1 && len(comparison.Renames) == 0 {
		q.groups[0].without = before
	}
	for _, group := range q.groups {
		if group.without == nil {
			group.without = q.undo(group.edits)
		}
	}
	q.joinDependent()
	blames := make([]Blame, len(moved))
	for i, figure := range moved {
		blames[i] = q.blame(figure)
	}
	return blames
}

func (q *inquiry) undo(edits []*modeldiff.Edit) *snapshot.Snapshot {
	if q.CutShort {
		return nil
	}
	undone := modeldiff.Set{}
	for _, e := range edits {
		undone[e] = true
	}
	return q.try(q.comparison.Undo(undone))
}

// joinDependent joins each group whose undoing breaks the model, as that of one guard's
// probability does, to as few of its neighbours as it takes.
func (q *inquiry) joinDependent() {
	for !q.CutShort {
		at := slices.IndexFunc(q.groups, func(g *measured) bool { return g.without == nil })
		if at < 0 {
			return
		}
		if !q.joinNeighbours(q.groups[at]) {
			q.CutShort = true
		}
	}
}

func (q *inquiry) joinNeighbours(group *measured) bool {
	first, tried := group.edits[0], map[[2]int]bool{}
	for nearness := len(first.Path) - 1; nearness >= 0; nearness-- {
		for kind, onlyBroken := range []bool{true, false} {
			near := slices.DeleteFunc(slices.Clone(q.groups), func(other *measured) bool {
				return other != group && (onlyBroken && other.without != nil ||
					!slices.ContainsFunc(other.edits, func(e *modeldiff.Edit) bool { return modeldiff.Nearness(e, first) >= nearness }))
			})
			if len(near) == 1 || tried[[2]int{kind, len(near)}] {
				continue
			}
			tried[[2]int{kind, len(near)}] = true
			var edits []*modeldiff.Edit
			for _, other := range near {
				edits = append(edits, other.edits...)
			}
			if without := q.undo(edits); without != nil {
				group.edits, group.without = edits, without
				q.groups = slices.DeleteFunc(q.groups, func(other *measured) bool { return other != group && slices.Contains(near, other) })
				return true
			}
		}
	}
	return false
}

func (q *inquiry) blame(figure Figure) Blame {
	var blame Blame
	total := 0.0
	for _, group := range q.groups {
		if group.without != nil && figure.Differs(group.without, q.after) {
			cause := Cause{Edits: group.edits, Without: figure.In(group.without), Share: q.share(figure, group.without)}
			blame.Causes, total = append(blame.Causes, cause), total+cause.Share
		}
	}
	falls := math.Abs(total-1) > sharesAddUp && !q.CutShort && !math.IsNaN(q.share(figure, q.before))
	renames := q.renamesBehind(figure)
	if falls || len(blame.Causes)+len(renames) == 0 {
		masked := q.masked(figure)
		blame.Causes = append(blame.Causes, masked...)
		blame.Interact = len(blame.Causes) > 1 && (falls || len(masked) > 0)
	}
	slices.SortStableFunc(blame.Causes, func(a, b Cause) int { return cmp.Compare(b.Share, a.Share) })
	if len(blame.Causes) == 0 || figure.In(q.before) == nil || figure.In(q.after) == nil {
		blame.Causes = append(renames, blame.Causes...)
	}
	return blame
}

func (q *inquiry) share(figure Figure, without *snapshot.Snapshot) float64 {
	before, after, undone := figure.In(q.before), figure.In(q.after), figure.In(without)
	if before == nil || after == nil || undone == nil || analysis.Close(before.Number, after.Number, figure.method().Tolerance()) {
		return math.NaN()
	}
	if share := (after.Number - undone.Number) / (after.Number - before.Number); !math.IsInf(share, 0) {
		return share
	}
	return math.NaN()
}

// masked finds the edits that would move a figure alone, though undoing them leaves it where
// another edit puts it.
func (q *inquiry) masked(figure Figure) []Cause {
	var causes []Cause
	start := q.only(nil)
	for _, group := range q.groups {
		if start == nil || group.without == nil || figure.Differs(group.without, q.after) {
			continue
		}
		if alone := q.only(group); alone != nil && figure.Differs(alone, start) {
			causes = append(causes, Cause{Edits: group.edits, Without: figure.In(group.without)})
		}
	}
	return causes
}

// only analyses the old model, under the new names, with just one group of edits or none.
func (q *inquiry) only(kept *measured) *snapshot.Snapshot {
	if _, done := q.alone[kept]; !done {
		others := slices.DeleteFunc(slices.Clone(q.comparison.Edits), func(e *modeldiff.Edit) bool { return kept != nil && slices.Contains(kept.edits, e) })
		q.alone[kept] = q.undo(others)
	}
	return q.alone[kept]
}

// renamesBehind finds the renames that made an analysis, or an entry of its list, come or go.
func (q *inquiry) renamesBehind(figure Figure) []Cause {
	var names []string
	if before, after := q.before.Get(figure.Key), q.after.Get(figure.Key); before == nil || after == nil {
		_, name, _ := strings.Cut(figure.Key, "/")
		names = []string{name}
	} else {
		for _, entry := range slices.Concat(before.NotIn(after, figure.Metric), after.NotIn(before, figure.Metric)) {
			for _, event := range entry.Faults {
				names = append(append(names, event), strings.FieldsFunc(event, func(c rune) bool { return strings.ContainsRune(".[=", c) })...)
			}
		}
	}
	var causes []Cause
	for _, rename := range q.comparison.Renames {
		if slices.Contains(names, rename.Before) || slices.Contains(names, rename.After) {
			causes = append(causes, Cause{Edits: []*modeldiff.Edit{rename}, Share: math.NaN()})
		}
	}
	return causes
}
