package lower

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/model/document"
)

// Way leads from one state to another, through whatever choices and junctions lie between.
type Way struct {
	From, To *Vertex
	Moves    []*Move
	written  bool // as part of a failure
}

// IsFailure reports whether one of the moves is a failure transition.
func (w *Way) IsFailure() bool {
	return slices.ContainsFunc(w.Moves, func(m *Move) bool { return m.Fails })
}

func (w *Way) isRepair() bool {
	return slices.ContainsFunc(w.Moves, func(m *Move) bool { return m.Repairs })
}

func (w *Way) isInternal() bool { return w.From == w.To && w.Moves[0].Internal }

// Resolve finds the initial states, the ways between states, and the failures.
func (c *Chart) Resolve() {
	for _, move := range c.moves {
		switch {
		case move.To.Kind == InitialState:
			c.Note(move.Pos, "a transition leads to the initial pseudostate of %s; lead it to a state", move.To.Parent.Title)
		case move.From.Kind == InitialState:
			for _, way := range c.waysAlong(move) {
				c.begin(move.From.Parent, way)
			}
		case move.From.IsState():
			c.Ways = append(c.Ways, c.waysAlong(move)...)
		}
	}
	c.findFailures()
}

func (c *Chart) begin(owner *Vertex, way *Way) {
	pos := way.Moves[0].Pos
	switch {
	case way.To == owner || !owner.Contains(way.To):
		c.Note(pos, "this initial transition leads out of %s; lead it to a state inside", owner.Title)
	case owner.Initial != nil && owner.Initial.To != way.To:
		a, b := owner.Initial.To.Title, way.To.Title
		c.Note(pos, "the machine can begin in both %s; give it one initial state", min(a, b)+" and "+max(a, b))
	default:
		owner.Initial = way
	}
	if slices.ContainsFunc(way.Moves, func(m *Move) bool { return m.Guard.Kind != 0 || timed(m.Keys) }) {
		c.Note(pos, "the initial transition of %s takes no guard or time; add a state before it", owner.Title)
	}
}

// WaysFrom returns the ways that leave a vertex.
func (c *Chart) WaysFrom(from *Vertex) []*Way {
	var ways []*Way
	for _, first := range from.out {
		ways = append(ways, c.waysAlong(first)...)
	}
	return ways
}

func (c *Chart) waysAlong(first *Move) []*Way {
	var ways []*Way
	var extend func(path []*Move)
	extend = func(path []*Move) {
		last := path[len(path)-1]
		if !c.Spend(1, len(path)*(1+len(last.To.out))) {
			return
		}
		if end := c.endAt(last.To); end != nil {
			ways = append(ways, &Way{From: first.From, To: end, Moves: slices.Clone(path)})
			return
		}
		last.onPath = true
		for _, next := range last.To.out {
			if next.onPath {
				c.note(last.To, "transitions go round in a circle through %s without reaching a state")
			} else {
				extend(append(path, next))
			}
		}
		last.onPath = false
	}
	extend([]*Move{first})
	return ways
}

// endAt returns the state that a way ends in when it reaches a vertex, or nil if it passes through.
func (c *Chart) endAt(v *Vertex) *Vertex {
	switch {
	case v.IsState():
		return v
	case len(v.out) > 0 || v.Kind == InitialState:
		return nil
	case v.Kind == EntryPoint && v.Parent != v.Root:
		return v.Parent
	case v.Kind == Choice || v.Kind == Junction:
		c.note(v, "no transition leaves %s; draw its branches")
	}
	v.Kind = State
	return v
}

