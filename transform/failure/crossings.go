package failure

import (
	"strings"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
)

// region is a component's normal operation or one of its failures, with the names of its states.
type region struct {
	failure  *model.Failure // nil for normal operation
	behavior *model.Behavior
	states   map[string]bool // each ending of each state's path
}

func newRegion(f *model.Failure, b *model.Behavior) *region {
	r := &region{failure: f, behavior: b, states: map[string]bool{}}
	var path []string
	if f != nil {
		path, r.states[f.Name] = []string{f.Name}, true
	}
	if b != nil {
		r.addStates(path, b.States)
	}
	return r
}

func (r *region) addStates(outer []string, states model.Set[*model.State]) {
	for _, state := range states.All() {
		path := append(outer[:len(outer):len(outer)], state.Name)
		for i := range path {
			r.states[strings.Join(path[i:], ".")] = true
		}
		r.addStates(path, state.States)
	}
}

// locate returns the region of a state that a transition of r names; r comes first.
func (r *region) locate(name model.Text, all []*region) *region {
	for _, spelling := range []string{name.Value, strings.ReplaceAll(name.Value, "'", "")} {
		if r.states[spelling] {
			return r
		}
		for _, other := range all {
			if other.states[spelling] {
				return other
			}
		}
	}
	return r
}

// readCrossings finds the transitions that lead into a failure or out of one. Only the state
// machines can tell how often those fire, so the failures' own figures are not the whole story.
func (r *reader) readCrossings() {
	if !r.component.HasBehavior() {
		return
	}
	r.interrupted = map[*model.Failure]bool{}
	regions := []*region{newRegion(nil, r.component.Behavior)}
	for _, mode := range r.Modes {
		regions = append(regions, newRegion(mode.Failure, mode.Failure.Behavior))
	}
	for _, home := range regions {
		if home.behavior == nil {
			continue
		}
		r.run.Spend(r.component.Pos, len(home.behavior.Transitions)*len(regions)/4)
		for _, t := range home.behavior.Transitions {
			switch from, to := home.locate(t.From, regions), home.locate(t.To, regions); {
			case from == to:
			case to.failure == nil:
				r.Reason |= analysis.Guard
				r.interrupted[from.failure] = true
			default:
				r.Driven = true
				r.lack(t.Pos, "this transition leads into failure %q of %q, which only the state machines can follow, "+
					"so trees, use cases and groups have no figure for the component; give the failure a `rate` and a `guard` instead",
					to.failure.Name, r.component.Name)
			}
		}
	}
}
