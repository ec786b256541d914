package fmmd

import (
	"slices"

	"github.com/modellint/modellint/internal/diag/budget"
)

// cause is the event that some members have exactly these outcomes, and the others work.
type cause struct {
	picks []pick // by member
	weight
	outcome int // of the group, or harmless
}

// harmless is the outcome of a cause that has no effect in any state.
const harmless = -1

// pick is one outcome of one member.
type pick struct{ member, outcome int }

// sorter finds the causes that a group's cases speak of, and sorts them into the group's outcomes.
// A cause is one case's faults, unless a member is a group whose outcomes differ between its states.
// Then any of their modes may meet any state here, and the cause leads to all that they lead to.
type sorter struct {
	*Table
	budget   *budget.Meter
	causes   []*cause
	seen     map[string]bool
	outcomes map[string]int
}

func (t *Table) findCauses(b *budget.Meter) []*cause {
	s := &sorter{Table: t, budget: b, seen: map[string]bool{}, outcomes: map[string]int{}}
	for _, e := range t.entries {
		if e.required && (e.everywhere != nil || e.inState != nil) {
			s.expand(e.faults, make([]pick, 0, len(e.faults)))
		}
	}
	slices.SortFunc(s.causes, func(a, b *cause) int {
		return slices.CompareFunc(a.picks, b.picks, func(p, q pick) int {
			if p.member != q.member {
				return p.member - q.member
			}
			return p.outcome - q.outcome
		})
	})
	return s.causes
}

// expand adds each cause that can show as the given faults.
func (s *sorter) expand(faults []int, picks []pick) {
	// A cause costs about this many steps of other kinds, in time and in memory.
	const causeCost = 20
	if len(picks) == len(faults) {
		if s.budget.Spend(causeCost) && s.isNew(picks) {
			s.add(&cause{picks: slices.Clone(picks)})
		}
		return
	}
	f := faults[len(picks)]
	owner := s.faults[f].member
	m := s.members[owner]
	for _, o := range m.modes[f-m.firstFault].outcomes {
		if s.budget.Err() == nil {
			s.expand(faults, append(picks, pick{owner, o}))
		}
	}
}

func (t *Table) outcomeOf(p pick) *outcome { return &t.members[p.member].outcomes[p.outcome] }

// isNew has to remember only the causes that more than one set of faults can lead to.
func (s *sorter) isNew(picks []pick) bool {
	if !slices.ContainsFunc(picks, func(p pick) bool { return len(s.outcomeOf(p).modes) > 1 }) {
		return true
	}
	key := keyOfPicks(picks)
	wasSeen := s.seen[key]
	s.seen[key] = true
	return !wasSeen
}

func keyOfPicks(picks []pick) string {
	var key []byte
	for _, p := range picks {
		key = appendKey(key, []int{p.member, p.outcome})
	}
	return string(key)
}

func (s *sorter) add(c *cause) {
	var result outcome
	s.gather(&result, c.picks, make([]int, 0, len(c.picks)))
	slices.Sort(result.modes)
	result.modes = slices.Compact(result.modes)
	s.causes, c.outcome = append(s.causes, c), harmless
	if len(result.modes) == 0 && !result.unanalysed {
		return
	}
	key := appendKey([]byte{flag(result.quiet), flag(result.unanalysed)}, result.modes)
	number, exists := s.outcomes[string(key)]
	if !exists {
		number = len(s.derived.outcomes)
		s.outcomes[string(key)] = number
		s.derived.outcomes = append(s.derived.outcomes, result)
		for _, m := range result.modes {
			s.derived.modes[m].outcomes = append(s.derived.modes[m].outcomes, number)
		}
	}
	c.outcome = number
}

func flag(set bool) byte {
	if set {
		return 1
	}
	return 0
}

// gather notes what the cases say of each set of faults that the picks can show as.
func (s *sorter) gather(result *outcome, picks []pick, faults []int) {
	if !s.budget.Spend(1) {
		return
	}
	if len(picks) == 0 {
		s.consult(result, faults)
		return
	}
	o := s.outcomeOf(picks[0])
	result.unanalysed = result.unanalysed || o.unanalysed
	for _, mode := range o.modes {
		s.gather(result, picks[1:], append(faults, s.members[picks[0].member].firstFault+mode))
	}
	if o.quiet {
		s.gather(result, picks[1:], faults)
	}
}

func (s *sorter) consult(result *outcome, faults []int) {
	if len(faults) == 0 {
		result.quiet = true
		return
	}
	e, states := s.entryFor(faults), len(s.states)
	if e == nil || e.everywhere != nil {
		states = 1
	}
	s.budget.Spend(states)
	for state := range states {
		switch symptom := e.symptom(state); symptom {
		case "":
			result.unanalysed = true
		case noEffect:
			result.quiet = true
		default:
			mode, _ := s.derived.modeNamed(symptom)
			result.modes = append(result.modes, mode)
		}
	}
}
