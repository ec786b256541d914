package machine

import (
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/algo/graph"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/expr"
)

// Depth is how much of a component a slice holds.
type Depth uint8

// The depths.
const (
	Absent  Depth = iota
	Outline       // only which failure it is in
	Whole
)

// Slice is the part of a system that some terms can depend on: their cone of influence. What it
// leaves out neither moves nor enables anything in it, so leaving it out changes no probability.
type Slice struct {
	System *System
	depth  map[*Component]Depth

	// withCallees also takes in those that are merely called, whose triggers are events of a path.
	withCallees bool
	pending     []*expr.Expr
	seen        map[*expr.Expr]bool // the gates that have been observed
	pos         source.Pos          // of the component taken in last
}

// Slice returns an empty slice. With callees, it keeps the events of paths as well as their chances.
func (s *System) Slice(withCallees bool) *Slice {
	return &Slice{System: s, depth: map[*Component]Depth{}, seen: map[*expr.Expr]bool{}, withCallees: withCallees}
}

// Observe widens the slice by all that the terms can depend on, and returns it.
func (s *Slice) Observe(terms ...*expr.Expr) *Slice {
	for s.pending = append(s.pending, terms...); len(s.pending) > 0; {
		term := s.pending[len(s.pending)-1]
		s.pending = s.pending[:len(s.pending)-1]
		s.System.run.Spend(s.pos, 1)
		switch {
		case term.Op == expr.Read, term.Op == expr.Within:
			slot := s.System.Slots[term.Slot]
			s.deepen(slot.Owner, slot.depthOf(term))
		case len(term.Args) == 0, term.Op != expr.Count && s.seen[term]:
		default:
			if term.Op != expr.Count {
				s.seen[term] = true
			}
			s.pending = append(s.pending, term.Args...)
		}
	}
	return s
}

// Hold widens the slice by a whole component and all that it can depend on, and returns it.
func (s *Slice) Hold(c *Component) *Slice {
	s.deepen(c, Whole)
	return s.Observe()
}

// depthOf tells how much of its component a reading of the slot sees.
func (slot *Slot) depthOf(reading *expr.Expr) Depth {
	c := slot.Owner
	if slot.Failure != nil {
		return Outline
	}
	if slot != c.Slot {
		return Whole
	}
	first, last := c.Leaves[reading.Low].top(), c.Leaves[reading.High].top()
	if first.Low != reading.Low || last.High != reading.High || len(reading.Path) > 1 && first == c.Normal {
		return Whole
	}
	return Outline
}

func (s *State) top() *State {
	for s.Parent != nil {
		s = s.Parent
	}
	return s
}

func (s *Slice) deepen(c *Component, depth Depth) {
	if s.depth[c] >= depth {
		return
	}
	if slices.ContainsFunc(c.Transitions, (*Transition).crosses) {
		depth = Whole
	}
	s.depth[c], s.pos = depth, c.Source.Pos
	s.System.run.Spend(s.pos, 8+len(c.Transitions)+len(c.Callers))
	for _, t := range s.Transitions(c) {
		s.pending = append(s.pending, t.Guard)
		for _, a := range t.Set {
			s.pending = append(s.pending, a.Value)
		}
		if t.Callee != nil && s.withCallees {
			s.deepen(t.Callee, Whole)
		}
	}
	if depth == Whole {
		for _, call := range c.Callers {
			s.deepen(call.Owner, Whole)
		}
	}
}

// Depth tells how much of a component the slice holds.
func (s *Slice) Depth(c *Component) Depth { return s.depth[c] }

// Size counts the components that the slice holds.
func (s *Slice) Size() int { return len(s.depth) }

// Components returns those that the slice holds, by name.
func (s *Slice) Components() []*Component {
	return slices.SortedFunc(maps.Keys(s.depth), func(a, b *Component) int { return a.Slot.Index - b.Slot.Index })
}

