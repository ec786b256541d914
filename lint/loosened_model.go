package lint

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/project/gate"
	"github.com/modellint/modellint/transform/imported"
)

// narrowing compares two versions of a model for edits that improve a figure by asking an easier
// question rather than by bettering the system.
type narrowing struct {
	*versions
	gates    []*gate.Gate
	findings *rule.Findings
}

func (r *run) reportNarrowedQuestions(v *versions, findings *rule.Findings) {
	old, current := v.old, v.current
	n := narrowing{versions: v, gates: r.policy.allGates(), findings: findings}
	if was, is := mission(old), mission(current); r.Mission == "" {
		n.shortened("mission", "the mission of "+strconv.Quote(current.Name), was, is, current.Pos)
	}
	for _, hazard := range current.Hazards.All() {
		if was := old.Hazards.Get(hazard.Name); v.written.Hazards.Get(hazard.Name) != nil && was != nil && (was.Within != nil || hazard.Within != nil) {
			n.shortened("within", "the time of the hazard "+strconv.Quote(hazard.Name), cmp.Or(was.Within, old.Mission), cmp.Or(hazard.Within, current.Mission), hazard.Pos)
		}
	}
	n.reworded()
	n.redefined()
	n.dropped("environment", "the model "+strconv.Quote(current.Name), unmatched(values(old.Environments), values(current.Environments)), current.Pos)
	members := map[string]bool{}
	for _, group := range current.Groups.All() {
		for _, member := range group.Members.All() {
			members[member.Type.Value] = true
		}
		if was := old.Groups.Get(group.Name); was != nil && v.written.Groups.Get(group.Name) != nil {
			n.group(was, group)
		}
	}
	for _, component := range slices.Concat(current.Components.All(), current.Library.All()) {
		// A library's definition counts where a group has it as a member; a copy made with `like` is a component.
		if was := old.Type(component.Name); was != nil && current.Type(component.Name) == component &&
			(current.Components.Get(component.Name) != nil || members[component.Name]) {
			n.inhibited(was, component)
		}
	}
}

func (n narrowing) report(pos source.Pos, format string, args ...any) {
	n.findings.Add(rule.LoosenedCheck, pos, format, args...)
}

func (n narrowing) shortened(key, what string, was, is *model.Quantity, owner source.Pos) {
	if was.IsKnown() && is.IsKnown() && isEasier(key, was.Value, is.Value) {
		n.report(is.Pos.Or(owner), "%s is shortened from %s to %s", what, was.Text, is.Text)
	}
}

// isEasier reports whether a change of a key's number asks an easier question.
func isEasier(key string, was, is float64) bool {
	return cmp.Compare(is, was) == model.KeyNamed(key).Easier.Sign() && !analysis.Close(is, was, 0)
}

func (n narrowing) dropped(noun, owner string, lost []string, pos source.Pos) {
	if len(lost) > 0 {
		n.report(pos, "%s loses %s (%s), so fewer cases are required", owner, phrase.Count(len(lost), noun), phrase.Some(phrase.Quoted(lost), 3))
	}
}

func (n narrowing) group(was, is *model.Group) {
	owner := "the group " + strconv.Quote(is.Name)
	if before, after := was.Cardinality.Int(1), is.Cardinality.Int(1); isEasier("cardinality", float64(before), float64(after)) {
		n.report(is.Pos, "the cardinality of %s is lowered from %d to %d", owner, before, after)
	}
	n.dropped("state", owner, unmatched(values(was.States), values(is.States)), is.Pos)
	n.dropped("member", owner, n.lostMembers(was, is), is.Pos)
	produced := map[string]bool{}
	for _, c := range was.Cases {
		produced[c.Symptom.Value] = true
	}
	for _, symptom := range is.Symptoms.All() {
		before := was.Symptoms.Get(symptom.Name)
		if before == nil && was.Symptoms.Len() > 0 && produced[symptom.Name] {
			before = &model.Symptom{Dangerous: true} // as one that is not classified counts
		}
		if before != nil && before.Dangerous && (!symptom.Dangerous || symptom.Detected && !before.Detected) {
			n.report(symptom.Pos, "the symptom %q of %s is reclassified as safe or detected", symptom.Name, owner)
		}
	}
}

// lostMembers returns the members of a group that no new member stands for: one of the same type,
// or of a new type that replaces it in the model and has as many failures.
func (n narrowing) lostMembers(was, is *model.Group) []string {
	gained := lacking(is.Members.Names(), was.Members.Names())
	return slices.DeleteFunc(lacking(was.Members.Names(), is.Members.Names()), func(lost string) bool {
		from := was.Members.Get(lost).Type.Value
		at := slices.IndexFunc(gained, func(name string) bool { return n.isSameType(from, is.Members.Get(name).Type.Value) })
		if at >= 0 {
			gained = slices.Delete(gained, at, at+1)
		}
		return at >= 0
	})
}

func (n narrowing) isSameType(from, to string) bool {
	was, is := n.old.Type(from), n.current.Type(to)
	return from == to ||
		was != nil && is != nil && n.current.Type(from) == nil && n.old.Type(to) == nil && is.Failures.Len() >= was.Failures.Len()
}

// unmatched returns the names that a list lost, unless it gained as many.
func unmatched(was, is []string) []string {
	if len(is) >= len(was) {
		return nil
	}
	return lacking(was, is)
}

func (n narrowing) inhibited(was, is *model.Component) {
	for _, failure := range is.Failures.All() {
		before := was.Failures.Get(failure.Name)
		switch {
		case before == nil:
		case len(lacking(values(failure.AfterFaults), values(before.AfterFaults))) > 0,
			len(failure.Environments) > 0 && len(lacking(n.allowed(before), values(failure.Environments))) > 0:
			n.report(failure.Pos, "the failure %q of %q is inhibited more than before, so fewer cases are required", failure.Name, is.Name)
		case before.Independent && !failure.Independent:
			n.report(failure.Pos, "the failure %q of %q is no longer independent, so fewer cases are required", failure.Name, is.Name)
		}
	}
}

func mission(m *model.Model) *model.Quantity {
	if m.Mission == nil && len(m.Attachments) > 0 {
		return &model.Quantity{Value: imported.DefaultMission, Known: true, Text: phrase.Number(imported.DefaultMission) + " h"}
	}
	return m.Mission
}

// lacking returns the names that others does not have.
func lacking(names, others []string) []string {
	has := map[string]bool{}
	for _, name := range others {
		has[name] = true
	}
	return slices.DeleteFunc(names, func(name string) bool { return has[name] })
}

func values(texts []model.Text) []string {
	var list []string
	for _, text := range texts {
		list = append(list, text.Value)
	}
	return list
}
