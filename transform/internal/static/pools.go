package static

import (
	"fmt"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/solve/prob"
	"github.com/modellint/modellint/transform/failure"
	"github.com/modellint/modellint/transform/internal/instance"
)

// pool is how standby and crews above an instance make its failures depend on those of other copies.
// A tree takes them as independent, so it can only bound them.
type pool struct {
	slot         *instance.Slot // the nearest that has an effect
	waits        bool           // the instance may be on standby
	queues       bool           // it may wait for a crew
	startFailure prob.P
	gap          *rule.Finding // set where not even a bound is known
}

func isPool(slot *instance.Slot) bool { return hasSpares(slot) || lacksCrews(slot) }

func hasSpares(slot *instance.Slot) bool {
	if slot.Standby == nil || slot.Needs.Int(0) >= slot.Copies {
		return false
	}
	dormancy := slot.Standby.Dormancy
	return !dormancy.IsKnown() || dormancy.Value < 1 || mayNotStart(slot)
}

func mayNotStart(slot *instance.Slot) bool {
	q := slot.Standby.StartFailure
	return q != nil && (!q.Known || q.Value > 0)
}

func lacksCrews(slot *instance.Slot) bool {
	return slot.Crews != nil && slot.Crews.Int(0) < slot.Copies
}

func isInPool(i *instance.Instance) bool {
	for above := i; above != nil; above = above.Owner {
		if above.Slot != nil && isPool(above.Slot) {
			return true
		}
	}
	return false
}

func isRepaired(data *failure.Data) bool {
	return slices.ContainsFunc(data.Modes, func(mode failure.Mode) bool { return mode.Failure.Repair != nil })
}

// poolOf returns nil for an instance that fails and is repaired on its own.
func poolOf(i *instance.Instance, data *failure.Data) *pool {
	p := &pool{startFailure: prob.Never}
	for above := i; above != nil && (above.Slot != nil || above.Owner != nil); above = above.Owner {
		slot := above.Slot
		if slot == nil {
			continue
		}
		waits, queues := hasSpares(slot), lacksCrews(slot) && isRepaired(data)
		p.waits, p.queues = p.waits || waits, p.queues || queues
		if p.slot == nil && (waits || queues) {
			p.slot = slot
		}
		if waits && mayNotStart(slot) {
			p.noteStart(above, above == i && len(i.Type.Slots) == 0 && !isRepaired(data))
		}
	}
	if p.slot == nil {
		return nil
	}
	return p
}

// noteStart takes in a spare that may fail to start. A simple one is started at most once, and is one event.
func (p *pool) noteStart(spare *instance.Instance, isSimple bool) {
	slot := spare.Slot
	q := slot.Standby.StartFailure
	switch {
	case !q.Known:
		p.gap = &rule.Finding{Rule: rule.MissingNumber, Pos: q.Pos, Message: `"start_failure" is blank; give the probability`}
	case !isSimple:
		p.gap = &rule.Finding{Rule: rule.Inexact, Pos: q.Pos, Message: fmt.Sprintf(
			"a fault tree has no probability for %q, whose copies may fail to start and are repaired or made of "+
				"others; ask for it in a hazard, such as `when: %s.failed`", slot.Name, slot.Owner.Name)}
	case spare.Index > slot.Needs.Int(0):
		p.startFailure = failure.ChanceOf(q)
	}
}

// pooled widens the bounds of an event in a pool. Waiting can only delay a failure, and a queue only prolong it.
// So it is there at most if it has ever arrived, at its full rate and with no other to shut it out.
func (f *Forest) pooled(from *origin, bounds interval) interval {
	p, data := from.pool, from.data
	hasRivals := len(data.Modes) > 1
	if p.waits || hasRivals {
		bounds.low = prob.Never
	}
	if p.queues || hasRivals && (from.mode != anyMode || isRepaired(data)) {
		bounds.high = likelier(bounds.high, f.everArrives(from))
	}
	bounds.high = bounds.high.Or(p.startFailure)
	return bounds
}

func (f *Forest) everArrives(from *origin) prob.P {
	if !f.run.Model.Mission.IsKnown() {
		return prob.Never // only rates are affected, and those have no probability yet
	}
	rate, fixed := 0.0, 0.0
	for n, mode := range from.data.Modes {
		switch {
		case from.mode != anyMode && from.mode != n:
		case mode.HasRate:
			rate += mode.Rate
		default:
			fixed += mode.High.Yes
		}
	}
	share := from.source.Share.Yes
	arrives := prob.OfHazard(rate * share * f.run.Model.Mission.Value)
	return prob.Of(min(1, arrives.Yes+fixed*share))
}

func likelier(a, b prob.P) prob.P {
	if b.Yes > a.Yes {
		return b
	}
	return a
}

func (p *pool) inWords() string {
	key := "`crews`"
	if hasSpares(p.slot) {
		key = "`standby`"
	}
	return fmt.Sprintf("a fault tree cannot follow the %s of %q, which a hazard solves exactly", key, p.slot.Name)
}
