package fmmd

import (
	"fmt"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
)

// inhibit is a fault's part in the `only_if` conditions of its group. Most faults share the empty one.
type inhibit struct {
	environments environments
	needs        []int // the conditions on other members that it waits for, ascending
	meets        []int // the conditions that it fulfils, ascending
	never        bool  // it waits for something that the group cannot hold beside it
}

// condition is a failure or a symptom of one member, that another member waits for.
type condition struct {
	member  int
	failure string
}

// environments is a set of bits, one for each of the model's environments. The empty string allows all.
type environments string

// and returns those in both sets, and whether there are any.
func (e environments) and(f environments) (both environments, some bool) {
	if e == "" || f == "" || e == f {
		return max(e, f), true
	}
	bits := []byte(e)
	for i := range bits {
		bits[i] &= f[i]
		some = some || bits[i] != 0
	}
	return environments(bits), some
}

// holds reports whether the mode is that failure or symptom, alone or in a combination.
func (m mode) holds(failure string) bool {
	return m.name == failure || slices.ContainsFunc(m.failures, func(f *model.Failure) bool { return f.Name == failure })
}

// inhibitReader resolves the `only_if` of each member within one group.
type inhibitReader struct {
	*hierarchy
	t          *Table
	numbers    map[condition]int
	ofType     map[string][]int
	everywhere []string // the model's environments, sorted
}

func (h *hierarchy) readInhibits(t *Table) bool {
	r := inhibitReader{hierarchy: h, t: t, numbers: map[condition]int{}, ofType: map[string][]int{}}
	for _, environment := range h.run.Model.Environments {
		r.everywhere = append(r.everywhere, environment.Value)
	}
	slices.Sort(r.everywhere)
	h.run.Spend(t.group.Pos, len(r.everywhere))
	for i, m := range t.members {
		r.ofType[m.element.Name] = append(r.ofType[m.element.Name], i)
	}
	errorsBefore, free := h.run.Findings.Errors(), &inhibit{}
	for i, m := range t.members {
		for j, mode := range m.modes {
			t.faults[m.firstFault+j].inhibit = free
			if slices.ContainsFunc(mode.failures, (*model.Failure).Inhibited) {
				t.faults[m.firstFault+j].inhibit = r.inhibitOf(i, mode)
			}
		}
	}
	for number, c := range t.conditions {
		m := t.members[c.member]
		h.run.Spend(m.Pos, len(m.modes)/8)
		for j, mode := range m.modes {
			if f := &t.faults[m.firstFault+j]; mode.holds(c.failure) {
				if f.inhibit == free {
					f.inhibit = &inhibit{}
				}
				f.meets = append(f.meets, number)
			}
		}
	}
	return h.run.Findings.Errors() == errorsBefore
}

func (r inhibitReader) inhibitOf(owner int, m mode) *inhibit {
	in := &inhibit{}
	for _, f := range m.failures {
		var possible bool
		in.environments, possible = in.environments.and(r.environmentsOf(f))
		in.never = in.never || !possible
		for _, awaited := range f.AfterFaults {
			switch c, inGroup := r.conditionOf(owner, f, awaited); {
			case !inGroup:
				in.never = true
			case c.member == owner:
				in.never = in.never || !m.holds(c.failure)
			default:
				in.needs = append(in.needs, r.number(c))
			}
		}
	}
	slices.Sort(in.needs)
	in.needs = slices.Compact(in.needs)
	return in
}

func (r inhibitReader) number(c condition) int {
	if _, numbered := r.numbers[c]; !numbered {
		r.numbers[c] = len(r.t.conditions)
		r.t.conditions = append(r.t.conditions, c)
	}
	return r.numbers[c]
}

