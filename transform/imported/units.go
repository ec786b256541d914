package imported

import (
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/arith"
	"github.com/modellint/modellint/internal/model/psa"
)

// hoursPer is the factor that takes a number in the unit to hours, or to per hour.
func hoursPer(unit psa.Unit) float64 {
	known, _ := model.ParseUnit(string(unit)) // the reader lets no other through
	return known.Size()
}

func isTime(unit psa.Unit) bool { return unit == psa.Hours || unit == psa.Years }

// inUnit converts a value, or gives the unit to one that has none.
func (l *linker) inUnit(v value, unit psa.Unit, pos source.Pos, what string) value {
	switch {
	case v.state != known || unit == "" || unit == v.unit:
		return v
	case v.unit == "":
	case isTime(v.unit) != isTime(unit):
		l.Findings.Add(rule.InvalidValue, pos, "%s is in %s where %s are needed; one is a time and the other a rate", what, v.unit, unit)
		return value{}
	default:
		v = plain(v.Number * hoursPer(v.unit) / hoursPer(unit))
	}
	v.unit = unit
	return v
}

// call is an operator with its arguments, all of which are known.
type call struct {
	*linker
	x    *psa.Expression
	args []value
}

// asWritten returns the numbers for arithmetic, which converts nothing: a file that multiplies its
// FIT by 1e-9 itself must not have that done twice.
func (c *call) asWritten() []float64 {
	numbers := make([]float64, len(c.args))
	for i, arg := range c.args {
		numbers[i] = arg.Number
		if hoursPer(arg.unit) != 1 {
			c.warn(rule.MixedUnits, c.x.Args[i].Pos, "this is %g %s, and <%s> takes the number as it is written; give it in hours, or pass it straight to a built-in",
				arg.Number, arg.unit, c.x.Operator)
		}
	}
	return numbers
}

// operands is asWritten with the complements.
func (c *call) operands() []arith.Value {
	operands := make([]arith.Value, len(c.args))
	for i, number := range c.asWritten() {
		operands[i] = arith.Value{Number: number, Complement: c.args[i].Complement}
	}
	return operands
}

// role is what an argument of a built-in must be.
type role struct {
	name     string
	unit     psa.Unit // that the built-in works in
	positive bool
	most     float64 // 0 if there is no upper bound
}

func rate(name string) role     { return role{name: name, unit: psa.PerHour} }
func duration(name string) role { return role{name: name, unit: psa.Hours} }
func fraction(name string) role { return role{name: name, most: 1} }

func positive(r role) role {
	r.positive = true
	return r
}

// inHours checks the arguments of a built-in and converts its times and rates.
func (c *call) inHours(roles ...role) (numbers []float64, ok bool) {
	ok = true
	yearly, bare := false, -1
	for i, r := range roles {
		arg, pos := c.args[i], c.x.Args[i].Pos
		yearly = yearly || arg.unit == psa.Years || arg.unit == psa.PerYear
		if r.unit != "" && arg.unit == "" && arg.Number != 0 {
			bare = i
		}
		what := "the " + r.name + " of <" + string(c.x.Operator) + ">"
		arg = c.inUnit(arg, r.unit, pos, what)
		if wanted := r.refuses(arg.Number); arg.state != known {
			ok = false
		} else if wanted != "" {
			c.Findings.Add(rule.InvalidValue, pos, "%s is %g; it must %s", what, c.args[i].Number, wanted)
			ok = false
		}
		numbers = append(numbers, arg.Number)
	}
	if ok && yearly && bare >= 0 {
		c.warn(rule.MixedUnits, c.x.Args[bare].Pos, "the %s of <%s> has no unit and is taken in %s, while another argument is in years; make it a parameter with a unit",
			roles[bare].name, c.x.Operator, roles[bare].unit)
	}
	return numbers, ok
}

// refuses says what a number must do that it does not, if anything.
func (r role) refuses(number float64) string {
	switch {
	case r.most > 0 && (number < 0 || number > r.most):
		return "lie from 0 to 1"
	case r.positive && number <= 0:
		return "be above 0"
	case number < 0:
		return "not be negative"
	}
	return ""
}