// Transitions returns those of a component that the slice holds.
func (s *Slice) Transitions(c *Component) []*Transition {
	if s.depth[c] == Whole {
		return c.Transitions
	}
	behavior := slices.IndexFunc(c.Transitions, func(t *Transition) bool { return t.Kind >= Timed })
	if behavior < 0 {
		return c.Transitions
	}
	return c.Transitions[:behavior]
}

// Slots returns those of a component that the slice holds, its leaf state first.
func (s *Slice) Slots(c *Component) []*Slot {
	all := s.System.Slots[c.Slot.Index:]
	var held []*Slot
	for i := 0; i < len(all) && all[i].Owner == c; i++ {
		if i == 0 || all[i].Failure != nil || s.depth[c] == Whole {
			held = append(held, all[i])
		}
	}
	return held
}

// Layers returns those that the slice rests on.
func (s *Slice) Layers() []*Layer {
	var layers []*Layer
	for _, c := range s.Components() {
		layers = append(layers, &c.Outline)
		if s.depth[c] == Whole {
			layers = append(layers, &c.Behavior)
		}
	}
	return layers
}

// Suspects returns the machines outside the slice that may call into it unseen: those with a call
// that could not be followed and, if a trigger in the slice has no caller, those that a drawing
// says more about.
func (s *Slice) Suspects() (broken []*Component, untranslated []*model.Element) {
	listens, uncalled := false, false
	for c, depth := range s.depth {
		listens = listens || depth == Whole && len(c.triggered) > 0
		uncalled = uncalled || depth == Whole && len(c.Uncalled()) > 0
	}
	if !listens {
		return nil, nil
	}
	s.System.run.Spend(s.pos, (len(s.System.Components)+len(s.System.active))/4)
	for _, c := range slices.Concat(s.System.Components, s.System.active) {
		if s.depth[c] == Whole {
			continue
		}
		if c.strayCall {
			broken = append(broken, c)
		}
		if uncalled {
			untranslated = append(untranslated, c.Behavior.Elements...)
		}
	}
	return broken, untranslated
}

// Independent sorts terms into groups whose slices have no component in common, so that the groups
// are independent. It returns the indices of each group's terms.
func (s *System) Independent(terms []*expr.Expr, withCallees bool) [][]int {
	slice := s.Slice(withCallees).Observe(terms...)
	ties := newTies(slice, len(terms))
	for c, depth := range slice.depth {
		own := ties.nodes[c]
		for _, t := range slice.Transitions(c) {
			ties.read(own, t.Guard)
			for _, a := range t.Set {
				ties.read(own, a.Value)
			}
			if t.Callee != nil && (withCallees || depth == Whole && slice.depth[t.Callee] == Whole) {
				ties.Join(own, ties.nodes[t.Callee])
			}
		}
	}
	for i, term := range terms {
		ties.read(i, term)
	}
	return graph.Groups(ties.Sets, graph.Nodes[int](len(terms)))
}

// ties joins terms, which are the first nodes, and the machines of a slice.
type ties struct {
	graph.Sets
	slots   []*Slot
	nodes   map[*Component]int
	readers map[*expr.Expr]int // of each gate that reads a slot, the first; -1 for one that reads none
}

func newTies(slice *Slice, terms int) ties {
	t := ties{Sets: graph.NewSets(terms + slice.Size()), slots: slice.System.Slots,
		nodes: make(map[*Component]int, slice.Size()), readers: map[*expr.Expr]int{}}
	for c := range slice.depth {
		t.nodes[c] = terms + len(t.nodes)
	}
	return t
}

// read joins a node to the machines that a term reads, and reports whether there are any.
func (t ties) read(node int, term *expr.Expr) (readsAny bool) {
	if term.Op == expr.Read || term.Op == expr.Within {
		t.Join(node, t.nodes[t.slots[term.Slot].Owner])
		return true
	}
	if reader, known := t.readers[term]; known {
		if reader >= 0 {
			t.Join(node, reader)
		}
		return reader >= 0
	}
	t.readers[term] = -1
	for _, arg := range term.Args {
		if t.read(node, arg) {
			t.readers[term] = node
		}
	}
	return t.readers[term] >= 0
}
