package machine

import (
	"slices"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/solve/prob"
	"github.com/modellint/modellint/transform/failure"
	"github.com/modellint/modellint/transform/internal/instance"
)

// PlacesOf counts the parts that have a type.
func (s *System) PlacesOf(name string) int { return s.placement.Places(name) }

// NamedBesideItsCopies returns nil: a component's own name means the first of its copies.
func (s *Slice) NamedBesideItsCopies() *Component { return nil }

// addComponent builds the first instance of a listed component.
func (s *System) addComponent(source *model.Component) {
	k := s.tree.Type(source.Name)
	first := &instance.Instance{Type: k, Path: k.Name, Index: 1} // a part of something that nothing uses
	if all := s.tree.InstancesOf(k); len(all) > 0 {
		first = all[0]
	}
	s.Components = append(s.Components, s.machineOf(first))
}

// addCallers builds every instance that makes calls, since it acts whether anything names it or not.
func (s *System) addCallers() {
	for _, k := range s.tree.Types() {
		if k.Component != nil && makesCalls(k.Component) {
			for _, i := range s.tree.InstancesOf(k) {
				s.machineOf(i)
			}
		}
	}
}

func makesCalls(source *model.Component) bool {
	return slices.ContainsFunc(transitionsOf(source), func(t *model.Transition) bool { return t.Call.Given() || t.Broken })
}

func transitionsOf(source *model.Component) (all []*model.Transition) {
	if source.Behavior != nil {
		all = append(all, source.Behavior.Transitions...)
	}
	for _, f := range source.Failures.All() {
		if f.Behavior != nil {
			all = append(all, f.Behavior.Transitions...)
		}
	}
	return all
}

// machineOf returns the machine of an instance of a component. It has its states at once, and its
// transitions after finish.
func (s *System) machineOf(i *instance.Instance) *Component {
	if c := s.machines[i]; c != nil {
		return c
	}
	c := &Component{Name: s.nameOf(i), Source: i.Type.Component, instance: i}
	c.IsCopy = c.Name != c.Source.Name
	s.machines[i], s.placement.Instances[c.Name] = c, i
	sources := s.tree.Sources(i)
	if sources == nil {
		c.Outline.Unusable = true
		s.declare(c)
		return c
	}
	c.share = sources[0]
	s.declare(c)
	if len(c.Failures) == 0 {
		return c
	}
	if len(sources) > 1 {
		s.declareStruck(c)
	}
	for _, source := range sources[1:] {
		if s.shared[source] == nil {
			name := s.placement.Name(i, source.Path, nil)
			s.shared[source] = &Component{Name: name, Source: c.Source, IsCopy: true, share: source, firstCopy: c}
			s.declare(s.shared[source])
		}
		c.shared = append(c.shared, s.shared[source])
	}
	return c
}

func (s *System) nameOf(i *instance.Instance) string { return s.placement.Name(i, i.Path, nil) }

func (s *System) declare(c *Component) {
	const stepsPerMachine = 40
	s.run.Spend(c.Source.Pos, stepsPerMachine*(1+c.Source.Failures.Len())+len(c.Name)/4)
	share := prob.Always
	if c.share != nil && c.share.Share.Known() {
		share = c.share.Share
	}
	c.Data = failure.Share(s.run, c.Source, share)
	s.declareStates(c)
	s.declareVariables(c)
	s.unfinished = append(s.unfinished, func() {
		s.addBehaviors(c)
		s.addFailures(c)
		s.addStrikes(c)
		s.unconnected = append(s.unconnected, c)
	})
}

// finish gives their transitions to the machines that have been declared, and to those that these name.
func (s *System) finish() {
	for len(s.unfinished) > 0 {
		build := s.unfinished[0]
		s.unfinished = s.unfinished[1:]
		build()
	}
	for _, c := range s.unconnected {
		s.connectCalls(c)
		if c.Source.HasBehavior() && c.instance != nil {
			s.active = append(s.active, c)
		}
	}
	s.unconnected = nil
}

// addAlone gives a listed component a machine that only fails, if that does as well as its first instance.
func (s *System) addAlone(first *Component) {
	isPlain := !first.IsCopy && first.shared == nil && s.poolsAbove(first.instance) == nil
	waits := slices.ContainsFunc(first.Transitions, func(t *Transition) bool {
		return t.crosses() && !t.urgent() || t.Kind == Failing && t.Failure.Source != nil && t.Failure.Source.Guard.Given()
	})
	if !isPlain && !waits {
		alone := &Component{Name: first.Source.Name, Source: first.Source}
		s.declare(alone)
		s.placement.Alone[alone.Name] = alone.Slot.Index
	}
}

// machinesUnder returns those of an instance, and of all its parts and members.
func (s *System) machinesUnder(top *instance.Instance) (all []*Component) {
	if top.Type.Broken {
		return nil
	}
	if top.Type.Component != nil {
		all = append(all, s.machineOf(top))
	}
	for _, slot := range top.Type.Slots {
		for _, part := range s.tree.Copies(top, slot) {
			all = append(all, s.machinesUnder(part)...)
		}
	}
	for _, member := range top.Type.Members {
		if held := s.tree.Member(top, member); held.Owner == top && held.Slot == nil {
			all = append(all, s.machinesUnder(held)...)
		}
	}
	return all
}

func isUnder(i, owner *instance.Instance) bool {
	for ; i != nil; i = i.Owner {
		if i == owner {
			return true
		}
	}
	return false
}
