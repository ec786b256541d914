package activity

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/transform/flow"
)

// gatedJoin is a join that may wait in vain. It goes on when from runs and the arrival holds.
type gatedJoin struct {
	from    *stage
	arrival faulttree.Node
	term    *term
}

// arrival returns the condition, given that a join's dominator runs, that all the flows heading
// for the join get there. It is nil if no fork can lose a branch on the way, for then the join
// goes on whenever any flow reaches it, like a merge.
func (c *conditions) arrival(join *stage) faulttree.Node {
	from := c.dominator[join]
	region := flow.Order(join, func(s *stage) []*stage {
		c.graph.Spend(3*flow.VisitSteps + len(s.next))
		if s == from {
			return nil
		}
		return c.before[s]
	})
	slices.SortFunc(region, func(a, b *stage) int { return cmp.Compare(c.rank[b], c.rank[a]) })

	arrives := map[*stage]faulttree.Node{join: nil} // nil is certainty; a stage that cannot get there is absent
	canStarve := false
	for _, s := range region[1:] {
		var ways []faulttree.Node
		heading, alike := 0, true
		for i, next := range s.next {
			onward, leads := arrives[next]
			alike = alike && leads && onward == arrives[s.next[0]]
			switch {
			case !leads:
				continue
			case s.choices != nil && onward == nil:
				ways = append(ways, s.choices[i])
			case s.choices != nil:
				ways = append(ways, combine(faulttree.And, "", []faulttree.Node{s.choices[i], onward}))
			case onward != nil:
				ways = append(ways, onward)
			}
			heading++
		}
		switch {
		case alike:
			arrives[s] = arrives[s.next[0]]
		case s.choices != nil:
			arrives[s] = combine(faulttree.Or, "", ways)
		default:
			arrives[s] = combine(faulttree.And, "", ways)
			canStarve = canStarve || heading > 1 && len(ways) > 0
		}
	}
	if !canStarve {
		return nil
	}
	return arrives[from]
}
