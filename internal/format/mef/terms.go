package mef

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/psa"
)

var formulaNames = []string{
	"and", "or", "atleast", "not", "gate", "basic-event", "house-event", "event",
	"xor", "iff", "nand", "nor", "imply", "cardinality", "constant",
}

// formula returns one with no connective if it is faulty, but still with the arguments it could read.
func (r *reader) formula(e *element) psa.Formula {
	f := psa.Formula{Connective: psa.Connective(e.name), Pos: e.pos}
	ok := true
	switch f.Connective {
	case psa.AnyEvent, psa.GateRef, psa.BasicRef, psa.HouseRef:
		return r.reference(e)
	case "constant":
		return r.constantFormula(e)
	case psa.And, psa.Or, psa.Xor, psa.Iff, psa.Nand, psa.Nor:
		r.allow(e)
		ok = r.takes(e, 1, math.MaxInt)
	case psa.Not:
		r.allow(e)
		ok = r.takes(e, 1, 1)
	case psa.Imply:
		r.allow(e)
		ok = r.takes(e, 2, 2)
	case psa.AtLeast:
		r.allow(e, "min")
		ok = r.takes(e, 1, math.MaxInt)
		if ok {
			f.Min, ok = r.whole(e, "min", 0, len(e.children))
		}
	case psa.Cardinality:
		r.allow(e, "min", "max")
		f.Min, ok = r.whole(e, "min", 0, len(e.children))
		if ok {
			f.Max, ok = r.whole(e, "max", f.Min, math.MaxInt32)
		}
		ok = ok && r.takes(e, 1, math.MaxInt)
	default:
		r.unexpected(e, "in a formula", formulaNames)
		ok = false
	}
	if !ok {
		f.Connective = ""
	}
	f.Args = r.formulas.Make(len(e.children))
	for i, child := range e.children {
		f.Args[i] = r.formula(child)
	}
	return f
}

func (r *reader) reference(e *element) psa.Formula {
	r.leaf(e, "name", "type")
	f := psa.Formula{Connective: psa.Connective(e.name), Name: r.need(e, "name"), Pos: e.posOf("name")}
	if kind := r.oneOf(e, "type", string(psa.GateRef), string(psa.BasicRef), string(psa.HouseRef)); kind != "" {
		f.Connective = psa.Connective(kind)
	}
	if f.Name == "" {
		f.Connective = ""
	}
	return f
}

func (r *reader) constantFormula(e *element) psa.Formula {
	f := psa.Formula{Pos: e.pos}
	if value, ok := r.truth(e); ok {
		f.Connective = psa.Connective(strconv.FormatBool(value))
	}
	return f
}

// takes checks the number of an element's arguments.
func (r *reader) takes(e *element, least, most int) bool {
	n := len(e.children)
	if n >= least && n <= most {
		return true
	}
	wanted := phrase.Count(least, "argument")
	if most > least {
		wanted = "at least " + wanted
	}
	r.Findings.Add(rule.InvalidValue, e.pos, "<%s> takes %s, and has %d", e.name, wanted, n)
	return false
}

func (r *reader) whole(e *element, name string, least, most int) (int, bool) {
	text := r.need(e, name)
	value, err := strconv.Atoi(text)
	switch {
	case text == "":
	case err != nil || value < least:
		r.Findings.Add(rule.InvalidValue, e.posOf(name), "the %s of <%s> must be a whole number from %d, not %q", name, e.name, least, text)
	case value > most:
		r.Findings.Add(rule.InvalidValue, e.posOf(name), "the %s of <%s> is %d, and here it can be at most %d", name, e.name, value, most)
	default:
		return value, true
	}
	return 0, false
}

func (r *reader) truth(e *element) (value, ok bool) {
	r.leaf(e, "value")
	r.need(e, "value")
	text := r.oneOf(e, "value", "true", "false", "1", "0")
	return text == "true" || text == "1", text != ""
}

func (r *reader) unit(e *element) psa.Unit {
	switch unit := r.oneOf(e, "unit", "hours", "hours-1", "years", "years-1", "fit", "bool", "int", "float", "demands"); unit {
	case "bool", "int", "float", "demands":
		return ""
	default:
		return psa.Unit(unit)
	}
}

