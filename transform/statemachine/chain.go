package statemachine

import (
	"errors"
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/internal/solve/markov/space"
	"github.com/modellint/modellint/transform/property"
	"github.com/modellint/modellint/transform/statemachine/causes"
	"github.com/modellint/modellint/transform/statemachine/machine"
	"github.com/modellint/modellint/transform/statemachine/translate"
)

// errReported stands for a failure whose finding has been made.
var errReported = errors.New("already reported")

// chain is the states of a slice that can be reached up to a goal.
type chain struct {
	slice  *machine.Slice
	steps  []machine.Step
	taken  []bool // for each step, whether some state has it
	solver *markov.Chain
	graph  *causes.Graph // the same states, with an edge for each step; its Steps are filled in for causes

	reached map[float64]markov.Result // by time
}

func (s *study) translator(pos source.Pos) *translate.Translator {
	const stepsPerChain = 500 // to build and solve the smallest
	s.run.Spend(pos, stepsPerChain)
	return translate.New(s.system, func(steps int) { s.run.Spend(pos, steps) })
}

func (s *study) steps(slice *machine.Slice, pos source.Pos) ([]machine.Step, error) {
	steps, ok := slice.Steps(s.run.Limits.Of(limit.MachineSteps))
	if !ok {
		s.run.Findings.Add(rule.LimitExceeded, pos, "the machines of %s are past %s", someNames(slice.Components()), s.run.Limits.Describe(limit.MachineSteps))
		return nil, errReported
	}
	return steps, nil
}

// explore builds a chain of at most so many states. It gives an error that isTooLarge past that, and
// reports the faults of the machines itself.
func (s *study) explore(slice *machine.Slice, goal *expr.Expr, most int, pos source.Pos) (*chain, error) {
	steps, err := s.steps(slice, pos)
	if err != nil {
		return nil, err
	}
	translator := s.translator(pos)
	stop := translator.Term(goal)
	built, err := space.BuildUntil(property.OptionsUpTo(s.run, limit.ChainStates, most), translator.Program(slice, steps), stop)
	if err != nil {
		property.SpendOnRefusal(s.run, pos, err)
		return nil, s.reportRange(err, steps)
	}
	c := &chain{slice: slice, steps: steps, taken: make([]bool, len(steps)), solver: built.Chain,
		reached: map[float64]markov.Result{}, graph: &causes.Graph{Start: []int32{0}}}
	c.graph.Goal, err = built.Where(stop)
	if err != nil {
		return nil, err
	}
	return c, s.trace(c, built)
}

// exploreAll is explore up to the limit in force, with every error reported.
func (s *study) exploreAll(slice *machine.Slice, goal *expr.Expr, pos source.Pos) (*chain, bool) {
	c, err := s.explore(slice, goal, s.room(), pos)
	s.report(err, slice, pos)
	return c, err == nil
}

// exploreIfSmall is explore, but gives no chain and no error past so many states. It does not even
// try very many components, whose first few states would be costly.
func (s *study) exploreIfSmall(slice *machine.Slice, goal *expr.Expr, most int, pos source.Pos) (*chain, error) {
	if slice.Size() > smallChain {
		return nil, nil
	}
	c, err := s.explore(slice, goal, most, pos)
	if isTooLarge(err) {
		return nil, nil
	}
	return c, err
}

// room gives the number of states that the next chain may have.
func (s *study) room() int {
	if len(s.overgrown) > 0 {
		return property.StatesAfterRefusal
	}
	return s.run.Limits.Of(limit.ChainStates)
}

func (s *study) sharesRefusal(slice *machine.Slice) bool {
	return slices.ContainsFunc(slice.Components(), func(c *machine.Component) bool { return s.overgrown[c] })
}

func (s *study) report(err error, slice *machine.Slice, pos source.Pos) {
	if err == nil || err == errReported {
		return
	}
	first, told := len(s.overgrown) == 0, s.sharesRefusal(slice)
	if isTooLarge(err) {
		for _, c := range slice.Components() {
			s.overgrown[c] = true
		}
	}
	switch {
	case first || !isTooLarge(err):
		property.Report(s.run, pos, err)
	case !told:
		s.run.Findings.Add(rule.LimitExceeded, pos, "the large chain of %s is not built, since another chain of this model is past its limit; mend that one first",
			someNames(slice.Components()))
	}
}

