package fmmd

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
)

// everyState stands for the state of a case that names none.
const everyState = -1

// caseReader files the cases of one group. A case with an error covers nothing, and the counts are
// still given: after a symptom is renamed below, they show what is now owed.
type caseReader struct {
	*Table
	findings *rule.Findings
	breaches map[*rule.Rule]int
}

func (h *hierarchy) readCases(t *Table) {
	r := caseReader{Table: t, findings: h.run.Findings, breaches: map[*rule.Rule]int{}}
	t.entryByKey = make(map[string]*entry, len(t.group.Cases))
	for _, row := range t.group.Cases {
		if row.Broken {
			t.derived.faulty = true
			continue
		}
		faults, faultsOK := r.faultsOf(row)
		if state, stateOK := r.stateOf(row); faultsOK && stateOK {
			r.file(row, faults, state)
		}
	}
	slices.SortFunc(t.entries, func(a, b *entry) int { return slices.Compare(a.faults, b.faults) })
	for _, e := range t.entries {
		if e.required && e.everywhere != nil {
			t.covered += len(t.states)
		} else if e.required {
			t.covered += len(e.inState)
		}
	}
	r.countUnreported()
}

// report makes only the first findings of each rule, since one slip can spoil every row of a long table.
func (r caseReader) report(broken *rule.Rule, pos source.Pos, message func() string) {
	r.derived.faulty = r.derived.faulty || broken.Level == rule.Error
	r.breaches[broken]++
	if r.breaches[broken] <= analysis.Shown {
		r.findings.Add(broken, pos, "%s", message())
	}
}

func (r caseReader) countUnreported() {
	for _, broken := range slices.SortedFunc(maps.Keys(r.breaches), func(a, b *rule.Rule) int { return strings.Compare(a.ID, b.ID) }) {
		if more := r.breaches[broken] - analysis.Shown; more > 0 {
			r.findings.Add(broken, r.group.Pos, "the cases of %q break this rule %s besides the %d shown",
				r.group.Name, phrase.Count(more, "time"), analysis.Shown)
		}
	}
}

func (r caseReader) faultsOf(row *model.Case) (faults []int, ok bool) {
	faults, ok = make([]int, 0, len(row.Faults)), true
	for _, name := range row.Faults {
		var found bool
		faults, found = r.appendFaults(faults, name.Value)
		if !found {
			r.report(rule.UnknownFault, name.Pos.Or(row.Pos), func() string { return r.whyUnknown(name.Value) })
			ok = false
		}
	}
	slices.Sort(faults)
	if i := r.sameMember(faults); i >= 0 {
		r.report(rule.ExclusiveFaults, row.Pos, func() string { return r.whyExclusive(r.faults[faults[i]], r.faults[faults[i+1]]) })
		return nil, false
	}
	return faults, ok
}

func (t *Table) whyExclusive(a, b fault) string {
	if a.name == b.name {
		return fmt.Sprintf("this case names %q twice; remove one", a.name)
	}
	owner, remedy := t.members[a.member].Name, "give each a case of its own"
	if both, ok := t.faultNamed(a.name + "+" + strings.TrimPrefix(b.name, owner+".")); ok {
		remedy = fmt.Sprintf("write %q for the two together", t.faults[both].name)
	}
	return fmt.Sprintf("%q and %q are both faults of %q, which is in one failure mode at a time; %s", a.name, b.name, owner, remedy)
}

func (r caseReader) stateOf(row *model.Case) (int, bool) {
	if !row.State.Given() {
		return everyState, true
	}
	state, ok := slices.BinarySearch(r.states, row.State.Value)
	if !ok {
		r.report(rule.UnknownName, row.State.Pos.Or(row.Pos), func() string {
			remedy := "; list its `states`, or leave the case's state out"
			if len(r.group.States) > 0 {
				remedy = phrase.Suggest(row.State.Value, r.states)
			}
			return fmt.Sprintf("%q has no state %q%s", r.group.Name, row.State.Value, remedy)
		})
	}
	return state, ok
}

func (r caseReader) file(row *model.Case, faults []int, state int) {
	reason := r.ruledOut(faults)
	if reason != "" {
		r.report(rule.ImpossibleCase, row.Pos, func() string {
			return fmt.Sprintf("the case for %s covers nothing, because %s", r.inWords(faults, state), reason)
		})
	}
	e := r.entryFor(faults)
	if e == nil {
		e = &entry{faults: faults, required: reason == ""}
		r.entries, r.entryByKey[string(appendKey(nil, faults))] = append(r.entries, e), e
	}
	if !row.Symptom.Given() {
		e.blanks = append(e.blanks, row)
		return
	}
	r.compare(row, e, state)
	switch {
	case state == everyState && e.everywhere == nil:
		e.everywhere = row
	case state != everyState && e.inState == nil:
		e.inState = map[int]*model.Case{state: row}
	case state != everyState && e.inState[state] == nil:
		e.inState[state] = row
	}
}

// compare reports a case that holds in a state for which an earlier one does.
func (r caseReader) compare(row *model.Case, e *entry, state int) {
	earlier := []*model.Case{e.everywhere, e.inState[state]}
	if state == everyState && len(e.inState) > 0 {
		for _, s := range slices.Sorted(maps.Keys(e.inState)) {
			earlier = append(earlier, e.inState[s])
		}
	}
	earlier = slices.DeleteFunc(earlier, func(c *model.Case) bool { return c == nil })
	if i := slices.IndexFunc(earlier, func(c *model.Case) bool { return c.Symptom.Value != row.Symptom.Value }); i >= 0 {
		r.report(rule.ContradictoryCases, row.Pos, func() string {
			return fmt.Sprintf("the symptom of %s is %q here and %q at %s; keep one of the two cases",
				r.inWords(e.faults, state), row.Symptom.Value, earlier[i].Symptom.Value, earlier[i].Pos)
		})
	} else if len(earlier) > 0 {
		r.report(rule.RepeatedCase, row.Pos, func() string {
			return fmt.Sprintf("there is already a case for %s at %s; remove one of the two", r.inWords(e.faults, state), earlier[0].Pos)
		})
	}
}

// inWords names a case for a message.
func (t *Table) inWords(faults []int, state int) string {
	words := phrase.And(phrase.Quoted(t.faultNames(faults)))
	if state != everyState && t.states[state] != "" {
		words += fmt.Sprintf(" in state %q", t.states[state])
	}
	return words
}
