package lint

import (
	"maps"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/snapshot"
)

// changes lists how the model's analyses differ from before.
func (c comparison) changes() []Change {
	if c.before == c.after {
		return nil
	}
	var changes []Change
	for _, key := range snapshot.Keys(c.before, c.after) {
		before, after := c.before.Get(key), c.after.Get(key)
		kind := Moved
		switch {
		case before == nil:
			kind = Added
		case after == nil && c.incomplete:
			continue
		case after == nil:
			kind = Removed
		}
		count := len(changes)
		for _, metric := range snapshot.MethodOf(key).Metrics() {
			if change, changed := c.change(key, metric, kind); changed {
				changes = append(changes, change)
			}
		}
		if kind != Moved && len(changes) == count {
			changes = append(changes, Change{Analysis: c.id(key), Kind: kind})
		}
	}
	return changes
}

func (c comparison) change(key string, metric analysis.Metric, kind ChangeKind) (Change, bool) {
	before, after := c.before.Get(key), c.after.Get(key)
	old, current := before.Value(metric), after.Value(metric)
	change := Change{Analysis: c.id(key), Metric: string(metric), Kind: kind, Before: optional(old), After: optional(current)}
	change.BeforeBounds = boundsOf(old)
	switch {
	case current == nil:
		return change, old != nil
	case old == nil:
		if metric == analysis.Missing {
			change.Added = c.entries(after.List(metric), after)
		}
		return change, true
	}
	added, removed := after.NotIn(before, metric), before.NotIn(after, metric)
	if metric != analysis.Missing && len(added) > 0 && len(removed) > 0 {
		method := snapshot.MethodOf(key)
		renames := before.Renames(after, method, func(event string) bool { return method == analysis.Hazard && c.mayHave(event) })
		added, removed, renames = snapshot.WithoutRenamed(added, removed, renames)
		for _, from := range shown(slices.Sorted(maps.Keys(renames))) {
			change.Renamed = append(change.Renamed, Rename{From: from, To: renames[from]})
		}
	}
	change.Added, change.Removed = c.entries(added, after), c.entries(removed, nil)
	// Only the reported figure counts here: a bound that moved behind it is for the gates.
	moved := !analysis.Close(old.Number, current.Number, snapshot.MethodOf(key).Tolerance()) ||
		old.Count != nil && current.Count != nil && old.Count.Cmp(current.Count) != 0
	return change, moved || len(change.Added)+len(change.Removed)+len(change.Renamed) > 0
}

// mayHave reports whether the present model may still have an event of a hazard: one that only ceased to be a cause.
func (c comparison) mayHave(event string) bool {
	owner, rest, _ := strings.Cut(event, ".")
	return typeMayHave(c.current.Model, withoutIndex(owner), rest)
}

// typeMayHave follows the path of an event down from a component or a group, through parts and members.
func typeMayHave(m *model.Model, typeName, path string) bool {
	step, rest, _ := strings.Cut(path, ".")
	step = withoutIndex(step)
	if group := m.Groups.Get(typeName); group != nil {
		member := group.Members.Get(step)
		return step == "" || member != nil && typeMayHave(m, member.Type.Value, rest)
	}
	component := m.Type(typeName)
	if component == nil {
		return false
	}
	if part := component.Parts.Get(step); part != nil {
		return typeMayHave(m, part.Type.Value, rest)
	}
	if step == "" || component.Failures.Get(path) != nil {
		return true
	}
	mayBeTransition := component.Failures.Len() == 0 && component.HasBehavior()
	return rest == "" && mayBeTransition
}

func withoutIndex(step string) string {
	name, _, _ := strings.Cut(step, "[")
	return name
}

// entries publishes a list. owner is the record that it is from, if that is the current one.
func (c comparison) entries(list []analysis.Case, owner *snapshot.Record) []Entry {
	var entries []Entry
	for _, item := range shown(list) {
		entry := Entry{Names: append([]string{}, item.Faults...), State: item.State}
		if owner != nil {
			entry.NewSymptoms = c.newSymptoms(item, owner)
		}
		entries = append(entries, entry)
	}
	return entries
}

func (c comparison) newSymptoms(missing analysis.Case, owner *snapshot.Record) []string {
	if owner.Offer.Origin == nil {
		return nil
	}
	var symptoms []string
	for _, fault := range missing.Faults {
		group, symptom, ok := owner.Offer.Origin(fault)
		if lower := c.before.Get(string(analysis.FMMD) + "/" + group); ok && lower != nil && lower.LacksFact(analysis.SymptomKey(symptom)) {
			symptoms = append(symptoms, group+"."+symptom)
		}
	}
	return symptoms
}

func optional(value *analysis.Value) *Number {
	if value == nil {
		return nil
	}
	return new(numberOf(*value))
}

func boundsOf(value *analysis.Value) *[2]Number {
	if value == nil || value.Exact() {
		return nil
	}
	return &[2]Number{figure(value.Low), figure(value.High)}
}
