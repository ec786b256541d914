package fmmd

import (
	"math/big"
	"slices"
)

// Summary is a group's place in the hierarchy, for those who draw it.
type Summary struct {
	Name        string
	Level       int
	Cardinality int
	States      []string // a group that names none has one, ""
	Faults      []string // member by member
	Symptoms    []string
	Members     []MemberSummary
	Covered     int
	Required    *big.Int
}

// MemberSummary is one instance of a component in a group.
type MemberSummary struct {
	Name, Type string
	Modes      []string
	Group      *Table // nil for a base component
}

// Summary describes the group.
func (t *Table) Summary() Summary {
	s := Summary{
		Name: t.group.Name, Level: t.derived.level, Cardinality: t.cardinality, States: t.states,
		Symptoms: t.derived.modeNames(), Covered: t.covered, Required: t.required,
	}
	for _, f := range t.faults {
		s.Faults = append(s.Faults, f.name)
	}
	for _, m := range t.members {
		s.Members = append(s.Members, MemberSummary{Name: m.Name, Type: m.element.Name, Modes: m.modeNames(), Group: m.table})
	}
	return s
}

// Symptom tells whether a set of faults, no larger than the cardinality, must be analysed, and gives
// its symptom in a state if a case covers it. The numbers are indices into the Summary's lists.
func (t *Table) Symptom(state int, faults ...int) (symptom string, required bool) {
	faults = slices.Sorted(slices.Values(faults))
	if t.sameMember(faults) >= 0 || t.ruledOut(faults) != "" {
		return "", false
	}
	return t.entryFor(faults).symptom(state), true
}
