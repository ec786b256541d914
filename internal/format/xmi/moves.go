package xmi

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
)

// move is a way from one state to another, through whatever choices and junctions lie between.
type move struct {
	from, to *vertex
	arcs     []*arc
	written  bool // as part of a failure
}

// first is the transition that holds the move's trigger and rate.
func (mv *move) first() *uml.Element { return mv.arcs[0].element }

func (mv *move) has(test func(*uml.Element) bool) bool {
	return slices.ContainsFunc(mv.arcs, func(a *arc) bool { return test(a.element) })
}

// findMoves settles each composite's initial state, and lists the moves between states.
func (m *machine) findMoves() {
	for _, v := range slices.Concat(m.charts, m.vertices) {
		slices.SortStableFunc(v.out, func(a, b *arc) int { return cmp.Compare(content(a.element), content(b.element)) })
	}
	for _, v := range slices.Concat(m.charts, m.vertices) {
		m.findInitial(v)
	}
	for _, v := range m.vertices {
		if v.rests {
			m.moves = append(m.moves, m.movesFrom(v)...)
		}
	}
	for _, mv := range m.moves {
		for _, trigger := range m.triggersOf(mv.first()) {
			if name := triggerName(trigger); name != "" && rateTagOf(mv.first()) == nil && !m.triggers[name] {
				m.takers[name], m.triggers[name] = append(m.takers[name], m.owner), true
			}
		}
	}
}

// findInitial follows the initial pseudostate. One that does more than name a state becomes a state itself.
func (m *machine) findInitial(parent *vertex) {
	states := parent.substates(nil)
	for _, start := range parent.children {
		if start.pseudo() != "initial" {
			continue
		}
		moves := m.movesFrom(start)
		switch {
		case len(moves) == 0:
		case parent.initial != nil && len(parent.element.Holding("Region")) < 2:
			m.note(m.holder, parent.element, "%s has more than one initial state; keep one")
		case len(moves) == 1 && moves[0].to != parent && parent.contains(moves[0].to) && !moves[0].has(isFailure) && rateTagOf(moves[0].first()) == nil:
			parent.initial = cmp.Or(parent.initial, moves[0])
		default:
			start.rests = true
			parent.initial = &move{to: start}
		}
	}
	if parent.initial != nil || len(states) == 0 {
		return
	}
	unentered := slices.DeleteFunc(slices.Clone(states), func(v *vertex) bool { return v.entered })
	parent.initial = &move{to: append(unentered, states...)[0]}
	needed := parent == parent.root || parent.entered
	if needed && len(states) > 1 && len(unentered) != 1 {
		m.note(m.holder, parent.element, "nothing shows which state of %s comes first; draw an initial pseudostate")
	}
}

func (m *machine) movesFrom(from *vertex) []*move {
	var moves []*move
	var extend func(path []*arc)
	extend = func(path []*arc) {
		to := path[len(path)-1].to
		m.grow(&m.size, from.root.element)
		to.element.Spend(len(path) * (1 + len(to.out)))
		if end := m.endOf(to); end != nil {
			moves = append(moves, &move{from: from, to: end, arcs: slices.Clone(path)})
			return
		}
		for _, next := range to.out {
			if slices.Contains(path, next) {
				m.note(m.holder, to.element, "transitions go round in a circle through %s without reaching a state")
			} else {
				extend(append(path, next))
			}
		}
	}
	for _, first := range from.out {
		extend([]*arc{first})
	}
	return moves
}

// endOf returns the state that a move ends in when it reaches a vertex, or nil if it passes through.
func (m *machine) endOf(v *vertex) *vertex {
	kind := v.pseudo()
	switch kind {
	case "", "terminate":
		return v
	case "shallowhistory", "deephistory":
		m.note(m.holder, v.element, "%s is a history pseudostate, and is read as if there were no history")
	case "fork", "join":
		m.note(m.holder, v.element, "%s is a fork or a join of orthogonal regions, and is read as a junction")
	}
	switch {
	case len(v.out) > 0:
		return nil
	case kind == "choice" || kind == "junction":
		m.note(m.holder, v.element, "no transition leaves %s; draw its branches")
	case v.parent != v.root && kind != "exitpoint":
		return v.parent
	}
	v.rests = true
	return v
}

// triggersOf returns the triggers of a transition. StarUML lists each event beside its trigger.
func (m *machine) triggersOf(transition *uml.Element) []*uml.Element {
	triggers := m.follow(m.holder, transition, "trigger")
	for _, trigger := range triggers {
		m.follow(m.holder, trigger, "event")
	}
	return slices.DeleteFunc(slices.Clone(triggers), func(e *uml.Element) bool {
		return slices.ContainsFunc(triggers, func(other *uml.Element) bool { return other != e && other.Ref("event").Same(e) })
	})
}

func eventOf(trigger *uml.Element) *uml.Element { return cmp.Or(trigger.Ref("event"), trigger) }

// triggerName is the signal or the operation that a trigger waits for, or nothing if it waits for a time or a change.
func triggerName(trigger *uml.Element) string {
	event := eventOf(trigger)
	if event == nil || event.Is("TimeEvent", "ChangeEvent") {
		return ""
	}
	name := cmp.Or(event.Ref("signal").Title(), event.Ref("operation").Title(), event.Name, trigger.Name)
	return lower.Clean(withoutArguments(name))
}

// enteredBy returns the states that entering one state goes on to enter, with the moves that do so.
func enteredBy(state *vertex) []*move {
	var moves []*move
	for ; state.initial != nil; state = state.initial.to {
		moves = append(moves, state.initial)
	}
	return moves
}

// isAllOf reports whether a normal state is the only one that a machine can be in.
func (v *vertex) isAllOf(root *vertex) bool {
	for ; v != root; v = v.parent {
		if v != nil && v.parent != nil {
			v.element.Spend(len(v.parent.children))
		}
		if v == nil || v.parent != nil && slices.ContainsFunc(v.parent.children, func(other *vertex) bool { return other != v && other.belongsTo(nil) }) {
			return false
		}
	}
	return true
}

// leaves returns the innermost states in a state, or the state itself.
func (v *vertex) leaves() []*vertex {
	var leaves []*vertex
	for _, child := range v.substates(v.failure) {
		leaves = append(leaves, child.leaves()...)
	}
	if leaves == nil {
		return []*vertex{v}
	}
	return leaves
}
