package statemachine

import (
	"fmt"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/internal/solve/prob"
	"github.com/modellint/modellint/transform/statemachine/machine"
	"github.com/modellint/modellint/transform/tree"
)

// faultTree is a condition over static machines as a tree whose events are their failures.
type faultTree struct {
	top   faulttree.Node
	names names

	modes  []*modes
	events map[*modes][]*faulttree.Event // in the order of its failing
	bySlot map[int]*modes
	taken  map[string]bool // the names of gates
}

func newFaultTree(shown names) *faultTree {
	return &faultTree{names: shown, events: map[*modes][]*faulttree.Event{}, bySlot: map[int]*modes{}, taken: map[string]bool{}}
}

// staticTree gives the tree of a condition, with no numbers yet, or nil if its machines do more than fail and be repaired.
func (s *study) staticTree(slice *machine.Slice, goal *formula, shown names) *faultTree {
	readsSeveral := func(leaf *formula) bool {
		_, ok := soleSlot(leaf.test)
		return !ok
	}
	if !isStatic(slice) || slices.ContainsFunc(goal.leaves(), readsSeveral) {
		return nil
	}
	t := newFaultTree(shown)
	t.top = fold(goal, func(f *formula, inputs []faulttree.Node) faulttree.Node {
		s.run.Spend(s.run.Model.Pos, 4+len(inputs))
		if f.test == nil {
			return t.named(f.gate(inputs))
		}
		slot, _ := soleSlot(f.test)
		if t.bySlot[slot] == nil {
			t.bySlot[slot] = modesOf(slice, s.system.Slots[slot])
		}
		return t.leaf(t.bySlot[slot], f)
	})
	return t
}

// named keeps the names of gates apart.
func (t *faultTree) named(gate *faulttree.Gate) *faulttree.Gate {
	wanted := gate.Name
	for n := 2; t.taken[gate.Name]; n++ {
		gate.Name = fmt.Sprintf("%s (%d)", wanted, n)
	}
	t.taken[gate.Name] = wanted != ""
	return gate
}

// leaf gives a test of one slot in terms of its failures.
func (t *faultTree) leaf(m *modes, test *formula) faulttree.Node {
	holds := m.holds(test.test)
	gate := &faulttree.Gate{Op: faulttree.Or}
	for i, event := range t.eventsOf(m) {
		if holds[1+i] != holds[0] {
			gate.Inputs = append(gate.Inputs, event)
		}
	}
	var node faulttree.Node = gate
	if len(gate.Inputs) == 1 {
		node = gate.Inputs[0]
	}
	if holds[0] {
		return &faulttree.Gate{Op: faulttree.Not, Inputs: []faulttree.Node{node}}
	}
	return node
}

func (t *faultTree) eventsOf(m *modes) []*faulttree.Event {
	events, known := t.events[m]
	if known {
		return events
	}
	owner := m.slot.Owner
	var choice *faulttree.Choice
	if len(m.failing) > 1 {
		choice = &faulttree.Choice{Name: t.names.of(owner)}
	}
	for _, failing := range m.failing {
		event := &faulttree.Event{Name: t.names.events(failing)[0].Name, Label: owner.Source.Label, Choice: choice}
		if source := failing.Failure.Source; source != nil {
			event.Label = source.Label
		}
		if owner.Presumed {
			event.Kind = faulttree.Undeveloped
		}
		events = append(events, event)
	}
	if choice != nil {
		choice.Events = events
	}
	t.modes, t.events[m] = append(t.modes, m), events
	return events
}

// lasts reports whether the top event goes on once it has occurred. Only then is the probability that
// it holds at a time also that of having reached it.
func (t *faultTree) lasts() bool {
	_, gates := faulttree.Contents(t.top)
	isNegation := func(gate *faulttree.Gate) bool { return gate.Op == faulttree.Not }
	isRepaired := func(m *modes) bool { return m.repairing != nil }
	return !slices.ContainsFunc(gates, isNegation) && !slices.ContainsFunc(t.modes, isRepaired)
}

func (t *faultTree) fired() (fired []*machine.Transition) {
	for _, m := range t.modes {
		fired = append(fired, m.failing...)
	}
	return fired
}

// given returns the probability that the model gives a failure over the mission, or the zero value.
func given(failing *machine.Transition) prob.P {
	c, p := failing.Owner, failing.Owner.Data.Chance
	hasRate := c.Data.HasRate
	if failing.Failure.Source != nil {
		mode := c.Data.Modes[slices.Index(c.Failures, failing.Failure)]
		p, hasRate = mode.Chance, mode.HasRate
	}
	lacksMore := slices.ContainsFunc(failing.Rate.Gaps, func(gap rule.Finding) bool { return gap.Rule != rule.MissingMission })
	if hasRate || lacksMore && p != prob.Always {
		return prob.P{}
	}
	return p
}

func hasProbabilities(m *modes) bool {
	return !slices.ContainsFunc(m.failing, func(t *machine.Transition) bool { return !given(t).Known() })
}

