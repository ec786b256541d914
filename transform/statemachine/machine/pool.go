package machine

import (
	"fmt"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/transform/failure"
	"github.com/modellint/modellint/transform/internal/instance"
	"github.com/modellint/modellint/transform/internal/placement"
)

// The duties of a copy in a pool with `standby`.
const (
	running = iota
	waiting
	down
	notStarted
)

// pool is the copies of a part that has `standby` or `crews`.
type pool struct {
	name   string
	part   *instance.Slot
	copies []*instance.Instance
	layer  Layer

	// With `standby`, a machine gives each copy its duty.
	machine *Component
	duties  []*Slot

	needCrews []*expr.Expr // by copy, as far as they were asked for
}

type poolKey struct {
	owner *instance.Instance
	part  *instance.Slot
}

// member is a copy in its pool.
type member struct {
	*pool
	index int // from 0
}

// poolsAbove returns the pools that an instance, which may be nil, or any of its owners is a copy in.
func (s *System) poolsAbove(i *instance.Instance) (members []member) {
	for ; i != nil; i = i.Owner {
		if i.Slot != nil && i.Slot.Copies > 1 && (i.Slot.Standby != nil || i.Slot.Crews != nil) {
			members = append(members, member{s.poolOf(i.Owner, i.Slot), i.Index - 1})
		}
	}
	return members
}

func (s *System) poolOf(owner *instance.Instance, part *instance.Slot) *pool {
	key := poolKey{owner, part}
	if s.pools[key] != nil {
		return s.pools[key]
	}
	p := &pool{name: s.nameOf(owner) + "." + part.Name, part: part, copies: s.tree.Copies(owner, part)}
	s.pools[key] = p
	p.layer.restOn(&part.Element)
	p.require("crews", part.Crews)
	if standby := part.Standby; standby != nil {
		p.require("needs", part.Needs)
		p.require("dormancy", standby.Dormancy)
		p.require("start_failure", standby.StartFailure)
		isHot := valueOf(standby.Dormancy) == 1 && valueOf(standby.StartFailure) == 0
		if p.needs() < part.Copies && !isHot {
			s.declareDuties(p)
		}
	}
	s.placement.Pools[p.name] = p.ranking()
	return p
}

func (p *pool) require(key string, number *model.Quantity) {
	if number != nil && !number.Known {
		p.layer.fail(rule.MissingNumber, number.Pos, "the `%s` of part %q is blank; give it", key, p.part.Name)
	}
}

func valueOf(fraction *model.Quantity) float64 {
	if !fraction.IsKnown() {
		return 0
	}
	return fraction.Value
}

func (p *pool) needs() int { return p.part.Needs.Int(p.part.Copies) }

func (p *pool) crews() int { return p.part.Crews.Int(p.part.Copies) }

func (p *pool) mayNotStart() bool {
	return p.machine != nil && valueOf(p.part.Standby.StartFailure) > 0
}

// ranking tells whether the copies can be counted though the lowest goes first. They can if all that
// wait are in the same state, and all that wait for a crew take as long.
func (p *pool) ranking() (ranking placement.Pool) {
	k := p.part.Type
	ranking.Ranked = p.machine != nil && !failsByAnyFault(k)
	if p.crews() >= p.part.Copies {
		return ranking
	}
	if k.Component == nil || len(k.Slots)+len(k.Members) > 0 || k.Component.HasBehavior() {
		return placement.Pool{Ranked: true}
	}
	failures := k.Component.Failures.All()
	times := map[float64]bool{}
	for _, f := range failures {
		if f.Repair != nil {
			times[f.Repair.Value] = true
		}
		ranking.Ranked = ranking.Ranked || f.Independent && len(failures) > 1
	}
	ranking.Ranked = ranking.Ranked || len(times) > 1
	ranking.RankedByMode = len(failures) > 1
	return ranking
}

// failsByAnyFault reports whether a type that works can only be as good as new.
func failsByAnyFault(k *instance.Type) bool {
	c := k.Component
	if c == nil || k.Broken || k.Group != nil || c.HasBehavior() || c.Needs != nil || k.Effect(model.Failed) != nil {
		return false
	}
	return !slices.ContainsFunc(k.Slots, func(slot *instance.Slot) bool {
		return slot.Needs.Int(slot.Copies) < slot.Copies || !failsByAnyFault(slot.Type)
	})
}