func (r inhibitReader) environmentsOf(f *model.Failure) environments {
	if len(f.Environments) == 0 {
		return ""
	}
	bits := make([]byte, len(r.everywhere)/8+1)
	r.run.Spend(f.Pos, len(bits)/8+len(f.Environments))
	for _, name := range f.Environments {
		if i, ok := slices.BinarySearch(r.everywhere, name.Value); ok {
			bits[i/8] |= 1 << (i % 8)
		} else if len(r.everywhere) == 0 {
			r.run.Findings.Add(rule.UnknownName, name.Pos, "there is no environment %q; list the model's `environments`", name.Value)
		} else {
			r.run.Findings.Add(rule.UnknownName, name.Pos, "there is no environment %q%s", name.Value, phrase.Suggest(name.Value, r.everywhere))
		}
	}
	return environments(bits)
}

// conditionOf finds the fault that a failure waits for: one of its own component, of the member of
// that name, or of the only member of that type.
func (r inhibitReader) conditionOf(owner int, f *model.Failure, awaited model.Text) (c condition, inGroup bool) {
	t, name := r.t, awaited.Value
	if _, own := t.members[owner].modeNamed(name); own {
		return condition{owner, name}, true
	}
	for dot := strings.LastIndexByte(name, '.'); dot > 0; dot = strings.LastIndexByte(name[:dot], '.') {
		holder, failure := name[:dot], name[dot+1:]
		candidates := r.ofType[holder]
		if i, named := t.memberNamed(holder); named {
			candidates = []int{i}
		} else if holder == t.members[owner].element.Name {
			candidates = []int{owner}
		}
		if len(candidates) == 0 {
			continue
		}
		m := t.members[candidates[0]]
		if _, exists := m.modeNamed(failure); !exists {
			r.run.Findings.Add(rule.UnknownFault, awaited.Pos, "%q has no failure %q%s", holder, failure, phrase.Suggest(failure, m.modeNames()))
		} else if len(candidates) > 1 {
			r.run.Findings.Add(rule.UnknownFault, awaited.Pos, "%q has %d members that are a %q; name the one that is meant, such as %q",
				t.group.Name, len(candidates), holder, m.Name+"."+failure)
		}
		return condition{candidates[0], failure}, true
	}
	if !r.existsElsewhere(name) {
		r.run.Findings.Add(rule.UnknownFault, awaited.Pos, "%q waits for %q, which is no fault of any component or group; write it as Component.failure", f.Name, name)
	}
	return condition{}, false
}

func (h *hierarchy) existsElsewhere(fault string) bool {
	system := h.run.Model
	for dot := strings.LastIndexByte(fault, '.'); dot > 0; dot = strings.LastIndexByte(fault[:dot], '.') {
		holder, failure := fault[:dot], fault[dot+1:]
		for _, name := range append([]string{holder}, h.instances[holder]...) {
			if c := system.Type(name); c != nil && (c.Broken || c.Failures.Get(failure) != nil) {
				return true
			}
			g := system.Groups.Get(name)
			if g != nil && slices.ContainsFunc(g.Cases, func(c *model.Case) bool { return c.Symptom.Value == failure }) {
				return true
			}
		}
	}
	return false
}

// ruledOut says why a set of faults of different members is not required, or returns "" if it is.
func (t *Table) ruledOut(faults []int) string {
	if len(faults) > t.cardinality {
		return fmt.Sprintf("it has %d faults and the `cardinality` of %q is %d", len(faults), t.group.Name, t.cardinality)
	}
	var allowed environments
	for _, f := range faults {
		fault, possible := t.faults[f], false
		if fault.never {
			return fmt.Sprintf("the `only_if` of %q cannot be met in %q", fault.name, t.group.Name)
		}
		allowed, possible = allowed.and(fault.environments)
		if !possible {
			return "no environment allows all its faults"
		}
		for _, need := range fault.needs {
			if c := t.conditions[need]; !t.meets(faults, need) {
				return fmt.Sprintf("%q occurs only beside %q", fault.name, t.members[c.member].Name+"."+c.failure)
			}
		}
	}
	return ""
}

func (t *Table) meets(faults []int, condition int) bool {
	return slices.ContainsFunc(faults, func(f int) bool { return slices.Contains(t.faults[f].meets, condition) })
}