// timeless reports whether every failure is given by its probability, so that no time is needed.
func (t *faultTree) timeless() bool {
	return !slices.ContainsFunc(t.modes, func(m *modes) bool { return !hasProbabilities(m) })
}

// quantify gives the events of a tree that lasts their probabilities, and returns what these lack or assume.
func (t *faultTree) quantify(r *reach, overMission bool) *footing {
	total := &footing{}
	for _, m := range t.modes {
		f := footingOf(m.failing)
		total.inhibited = append(total.inhibited, f.inhibited...)
		total.certain += f.certain
		if overMission && hasProbabilities(m) {
			for i, failing := range m.failing {
				t.events[m][i].Chance = given(failing)
			}
			continue
		}
		total.gaps, total.fitted = append(total.gaps, f.gaps...), append(total.fitted, f.fitted...)
		if f.gaps == nil && r.timed {
			m.compete(t.events[m], r.hours)
		}
	}
	return total
}

// compete gives each failure the probability that it is the one to have occurred by a time.
func (m *modes) compete(events []*faulttree.Event, hours float64) {
	total := 0.0
	for _, failing := range m.failing {
		total += failing.Rate.PerHour
	}
	failed := prob.OfHazard(total * hours)
	for i, failing := range m.failing {
		own := failing.Rate.PerHour
		events[i].Chance = prob.P{Yes: failed.Yes * (own / total), No: failed.No + failed.Yes*((total-own)/total)}
	}
}

// solveStatic solves a static hazard that lasts as its fault tree.
func (s *study) solveStatic(h *hazard) {
	a := h.Analysis
	a.Artefact = &staticArtefact{reach: h.reach, when: h.when, tree: tree.Solve(s.run, a, h.static.top)}
	if value, known := a.Metrics[analysis.Probability]; known && h.assumed.reason() != 0 {
		estimate := &footing{fitted: h.assumed.fitted, inhibited: h.assumed.inhibited, certain: h.assumed.certain}
		s.record(a, analysis.Probability, markov.Exactly(value.Number), estimate)
	} else if known && value.Number == 0 && h.hours > 0 && a.CutSets != nil {
		// A product that is too small for a float is not 0.
		s.record(a, analysis.Probability, markov.Result{High: smallestNormal}, &footing{})
	}
	s.run.Findings.Repeat(h.assumed.gaps...)

	states, transitions := 0, 0
	for _, m := range h.static.modes {
		states, transitions = states+1+len(m.failing), transitions+len(m.failing)
	}
	a.Metrics[analysis.States], a.Metrics[analysis.Transitions] = analysis.Count(states), analysis.Count(transitions)
	if h.assumed.gaps == nil && !a.Incomplete {
		s.staticMeanTime(h)
	}
	if count, counted := a.Metrics[analysis.CutSets]; counted {
		atFirst := len(a.CutSets) == 1 && len(a.CutSets[0].Events) == 0
		s.lintHazard(h, count.Number > 0, atFirst, false)
	}
}

func (s *study) staticMeanTime(h *hazard) {
	f := footingOf(h.static.fired())
	if s.lacksRates(h, f) {
		return
	}
	d, err := s.modularOf(h.formula, h.Pos)
	s.report(err, h.slice, h.Pos)
	if d != nil {
		s.recordMeanTime(h, &target{goal: h.goal, solution: d}, f)
	} else if err == nil {
		s.withholdMeanTime(h)
	}
}

// isOverMission reports whether a hazard asks about the time that the model's probabilities are for.
func isOverMission(h *model.Hazard, m *model.Model) bool {
	return h.Within == nil || h.Within.Known && m.Mission.IsKnown() && h.Within.Value == m.Mission.Value
}

// isPlain reports whether a hazard is over single machines that it names one by one. See planner.plain.
func (s *study) isPlain(h *model.Hazard, slice *machine.Slice, goal *expr.Expr) bool {
	plain := s.hasPlainMachines(slice)
	if !plain {
		return false
	}
	parsed, err := expr.Parse(h.When.Value, len(h.When.Value))
	if err != nil {
		return false
	}
	parsed.Walk(func(e *expr.Expr) { plain = plain && e.Op != expr.Names })
	if plain {
		eachName(slice, []*expr.Expr{goal}, func(path []string) { plain = plain && !s.placement.Effects[path[0]] })
	}
	return plain
}

// hasPlainMachines reports whether a slice has no pool, no common cause, and no copies that do more than fail.
func (s *study) hasPlainMachines(slice *machine.Slice) bool {
	active := map[*model.Component]bool{}
	for _, c := range slice.Components() {
		i := s.placement.Instances[c.Name]
		if c.IsCopy && (i == nil || active[c.Source]) {
			return false
		}
		for ; i != nil; i = i.Owner {
			if i.Slot != nil && i.Slot.Crews != nil {
				return false
			}
		}
		hasGuard := slices.ContainsFunc(c.Source.Failures.All(), func(f *model.Failure) bool { return f.Guard.Given() })
		if c.IsCopy && (hasGuard || c.Source.HasBehavior()) {
			active[c.Source] = true
		}
	}
	return true
}