// fold returns the one move that a way's moves amount to, but for their guards and actions. Its rate
// is shared among the branches of the choices that have probabilities.
func (c *Chart) fold(way *Way) Move {
	whole := *way.Moves[0]
	if whole.Keys.Get("probability") != nil {
		c.Note(whole.Pos, "a probability counts only on a branch of a choice that a rate or a mean time leads to; "+
			"give the transition from %s a `rate`", way.From.Title)
	}
	whole.Keys = whole.Keys.Without("probability")
	for _, branch := range way.Moves[1:] {
		choice := branch.From
		if timed(whole.Keys) && timed(branch.Keys) {
			c.note(choice, "the choice %s has a time both before and after it; keep one")
		} else if timed(branch.Keys) {
			whole.Keys.Entries = append(whole.Keys.Entries, branch.Keys.Without("probability", "description").Entries...)
		}
		switch probabilities := c.probabilitiesAt(choice); {
		case probabilities != nil:
			whole.Name = cmp.Or(branch.Name, whole.Name)
			if !thin(whole.Keys, probabilities, slices.Index(choice.out, branch)) {
				c.note(choice, "the choice %s "+thinNeeds)
			}
		case branch.Guard.Kind != 0:
		case len(choice.out) > 1:
			c.note(choice, "a branch of %s has neither a guard nor a probability; give it one")
		case len(whole.Triggers) == 0:
			whole.Name, whole.Triggers = cmp.Or(whole.Name, branch.Name), branch.Triggers
		}
	}
	return whole
}

// probabilitiesAt returns those of the branches of a pseudostate, or nil if they have none.
func (c *Chart) probabilitiesAt(choice *Vertex) []*document.Node {
	const stepsPerBranch = 10
	c.Spend(0, stepsPerBranch*len(choice.out))
	probabilities := make([]*document.Node, len(choice.out))
	for i, branch := range choice.out {
		probabilities[i] = branch.Keys.Get("probability")
	}
	if cmp.Or(probabilities...) == nil || len(probabilities) == 1 && probabilities[0].Text == "1" {
		return nil
	}
	return probabilities
}

// writeWay writes a transition for each state that a way leaves and each of its triggers.
func (c *Chart) writeWay(way *Way) {
	whole := c.fold(way)
	if way.needsRate() && !timed(whole.Keys) {
		whole.Keys.Set("rate", document.NewNull(whole.Pos))
	}
	completes := len(whole.Triggers) == 0 && !timed(whole.Keys)
	if len(whole.Triggers) == 0 {
		whole.Triggers = []Trigger{{}}
	} else if timed(whole.Keys) { // the rate says when the event happens
		whole.Triggers = []Trigger{{When: whole.Triggers[0].When}}
	}
	text := func(value string) *document.Node { return document.NewString(whole.Pos, value) }
	for _, from := range c.sourcesOf(way, completes) {
		to := way.To
		if way.isInternal() {
			to = from
		} else if to.AnyNormal {
			to = c.normal().Initial.To
		}
		for _, trigger := range whole.Triggers {
			if !c.Spend(1, (len(from.Name)+len(to.Name)+len(whole.Name)+len(trigger.Event))/2) {
				return
			}
			node := document.NewMap(whole.Pos).Set("from", text(c.spell(from, nil))).Set("to", text(c.spell(to, nil)))
			if whole.Name != "" {
				node.Set("name", text(whole.Name))
			}
			if trigger.Event != "" {
				node.Set("trigger", text(trigger.Event))
			} else if trigger.After != nil {
				node.Set("after", trigger.After)
			}
			for _, entry := range whole.Keys.Entries {
				node.Put(entry)
			}
			effect := c.effectOf(way, from, to)
			effect.guards = append(effect.guards, trigger.When)
			effect.write(node)
			c.behaviorOf(from).Append("transitions", node)
		}
	}
}

// sourcesOf returns the states that the native format must leave for a way to be taken as in UML.
func (c *Chart) sourcesOf(way *Way, completes bool) []*Vertex {
	from := way.From
	if from.AnyNormal {
		return c.substates(c.normal(), nil)
	}
	finals := slices.DeleteFunc(c.substates(from, from.failure), func(v *Vertex) bool { return v.Kind != FinalState })
	if completes && len(finals) > 0 {
		return finals
	}
	sources, leaves := []*Vertex{from}, c.leaves(from)
	if way.isInternal() || slices.ContainsFunc(leaves, func(leaf *Vertex) bool { return exitsInside(from, leaf) }) {
		sources = leaves
	}
	for _, marked := range c.markedInside(from) {
		if !marked.Contains(way.To) {
			sources = append(sources, c.leaves(marked)...)
		}
	}
	return sources
}

// exitsInside reports whether leaving a leaf does anything before the composite state around it is left.
func exitsInside(composite, leaf *Vertex) bool {
	for v := leaf; v != composite; v = v.Parent {
		if len(v.Exit) > 0 {
			return true
		}
	}
	return false
}
