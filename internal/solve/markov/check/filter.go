package check

import (
	"math"
	"slices"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/internal/solve/markov/compile"
)

// filter joins a property's values over a set of states, and gives that in every state.
func (ev *evaluator) filter(e *guarded.Expr, states []int) (values, error) {
	set, err := ev.region(e.Args[1])
	if err != nil {
		return values{}, err
	}
	members := []int{}
	for state, member := range set.maybe {
		if member {
			members = append(members, state)
		}
	}
	v, err := ev.evaluate(e.Args[0], members)
	if err != nil {
		return values{}, err
	}
	typ, err := filterType(e, v.typ)
	if err != nil {
		return values{}, err
	}
	decided := slices.Equal(set.surely, set.maybe)
	var joined markov.Result
	joined, err = ev.join(e, members, v.results)
	if err != nil && decided {
		return values{}, err
	}
	return values{typ, ev.each(states, func(state int) markov.Result {
		switch {
		case !decided && typ == guarded.BoolType:
			return hull(truth(false), truth(true))
		case !decided:
			return anything
		case e.Name != "argmin" && e.Name != "argmax":
			return joined
		}
		if place, member := slices.BinarySearch(members, state); member {
			return near(v.results[place], joined)
		}
		return truth(false)
	})}, nil
}

// near takes a figure for the extreme one if their accuracy cannot tell them apart.
func near(r, extreme markov.Result) markov.Result {
	if r.Certified() && extreme.Certified() {
		return truth(r.Low <= extreme.High && extreme.Low <= r.High)
	}
	return compare(guarded.OpEq, r, extreme)
}

func filterType(e *guarded.Expr, operand guarded.Type) (guarded.Type, error) {
	pos := e.Args[0].Pos
	switch e.Name {
	case "min", "max", "sum":
		return operand, compile.Fits(operand, guarded.RealType, pos)
	case "avg":
		return guarded.RealType, compile.Fits(operand, guarded.RealType, pos)
	case "argmin", "argmax":
		return guarded.BoolType, compile.Fits(operand, guarded.RealType, pos)
	case "count":
		return guarded.IntType, compile.Fits(operand, guarded.BoolType, pos)
	case "forall", "exists":
		return guarded.BoolType, compile.Fits(operand, guarded.BoolType, pos)
	}
	return operand, nil
}

func (ev *evaluator) join(e *guarded.Expr, members []int, results []markov.Result) (markov.Result, error) {
	add := compile.Operation(guarded.OpAdd)
	switch e.Name {
	case "count", "sum":
		return reduce(append(results, markov.Exactly(0)), add), nil
	case "forall":
		return reduce(append(results, truth(true)), math.Min), nil
	case "exists":
		return reduce(append(results, truth(false)), math.Max), nil
	}
	switch {
	case len(members) == 0:
		return markov.Result{}, guarded.Errorf(guarded.BadValue, e.Pos, "no reachable state satisfies this filter")
	case e.Name == "state" && len(members) > 1:
		return markov.Result{}, guarded.Errorf(guarded.BadValue, e.Pos,
			"this filter needs one state, and %s satisfy it; use min, max or avg", phrase.Count(len(members), "state"))
	case e.Name == "min", e.Name == "argmin":
		return reduce(results, math.Min), nil
	case e.Name == "max", e.Name == "argmax":
		return reduce(results, math.Max), nil
	case e.Name == "avg":
		return arithmetic(guarded.OpDiv, reduce(results, add), markov.Exactly(float64(len(members)))), nil
	}
	return results[slices.Index(members, slices.MinFunc(members, ev.byValues))], nil
}

// byValues orders states as PRISM does, by their variables in the order of declaration.
func (ev *evaluator) byValues(a, b int) int {
	for variable := range ev.space.Scope().Variables {
		if difference := ev.space.Value(a, variable) - ev.space.Value(b, variable); difference != 0 {
			return difference
		}
	}
	return 0
}
