package instance

import (
	"encoding/binary"
	"slices"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/failure"
)

// Cases is what a group's analysis says of its members' faults.
type Cases struct {
	Symptoms []string // sorted

	// Data is the group as one component. It is right only for a group that is not Entangled.
	Data *failure.Data

	// Modes has, for each member that is no group, the failures that make up each of its outcomes.
	Modes [][][]*model.Failure

	Outcomes []Outcome
	Causes   []Cause // sorted by their picks
}

// Outcome is one of the disjoint ways in which a group fails. In a group with states it can show as several symptoms.
type Outcome struct {
	Symptoms   []string
	Unanalysed bool // in some state no case says what it does
}

// Cause is the event that some members have exactly these outcomes, while the others work.
type Cause struct {
	Picks   []Pick // by member
	Outcome int    // negative if it has no effect
}

// Pick is one outcome of one member.
type Pick struct{ Member, Outcome int }

// readCases is FMMD's. That method reads this tree in turn, so it cannot be imported here.
var readCases func(*analysis.Run, *model.Group) *Cases

// ReadCasesWith registers the function that gives a group's cases, or nil after an error.
func ReadCasesWith(read func(*analysis.Run, *model.Group) *Cases) { readCases = read }

// Cases returns the analysis of a group, or nil if an error has been reported.
func (c *catalog) Cases(group *Type) *Cases {
	cases := readCases(c.run, group.Group)
	if cases == nil || len(cases.Modes) != len(group.Members) {
		return nil
	}
	return cases
}

// Open returns a Derived condition in terms of the group's members, or nil if an error has been reported.
func (t *Tree) Open(derived *Condition) *Condition {
	return t.symptom(derived.Instance, model.Failed, derived.Instance.Type.Pos)
}

// IsDangerous reports whether a symptom of a group is, as one that is not classified is.
func IsDangerous(group *model.Group, symptom string) bool {
	class := group.Symptoms.Get(symptom)
	return class == nil || class.Dangerous
}

// symptom returns a named gate for one symptom of a group, for any dangerous one, or for any at all.
func (t *Tree) symptom(group *Instance, name string, from source.Pos) *Condition {
	key := conditionKey{group, namedSymptom, name}
	return t.once(key, from, func() *Condition {
		shown := t.showing(group, from, func(symptom string) bool {
			return name == model.Failed || name == symptom || name == dangerous && IsDangerous(group.Type.Group, symptom)
		})
		if shown == nil {
			return nil
		}
		if name == model.Failed && shown.Instance == group {
			return shown
		}
		gate := named(key.String(), group, shown)
		gate.Element = &group.Type.Group.Element
		if class := group.Type.Group.Symptoms.Get(name); class != nil {
			gate.Label = class.Label
		}
		return gate
	})
}

// Showing returns the condition that the faults of a group's members are a case of a wanted symptom,
// or a set that no case analyses. It returns nil if an error has been reported.
func (t *Tree) Showing(group *Instance, wanted func(symptom string) bool) *Condition {
	return t.showing(group, group.Type.Pos, wanted)
}

func (t *Tree) showing(group *Instance, from source.Pos, wanted func(string) bool) *Condition {
	cases := t.Cases(group.Type)
	if cases == nil {
		return nil
	}
	outcomes := make([]bool, len(cases.Outcomes))
	for n, outcome := range cases.Outcomes {
		outcomes[n] = outcome.Unanalysed || slices.ContainsFunc(outcome.Symptoms, wanted)
	}
	terms := []*Condition{t.anyOutcome(group, outcomes, from)}
	for _, name := range t.supplies(group) {
		terms = append(terms, t.failedFrom(t.Find(name), name.Pos))
	}
	if slices.Contains(terms, nil) {
		return nil
	}
	return AnyOf(terms...)
}

