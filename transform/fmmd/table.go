package fmmd

import (
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/internal/instance"
)

// noEffect is the symptom that covers a case and makes no failure mode.
const noEffect = "none"

// Table is the coverage table of one group, and the artefact of its analysis.
type Table struct {
	group       *model.Group
	limits      limit.Values
	cardinality int
	states      []string // sorted; a group that names none has one, ""
	members     []member // sorted by name
	derived     *component

	faults      []fault // member by member
	faultByName map[string]int
	conditions  []condition

	entries    []*entry // sorted by their faults
	entryByKey map[string]*entry

	causes []*cause
	cases  *instance.Cases // made at first use

	setsOfSize []*big.Int // how many sets of each size are required, in one state
	required   *big.Int
	covered    int
}

// member is one instance of a component in a group.
type member struct {
	*model.Member
	*component
	firstFault int // its faults are numbered from here, in the order of its modes
}

// fault is one mode of one member.
type fault struct {
	name   string
	member int
	*inhibit
}

// entry is all that the cases say about one set of faults.
type entry struct {
	faults     []int // ascending
	required   bool
	everywhere *model.Case
	inState    map[int]*model.Case
	blanks     []*model.Case // the rows that have no symptom yet
}

// symptom returns "" where the entry, which may be nil, covers nothing.
func (e *entry) symptom(state int) string {
	switch {
	case e == nil || !e.required:
		return ""
	case e.everywhere != nil:
		return e.everywhere.Symptom.Value
	case e.inState[state] != nil:
		return e.inState[state].Symptom.Value
	}
	return ""
}

// blank returns the row, if any, that is waiting for the entry's symptom in a state.
func (e *entry) blank(state string) *model.Case {
	if e == nil {
		return nil
	}
	for _, row := range e.blanks {
		if !row.State.Given() || row.State.Value == state {
			return row
		}
	}
	return nil
}

func appendKey(key []byte, numbers []int) []byte {
	for _, n := range numbers {
		key = binary.AppendUvarint(key, uint64(n))
	}
	return key
}

// entryFor returns nil if no case names that ascending set of faults.
func (t *Table) entryFor(faults []int) *entry {
	var room [32]byte
	return t.entryByKey[string(appendKey(room[:0], faults))]
}

func (t *Table) missingCount() *big.Int {
	return new(big.Int).Sub(t.required, big.NewInt(int64(t.covered)))
}

func (t *Table) faultNames(faults []int) []string {
	names := make([]string, len(faults))
	for i, f := range faults {
		names[i] = t.faults[f].name
	}
	slices.Sort(names)
	return names
}

// Lacks reports whether a case is required and not covered.
func (t *Table) Lacks(c analysis.Case) bool {
	state, ok := slices.BinarySearch(t.states, c.State)
	faults := make([]int, len(c.Faults))
	for i, name := range c.Faults {
		if !ok {
			break
		}
		faults[i], ok = t.faultByName[name]
	}
	slices.Sort(faults)
	return ok && len(faults) > 0 && t.sameMember(faults) < 0 && t.ruledOut(faults) == "" && t.entryFor(faults).symptom(state) == ""
}

// Origin returns the lower group, and its symptom, that a member's fault is.
func (t *Table) Origin(fault string) (group, symptom string, ok bool) {
	f, found := t.faultByName[fault]
	if !found {
		return "", "", false
	}
	m := t.members[t.faults[f].member]
	if m.table == nil {
		return "", "", false
	}
	return m.table.group.Name, m.modes[f-m.firstFault].name, true
}

// sameMember returns the place of the first of two faults of one member in an ascending set, or -1.
func (t *Table) sameMember(faults []int) int {
	for i := 1; i < len(faults); i++ {
		if t.faults[faults[i-1]].member == t.faults[faults[i]].member {
			return i - 1
		}
	}
	return -1
}
