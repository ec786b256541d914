package space

import (
	"math/bits"

	"github.com/modellint/modellint/internal/solve/guarded"
)

// copies holds, for each of some interchangeable copies, the indices of its variables.
type copies [][]int

func (m *machine) addSymmetries(program *guarded.Program) {
	for _, set := range program.Symmetries {
		indices := make(copies, len(set))
		for i, names := range set {
			for _, name := range names {
				indices[i] = append(indices[i], m.scope.Index(name))
			}
		}
		m.symmetries = append(m.symmetries, indices)
	}
	if m.symmetries == nil {
		return
	}
	m.variableAt = make([]int32, 64*m.layout.words)
	for variable, f := range m.layout.fields {
		for bit := range bits.Len64(f.mask) {
			m.variableAt[64*f.word+int(f.shift)+bit] = int32(variable)
		}
	}
}

// sortCopies turns a state into the one that stands for all that differ from it only in which copy
// is which. The chain then counts the copies in each state (Emerson and Sistla, 1996).
func (s *stepper) sortCopies(values []int32) {
	for _, set := range s.symmetries {
		// A step changes few copies, so this takes about one pass.
		for next := 1; next < len(set); next++ {
			for i := next; i > 0 && precedes(values, set[i], set[i-1]); i-- {
				s.work += len(set[i])
				for k, variable := range set[i] {
					values[variable], values[set[i-1][k]] = values[set[i-1][k]], values[variable]
				}
			}
		}
	}
}

func precedes(values []int32, one, other []int) bool {
	for k, variable := range one {
		if values[variable] != values[other[k]] {
			return values[variable] < values[other[k]]
		}
	}
	return false
}

// change is a new value of one variable.
type change struct {
	variable int
	value    int32
}

// countMoves adds up the moves of the current state that differ only in which of some equal copies they change.
func (s *stepper) countMoves() {
	twins, first := s.twins(), map[change]int{}
	end := s.first
	for move := s.first; move < len(s.rates); move++ {
		if c, isSole := s.soleChange(s.target(move)); isSole {
			c.variable = twins[c.variable]
			if same, known := first[c]; known {
				s.rates[same] += s.rates[move]
				continue
			}
			first[c] = end
		}
		copy(s.target(end), s.target(move))
		s.rates[end] = s.rates[move]
		end++
	}
	s.targets, s.rates = s.targets[:end*s.layout.words], s.rates[:end]
}

// twins gives, for each variable, the same one of the first copy that the current state does not tell from its own.
func (s *stepper) twins() []int {
	values := s.values().Values
	twins := make([]int, len(values))
	for variable := range twins {
		twins[variable] = variable
	}
	for _, set := range s.symmetries {
		for i := 1; i < len(set); i++ {
			if !precedes(values, set[i-1], set[i]) {
				for k, variable := range set[i] {
					twins[variable] = twins[set[i-1][k]]
				}
			}
		}
	}
	return twins
}

// soleChange tells how a target differs from the current state, if that is in just one variable.
func (s *stepper) soleChange(target []uint64) (c change, ok bool) {
	for word, before := range s.packed {
		changed := before ^ target[word]
		if changed == 0 {
			continue
		}
		c.variable = int(s.variableAt[64*word+bits.TrailingZeros64(changed)])
		f := &s.layout.fields[c.variable]
		if ok || changed&^(f.mask<<f.shift) != 0 {
			return c, false
		}
		c.value, ok = f.get(target), true
	}
	return c, ok
}

// Enabled visits the commands of each step in time that a state has, without following it.
func (s *Space) Enabled(state int, visit func([]*guarded.Command)) {
	current := s.machine.newStepper(nil)
	current.traced = true
	current.enter(s.table.state(state))
	current.findEnabled()
	current.takeActions()
	from := 0
	for _, to := range current.traceEnds {
		visit(current.trace[from:to])
		from = to
	}
}