func (r *reader) onlyExpression(e *element, body []*element) psa.Expression {
	if only := r.only(e, body, "expression"); only != nil {
		return r.expression(only)
	}
	return psa.Expression{}
}

func (r *reader) expression(e *element) psa.Expression {
	x := psa.Expression{Operator: psa.Operator(e.name), Pos: e.pos}
	switch e.name {
	case "float", "int", "bool":
		return r.constant(e)
	case "parameter":
		r.leaf(e, "name", "unit")
		x.Name, x.Unit, x.Pos = r.need(e, "name"), r.unit(e), e.posOf("name")
		if x.Name == "" {
			return psa.Expression{}
		}
		r.model.ParameterUses = append(r.model.ParameterUses, x.Name)
	case "system-mission-time", "mission-time":
		r.leaf(e, "unit")
		x.Operator, x.Unit = psa.MissionTime, r.unit(e)
	case "switch":
		return r.paired(e, "case", 0, len(e.children)-1, "cases and then a default")
	case "histogram":
		return r.paired(e, "bin", 1, len(e.children), "a lower bound and then bins")
	default:
		r.allow(e, "name", "state")
		x.Name = e.get("name")
		x.Args = r.expressions.Make(len(e.children))
		for i, child := range e.children {
			x.Args[i] = r.expression(child)
		}
	}
	return x
}

// paired reads an expression whose children from first up to end are pairs.
func (r *reader) paired(e *element, pair string, first, end int, layout string) psa.Expression {
	r.allow(e)
	x := psa.Expression{Operator: psa.Operator(e.name), Pos: e.pos}
	for i, child := range e.children {
		isPair := child.name == pair
		switch {
		case isPair != (i >= first && i < end):
			r.Findings.Add(rule.InvalidValue, child.pos, "<%s> is out of place: <%s> holds %s", child.name, e.name, layout)
			return psa.Expression{}
		case !isPair:
			x.Args = append(x.Args, r.expression(child))
		case r.takes(child, 2, 2):
			r.allow(child)
			x.Args = append(x.Args, r.expression(child.children[0]), r.expression(child.children[1]))
		default:
			return psa.Expression{}
		}
	}
	return x
}

func (r *reader) constant(e *element) psa.Expression {
	x := psa.Expression{Operator: psa.Constant, Pos: e.posOf("value"), Complement: 1}
	if e.name == "bool" {
		if value, ok := r.truth(e); !ok {
			return psa.Expression{}
		} else if value {
			x.Number, x.Complement = 1, 0
		}
		return x
	}
	r.leaf(e, "value")
	text := r.need(e, "value")
	number, err := strconv.ParseFloat(text, 64)
	switch {
	case text == "":
	case err != nil || strings.Trim(text, "0123456789+-.eE") != "" || strings.ContainsAny(text, "_xX"):
		r.Findings.Add(rule.InvalidValue, x.Pos, "%q is not a number; write one such as 0.25 or 2.5e-6, with a point, no comma and no unit", text)
	case number == 0 && strings.IndexAny(strings.TrimLeft(text, "+-0."), "123456789") == 0:
		r.Findings.Add(rule.InvalidValue, x.Pos, "%q is too small to tell from 0; write 0 if that is meant", text)
	case e.name == "int" && number != math.Trunc(number):
		r.Findings.Add(rule.InvalidValue, x.Pos, "%q is not a whole number; use <float>", text)
	default:
		x.Number, x.Complement = number, complement(text, number)
		return x
	}
	return psa.Expression{}
}

// complement subtracts in decimal where it matters, so that 0.999999999999 keeps its distance from 1.
func complement(text string, number float64) float64 {
	const longest = 100
	if number < 0.5 || number > 1 || len(text) > longest {
		return 1 - number
	}
	exact, ok := new(big.Rat).SetString(text)
	if !ok {
		return 1 - number
	}
	rest, _ := exact.Sub(big.NewRat(1, 1), exact).Float64()
	return max(0, rest)
}
