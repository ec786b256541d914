package space

import (
	"math"

	"github.com/modellint/modellint/internal/solve/markov/compile"
)

// shortcut is a command of one update, worked out beforehand on a state of one word. It serves
// where the rate and each new value depend on one variable at most, as they mostly do.
type shortcut struct {
	kept    uint64 // the bits that it does not assign
	fixed   effect
	lookups []lookup
}

// effect is bits to set and a factor of the rate. The factor is NaN where something is amiss, which
// leaves the step, and the wording of its error, to combine.
type effect struct {
	bits   uint64
	factor float64
}

// lookup has an effect for each value of a variable.
type lookup struct {
	bitRun
	effects []effect
}

// addShortcuts gives one to each command that can have it, until the tables are large.
func (m *machine) addShortcuts() {
	if m.discrete || m.layout.words > 1 {
		return
	}
	t := tabulator{layout: &m.layout, state: compile.State{Values: make([]int32, len(m.layout.fields))}}
	for i := range m.commands {
		if c := &m.commands[i]; len(c.updates) == 1 && t.effort < indexEffort/16 {
			c.shortcut = t.shortcut(&c.updates[0])
		}
	}
}

type tabulator struct {
	*layout
	state  compile.State
	effort int
}

// shortcut returns nil if the update can have none.
func (t *tabulator) shortcut(u *update) *shortcut {
	s := &shortcut{kept: math.MaxUint64, fixed: effect{factor: 1}}
	ok := t.add(s, u.weight, func(weight float64) (effect, bool) { return effect{factor: weight}, weight > 0 })
	for _, a := range u.assignments {
		s.kept &^= a.mask << a.shift
		ok = ok && t.add(s, a.value, func(value float64) (effect, bool) {
			var word [1]uint64
			a.set(word[:], int32(value))
			return effect{word[0], 1}, a.admits(value)
		})
	}
	if !ok {
		return nil
	}
	return s
}

// add gives a shortcut the effect of a term's value, and reports whether it could.
func (t *tabulator) add(s *shortcut, term *compile.Term, effectOf func(value float64) (effect, bool)) bool {
	if term.IsConstant {
		e, sound := effectOf(term.Value)
		s.fixed = effect{s.fixed.bits | e.bits, s.fixed.factor * e.factor}
		return sound
	}
	f, narrow := t.soleField(term)
	if !narrow || f.size()*term.Size() > indexEffort/16 {
		return false
	}
	effects := make([]effect, f.size())
	for offset := range effects {
		t.state.Values[term.Reads[0]], t.state.Fault = f.min+int32(offset), nil
		e, sound := effectOf(term.Number(&t.state))
		effects[offset] = e
		if !sound || t.state.Fault != nil {
			effects[offset].factor = math.NaN()
		}
	}
	s.lookups, t.effort = append(s.lookups, lookup{f.bitRun, effects}), t.effort+len(effects)*term.Size()
	return true
}

// takeShortcut emits the one move of the ready commands, and reports whether it could.
func (s *stepper) takeShortcut() bool {
	source := s.packed[0]
	target, rate := source, 1.0
	for _, c := range s.ready {
		short := s.commands[c].shortcut
		if short == nil {
			return false
		}
		target, rate = target&short.kept|short.fixed.bits, rate*short.fixed.factor
		for i := range short.lookups {
			l := &short.lookups[i]
			e := l.effects[source>>(l.shift&63)&l.mask]
			target, rate = target|e.bits, rate*e.factor
		}
	}
	if !(rate >= slowest && rate <= fastest) {
		return false
	}
	s.targets, s.rates = append(s.targets, target), append(s.rates, rate)
	return true
}