func isTooLarge(err error) bool {
	_, is := errors.AsType[*space.LimitError](err)
	return is || guarded.IsFault(err, guarded.TooLarge)
}

// reportRange words an assignment that leaves its range in the model's terms. It passes other errors on.
func (s *study) reportRange(err error, steps []machine.Step) error {
	outside, is := errors.AsType[*space.RangeError](err)
	if !is {
		return err
	}
	s.run.Findings.Add(rule.VariableRange, outside.Assignment.Pos.Or(steps[outside.Command.Tag].Last().Pos),
		"%q can be set outside its range of %d to %d; guard the transition, cap the value with min or max, or widen the range",
		outside.Assignment.Variable, outside.Low, outside.High)
	return errReported
}

// trace fills in the graph, and checks that each call has one outcome.
func (s *study) trace(c *chain, built *space.Space) error {
	g := c.graph
	// The steps of one transition are adjacent, and so are told by the first of them.
	family := make([]int, len(c.steps))
	for i, step := range c.steps {
		family[i] = i
		if i > 0 && step.Moves[0] == c.steps[i-1].Moves[0] {
			family[i] = family[i-1]
		}
	}
	type sighting struct{ afterState, step int }
	last := make([]sighting, len(c.steps))
	errorsBefore := s.run.Findings.Errors()
	for state := range built.Chain.States() {
		if !g.Goal[state] {
			built.Moves(state, func(move space.Move) {
				step := move.Commands[0].Tag
				if earlier := last[family[step]]; earlier.afterState == state+1 {
					s.reportAmbiguity(c.steps[min(earlier.step, step)], c.steps[max(earlier.step, step)])
				} else if c.steps[step].End == machine.Circular {
					s.reportCycle(c.steps[step])
				}
				last[family[step]], c.taken[step] = sighting{state + 1, step}, true
				g.To, g.Step = append(g.To, int32(move.To)), append(g.Step, int32(step))
			})
		}
		g.Start = append(g.Start, int32(len(g.To)))
		if s.run.Findings.Errors() > errorsBefore || state%4096 == 0 && s.run.Context.Err() != nil {
			return errReported
		}
	}
	return nil
}

func (s *study) reportAmbiguity(one, other machine.Step) {
	i := 1
	for one.Moves[i] == other.Moves[i] {
		i++
	}
	first, second := one.Moves[i], other.Moves[i]
	s.run.Findings.Add(rule.AmbiguousTrigger, second.Pos,
		"a call of %q can take %q from %q both to %q and to %q; give the two transitions guards that exclude each other",
		first.Trigger, first.Owner.Name, first.From.Name(), first.To.Name(), second.To.Name())
}

func (s *study) reportCycle(step machine.Step) {
	route := step.Moves[0].Owner.Name
	for _, move := range step.Moves {
		route += " -> " + move.Callee.Name + "." + move.Call
	}
	s.run.Findings.Add(rule.CallCycle, step.Last().CallPos,
		"the calls %s come back to %q, which already moves in that step; make this call from a later transition with an `after`",
		route, step.Last().Callee.Name)
}

// within returns the probability of reaching the goal in so many hours. It solves each time once.
func (c *chain) within(options markov.Options, hours float64) (markov.Result, error) {
	result, known := c.reached[hours]
	if known {
		return result, nil
	}
	result, err := markov.ReachWithin(options, c.solver, 0, c.graph.Goal, hours)
	if err == nil && result.Certified() {
		c.reached[hours] = result
	}
	return result, err
}

// fired returns the transitions that some step of the chain takes, with repeats.
func (c *chain) fired() []*machine.Transition {
	var fired []*machine.Transition
	for i, step := range c.steps {
		if c.taken[i] {
			fired = append(fired, step.Moves...)
		}
	}
	return fired
}
