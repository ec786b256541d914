package fmmd

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
)

// indexFaults names and numbers the faults of a group's members.
func (h *hierarchy) indexFaults(t *Table) bool {
	count := 0
	for _, m := range t.members {
		count += len(m.modes)
	}
	if !h.allowFaults(float64(count), t.group.Name, t.group.Pos) {
		return false
	}
	t.faults, t.faultByName = make([]fault, 0, count), make(map[string]int, count)
	for i := range t.members {
		m := &t.members[i]
		m.firstFault = len(t.faults)
		for _, mode := range m.modes {
			name := m.Name + "." + mode.name
			if _, taken := t.faultByName[name]; taken {
				h.run.Findings.Add(rule.RepeatedKey, m.Pos, "two different faults of %q are both written %q; rename a member or a failure", t.group.Name, name)
				return false
			}
			t.faultByName[name] = len(t.faults)
			t.faults = append(t.faults, fault{name: name, member: i})
		}
	}
	return true
}

func (t *Table) memberNamed(name string) (int, bool) {
	return slices.BinarySearchFunc(t.members, name, func(m member, name string) int { return cmp.Compare(m.Name, name) })
}

// splitFault parts a name after the longest member that it starts with. Members' names may hold dots.
func (t *Table) splitFault(name string) (m *member, failure string) {
	for dot := strings.LastIndexByte(name, '.'); dot > 0; dot = strings.LastIndexByte(name[:dot], '.') {
		if i, ok := t.memberNamed(name[:dot]); ok {
			return &t.members[i], name[dot+1:]
		}
	}
	return nil, ""
}

// faultNamed finds a fault, in whatever order the failures of a combination are written.
func (t *Table) faultNamed(name string) (int, bool) {
	if f, ok := t.faultByName[name]; ok || !strings.Contains(name, "+") {
		return f, ok
	}
	m, combined := t.splitFault(name)
	if m == nil || m.table != nil {
		return 0, false
	}
	failures := strings.Split(combined, "+")
	for i := range failures {
		failures[i] = strings.TrimSpace(failures[i])
	}
	slices.Sort(failures)
	f, ok := t.faultByName[m.Name+"."+strings.Join(failures, "+")]
	return f, ok
}

// joiners are what people type between the faults in one cell of a spreadsheet, besides the commas
// at which its reader has already split it. Names may hold them too, so only a group can tell.
var joiners = []string{" + ", " & ", " and ", " AND ", "|", "&", "+", " "}

// appendFaults adds the fault, or the several, that a text names.
func (t *Table) appendFaults(faults []int, text string) ([]int, bool) {
	if f, ok := t.faultNamed(text); ok {
		return append(faults, f), true
	}
nextJoiner:
	for _, joiner := range joiners {
		if !strings.Contains(text, joiner) {
			continue
		}
		more := slices.Clip(faults)
		for name := range strings.SplitSeq(text, joiner) {
			name = strings.TrimFunc(name, unicode.IsSpace)
			if name == "" && joiner == " " {
				continue
			}
			f, ok := t.faultNamed(name)
			if !ok {
				continue nextJoiner
			}
			more = append(more, f)
		}
		return more, true
	}
	return faults, false
}

// whyUnknown words the finding for a name that is no fault of the group.
func (t *Table) whyUnknown(name string) string {
	if m, failure := t.splitFault(name); m != nil {
		kind := "failure"
		if m.table != nil {
			kind = "symptom"
		}
		return fmt.Sprintf("%q has no %s %q%s", m.Name, kind, failure,
			cmp.Or(phrase.Suggest(failure, m.modeNames()), "; it has none at all"))
	}
	owner, _, dotted := strings.Cut(name, ".")
	if !dotted {
		example := "Member.failure"
		if len(t.faults) > 0 {
			example = t.faults[0].name
		}
		return fmt.Sprintf("%q is not a fault of %q; write a member and its failure, such as %q", name, t.group.Name, example)
	}
	return fmt.Sprintf("%q has no member %q for the fault %q%s", t.group.Name, owner, name, phrase.Suggest(owner, slices.Sorted(slices.Values(t.group.Members.Names()))))
}
