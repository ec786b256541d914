package statemachine

import (
	"cmp"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/statemachine/causes"
	"github.com/modellint/modellint/transform/statemachine/machine"
)

// keptCauses is how many of a hazard's causes are listed. All are counted.
const keptCauses = 1000

// cause is one minimal set of events that leads to a hazard.
type cause struct {
	tree        node
	events      []string // sorted
	probability float64
	valued      bool
	orderKnown  bool
}

// node is an event, or a gate over other nodes.
type node struct {
	gate   causes.Gate
	inputs []node

	event  machine.Event
	move   *machine.Transition // that makes the event
	caller *machine.Transition // that triggers the move, if any
}

func (n node) walk(visit func(node)) {
	visit(n)
	for _, input := range n.inputs {
		input.walk(visit)
	}
}

// cutSet lists the events of an ordered cause in an order that leads to the hazard.
func (c *cause) cutSet() analysis.CutSet {
	set := analysis.CutSet{Events: []string{}, Probability: c.probability, Quantified: c.valued}
	c.tree.walk(func(n node) {
		if n.gate == causes.Event {
			set.Events = append(set.Events, n.event.Name)
		}
		set.Ordered = set.Ordered || n.gate >= causes.InOrder
	})
	if !set.Ordered {
		slices.Sort(set.Events)
	}
	return set
}

// causeList is all the causes of a target.
type causeList struct {
	count     *big.Int
	listed    []*cause        // the likeliest first
	singles   map[string]bool // the faults that are the only one in some cause
	faultFree bool            // some cause has no fault
	events    map[string]bool // those of all its causes

	has func(sortedEvents []string) bool
}

func newCauseList() *causeList {
	return &causeList{count: new(big.Int), singles: map[string]bool{}, events: map[string]bool{}}
}

func eventsKey(sorted []string) string { return strings.Join(sorted, "\x00") }

// rank sorts the listed causes and keeps the first. Probabilities that differ only by rounding tie.
func (l *causeList) rank() {
	slices.SortStableFunc(l.listed, func(a, b *cause) int {
		return cmp.Or(cmp.Compare(rounded(b.probability), rounded(a.probability)), len(a.events)-len(b.events), slices.Compare(a.events, b.events))
	})
	l.listed = l.listed[:min(len(l.listed), keptCauses)]
}

func rounded(p float64) float64 {
	const keptBits = 24
	short, _ := new(big.Float).SetPrec(keptBits).SetFloat64(p).Float64()
	return short
}

func (l *causeList) record(a *analysis.Analysis) {
	a.SinglePoints = slices.Sorted(maps.Keys(l.singles))
	a.Metrics[analysis.CutSets], a.Metrics[analysis.SinglePoints] = analysis.BigCount(l.count), analysis.Count(len(l.singles))
	for _, c := range l.listed[:min(len(l.listed), analysis.ListedCutSets)] {
		a.CutSets = append(a.CutSets, c.cutSet())
	}
}

// either gives the causes of reaching any of some independent targets.
func either(parts []*causeList) *causeList {
	all := newCauseList()
	for _, part := range parts {
		if part.has(nil) {
			return part
		}
		all.count.Add(all.count, part.count)
		all.listed, all.faultFree = append(all.listed, part.listed...), all.faultFree || part.faultFree
		maps.Copy(all.singles, part.singles)
		maps.Copy(all.events, part.events)
	}
	all.has = func(events []string) bool {
		return slices.ContainsFunc(parts, func(part *causeList) bool { return part.has(events) })
	}
	all.rank()
	return all
}

// both gives the causes of reaching two independent targets that last: one of each, in any order.
func both(a, b *causeList) *causeList {
	all := newCauseList()
	all.count.Mul(a.count, b.count)
	all.faultFree = a.faultFree && b.faultFree
	for _, pair := range [][2]*causeList{{a, b}, {b, a}} {
		maps.Copy(all.events, pair[0].events)
		if pair[1].faultFree {
			maps.Copy(all.singles, pair[0].singles)
		}
	}
	// The pair (i, j) is outranked by every pair up to it on both sides.
	for i, x := range a.listed {
		for _, y := range b.listed[:min(len(b.listed), keptCauses/(i+1))] {
			all.listed = append(all.listed, together(x, y))
		}
	}
	all.has = func(events []string) bool {
		ofA := slices.DeleteFunc(slices.Clone(events), func(event string) bool { return !a.events[event] })
		return a.has(ofA) && b.has(slices.DeleteFunc(slices.Clone(events), func(event string) bool { return a.events[event] }))
	}
	all.rank()
	return all
}

func together(a, b *cause) *cause {
	tree := node{gate: causes.AnyOrder}
	for _, part := range []node{a.tree, b.tree} {
		if part.gate == causes.AnyOrder {
			tree.inputs = append(tree.inputs, part.inputs...)
		} else {
			tree.inputs = append(tree.inputs, part)
		}
	}
	slices.SortStableFunc(tree.inputs, func(x, y node) int { return cmp.Compare(x.first(), y.first()) })
	if len(tree.inputs) == 1 {
		tree = tree.inputs[0]
	}
	return &cause{tree: tree, events: slices.Sorted(slices.Values(slices.Concat(a.events, b.events))),
		probability: a.probability * b.probability, valued: a.valued && b.valued, orderKnown: a.orderKnown && b.orderKnown}
}

func (n node) first() string {
	if len(n.inputs) == 0 {
		return n.event.Name
	}
	return n.inputs[0].first()
}
