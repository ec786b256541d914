package statemachine

import (
	"fmt"
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/transform/statemachine/machine"
)

// lint checks each machine that is in use or ready for use. The others are sketches, as drawings
// often are, and share one notice.
func (s *study) lint() {
	var sketches, finished []*machine.Component
	for _, c := range s.system.Components {
		if !c.Source.HasBehavior() {
			c = s.alone(c)
		}
		switch {
		case !c.Source.HasBehavior() && c.Simple():
		case s.used[c] != machine.Whole && c.Source.HasBehavior() && s.isSketch(c):
			sketches = append(sketches, c)
			s.reportSketchErrors(c)
		default:
			c.Behavior.Report(s.run.Findings)
			if sound(&c.Outline) && sound(&c.Behavior) {
				finished = append(finished, c)
			}
		}
	}
	if len(sketches) > 0 {
		s.run.Findings.Add(rule.UnratedMachine, sketches[0].Normal.Pos,
			"nothing is asked of the behaviour of %s, and rates are lacking, so it is not analysed; add `hazards`, and rates or a `step_time`", someNames(sketches))
	}
	for _, c := range finished {
		s.lintTriggers(c)
		s.reportStates(rule.UnreachableState, c, unreached(c, c.Transitions), "no transition from a state that can be reached leads to %s of %q; add one, or remove it")
	}
	s.lintRuns(finished)
}

// sound reports whether a layer is all that the model says, so that what it lacks is truly lacking.
func sound(l *machine.Layer) bool { return !l.Unusable && len(l.Elements) == 0 }

func isTimed(t *machine.Transition) bool { return t.Kind == machine.Timed }

func lacksRates(c *machine.Component) bool {
	if !slices.ContainsFunc(c.Transitions, isTimed) {
		return c.Source.HasBehavior() && len(c.Callers) == 0
	}
	return slices.ContainsFunc(c.Transitions, func(t *machine.Transition) bool { return isTimed(t) && t.Rate.Gaps != nil })
}

func (s *study) isSketch(c *machine.Component) bool {
	if slices.ContainsFunc(c.Transitions, isTimed) {
		return lacksRates(c) || len(c.Behavior.Elements) > 0
	}
	if normal := c.Source.Behavior; normal != nil && len(normal.Transitions) == 0 && c.Source.Failures.Len() > 0 {
		// All that was drawn has gone into its failures.
		hasGaps := func(t *machine.Transition) bool { return t.Rate.Gaps != nil }
		return slices.ContainsFunc(c.Transitions, hasGaps) || len(c.Behavior.Elements) > 0
	}
	drivers := s.system.Slice(false).Hold(c).Components()
	return slices.ContainsFunc(drivers, lacksRates) ||
		!slices.ContainsFunc(drivers, func(driver *machine.Component) bool { return slices.ContainsFunc(driver.Transitions, isTimed) })
}

// reportSketchErrors holds a machine to the format once someone has begun to give it rates.
func (s *study) reportSketchErrors(c *machine.Component) {
	begun := slices.ContainsFunc(c.Transitions, func(t *machine.Transition) bool { return isTimed(t) && t.Rate.Gaps == nil })
	for _, f := range c.Behavior.Findings {
		if begun && len(c.Behavior.Elements) == 0 && f.Rule.Level == rule.Error {
			s.run.Findings.Repeat(f)
		}
	}
}

// place is a named thing that a finding is about.
type place struct {
	name string
	pos  source.Pos
}

// reportFew makes a finding at each of the first few places. The last one also names the rest.
func (s *study) reportFew(r *rule.Rule, places []place, message func(names string) string) {
	for i, at := range places[:min(len(places), mostNamed)] {
		names := []string{at.name}
		if i == mostNamed-1 {
			for _, more := range places[mostNamed:] {
				names = append(names, more.name)
			}
		}
		s.run.Findings.Add(r, at.pos, "%s", message(phrase.Some(phrase.Quoted(names), mostNamed)))
	}
}

func (s *study) lintTriggers(c *machine.Component) {
	uncalled := c.Uncalled()
	if len(uncalled) == 0 || slices.ContainsFunc(s.system.Components, (*machine.Component).MayCallUnseen) {
		return
	}
	places := make([]place, len(uncalled))
	for i, trigger := range uncalled {
		places[i] = place{trigger, c.Takers(trigger)[0].Pos}
	}
	s.reportFew(rule.UncalledTrigger, places, func(names string) string {
		return fmt.Sprintf("nothing calls %s of %q, so it never happens; add a `call`, or put a `rate` in place of the `trigger`", names, c.Source.Name)
	})
}

