package statemachine

import (
	"math"
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/transform/statemachine/machine"
)

const (
	// largestStaticChain is the most states that are built for a goal which a diagram solves as well.
	largestStaticChain = 100_000
	// largestCount is the most slots times inputs of gates for which a joint chain is measured on diagrams.
	largestCount = 100_000
)

// jointSize is the size of a chain that has not been built.
type jointSize struct{ states, transitions int }

// insteadOfChain gives the diagram of a static goal that lasts, unless its joint chain is small or
// cannot be measured. If that chain is within the limit, the diagram reports its size.
func (p planner) insteadOfChain(slice *machine.Slice, goal *formula) (*modular, error) {
	if mostStates(slice) <= largestStaticChain {
		return nil, nil
	}
	d, err := p.modularOf(goal, p.pos)
	if d == nil || err != nil {
		return nil, err
	}
	most := p.run.Limits.Of(limit.ChainStates)
	if d.outgrows(most) {
		return d, nil
	}
	if !d.covers(slice) || len(d.clusters)*inputsOf(goal) > largestCount {
		return nil, nil
	}
	states, transitions, err := p.measure(d, goal)
	if states <= largestStaticChain || err != nil {
		return nil, err
	}
	if states <= float64(most) {
		d.joint = &jointSize{int(states), int(transitions)}
	}
	return d, nil
}

// measure counts the states and transitions of the joint chain, which ends at the goal. It gives 0 past a limit.
//
// A failure is a transition out of each state in which its slot works and the goal does not hold.
// A state is out of reach just if the goal would hold with any one of its failures undone.
func (p planner) measure(d *modular, goal *formula) (states, transitions float64, err error) {
	var undone []*formula
	for _, c := range d.clusters {
		working := p.withWorking(goal, c.modes.slot)
		outside, err := p.statesOutside(working)
		if outside == 0 || err != nil {
			return 0, 0, err
		}
		transitions += outside * float64(len(c.modes.failing))
		undone = append(undone, working)
	}
	states, err = p.statesOutside(gateOf(len(undone), undone...))
	return states, transitions, err
}

// statesOutside counts the states of a goal's own slots in which it does not hold. It gives 0 past a limit.
func (p planner) statesOutside(goal *formula) (float64, error) {
	d, err := p.modularOf(goal, p.pos)
	if d == nil || err != nil {
		return 0, err
	}
	return math.Round(d.solved.StatesOutside()), nil
}

// withWorking gives what is left of a static goal that lasts while a slot is in no failure.
func (p planner) withWorking(goal *formula, working *machine.Slot) *formula {
	return fold(goal, func(f *formula, inputs []*formula) *formula {
		if f.test == nil {
			return gateOf(f.min, inputs...)
		}
		slot, _ := soleSlot(f.test)
		if p.system.Slots[slot] == working {
			return constant(false)
		}
		return f
	})
}

// covers reports whether each slot of a slice is a cluster by itself.
func (d *modular) covers(slice *machine.Slice) bool {
	slots := 0
	for _, c := range slice.Components() {
		slots += len(slice.Slots(c))
	}
	needsChain := func(c *cluster) bool { return c.modes == nil }
	return slots == len(d.clusters) && !slices.ContainsFunc(d.clusters, needsChain)
}

func inputsOf(goal *formula) (total int) {
	fold(goal, func(f *formula, _ []struct{}) struct{} {
		total += len(f.args)
		return struct{}{}
	})
	return total
}

// lacksJointSize reports whether a solution's size is anything but that of the whole chain.
func lacksJointSize(solved solution) bool {
	if d, isModular := solved.(*modular); isModular {
		return d.joint == nil
	}
	return lacksPaths(solved)
}
