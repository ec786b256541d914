package space

import (
	"math/bits"

	"github.com/modellint/modellint/internal/markov/compile"
)

// guardIndex finds a state's enabled commands without evaluating most guards. Guards are mostly
// conjunctions of tests on one variable each, so a table for each variable holds, value by value, the
// set of commands that its tests let through. What remains of a guard is evaluated as usual.
type guardIndex struct {
	all    []uint64 // the set of all commands
	tables []guardTable
	rest   [][]*compile.Term // by command
}

type guardTable struct {
	variable int
	min      int32
	sets     []uint64
}

const (
	widestIndexed = 1 << 12 // values of one variable
	indexEffort   = 1 << 22 // evaluations and words of table, in all
)

func newGuardIndex(m *machine) guardIndex {
	words := (len(m.commands) + 63) / 64
	g := guardIndex{all: make([]uint64, words), rest: make([][]*compile.Term, len(m.commands))}
	for c := range m.commands {
		g.all[c/64] |= 1 << (c % 64)
	}
	state := compile.State{Values: make([]int32, len(m.layout.fields))}
	tableOf, effort := map[int]int{}, 0
	for c := range m.commands {
		for _, test := range conjuncts(m.commands[c].guard, nil) {
			size := 0
			if len(test.Reads) == 1 {
				f := m.layout.fields[test.Reads[0]]
				size = int(f.max) - int(f.min) + 1
			}
			if size == 0 || size > widestIndexed || effort > indexEffort {
				g.rest[c] = append(g.rest[c], test)
				continue
			}
			variable := test.Reads[0]
			if _, exists := tableOf[variable]; !exists {
				tableOf[variable] = len(g.tables)
				g.addTable(variable, m.layout.fields[variable].min, size)
				effort += size * words
			}
			effort += size
			g.tabulate(&g.tables[tableOf[variable]], c, test, &state)
		}
	}
	return g
}

func conjuncts(term *compile.Term, list []*compile.Term) []*compile.Term {
	if term.Conjuncts == nil && !(term.IsConstant && term.Value != 0) {
		return append(list, term)
	}
	for _, part := range term.Conjuncts {
		list = conjuncts(part, list)
	}
	return list
}

func (g *guardIndex) addTable(variable int, low int32, size int) {
	table := guardTable{variable: variable, min: low}
	for range size {
		table.sets = append(table.sets, g.all...)
	}
	g.tables = append(g.tables, table)
}

// tabulate takes a command out of the sets of the values that fail its test. A test that faults on
// some value is also kept, so that it is reported if that value is reached.
func (g *guardIndex) tabulate(table *guardTable, c int, test *compile.Term, state *compile.State) {
	words, faulty := len(g.all), false
	for offset := range len(table.sets) / words {
		state.Values[table.variable], state.Fault = table.min+int32(offset), nil
		if holds := test.Holds(state); state.Fault != nil {
			faulty = true
		} else if !holds {
			table.sets[offset*words+c/64] &^= 1 << (c % 64)
		}
	}
	if faulty {
		g.rest[c] = append(g.rest[c], test)
	}
}

// enabled appends the commands whose guards hold, in order.
func (g *guardIndex) enabled(state *compile.State, list []int32) []int32 {
	words := len(g.all)
	for w, set := range g.all {
		for i := range g.tables {
			table := &g.tables[i]
			set &= table.sets[int(state.Values[table.variable]-table.min)*words+w]
		}
	candidates:
		for ; set != 0; set &= set - 1 {
			c := w*64 + bits.TrailingZeros64(set)
			for _, test := range g.rest[c] {
				if !test.Holds(state) {
					continue candidates
				}
			}
			list = append(list, int32(c))
		}
	}
	return list
}
