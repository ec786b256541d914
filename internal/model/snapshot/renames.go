package snapshot

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/model/analysis"
)

// Renames returns the new name of each event that was renamed or moved: one that has left the
// cut sets, while another of the same probability has entered them in the same role.
// remains reports whether the model still has what an old name stood for.
func (r *Record) Renames(after *Record, method analysis.Method, remains func(event string) bool) map[string]string {
	was, is := r.roles(), after.roles()
	lost := slices.DeleteFunc(slices.Sorted(maps.Keys(was)), func(event string) bool {
		return is[event] != nil || after.hasEvent(event) || remains(event)
	})
	gained := slices.DeleteFunc(slices.Sorted(maps.Keys(is)), func(event string) bool { return was[event] != nil || r.hasEvent(event) })
	old, current := r.Value(analysis.Probability), after.Value(analysis.Probability)
	isAsLikely := old == nil && current == nil || old != nil && current != nil && old.SameNumber(*current, method.Tolerance())

	renames, taken := map[string]string{}, map[string]bool{}
	// A part that keeps its own name is paired first, and may have another role in its new place.
	for _, keepsName := range []bool{true, false} {
		signature := func(record *Record, roles map[string][]int, event string) (string, bool) {
			probability, known := record.probabilityOf(event)
			if keepsName {
				return probability + " " + event[strings.LastIndex(event, ".")+1:], known || isAsLikely
			}
			return fmt.Sprint(probability, roles[event]), known || isAsLikely
		}
		candidates := map[string][]string{}
		for _, event := range gained {
			if key, ok := signature(after, is, event); ok && !taken[event] {
				candidates[key] = append(candidates[key], event)
			}
		}
		for _, event := range lost {
			key, ok := signature(r, was, event)
			if alike := candidates[key]; ok && len(alike) > 0 && renames[event] == "" {
				renames[event], taken[alike[0]], candidates[key] = alike[0], true, alike[1:]
			}
		}
	}
	return renames
}

// roles returns the sizes of the listed cut sets that each event is in.
func (r *Record) roles() map[string][]int {
	roles := map[string][]int{}
	for _, set := range r.SortedCutSets() {
		for _, event := range set {
			roles[event] = append(roles[event], len(set))
		}
	}
	for _, event := range r.SinglePoints {
		roles[event] = []int{1}
	}
	return roles
}

func (r *Record) hasEvent(event string) bool {
	_, found := r.findFact(analysis.EventKey(event))
	return found
}

func (r *Record) probabilityOf(event string) (text string, known bool) {
	at, found := r.findFact(analysis.EventKey(event))
	if !found || !r.facts()[at].IsNumber {
		return "", false
	}
	return analysis.Digits(r.facts()[at].Number, 9), true
}

// WithoutRenamed takes out of the entries that came and went those that differ only by the renames,
// and returns the renames that did so.
func WithoutRenamed(added, removed []analysis.Case, renames map[string]string) (_, _ []analysis.Case, used map[string]string) {
	used = map[string]string{}
	unmatched := map[string]bool{}
	for _, entry := range added {
		unmatched[caseKey(entry)] = true
	}
	removed = slices.DeleteFunc(slices.Clone(removed), func(entry analysis.Case) bool {
		renamed, applied := slices.Clone(entry.Faults), map[string]string{}
		for i, event := range renamed {
			if to, ok := renames[event]; ok {
				renamed[i], applied[event] = to, to
			}
		}
		slices.Sort(renamed)
		key := caseKey(analysis.Case{Faults: renamed, State: entry.State})
		if !unmatched[key] {
			return false
		}
		delete(unmatched, key)
		maps.Copy(used, applied)
		return true
	})
	added = slices.DeleteFunc(slices.Clone(added), func(entry analysis.Case) bool { return !unmatched[caseKey(entry)] })
	return added, removed, used
}