// supplies lists what the members under a group use, whose loss no case analyses: it is no member of
// their group, nor of one above that.
func (t *Tree) supplies(group *Instance) []model.Text {
	known, done := t.supplied[group]
	if done || len(t.usedWithin(group.Type)) == 0 {
		return known
	}
	var names []model.Text
	members := map[*Instance]bool{}
	for _, member := range group.Type.Members {
		i := t.Member(group, member)
		members[i] = true
		names = append(names, i.Type.Uses...)
		if i.Type.Group != nil {
			names = append(names, t.supplies(i)...)
		}
	}
	t.run.Spend(group.Type.Pos, len(names))
	names = slices.DeleteFunc(names, func(name model.Text) bool { return members[t.Find(name)] })
	slices.SortStableFunc(names, byValue)
	t.supplied[group] = slices.CompactFunc(names, func(a, b model.Text) bool { return a.Value == b.Value })
	return t.supplied[group]
}

// anyOutcome returns the condition that a group has one of some outcomes, or faults that are none of its outcomes.
func (t *Tree) anyOutcome(group *Instance, wanted []bool, from source.Pos) *Condition {
	name := make([]byte, len(wanted))
	for n, isWanted := range wanted {
		if isWanted {
			name[n] = 1
		}
	}
	return t.once(conditionKey{group, groupOutcomes, string(name)}, from, func() *Condition {
		b := &outcomeBuilder{Tree: t, group: group, cases: t.Cases(group.Type), from: from, crowds: map[int]*Condition{}}
		if b.cases == nil || !t.Admit(len(group.Type.Members)) {
			return nil
		}
		built := b.build(wanted)
		if b.failed {
			return nil
		}
		if slices.Contains(wanted, false) {
			return built
		}
		gate := named(group.Path+" (members)", group, built)
		gate.Element = &group.Type.Group.Element
		return gate
	})
}

// outcomeBuilder writes "the members' faults are none of the excused sets" with as little negation as it can,
// since cut sets and first passage both suffer from it. The empty set is always excused.
type outcomeBuilder struct {
	*Tree
	group   *Instance
	cases   *Cases
	from    source.Pos
	largest int // of the excused sets
	crowds  map[int]*Condition
	failed  bool
}

func (b *outcomeBuilder) build(wanted []bool) *Condition {
	var excused [][]Pick
	b.run.Spend(b.group.Type.Pos, 8*len(b.cases.Causes))
	for _, cause := range b.cases.Causes {
		if cause.Outcome < 0 || !wanted[cause.Outcome] {
			excused = append(excused, cause.Picks)
			b.largest = max(b.largest, len(cause.Picks))
		}
	}
	analysed := allOf(AnyOf(b.escapes(excused, 0, 0)...), not(AnyOf(b.masks(excused)...)))
	terms := append(b.unanalysed(), analysed)
	if analysed.Op == Or && analysed.Name == "" {
		terms = append(terms[:len(terms)-1], analysed.Args...)
	}
	if b.largest > 0 {
		terms = append(terms, b.crowd(b.largest+1))
	}
	return AnyOf(terms...)
}

func (b *outcomeBuilder) checked(c *Condition) *Condition {
	if c == nil {
		b.failed = true
		return truth(false)
	}
	return c
}

func (b *outcomeBuilder) member(m int) *Instance { return b.Member(b.group, b.group.Type.Members[m]) }

// unanalysed lists what no case of this group can speak of: the same of a group below, and a member
// with no named failures.
func (b *outcomeBuilder) unanalysed() []*Condition {
	var terms []*Condition
	for m, member := range b.group.Type.Members {
		if member.Type.Group != nil || b.outcomesOf(m) == 0 {
			terms = append(terms, b.having(m, make([]bool, b.outcomesOf(m))))
		}
	}
	return terms
}

func (b *outcomeBuilder) outcomesOf(m int) int {
	k := b.group.Type.Members[m].Type
	if k.Group == nil {
		return len(b.cases.Modes[m])
	}
	if below := b.Cases(k); below != nil {
		return len(below.Outcomes)
	}
	b.failed = true
	return 0
}

