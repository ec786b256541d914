// Package treetest makes random fault trees and solves small ones by enumeration, for tests.
package treetest

import (
	"fmt"
	"math/rand/v2"

	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/solve/prob"
)

// Shape says what a random tree may hold.
type Shape struct {
	Events, Gates     int
	Negation, Choices bool
}

// Random returns a tree with shared events and gates. Its events have distinct names.
func Random(r *rand.Rand, shape Shape) *faulttree.Gate {
	nodes := randomEvents(r, shape)
	ops := []faulttree.Op{faulttree.Or, faulttree.Or, faulttree.And, faulttree.And, faulttree.AtLeast}
	if shape.Negation {
		ops = append(ops, faulttree.Not, faulttree.Xor)
	}
	unused := append([]faulttree.Node{}, nodes...)
	sharing := r.Float64()
	var gate *faulttree.Gate
	for i := range shape.Gates {
		gate = &faulttree.Gate{Name: fmt.Sprintf("g%02d", i), Op: ops[r.IntN(len(ops))]}
		inputs := 2 + r.IntN(3)
		switch gate.Op {
		case faulttree.Not:
			inputs = 1
		case faulttree.AtLeast:
			gate.Min = 1 + r.IntN(inputs)
		}
		for range inputs {
			if len(unused) == 0 || r.Float64() < sharing {
				gate.Inputs = append(gate.Inputs, nodes[r.IntN(len(nodes))])
				continue
			}
			at := r.IntN(len(unused))
			gate.Inputs = append(gate.Inputs, unused[at])
			unused = append(unused[:at], unused[at+1:]...)
		}
		nodes, unused = append(nodes, gate), append(unused, gate)
	}
	return gate
}

func randomEvents(r *rand.Rand, shape Shape) []faulttree.Node {
	var nodes []faulttree.Node
	names := r.Perm(shape.Events)
	add := func(p float64) *faulttree.Event {
		event := &faulttree.Event{Name: fmt.Sprintf("e%02d", names[len(nodes)]), Chance: prob.Of(p)}
		nodes = append(nodes, event)
		return event
	}
	for len(nodes) < shape.Events {
		if !shape.Choices || len(nodes)+3 > shape.Events || r.IntN(3) > 0 {
			add([]float64{0.125, 0.125, 0.25, r.Float64(), r.Float64() / 1000}[r.IntN(5)])
			continue
		}
		choice := &faulttree.Choice{Name: fmt.Sprint("c", len(nodes)), Exhaustive: r.IntN(2) == 0}
		for left, rest := 2+r.IntN(2), 1.0; left > 0; left-- {
			p := rest * r.Float64()
			if left == 1 && choice.Exhaustive {
				p = rest
			}
			event := add(p)
			event.Choice = choice
			if choice.Exhaustive {
				event.Kind = faulttree.Condition
			}
			choice.Events, rest = append(choice.Events, event), rest-p
		}
	}
	return nodes
}

// Holds reports whether a node occurs when exactly the given events do.
func Holds(node faulttree.Node, occurs map[*faulttree.Event]bool) bool {
	gate, ok := node.(*faulttree.Gate)
	if !ok {
		return occurs[node.(*faulttree.Event)]
	}
	count := 0
	for _, input := range gate.Inputs {
		if Holds(input, occurs) {
			count++
		}
	}
	switch gate.Op {
	case faulttree.Or:
		return count > 0
	case faulttree.AtLeast:
		return count >= gate.Min
	case faulttree.Not:
		return count == 0
	case faulttree.Xor:
		return count%2 == 1
	}
	return count == len(gate.Inputs)
}

// World is one combination of events, with no two from one choice.
type World struct {
	Occurs      map[*faulttree.Event]bool // only true entries
	Probability float64
	Top         bool
}

// Worlds lists every combination of the tree's events.
func Worlds(top faulttree.Node) []World {
	events, _ := faulttree.Contents(top)
	var worlds []World
	for bits := range 1 << len(events) {
		world := World{Occurs: map[*faulttree.Event]bool{}, Probability: 1}
		none, chosen := map[*faulttree.Choice]float64{}, map[*faulttree.Choice]int{}
		for i, event := range events {
			switch {
			case bits>>i&1 == 1:
				world.Occurs[event] = true
				world.Probability *= event.Chance.Yes
				chosen[event.Choice]++
			case event.Choice == nil:
				world.Probability *= event.Chance.No
			default:
				none[event.Choice] += event.Chance.Yes
			}
		}
		possible := true
		for choice, count := range chosen {
			possible = possible && (choice == nil || count == 1)
		}
		for choice, taken := range none {
			if rest := 1 - taken; chosen[choice] == 0 && rest < 1e-14 {
				world.Probability = 0
			} else if chosen[choice] == 0 {
				world.Probability *= rest
			}
		}
		if possible {
			world.Top = Holds(top, world.Occurs)
			worlds = append(worlds, world)
		}
	}
	return worlds
}

// Probability adds up the worlds that satisfy a condition.
func Probability(worlds []World, where func(World) bool) float64 {
	sum := 0.0
	for _, world := range worlds {
		if where(world) {
			sum += world.Probability
		}
	}
	return sum
}
