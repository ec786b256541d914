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
	slice *machine.Slice

	// The slice's steps come first. A step and those that follow it in no time are one more.
	steps []machine.Step
	rates []float64
	taken []bool // whether some state has it

	solver *markov.Chain
	graph  *causes.Graph // the same states, with an edge for each step; its Steps are filled in for causes
	holds  [][]bool      // for each test of the expedition, by state

	counted bool   // it counts copies, and so its graph has no edges
	unknown []bool // if it was cut short, the goals and the states that were not followed

	reached map[float64]markov.Result // by time
}

// expedition says which chain to build.
type expedition struct {
	slice  *machine.Slice
	goal   *expr.Expr // where the chain ends
	tests  []*expr.Expr
	copies []copies // to be counted
	most   int      // states

	modest bool // it is only a try, so little work is allowed
	partly bool // past a limit, it gives the states so far
}

// modestWork is the limit on expressions in a modest expedition.
const modestWork = 30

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

// explore builds a chain. It gives an error that isTooLarge past a limit, and reports the faults of the machines itself.
func (s *study) explore(e expedition, pos source.Pos) (*chain, error) {
	steps, err := s.steps(e.slice, pos)
	if err != nil {
		return nil, err
	}
	translator := s.translator(pos)
	var tests []*guarded.Expr
	for _, test := range append([]*expr.Expr{e.goal}, e.tests...) {
		tests = append(tests, translator.Term(test))
	}
	program := translator.Program(e.slice, steps)
	for _, part := range e.copies {
		program.Symmetries = append(program.Symmetries, part.variables(translator))
	}
	built, whole, err := s.build(e, program, tests[0])
	if err != nil {
		if !e.modest {
			property.SpendOnRefusal(s.run, pos, err)
		}
		return nil, s.reportRange(err, steps)
	}
	c := &chain{slice: e.slice, steps: steps, taken: make([]bool, len(steps)), solver: built.Chain,
		counted: e.copies != nil, reached: map[float64]markov.Result{}, graph: &causes.Graph{Start: []int32{0}}}
	for _, test := range tests {
		holds, err := built.Where(test)
		if err != nil {
			return nil, err
		}
		c.holds = append(c.holds, holds)
	}
	c.graph.Goal, c.holds = c.holds[0], c.holds[1:]
	err = s.trace(c, built)
	if !whole {
		c.cutShort(built)
	}
	return c, err
}

func (s *study) build(e expedition, program *guarded.Program, stop *guarded.Expr) (built *space.Space, whole bool, err error) {
	options := property.OptionsUpTo(s.run, limit.ChainStates, e.most)
	if e.modest {
		options.Limits[limit.ExpressionWork.Name] = min(modestWork, s.run.Limits.Of(limit.ExpressionWork))
	}
	if e.partly {
		return space.Survey(options, program, stop)
	}
	built, err = space.BuildUntil(options, program, stop)
	return built, true, err
}

// cutShort makes a chain of the states that a survey found, in which those that it did not follow stay as they are.
func (c *chain) cutShort(built *space.Space) {
	var rows markov.Builder
	c.unknown = slices.Clone(c.graph.Goal)
	for state := range c.unknown {
		if state >= built.Chain.States() {
			c.unknown[state] = true
			continue
		}
		built.Moves(state, func(move space.Move) { rows.Add(state, move.To, move.Rate) })
	}
	c.solver = rows.Chain(len(c.unknown))
	for step := range c.taken { // any may be, further on
		c.taken[step] = true
	}
}

// exploreAll is explore up to the limit in force, with every error reported.
func (s *study) exploreAll(slice *machine.Slice, goal *expr.Expr, pos source.Pos) (*chain, bool) {
	c, err := s.explore(expedition{slice: slice, goal: goal, most: s.room()}, pos)
	s.report(err, slice, pos)
	return c, err == nil
}

// exploreIfSmall is explore, but gives no chain and no error past so many states. It does not even
// try very many components, whose first few states would be costly.
func (s *study) exploreIfSmall(slice *machine.Slice, goal *expr.Expr, most int, pos source.Pos) (*chain, error) {
	if slice.Size() > smallChain {
		return nil, nil
	}
	c, err := s.explore(expedition{slice: slice, goal: goal, most: most, modest: true}, pos)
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

// within returns the probability of reaching the goal in so many hours. It solves each time once.
func (c *chain) within(options markov.Options, hours float64) (markov.Result, error) {
	result, known := c.reached[hours]
	if known {
		return result, nil
	}
	result, err := markov.ReachWithin(options, c.solver, 0, c.graph.Goal, hours)
	if err == nil && c.bounded() {
		var most markov.Result
		most, err = markov.ReachWithin(options, c.solver, 0, c.unknown, hours)
		result.Value, result.High = most.Value, most.High
	}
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

func (c *chain) size() (states, transitions int) { return c.solver.States(), c.solver.Transitions() }

func (c *chain) holdsAtFirst() bool { return c.graph.Goal[0] }

func (c *chain) possible() bool { return c.bounded() || slices.Contains(c.graph.Goal, true) }

func (c *chain) bounded() bool { return c.unknown != nil }