// unreached returns the outermost states that some transitions cannot lead to, whatever their guards.
func unreached(c *machine.Component, transitions []*machine.Transition) []*machine.State {
	leaving := map[*machine.State][]*machine.Transition{}
	for _, t := range transitions {
		leaving[t.From] = append(leaving[t.From], t)
	}
	reached := map[*machine.State]bool{nil: true}
	for queue := []int{c.Normal.Entry}; len(queue) > 0; queue = queue[1:] {
		for state := c.Leaves[queue[0]]; !reached[state]; state = state.Parent {
			reached[state] = true
			for _, t := range leaving[state] {
				queue = append(queue, t.To.Entry)
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(c.States), func(state *machine.State) bool { return reached[state] || !reached[state.Parent] })
}

func (s *study) reportStates(r *rule.Rule, c *machine.Component, states []*machine.State, format string) {
	places := make([]place, len(states))
	for i, state := range states {
		places[i] = place{state.Name(), state.Pos}
	}
	s.reportFew(r, places, func(names string) string { return fmt.Sprintf(format, names, c.Source.Name) })
}

// lintRuns searches all the states of the machines for what only a run can show. The largest slices
// go first, since they settle the machines in them.
func (s *study) lintRuns(components []*machine.Component) {
	settled, sliceOf := map[*machine.Component]bool{}, map[*machine.Component]*machine.Slice{}
	for _, c := range components {
		sliceOf[c] = s.system.Slice(true).Hold(c)
	}
	slices.SortStableFunc(components, func(a, b *machine.Component) int { return sliceOf[b].Size() - sliceOf[a].Size() })
	room := s.run.Limits.Of(limit.LintedStates)
	var skipped []*machine.Component
	for _, c := range components {
		slice := sliceOf[c]
		broken, unseen := slice.Suspects()
		if settled[c] || len(broken)+len(unseen) > 0 || slices.ContainsFunc(slice.Layers(), func(l *machine.Layer) bool { return !sound(l) }) {
			continue
		}
		held := slices.DeleteFunc(slice.Components(), func(c *machine.Component) bool {
			return settled[c] || slice.Depth(c) != machine.Whole || c.IsCopy && sliceOf[c] == nil
		})
		for _, c := range held {
			settled[c] = true
		}
		e := expedition{slice: slice, goal: expr.Truth(false), most: max(smallChain, room), modest: !s.hasPlainMachines(slice)}
		switch explored, err := s.explore(e, c.Source.Pos); {
		case err == nil:
			room -= explored.solver.States()
			s.lintChain(explored, held)
		case isTooLarge(err):
			room, skipped = 0, append(skipped, held...)
		default:
			s.report(err, slice, c.Source.Pos)
		}
	}
	if len(skipped) > 0 {
		s.run.Findings.Add(rule.MachineScope, skipped[0].Source.Pos, "%s were not searched for states and calls that never occur, being past %s",
			someNames(skipped), s.run.Limits.Describe(limit.LintedStates))
	}
}

func (s *study) lintChain(explored *chain, components []*machine.Component) {
	fired, heard := map[*machine.Transition]bool{}, map[*machine.Transition]bool{}
	for i, step := range explored.steps {
		for _, move := range step.Moves {
			fired[move] = fired[move] || explored.taken[i]
			heard[move] = heard[move] || explored.taken[i] && move != step.Last()
		}
	}
	for _, c := range components {
		taken := slices.DeleteFunc(slices.Clone(c.Transitions), func(t *machine.Transition) bool { return !fired[t] })
		reported := unreached(c, c.Transitions)
		s.reportStates(rule.StateNeverEntered, c, slices.DeleteFunc(unreached(c, taken), func(state *machine.State) bool { return slices.Contains(reported, state) }),
			"no run enters %s of %q; if one should, check the guards, triggers and rates on the way")
		for _, t := range taken {
			if t.Callee != nil && !heard[t] {
				s.run.Findings.Add(rule.LostCall, t.CallPos,
					"whenever %q is called here, %q is in no state that takes it, so the call is always lost; check its states and guards", t.Call, t.Callee.Source.Name)
			}
		}
	}
}