func (s *System) declareDuties(p *pool) {
	pos := p.part.Standby.Pos.Or(p.part.Pos)
	source := &model.Component{Element: model.Element{Name: p.name, Pos: pos}}
	c := &Component{Name: p.name, Source: source, Data: &failure.Data{}, IsCopy: true, Normal: &State{Pos: pos}}
	c.Slot, c.Leaves = s.addSlot(&Slot{Owner: c, Pos: pos}), []*State{c.Normal}
	for owner := p.copies[0].Owner; owner != nil; owner = owner.Owner {
		c.depth++
	}
	p.machine = c
	for n := range p.copies {
		duty := &Slot{Owner: c, Name: fmt.Sprintf("[%d].duty", n+1), High: notStarted, Pos: pos}
		if n >= p.needs() {
			duty.Initial = waiting
		}
		p.duties = append(p.duties, s.addSlot(duty))
	}
	onDuty := s.addSlot(&Slot{Owner: c, Name: "running", High: p.needs(), Initial: p.needs(), Pos: pos})
	s.unfinished = append(s.unfinished, func() { s.addDuties(p, onDuty) })
}

// addDuties adds the steps by which a pool answers a failure or a repair. The first that is enabled is taken.
func (s *System) addDuties(p *pool, onDuty *Slot) {
	c := p.machine
	counted := func(change int) Assignment {
		return Assignment{Slot: onDuty, Value: &expr.Expr{Op: expr.Sum, Args: []*expr.Expr{onDuty.read(), expr.Number(change)}}}
	}
	tooFew := expr.In(onDuty.Index, 0, p.needs()-1)
	startFailure := failure.ChanceOf(p.part.Standby.StartFailure)
	var repairs, stops, starts, resumptions, rests []*Transition
	for n, i := range p.copies {
		m, name := member{p, n}, s.nameOf(i)
		meaning := s.mean(s.tree.Failed(i))
		meaning.addTo(&c.Outline)
		failed, works := meaning.term, expr.None(meaning.term)

		stops = append(stops,
			c.atOnce(name+" stops", expr.All(m.is(running), failed), m.becomes(down), counted(-1)),
			c.atOnce(name+" fails while it waits", expr.All(m.is(waiting), failed), m.becomes(down)))
		resumptions = append(resumptions,
			c.atOnce(name+" runs again", expr.All(m.is(down), tooFew, works), m.becomes(running), counted(+1)))
		rests = append(rests, c.atOnce(name+" waits", expr.All(m.is(down), works), m.becomes(waiting)))

		start := c.atOnce(name+" starts", expr.All(m.is(waiting), tooFew), m.becomes(running), counted(+1))
		starts = append(starts, start)
		if !p.mayNotStart() {
			continue
		}
		lost := c.atOnce(name+" fails to start", start.Guard, m.becomes(notStarted))
		lost.Failure = &Failure{Name: "start_failure", Event: Event{Name: name + ".start_failure", Fault: true}}
		start.Rate.PerHour, lost.Rate.PerHour = startFailure.No, startFailure.Yes
		starts = append(starts, lost)
		if time := s.longestRepair(i); time != nil {
			repair := &Transition{Kind: Repairing, Owner: c, Failure: lost.Failure, Pos: time.Pos,
				Guard: m.is(notStarted), Set: []Assignment{m.becomes(down)},
				definition: name + " is repaired after failing to start",
				Rate:       meanTime(time, &c.Outline, fmt.Sprintf("a `repair` time of %q", i.Type.Name))}
			s.awaitCrews(repair, i)
			repairs = append(repairs, repair)
		}
	}
	c.Transitions = slices.Concat(repairs, stops, starts, resumptions, rests)
}

func (m member) is(duty int) *expr.Expr { return expr.In(m.duties[m.index].Index, duty, duty) }

