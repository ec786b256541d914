package imported

import (
	"math"
	"slices"
	"strconv"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/arith"
	"github.com/modellint/modellint/internal/model/psa"
	"github.com/modellint/modellint/internal/solve/prob"
)

// DefaultMission is the mission time, in hours, of a model that gives none.
const DefaultMission = 8760

// value is what an expression gives. The zero value rests on an error that has been reported.
type value struct {
	state       state
	arith.Value // with no power: the format converts nothing in arithmetic
	unit        psa.Unit
	sampled     bool // it rests on a periodic test
}

type state uint8

const (
	failed state = iota
	missing
	known
)

func plain(number float64) value { return value{state: known, Value: arith.Of(number)} }

func withComplement(number, complement float64) value {
	return value{state: known, Value: arith.Value{Number: number, Complement: complement}}
}

// chance is the zero value unless the number is known.
func (v value) chance() prob.P {
	if v.state != known {
		return prob.P{}
	}
	return prob.P{Yes: v.Number, No: max(0, v.Complement)}
}

func (l *linker) evaluate(x *psa.Expression, scope string) value {
	if !l.check(x, scope) {
		return value{}
	}
	return l.compute(x, scope)
}

// check finds the faults that do not depend on values, also in branches that are not taken.
func (l *linker) check(x *psa.Expression, scope string) bool {
	sound := true
	for i := range x.Args {
		sound = l.check(&x.Args[i], scope) && sound
	}
	switch x.Operator {
	case "":
		return false
	case psa.Constant, psa.MissionTime:
		return true
	case psa.ParameterRef:
		return l.lookUp(x, scope).state != failed
	}
	op, exists := operator(x.Operator)
	switch {
	case !exists:
		l.Findings.Add(rule.UnknownKey, x.Pos, "<%s> cannot stand in an expression%s", x.Operator, phrase.Suggest(string(x.Operator), operatorNames()))
	case op.counts == nil && len(x.Args) < op.least:
		l.Findings.Add(rule.InvalidValue, x.Pos, "<%s> takes at least %s, and has %d", x.Operator, phrase.Count(op.least, "argument"), len(x.Args))
	case op.counts != nil && !slices.Contains(op.counts, len(x.Args)):
		counts := make([]string, len(op.counts))
		for i, count := range op.counts {
			counts[i] = strconv.Itoa(count)
		}
		l.Findings.Add(rule.InvalidValue, x.Pos, "the number of arguments of <%s> must be %s, and is %d", x.Operator, phrase.Or(counts), len(x.Args))
	default:
		return sound
	}
	return false
}

func (l *linker) compute(x *psa.Expression, scope string) value {
	switch x.Operator {
	case psa.Constant:
		return withComplement(x.Number, x.Complement)
	case psa.MissionTime:
		return l.inUnit(l.mission(), x.Unit, x.Pos, "the mission time")
	case psa.ParameterRef:
		return l.inUnit(l.lookUp(x, scope), x.Unit, x.Pos, "the parameter "+strconv.Quote(x.Name))
	case "ite", "switch":
		return l.choose(x, scope)
	case "extern-function", "test-initiating-event", "test-functional-event":
		l.warn(rule.Untranslated, x.Pos, "<%s name=%q> is not evaluated, so what rests on it has no number; put its value in its place", x.Operator, x.Name)
		return value{state: missing}
	}
	args := make([]value, len(x.Args))
	worst := known
	for i := range x.Args {
		args[i] = l.compute(&x.Args[i], scope)
		worst = min(worst, args[i].state)
	}
	if worst != known {
		return value{state: worst}
	}
	op, _ := operator(x.Operator)
	result := op.apply(&call{l, x, args})
	result.sampled = x.Operator == "periodic-test" || slices.ContainsFunc(args, func(arg value) bool { return arg.sampled })
	if result.state == known && (math.IsNaN(result.Number) || math.IsInf(result.Number, 0)) {
		l.Findings.Add(rule.InvalidValue, x.Pos, "<%s> gives no finite number for these arguments; check them", x.Operator)
		return value{}
	}
	return result
}

// choose evaluates pairs of a condition and a result, and last the default.
func (l *linker) choose(x *psa.Expression, scope string) value {
	args := x.Args
	for ; len(args) > 1; args = args[2:] {
		if condition := l.compute(&args[0], scope); condition.state != known {
			return condition
		} else if condition.Number != 0 {
			return l.compute(&args[1], scope)
		}
	}
	return l.compute(&args[0], scope)
}

func (l *linker) mission() value {
	hours := plain(DefaultMission)
	if given := l.Model.Mission; given.IsKnown() {
		hours = plain(given.Value)
	} else if given != nil {
		return value{state: missing}
	}
	hours.unit = psa.Hours
	return hours
}

func (l *linker) lookUp(x *psa.Expression, scope string) value {
	if s := l.parameters.find(scope, x.Name, anything); s != nil {
		s.used = true
		return l.parameterValue(s)
	}
	if given := l.Model.Parameters.Get(x.Name); given != nil {
		return fromNative(given)
	}
	l.Findings.Add(rule.UnknownName, x.Pos, "the parameter %q is not defined%s", x.Name, l.hint(&l.parameters, x.Name))
	return value{}
}

func (l *linker) parameterValue(s *symbol) value {
	if s.progress == waiting && len(l.path) >= l.Limits.Of(limit.ParameterDepth) {
		l.Findings.Add(rule.LimitExceeded, s.Pos, "the parameter %q is past %s", s.ID(), l.Limits.Describe(limit.ParameterDepth))
		return value{}
	}
	if l.enter(s) {
		if v := l.workOut(s); !s.ambiguous {
			s.value = &v
		}
		l.leave(s)
	}
	if s.value == nil {
		return value{}
	}
	return *s.value
}

// workOut gives a parameter the value that the native model has for it, or else its own.
func (l *linker) workOut(s *symbol) value {
	v, pos, unit := value{}, s.Pos, s.parameter.Unit
	if given := l.Model.Parameters.Get(s.ID()); given == nil {
		v = l.evaluate(&s.parameter.Value, s.Scope)
	} else {
		l.check(&s.parameter.Value, s.Scope)
		v, pos = fromNative(given), given.Pos.Or(pos)
		if v.state == known && v.unit == "" && hoursPer(unit) != 1 {
			l.Findings.Add(rule.InvalidValue, pos, "%q replaces a parameter in %s, and a bare number could be in that unit or in hours; write its unit", s.ID(), unit)
			v = value{}
		}
	}
	return l.inUnit(v, unit, pos, "the parameter "+strconv.Quote(s.ID()))
}

func fromNative(p *model.Parameter) value {
	q := p.Quantity
	v := withComplement(q.Value, q.Complement)
	switch {
	case p.Broken:
		return value{}
	case !q.Known:
		return value{state: missing}
	case q.Dimension == model.Time:
		v.unit = psa.Hours
	case q.Dimension == model.Rate:
		v.unit = psa.PerHour
	}
	if math.Abs(v.Number+v.Complement-1) > 1e-9 {
		v.Complement = 1 - v.Number
	}
	return v
}
