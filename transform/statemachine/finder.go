package statemachine

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/transform/statemachine/causes"
	"github.com/modellint/modellint/transform/statemachine/machine"
)

const (
	// mostValued is the most causes of one chain that are each given a probability.
	mostValued = 5000
	// All the causes of a chain together get this fraction of the work allowed for one figure.
	causesPerFigure = 5
)

// causeFinder works out the causes of one hazard.
type causeFinder struct {
	*study
	analysis *analysis.Analysis
	hours    float64
	names    names
	valued   bool // whether they can have probabilities
	tooMany  bool // the search of a chain was given up
}

// of returns the causes of a target, or nil.
func (f *causeFinder) of(t *target) *causeList {
	if t.solution != nil && lacksPaths(t.solution) {
		list := f.withoutChain(t)
		f.tooMany = false
		return list
	} else if t.solution != nil {
		return f.ofChain(t.solution.(*chain))
	}
	parts := make([]*causeList, len(t.parts))
	for i, part := range t.parts {
		parts[i] = f.of(part)
		if parts[i] == nil {
			return nil
		}
	}
	if !t.needsAll() {
		return either(parts)
	}
	all := parts[0]
	for _, part := range parts[1:] {
		f.run.Spend(f.analysis.Pos, 4*len(all.events)*(1+len(all.listed)/4))
		all = both(all, part)
	}
	return all
}

// search is the causes of one chain while they are worked on.
type search struct {
	*chain
	shown  names
	events []machine.Event // by their number in the graph
	found  *causes.Causes
	budget *causes.Budget
}

func (f *causeFinder) ofChain(c *chain) *causeList {
	f.run.Progress("finding the causes of " + f.analysis.Name)
	s := &search{chain: c, shown: f.names, events: c.numberEvents(f.names),
		budget: &causes.Budget{Context: f.run.Context, Left: f.run.Limits.Of(limit.CauseWork)}}
	var err error
	s.found, err = causes.Find(f.run.Context, c.graph, f.run.Limits.Of(limit.CauseSets))
	if err != nil {
		f.tooMany = errors.Is(err, causes.ErrTooLarge)
		return nil
	}
	list, sets := s.summary(), slices.Clone(s.found.Sets)
	// A ranking by probability needs them all, so either all causes are valued or none is.
	valued := f.valued && len(sets) <= mostValued && (len(sets) == 1 || len(sets)*len(c.graph.To) <= s.budget.Left/2)
	if !valued {
		slices.SortStableFunc(sets, func(a, b []int) int { return len(a) - len(b) })
		sets = sets[:min(len(sets), keptCauses)]
	}
	orders := make([]*causes.Order, len(sets))
	for i, events := range sets {
		orders[i], _ = s.found.Order(events, s.budget)
		list.listed = append(list.listed, s.cause(events, orders[i]))
	}
	valued = valued && f.value(s, list.listed, orders)
	if f.valued && !valued || slices.Contains(orders, nil) {
		f.run.Findings.Add(rule.MachineScope, f.analysis.Pos,
			"the causes of %q are all counted, but to give each its order and probability is past %s", f.analysis.Name, f.run.Limits.Describe(limit.CauseWork))
	}
	list.rank()
	return list
}

// numberEvents gives the graph its steps, and returns their events in the order of their names.
func (c *chain) numberEvents(shown names) []machine.Event {
	number := map[machine.Event]int{}
	for _, move := range c.fired() {
		for _, event := range shown.events(move) {
			number[event] = 0
		}
	}
	faultsLast := func(e machine.Event) int {
		if e.Fault {
			return 1
		}
		return 0
	}
	events := slices.SortedFunc(maps.Keys(number), func(a, b machine.Event) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), faultsLast(a)-faultsLast(b))
	})
	for i, event := range events {
		number[event] = i
	}
	c.graph.Steps = make([]causes.Step, len(c.steps))
	for i, step := range c.steps {
		c.graph.Steps[i].Rate = c.rates[i]
		if !c.taken[i] {
			continue
		}
		for _, move := range step.Moves {
			for _, event := range shown.events(move) {
				c.graph.Steps[i].Events = append(c.graph.Steps[i].Events, number[event])
			}
		}
	}
	return events
}

func (s *search) names(events []int) []string {
	names := make([]string, len(events))
	for i, event := range events {
		names[i] = s.events[event].Name
	}
	return names
}

// summary gives all that is known of the causes without listing any.
func (s *search) summary() *causeList {
	list, isCause := newCauseList(), map[string]bool{}
	list.count.SetInt64(int64(len(s.found.Sets)))
	for _, events := range s.found.Sets {
		var faults []string
		for _, event := range pick(s.events, events) {
			list.events[event.Name] = true
			if event.Fault {
				faults = append(faults, event.Name)
			}
		}
		list.faultFree = list.faultFree || len(faults) == 0
		if len(faults) == 1 {
			list.singles[faults[0]] = true
		}
		isCause[eventsKey(s.names(events))] = true
	}
	list.has = func(events []string) bool { return isCause[eventsKey(events)] }
	return list
}

// cause describes a set of events. Its order is nil if there was no time to work it out.
func (s *search) cause(events []int, order *causes.Order) *cause {
	c := &cause{events: s.names(events), orderKnown: order != nil}
	if order == nil {
		order = &causes.Order{First: events, Exact: true}
	}
	c.tree = s.node(order.Shape(), order)
	return c
}

func (s *search) node(shape causes.Shape, order *causes.Order) node {
	n := node{gate: shape.Gate}
	for _, input := range shape.Inputs {
		n.inputs = append(n.inputs, s.node(input, order))
	}
	if n.gate != causes.Event {
		return n
	}
	step, known := order.Steps[shape.Event]
	if !known {
		step = slices.IndexFunc(s.graph.Steps, func(step causes.Step) bool { return slices.Contains(step.Events, shape.Event) })
	}
	n.event = s.events[shape.Event]
	for _, move := range s.steps[step].Moves {
		if slices.Contains(s.shown.events(move), n.event) {
			n.move = move
			break
		}
		n.caller = move
	}
	return n
}

// value gives every cause its probability, or none if one cannot be had.
func (f *causeFinder) value(s *search, listed []*cause, orders []*causes.Order) bool {
	values := make([]float64, len(listed))
	for i, order := range orders {
		if order == nil {
			return false
		}
		share, err := s.found.Share(order, s.budget)
		if err != nil {
			return false
		}
		var result markov.Result
		if share.Whole {
			result, err = s.within(f.shareOfWork(1), f.hours)
		} else {
			result, err = markov.ReachWithin(f.shareOfWork(causesPerFigure*len(listed)), share.Chain, 0, share.Goal, f.hours)
		}
		if err != nil || !result.Certified() {
			return false
		}
		values[i] = result.Value
	}
	for i, c := range listed {
		c.probability, c.valued = values[i], true
	}
	return true
}

// reportNone says why a hazard has no causes.
func (f *causeFinder) reportNone() {
	switch {
	case f.run.Context.Err() != nil:
	case f.tooMany:
		f.run.Findings.Add(rule.LimitExceeded, f.analysis.Pos, "the causes of %q are past %s",
			f.analysis.Name, f.run.Limits.Describe(limit.CauseSets))
	default:
		f.run.Findings.Add(rule.Inexact, f.analysis.Pos,
			"the cut sets and single points of %s are left out, "+
				"because they need a chain that tells every copy and state apart, and that is too large",
			f.analysis.Key())
	}
}
