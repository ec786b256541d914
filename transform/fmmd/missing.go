package fmmd

import (
	"math"
	"slices"

	"github.com/modellint/modellint/internal/diag/budget"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
)

// eachMissing visits the uncovered cases until visit returns false: the smaller sets first, then by
// member, failure and state. The slice of faults is valid only during the call.
func (t *Table) eachMissing(b *budget.Meter, visit func(faults []int, state int) bool) error {
	if t.missingCount().Sign() == 0 {
		return nil
	}
	goOn := true
	for size := 1; size < len(t.setsOfSize) && goOn && b.Err() == nil; size++ {
		left := int64(math.MaxInt64)
		if t.setsOfSize[size].IsInt64() {
			left = t.setsOfSize[size].Int64()
		}
		if left == 0 {
			continue
		}
		l := lister{Table: t, budget: b, size: size, visit: func(faults []int) bool {
			e := t.entryFor(faults)
			for state := 0; state < len(t.states) && goOn && b.Spend(1); state++ {
				if e.symptom(state) == "" {
					goOn = visit(faults, state)
				}
			}
			left--
			return goOn && left > 0
		}}
		l.extend(make([]int, 0, size), "", nil)
	}
	return b.Err()
}

// lister visits the required sets of one size by backtracking.
type lister struct {
	*Table
	budget *budget.Meter
	size   int
	visit  func(faults []int) bool
}

// extend completes a set, which owes some conditions on later members, in every way.
// It reports whether to go on.
func (l lister) extend(chosen []int, allowed environments, owed []int) bool {
	room := l.size - len(chosen)
	if room == 0 {
		return len(owed) > 0 || l.visit(chosen)
	}
	first, last := 0, len(l.members)-room
	if len(chosen) > 0 {
		first = l.faults[chosen[len(chosen)-1]].member + 1
	}
	for _, condition := range owed {
		last = min(last, l.conditions[condition].member)
	}
	switch debtors := l.membersOf(owed); {
	case debtors > room:
		return true
	case debtors == room:
		first = max(first, last)
	}
	for m := first; m <= last && l.budget.Spend(1); m++ {
		for i, f := range l.faultsOf(m) {
			if !l.budget.Spend(1) {
				return false
			}
			stillAllowed, possible := allowed.and(f.environments)
			if !possible || f.never {
				continue
			}
			stillOwed, possible := l.owedAfter(chosen, owed, f)
			if possible && !l.extend(append(chosen, l.members[m].firstFault+i), stillAllowed, stillOwed) {
				return false
			}
		}
	}
	return l.budget.Err() == nil
}

func (l lister) owedAfter(chosen, owed []int, f fault) (after []int, possible bool) {
	for _, conditions := range [][]int{owed, f.needs} {
		for _, condition := range conditions {
			if l.conditions[condition].member > f.member {
				after = append(after, condition)
			} else if !slices.Contains(f.meets, condition) && !l.meets(chosen, condition) {
				return nil, false
			}
		}
	}
	return after, true
}

// listUncovered gives the analysis its first missing cases. Each is a finding, unless there are so
// many that they would bury the others.
func (h *hierarchy) listUncovered(t *Table, a *analysis.Analysis) {
	const ofMany = 10
	missing, findings := t.missingCount(), analysis.Shown
	many := !missing.IsInt64() || missing.Int64() > analysis.Shown
	if many {
		findings = ofMany
	}
	list := func(faults []int, state int) bool {
		h.run.Spend(a.Pos, 4+len(faults))
		a.Missing = append(a.Missing, analysis.Case{Faults: t.faultNames(faults), State: t.states[state]})
		if len(a.Missing) > findings {
			return len(a.Missing) < analysis.ListedCases
		}
		if row := t.entryFor(faults).blank(t.states[state]); row != nil {
			h.run.Findings.Add(rule.UncoveredCase, row.Pos, "%q has no symptom yet for %s; fill it in", a.Name, t.inWords(faults, state))
		} else {
			h.run.Findings.Add(rule.UncoveredCase, a.Pos, "%q has no case for %s; add one with its symptom", a.Name, t.inWords(faults, state))
		}
		return true
	}
	h.within(t, func(b *budget.Meter) error { return t.eachMissing(b, list) })
	if many {
		h.run.Findings.Add(rule.UncoveredCase, a.Pos, "%q lacks %s of its %s cases in all; `modellint export %s/%s/%s --to csv` writes them ready to fill in",
			a.Name, missing, t.required, h.run.Model.Name, analysis.FMMD, a.Name)
	}
}