func (m member) becomes(duty int) Assignment {
	return Assignment{Slot: m.duties[m.index], Value: expr.Number(duty)}
}

// longestRepair gives the time to repair a copy that did not start, or nil if any of its failures stays.
func (s *System) longestRepair(i *instance.Instance) (longest *model.Quantity) {
	for _, c := range s.machinesUnder(i) {
		for _, f := range c.Failures {
			if f.Source == nil || f.Source.Repair == nil {
				return nil
			}
			if longest == nil || f.Source.Repair.Value > longest.Value {
				longest = f.Source.Repair
			}
		}
	}
	return longest
}

// failedToStart returns the test that a copy did not start, if that makes a condition hold: its
// `failed`, or its only failure. Otherwise it returns nil.
func (s *System) failedToStart(condition *instance.Condition) *expr.Expr {
	i := condition.Instance
	if i == nil || i.Slot == nil || i.Slot.Standby == nil || i.Slot.Copies == 1 {
		return nil
	}
	m := member{s.poolOf(i.Owner, i.Slot), i.Index - 1}
	isOnlyFailure := condition.Op == instance.Fault && len(i.Type.Slots) == 0 && len(s.machineOf(i).Failures) == 1
	if !m.mayNotStart() || !isOnlyFailure && condition != s.tree.Failed(i) {
		return nil
	}
	return m.is(notStarted)
}

// byDuty gives a transition into a failure once for each rate that the pools above its component give it.
func (s *System) byDuty(t *Transition) []*Transition {
	variants := []*Transition{t}
	for _, m := range s.poolsAbove(t.Owner.instance) {
		(&meant{layers: []*Layer{&m.layer}}).addTo(&t.Owner.Outline)
		if m.machine == nil {
			continue
		}
		dormancy := valueOf(m.part.Standby.Dormancy)
		for _, active := range slices.Clone(variants) {
			if dormancy > 0 {
				dormant := *active
				dormant.Guard = expr.All(expr.In(m.duties[m.index].Index, waiting, down), active.Guard)
				dormant.Rate.PerHour *= dormancy
				dormant.definition += " while on standby"
				variants = append(variants, &dormant)
			}
			active.Guard = expr.All(m.is(running), active.Guard)
		}
	}
	return variants
}

// awaitCrews lets a repair in an instance go on only while fewer lower copies need a crew than there are crews.
func (s *System) awaitCrews(repair *Transition, i *instance.Instance) {
	for _, m := range s.poolsAbove(i) {
		if m.crews() >= len(m.copies) {
			continue
		}
		free := expr.Truth(true)
		if m.index >= m.crews() {
			s.run.Spend(m.part.Pos, m.index)
			for len(m.needCrews) < m.index {
				m.needCrews = append(m.needCrews, s.needsCrew(member{m.pool, len(m.needCrews)}))
			}
			free = expr.None(expr.AtLeastOf(m.crews(), m.needCrews[:m.index]...))
		}
		repair.Guard = expr.All(repair.Guard, named(free, s.nameOf(m.copies[m.index]), placement.CrewFree))
		repair.definition += fmt.Sprintf(" by one of %d crews", m.crews())
	}
}

// needsCrew returns the test that anything in a copy is in a failure that has a `repair`.
func (s *System) needsCrew(m member) *expr.Expr {
	i := m.copies[m.index]
	var tests []*expr.Expr
	for _, c := range s.machinesUnder(i) {
		for _, f := range c.Failures {
			if f.Source != nil && f.Source.Repair != nil {
				tests = append(tests, c.ownFailure(f))
			}
		}
		for _, inner := range s.poolsAbove(c.instance) {
			copied := inner.copies[inner.index]
			if isUnder(copied, i) && inner.mayNotStart() && s.longestRepair(copied) != nil {
				tests = append(tests, inner.is(notStarted))
			}
		}
	}
	return expr.Any(tests...)
}

// ownFailure returns the test that the component is in a failure, and not by a common cause.
func (c *Component) ownFailure(f *Failure) *expr.Expr {
	if c.struck == nil || f.State == nil {
		return f.Holds
	}
	return expr.All(f.Holds, expr.None(c.struck.read()))
}
