package sysml

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/sysml/syntax"
	"github.com/modellint/modellint/internal/model/document"
)

func (t *translator) isState(e *element) bool {
	return !e.Has(syntax.Def|syntax.Referential|syntax.Variant) && t.kindOf(e) == syntax.State && (e.Kind != syntax.Plain || len(e.Redefines) > 0)
}

func (t *translator) statesOf(e *element) []*element {
	return slices.DeleteFunc(slices.Clone(t.featuresOf(e)), func(f *element) bool { return !t.isState(f) })
}

func (t *translator) isParallel(e *element) bool {
	return slices.ContainsFunc(t.lineage(e), func(each *element) bool { return each.Has(syntax.Parallel) })
}

// machinesIn returns the machines that run side by side in a state: itself, or its regions.
func (t *translator) machinesIn(state *element) []*element {
	defer t.leave()
	inner := t.statesOf(state)
	if !t.enter(state.Pos) || len(inner) == 0 || !t.mayUnfold(state, t.statesOf) {
		return nil
	}
	for _, each := range t.lineage(state) {
		t.placed[each] = true
	}
	if !t.isParallel(state) || !slices.ContainsFunc(inner, func(region *element) bool { return len(t.statesOf(region)) > 0 }) {
		return []*element{state}
	}
	var regions []*element
	for _, region := range inner {
		if t.isParallel(region) && t.extentOf(region, t.statesOf).repeated != nil {
			regions = append(regions, region)
		} else if t.unfold(1, region.Pos) {
			regions = append(regions, t.machinesIn(region)...)
		}
	}
	return regions
}

// machinesOf returns the machines of a part. One that has plain states of its own is their machine.
func (t *translator) machinesOf(part *element) []*element {
	states := t.statesOf(part)
	if at := slices.IndexFunc(states, func(s *element) bool { return !s.Has(syntax.Performed) && len(t.statesOf(s)) == 0 }); at >= 0 && len(states) > 1 {
		return []*element{states[0].Owner}
	}
	var machines []*element
	for _, state := range states {
		machines = append(machines, t.machinesIn(state)...)
	}
	return machines
}

// machineOf returns the machine that is a part's behaviour, if it has exactly one.
func (t *translator) machineOf(part *element) *element {
	if machines := t.machinesOf(part); len(machines) == 1 {
		return machines[0]
	}
	return nil
}

// regionsBeside returns the machines of a part that has several. A component is in one state at a
// time, so each of them is a component of its own.
func (t *translator) regionsBeside(part *element) []*element {
	if machines := t.machinesOf(part); len(machines) > 1 {
		for _, machine := range machines {
			t.components[machine] = machine
		}
		return machines
	}
	return nil
}

// findFreeMachines makes components of the machines that no part exhibits and no state is typed by.
func (t *translator) findFreeMachines(all []*element) {
	used := map[*element]bool{}
	for _, e := range all {
		if t.isState(e) {
			for _, general := range t.lineage(e)[1:] {
				used[general] = used[general] || general != e.Owner
			}
		}
	}
	for _, e := range all {
		if e.Kind != syntax.State || used[e] || !e.Has(syntax.Def) && (t.kindOf(e.Owner) == syntax.State || t.isPiece(e.Owner)) {
			continue
		}
		for _, machine := range t.machinesIn(e) {
			t.components[machine] = machine
			t.need(machine)
		}
	}
}

// chartBuilder draws one machine.
type chartBuilder struct {
	*translator
	*lower.Chart
	owner     *element
	component *document.Node
	path      []*element
}

// nest is a drawn state with the states inside it.
type nest struct {
	*lower.Vertex
	outer          *nest
	inner          map[*element]*nest
	initial, final *lower.Vertex
}

func (t *translator) writeMachine(machine, owner *element, component *document.Node) {
	b := &chartBuilder{translator: t, Chart: lower.NewChart(machine.Pos, t.unfold), owner: owner, component: component}
	if t.mayUnfold(machine, t.statesOf) {
		b.fill(machine, &nest{Vertex: b.Top})
	}
	lower.SetLabel(b.Top.Node, nameOf(owner), nameOf(machine), machine.Pos)
	b.Finish(t.componentName(owner), component)
}

