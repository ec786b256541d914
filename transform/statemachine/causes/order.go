package causes

import (
	"encoding/binary"
	"maps"
	"slices"
)

// Order is what is known of the sequences in which a cause's events lead to the goal.
//
// Only direct paths count: those on which each state is reached with one of its minimal sets. So an
// event that happens, is undone and happens again has its place where it has its effect.
type Order struct {
	// First is the first of the sequences, by the numbers of their events.
	First []int

	// After gives, for each event, those that come before it in every sequence.
	After map[int][]int

	// Exact says that every sequence that respects After leads to the goal.
	Exact bool

	// Steps gives, for each event, the step by which it happens on a shortest path.
	Steps map[int]int

	cause   set
	enabled map[int][]set // for each event, the minimal sets of those that it can follow
}

const noEvent = -1

// paths is the graph of the direct paths of one cause. An edge has at most one event, a new one.
type paths struct {
	sets  []set
	edges [][]arc
	live  []bool // whether a goal can be reached
	goals []int32
}

type arc struct{ to, event, step int32 }

func (p *paths) add(s set) int32 {
	p.sets, p.edges = append(p.sets, s), append(p.edges, nil)
	return int32(len(p.sets) - 1)
}

// Order works out the order of one of the Sets.
func (c *Causes) Order(events []int, budget *Budget) (*Order, error) {
	o := &Order{cause: c.table.with(empty, events...), After: map[int][]int{}, enabled: map[int][]set{}}
	p, err := c.directPaths(o.cause, budget)
	if err != nil {
		return nil, err
	}
	o.Steps = p.shortestSteps()
	p.markLive()
	for node, arcs := range p.edges {
		for _, a := range arcs {
			if a.event != noEvent && p.live[a.to] {
				o.enabled[int(a.event)], _ = c.table.offer(o.enabled[int(a.event)], p.sets[node])
			}
		}
	}
	before := map[int]set{}
	for _, event := range events {
		always := o.cause
		for _, s := range o.enabled[event] {
			always = c.table.common(always, s)
		}
		before[event], o.After[event] = always, c.table.events(always)
	}
	for nodes := p.close([]int32{0}); len(o.First) < len(events); {
		next := p.follow(nodes)
		event := slices.Min(slices.Collect(maps.Keys(next)))
		o.First, nodes = append(o.First, event), p.close(next[event])
	}
	o.Exact, err = c.allowsAll(p, events, before, budget)
	return o, err
}

func (c *Causes) directPaths(cause set, budget *Budget) (*paths, error) {
	g, p := c.graph, &paths{}
	nodeOf := map[label]int32{{0, empty}: p.add(empty)}
	for queue := []label{{0, empty}}; len(queue) > 0; queue = queue[1:] {
		at, node := queue[0], nodeOf[queue[0]]
		if g.Goal[at.state] {
			p.goals = append(p.goals, node)
		}
		first, end := g.edges(at.state)
		for edge := first; edge < end; edge++ {
			events := g.Steps[g.Step[edge]].Events
			if slices.ContainsFunc(events, func(event int) bool { return !c.table.has(cause, event) }) {
				continue
			}
			next := label{g.To[edge], c.table.with(at.set, events...)}
			if !slices.Contains(c.minimal[next.state], next.set) {
				continue
			}
			target, seen := nodeOf[next]
			if !seen {
				target = p.add(next.set)
				nodeOf[next], queue = target, append(queue, next)
			}
			c.connect(p, node, target, g.Step[edge])
		}
		if err := budget.spend(int(end - first)); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// connect adds a step as a row of edges, one for each event that it adds.
func (c *Causes) connect(p *paths, from, to, step int32) {
	if p.sets[from] == p.sets[to] {
		p.edges[from] = append(p.edges[from], arc{to, noEvent, step})
		return
	}
	for _, event := range c.graph.Steps[step].Events {
		s := c.table.with(p.sets[from], event)
		if s == p.sets[from] {
			continue
		}
		next := to
		if s != p.sets[to] {
			next = p.add(s)
		}
		p.edges[from] = append(p.edges[from], arc{next, int32(event), step})
		from = next
	}
}

// shortestSteps follows the edges that found each node back from the first goal found.
func (p *paths) shortestSteps() map[int]int {
	entries := make([]arc, len(p.sets)) // with `to` pointing backwards
	found := make([]bool, len(p.sets))
	found[0] = true
	for queue := []int32{0}; len(queue) > 0; queue = queue[1:] {
		for _, a := range p.edges[queue[0]] {
			if !found[a.to] {
				found[a.to], entries[a.to], queue = true, arc{queue[0], a.event, a.step}, append(queue, a.to)
			}
		}
	}
	steps := map[int]int{}
	for node := p.goals[0]; node != 0; node = entries[node].to {
		if entry := entries[node]; entry.event != noEvent {
			steps[int(entry.event)] = int(entry.step)
		}
	}
	return steps
}

func (p *paths) markLive() {
	sources := make([][]int32, len(p.sets))
	for node, arcs := range p.edges {
		for _, a := range arcs {
			sources[a.to] = append(sources[a.to], int32(node))
		}
	}
	p.live = make([]bool, len(p.sets))
	for stack := slices.Clone(p.goals); len(stack) > 0; {
		node := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if !p.live[node] {
			p.live[node], stack = true, append(stack, sources[node]...)
		}
	}
}

// close returns the live nodes that can be reached from some nodes with no new event, sorted.
func (p *paths) close(nodes []int32) []int32 {
	reached := map[int32]bool{}
	for stack := slices.Clone(nodes); len(stack) > 0; {
		node := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if reached[node] || !p.live[node] {
			continue
		}
		reached[node] = true
		for _, a := range p.edges[node] {
			if a.event == noEvent && !reached[a.to] {
				stack = append(stack, a.to)
			}
		}
	}
	return slices.Sorted(maps.Keys(reached))
}

// follow returns the live nodes that each event leads to from some nodes.
func (p *paths) follow(nodes []int32) map[int][]int32 {
	next := map[int][]int32{}
	for _, node := range nodes {
		for _, a := range p.edges[node] {
			if a.event != noEvent && p.live[a.to] {
				next[int(a.event)] = append(next[int(a.event)], a.to)
			}
		}
	}
	return next
}

// allowsAll reports whether, after any sequence, each event can follow whose predecessors are in it.
// It visits the states of the subset automaton (Rabin and Scott) in place of the sequences.
func (c *Causes) allowsAll(p *paths, events []int, before map[int]set, budget *Budget) (bool, error) {
	seen := map[string]bool{}
	for queue := [][]int32{p.close([]int32{0})}; len(queue) > 0; queue = queue[1:] {
		past, next := p.sets[queue[0][0]], p.follow(queue[0])
		for _, event := range events {
			if c.table.has(past, event) || !c.table.within(before[event], past) {
				continue
			}
			if next[event] == nil {
				return false, nil
			}
			nodes := p.close(next[event])
			key, _ := binary.Append(nil, binary.LittleEndian, nodes)
			if !seen[string(key)] {
				seen[string(key)], queue = true, append(queue, nodes)
			}
			if err := budget.spend(len(nodes)); err != nil {
				return false, err
			}
		}
	}
	return true, nil
}
