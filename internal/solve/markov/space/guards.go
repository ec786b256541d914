package space

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/modellint/modellint/internal/solve/markov/compile"
)

// commandSet has a bit for each command.
type commandSet []uint64

func newCommandSet(commands int) commandSet { return make(commandSet, (commands+63)/64) }

func (s commandSet) has(c int) bool { return s[c>>6]>>(c&63)&1 != 0 }
func (s commandSet) add(c int)      { s[c>>6] |= 1 << (c & 63) }
func (s commandSet) remove(c int)   { s[c>>6] &^= 1 << (c & 63) }

// guardIndex finds a state's enabled commands without evaluating most guards. Guards are mostly
// conjunctions of tests on one variable each, so a table for each few bits of a state holds the set
// of commands that their tests let through. What remains of a guard is evaluated as usual.
type guardIndex struct {
	all      commandSet
	tables   []guardTable
	doubtful commandSet        // the commands that have a rest
	rest     [][]*compile.Term // by command
	share    []float64         // by command, of the values that the tables let through
}

// guardTable has one set of commands for each value of a run of bits.
type guardTable struct {
	bitRun
	sets []uint64
}

const (
	widestIndexed = 1 << 12 // values of one variable
	indexEffort   = 1 << 24 // operators evaluated and words of table, in all
	joinedWords   = 1 << 10 // of a table for several variables
)

func newGuardIndex(m *machine) guardIndex {
	count := len(m.commands)
	g := guardIndex{all: newCommandSet(count), doubtful: newCommandSet(count), rest: make([][]*compile.Term, count), share: make([]float64, count)}
	for c := range count {
		g.all.add(c)
		g.share[c] = 1
	}
	state := compile.State{Values: make([]int32, len(m.layout.fields))}
	tableOf, effort := map[int]int{}, 0
	for c := range m.commands {
		for _, test := range conjuncts(m.commands[c].guard, nil) {
			f, narrow := m.layout.soleField(test)
			if !narrow || effort+f.size()*test.Size() > indexEffort {
				g.doubt(c, test)
				continue
			}
			if _, exists := tableOf[test.Reads[0]]; !exists {
				tableOf[test.Reads[0]] = len(g.tables)
				g.tables = append(g.tables, guardTable{f.bitRun, slices.Repeat(g.all, int(f.mask)+1)})
				effort += (int(f.mask) + 1) * len(g.all)
			}
			effort += f.size() * test.Size()
			g.tabulate(&g.tables[tableOf[test.Reads[0]]], f, c, test, &state)
		}
	}
	g.joinTables()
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

func (g *guardIndex) doubt(c int, test *compile.Term) {
	g.doubtful.add(c)
	g.rest[c] = append(g.rest[c], test)
}

// tabulate takes a command out of the sets of the values that fail its test. A test that faults on
// some value is also kept, so that it is reported if that value is reached.
func (g *guardIndex) tabulate(table *guardTable, f field, c int, test *compile.Term, state *compile.State) {
	passed, faulty := f.size(), false
	for offset := range f.size() {
		state.Values[test.Reads[0]], state.Fault = f.min+int32(offset), nil
		if holds := test.Holds(state); state.Fault != nil {
			faulty = true
		} else if !holds {
			commandSet(table.sets[offset*len(g.all):]).remove(c)
			passed--
		}
	}
	g.share[c] *= float64(passed) / float64(f.size())
	if faulty {
		g.doubt(c, test)
	}
}

// joinTables makes one table of those whose bits lie close together.
func (g *guardIndex) joinTables() {
	slices.SortFunc(g.tables, func(a, b guardTable) int { return cmp.Or(a.word-b.word, int(a.shift)-int(b.shift)) })
	words, joined := len(g.all), g.tables[:0]
	for _, upper := range g.tables {
		if len(joined) == 0 || joined[len(joined)-1].word != upper.word {
			joined = append(joined, upper)
			continue
		}
		lower := &joined[len(joined)-1]
		gap := int(upper.shift - lower.shift)
		width := gap + bits.Len64(upper.mask)
		if width > bits.Len(joinedWords) || words<<width > joinedWords || upper.mask == 0 || lower.mask == 0 {
			joined = append(joined, upper)
			continue
		}
		sets := make([]uint64, words<<width)
		for value := range 1 << width {
			for w := range words {
				sets[value*words+w] = lower.sets[(value&int(lower.mask))*words+w] & upper.sets[(value>>gap)*words+w]
			}
		}
		lower.mask, lower.sets = 1<<width-1, sets
	}
	g.tables = joined
}

// findEnabled sets s.enabled to the commands whose guards hold in the current state.
func (s *stepper) findEnabled() {
	g := &s.guards
	s.work += len(g.all) * (1 + len(g.tables))
	for w, set := range g.all {
		for i := range g.tables {
			table := &g.tables[i]
			set &= table.sets[int(table.read(s.packed))*len(g.all)+w]
		}
		for open := set & g.doubtful[w]; open != 0; open &= open - 1 {
			for _, test := range g.rest[w*64+bits.TrailingZeros64(open)] {
				if !s.spend(test.Size()) || !test.Holds(s.values()) {
					set &^= open & -open
					break
				}
			}
		}
		s.enabled[w] = set
	}
}