// fill draws what is inside a state.
func (b *chartBuilder) fill(e *element, n *nest) {
	defer b.leave()
	if !b.enter(e.Pos) || !b.unfold(1, e.Pos) {
		return
	}
	if n.outer != nil && b.isEndless(e, b.statesOf, b.Top.Node, "give that state another type") {
		b.placed[e] = true
		return
	}
	b.path = append(b.path, e)
	defer func() { b.path = b.path[:len(b.path)-1] }()
	for _, each := range b.lineage(e) {
		b.placed[each] = true
		if b.kindOf(e) == syntax.State {
			b.checkGenerals(each, b.Top.Node)
		}
	}
	states := b.statesOf(e)
	if b.isParallel(e) && len(states) > 1 {
		lower.Untranslated(b.Top.Node, e.Pos, "%q has parallel states, which are read only as regions at the top of a machine; exhibit each in a part of its own", roleOf(e))
	}
	n.inner = map[*element]*nest{}
	for i, name := range namesFor(states) {
		child := &nest{Vertex: n.Add(lower.State, name, states[i].Pos), outer: n}
		child.IsFailure = b.isFailureState(states[i])
		for _, original := range b.redefined(states[i]) {
			n.inner[original] = child
		}
	}
	for _, state := range states {
		b.fill(state, n.inner[state])
	}
	b.stateActions(e, n)
	for _, l := range b.linksOf(e, func(member *element) bool { return b.isState(member) || member.Has(syntax.Entry) }) {
		b.transition(l, n)
	}
}

// stateActions reads the entry and exit actions, and keeps the names of these and of the do action as a description.
func (b *chartBuilder) stateActions(e *element, n *nest) {
	for _, action := range b.featuresOf(e) {
		if !action.Has(syntax.Entry | syntax.Do | syntax.Exit) {
			continue
		}
		b.placed[action] = true
		if name := nameOf(action); name != "" {
			word := map[syntax.Flags]string{syntax.Entry: "entry", syntax.Do: "do", syntax.Exit: "exit"}[action.Flags&(syntax.Entry|syntax.Do|syntax.Exit)]
			lower.Describe(n.Node, word+" "+name, action.Pos)
		}
		switch actions := b.actionsOf(action); {
		case len(actions) == 0:
		case action.Has(syntax.Do) || n.outer == nil:
			lower.Untranslated(b.Top.Node, action.Pos, "the state %q sends or assigns at the start or while it lasts; move that to its transitions", roleOf(e))
		case action.Has(syntax.Entry):
			n.Entry = append(n.Entry, actions...)
		default:
			n.Exit = append(n.Exit, actions...)
		}
	}
}

// vertex returns the state at one end of a transition, or nil if the machine has none such.
func (b *chartBuilder) vertex(end endpoint, n *nest, l link) *lower.Vertex {
	switch {
	case end.isAbsent(), end.is("start"), len(end.chain) == 1 && end.chain[0].Has(syntax.Entry):
		n.initial = cmp.Or(n.initial, n.Add(lower.InitialState, "", l.by.Pos))
		return n.initial
	case end.is("done"):
		if n.final == nil {
			n.final = n.Add(lower.FinalState, "done", l.by.Pos)
		}
		return n.final
	case end.ref != nil && len(end.chain) < len(end.ref.Names):
		b.unknown(end.ref, l.by, b.Top.Node)
		return nil
	}
	var found *nest
	for _, each := range end.chain {
		if found != nil {
			found = found.inner[each]
			continue
		}
		for outer := n; outer != nil && found == nil; outer = outer.outer {
			found = outer.inner[each]
		}
	}
	if found == nil {
		lower.Untranslated(b.Top.Node, l.by.Pos, "this transition leads into or out of its machine; keep both its ends among the states of one")
		return nil
	}
	return found.Vertex
}
