package statemachine

import (
	"fmt"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/markov/space"
	"github.com/modellint/modellint/transform/statemachine/machine"
)

// tracer goes over the moves of a chain.
type tracer struct {
	*study
	*chain

	// The steps of one transition are adjacent, and so are told by the first of them.
	family   []int
	last     []sighting
	cascades map[string]int // the step for each sequence of the slice's steps
}

type sighting struct{ afterState, step int }

// trace fills in the graph, and checks that each call has one outcome.
func (s *study) trace(c *chain, built *space.Space) error {
	t := &tracer{study: s, chain: c, last: make([]sighting, len(c.steps)), cascades: map[string]int{}}
	for i, step := range c.steps {
		t.family, c.rates = append(t.family, i), append(c.rates, step.Moves[0].Rate.PerHour)
		if i > 0 && step.Moves[0] == c.steps[i-1].Moves[0] {
			t.family[i] = t.family[i-1]
		}
	}
	g, errorsBefore := c.graph, s.run.Findings.Errors()
	for state := range built.Chain.States() {
		switch {
		case g.Goal[state]:
		case c.counted:
			built.Enabled(state, func(commands []*guarded.Command) { t.note(state, commands[0].Tag) })
		default:
			built.Moves(state, func(move space.Move) {
				t.note(state, move.Commands[0].Tag)
				g.To, g.Step = append(g.To, int32(move.To)), append(g.Step, int32(t.stepOf(move)))
			})
		}
		g.Start = append(g.Start, int32(len(g.To)))
		if s.run.Findings.Errors() > errorsBefore || state%4096 == 0 && s.run.Context.Err() != nil {
			return errReported
		}
	}
	return nil
}

// note records that a state has a step.
func (t *tracer) note(state, step int) {
	steps := t.chain.steps
	if earlier := t.last[t.family[step]]; earlier.afterState == state+1 && earlier.step != step {
		t.reportAmbiguity(steps[min(earlier.step, step)], steps[max(earlier.step, step)])
	} else if steps[step].End == machine.Circular {
		t.reportCycle(steps[step])
	}
	t.last[t.family[step]], t.taken[step] = sighting{state + 1, step}, true
}

// stepOf returns the step that stands for a move and for all that follows it in no time.
func (t *tracer) stepOf(move space.Move) int {
	if move.Commands[len(move.Commands)-1].Urgency == 0 {
		return move.Commands[0].Tag
	}
	tags := []int{move.Commands[0].Tag}
	for _, command := range move.Commands {
		if command.Urgency > 0 {
			tags = append(tags, command.Tag)
		}
	}
	c, key := t.chain, fmt.Sprint(tags)
	step, known := t.cascades[key]
	if !known {
		var cascade machine.Step
		for _, tag := range tags {
			cascade.Moves = slices.Concat(cascade.Moves, c.steps[tag].Moves)
		}
		step, t.cascades[key] = len(c.steps), len(c.steps)
		c.steps, c.rates, c.taken = append(c.steps, cascade), append(c.rates, move.Rate), append(c.taken, true)
	}
	return step
}

func (s *study) reportAmbiguity(one, other machine.Step) {
	i := 1
	for one.Moves[i] == other.Moves[i] {
		i++
	}
	first, second := one.Moves[i], other.Moves[i]
	s.run.Findings.Add(rule.AmbiguousTrigger, second.Pos,
		"a call of %q can take %q from %q both to %q and to %q; give the two transitions guards that exclude each other",
		first.Trigger, first.Owner.Source.Name, first.From.Name(), first.To.Name(), second.To.Name())
}

func (s *study) reportCycle(step machine.Step) {
	route := step.Moves[0].Owner.Source.Name
	for _, move := range step.Moves {
		route += " -> " + move.Callee.Source.Name + "." + move.Call
	}
	s.run.Findings.Add(rule.CallCycle, step.Last().CallPos,
		"the calls %s come back to %q, which already moves in that step; make this call from a later transition with an `after`",
		route, step.Last().Callee.Source.Name)
}
