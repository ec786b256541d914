package activity

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/solve/prob"
	"github.com/modellint/modellint/transform/flow"
)

// exposure is the chance that an action fails in some pass of its loop, for one way into the loop.
type exposure struct {
	entry *stage
	cause int // the place kept for it among the entry's causes
	fails prob.P
}

// loopAction is an action as one loop runs it. Several loops may fork off the same action, each afresh.
type loopAction struct {
	*flow.Node
	loop int
}

// expose keeps a place among an entry's causes for an action's own failure.
func (c *contraction) expose(action loopAction, entry *stage, fails prob.P) {
	if c.exposures[action] == nil {
		c.loopActions = append(c.loopActions, action)
	}
	c.exposures[action] = append(c.exposures[action], exposure{entry, len(entry.causes), fails})
	entry.causes = append(entry.causes, nil)
}

// placeLoopEvents gives each action in a loop one event, so that it is one fault however the loop is
// entered. Among several ways in, the event has the worst one's chance, and a condition scales it to each.
func (c *contraction) placeLoopEvents() {
	for _, action := range c.loopActions {
		ways := c.exposures[action]
		worst := slices.MaxFunc(ways, func(a, b exposure) int { return cmp.Compare(a.fails.Yes, b.fails.Yes) }).fails
		event := c.ownEvent(action.Node, worst)
		for _, way := range ways {
			way.entry.causes[way.cause] = event
			if len(ways) > 1 {
				scale := &faulttree.Event{Name: action.Name + " exposed from " + way.entry.name, Kind: faulttree.Condition, Chance: ratio(way.fails, worst)}
				way.entry.causes[way.cause] = &faulttree.Gate{Op: faulttree.Inhibit, Inputs: []faulttree.Node{event, scale}}
			}
		}
	}
}

func ratio(part, whole prob.P) prob.P {
	switch {
	case !part.Known():
		return prob.P{}
	case whole.Yes == 0:
		return prob.Always
	}
	return prob.Of(part.Yes / whole.Yes)
}
