package space

import (
	"slices"

	"github.com/modellint/modellint/internal/solve/guarded"
)

// action is the commands that synchronise. A command with no action is an action of its own.
type action struct {
	bounds []int // party p has the commands from bounds[p] up to bounds[p+1]
}

func (a *action) parties() int { return len(a.bounds) - 1 }

func (m *machine) mostParties() (parties int) {
	for i := range m.actions {
		parties = max(parties, m.actions[i].parties())
	}
	return parties
}

// synchronise finds the actions and their parties. The commands must be sorted by action and module.
func (m *machine) synchronise() error {
	for from := 0; from < len(m.commands); {
		to, name := from+1, m.commands[from].source.Action
		for name != "" && to < len(m.commands) && m.commands[to].source.Action == name {
			to++
		}
		var a action
		for i := from; i < to; i++ {
			if i == from || m.commands[i].module != m.commands[i-1].module {
				a.bounds = append(a.bounds, i)
			}
			m.commands[i].action, m.commands[i].party = len(m.actions), len(a.bounds)-1
		}
		if len(a.bounds) > 1 {
			if err := checkWriters(m.commands[from:to]); err != nil {
				return err
			}
		}
		a.bounds = append(a.bounds, to)
		m.actions, from = append(m.actions, a), to
	}
	return nil
}

func checkWriters(group []command) error {
	writer := map[string]string{}
	for _, c := range group {
		for _, u := range c.source.Updates {
			for _, a := range u.Assignments {
				if other, taken := writer[a.Variable]; taken && other != c.module {
					return guarded.Errorf(guarded.RepeatedName, a.Pos, "the modules %q and %q both assign %q in the action %q",
						other, c.module, a.Variable, c.source.Action)
				}
				writer[a.Variable] = c.module
			}
		}
	}
	return nil
}

// chooseHeralds picks from each action the party that looks to be enabled least often. An action is
// looked at only in the states where a command of that party is.
func (m *machine) chooseHeralds() {
	m.heralds = newCommandSet(len(m.commands))
	for _, a := range m.actions {
		shares := make([]float64, a.parties())
		for c := a.bounds[0]; c < a.bounds[a.parties()]; c++ {
			shares[m.commands[c].party] += m.guards.share[c]
		}
		rarest := slices.Index(shares, slices.Min(shares))
		for c := a.bounds[rarest]; c < a.bounds[rarest+1]; c++ {
			m.heralds.add(c)
		}
	}
}

// gather sets s.ready to an action's enabled commands, and reports whether each party has one.
func (s *stepper) gather(a *action) bool {
	ready, c := s.ready[:0], a.bounds[0]
	s.work += moveWork + a.bounds[len(a.bounds)-1] - c
	for _, end := range a.bounds[1:] {
		before := len(ready)
		for ; c < end; c++ {
			if s.enabled.has(c) {
				ready = append(ready, int32(c))
			}
		}
		if len(ready) == before {
			return false
		}
	}
	s.ready = ready
	return true
}