// having returns the condition that a member has one of some outcomes. For a group it also holds under
// what no case analyses, which does no harm, since that counts against every group above.
func (b *outcomeBuilder) having(m int, outcomes []bool) *Condition {
	i, isAny := b.member(m), !slices.Contains(outcomes, false)
	b.run.Spend(i.Type.Pos, 4+len(outcomes))
	switch {
	case i.Type.Group != nil:
		return b.checked(b.anyOutcome(i, outcomes, b.from))
	case isAny:
		return b.Own(i)
	}
	var terms []*Condition
	for n, failures := range b.cases.Modes[m] {
		if outcomes[n] {
			terms = append(terms, b.exactly(i, failures))
		}
	}
	return AnyOf(terms...)
}

// exactly returns the condition that an instance has some failures, and none that could occur beside them.
func (b *outcomeBuilder) exactly(i *Instance, failures []*model.Failure) *Condition {
	hasExclusive := slices.ContainsFunc(failures, func(f *model.Failure) bool { return !f.Independent })
	var terms []*Condition
	for _, f := range i.Type.Component.Failures.Sorted() {
		if slices.Contains(failures, f) {
			terms = append(terms, b.Fault(i, f))
		} else if f.Independent || !hasExclusive {
			terms = append(terms, not(b.Fault(i, f)))
		}
	}
	return allOf(terms...)
}

func (b *outcomeBuilder) picked(p Pick) *Condition {
	outcomes := make([]bool, b.outcomesOf(p.Member))
	outcomes[p.Outcome] = true
	return b.having(p.Member, outcomes)
}

// crowd returns the condition that so many members or more have a fault.
func (b *outcomeBuilder) crowd(size int) *Condition {
	if b.crowds[size] == nil {
		faulty := make([]*Condition, len(b.group.Type.Members))
		for m := range faulty {
			faulty[m] = b.having(m, slices.Repeat([]bool{true}, b.outcomesOf(m)))
		}
		b.crowds[size] = atLeast(size, faulty)
	}
	return b.crowds[size]
}

// escapes takes the excused sets that extend one of so many picks. It lists the ways in which the members
// from next on make that into a set that is not excused, and is no larger than the largest that is.
func (b *outcomeBuilder) escapes(excused [][]Pick, depth, next int) []*Condition {
	var terms []*Condition
	if depth == b.largest && depth > 0 {
		return nil
	}
	for m := next; m < len(b.group.Type.Members); m++ {
		unexcused := slices.Repeat([]bool{true}, b.outcomesOf(m))
		for len(excused) > 0 && excused[0][depth].Member == m {
			p, same := excused[0][depth], 1
			for same < len(excused) && excused[same][depth] == p {
				same++
			}
			if len(excused[0]) == depth+1 {
				unexcused[p.Outcome] = false
				if further := AnyOf(b.escapes(excused[1:same], depth+1, m+1)...); !further.Is(false) {
					terms = append(terms, allOf(b.picked(p), further))
				}
			}
			excused = excused[same:]
		}
		if slices.Contains(unexcused, true) {
			terms = append(terms, b.having(m, unexcused))
		}
	}
	return terms
}

// masks lists the excused sets that hold a set which is not, as where a second fault hides the first.
func (b *outcomeBuilder) masks(excused [][]Pick) []*Condition {
	if b.largest < 2 {
		return nil
	}
	isClean := map[string]bool{"": true} // it and all its subsets are excused
	var terms []*Condition
	for _, picks := range slices.SortedStableFunc(slices.Values(excused), func(a, b []Pick) int { return len(a) - len(b) }) {
		clean := true
		for n := range picks {
			clean = clean && isClean[keyOf(slices.Concat(picks[:n], picks[n+1:]))]
		}
		if clean {
			isClean[keyOf(picks)] = true
			continue
		}
		var present []*Condition
		for _, p := range picks {
			present = append(present, b.picked(p))
		}
		terms = append(terms, allOf(append(present, not(b.crowd(len(picks)+1)))...))
	}
	return terms
}

func keyOf(picks []Pick) string {
	var key []byte
	for _, p := range picks {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(p.Member)), uint64(p.Outcome))
	}
	return string(key)
}
