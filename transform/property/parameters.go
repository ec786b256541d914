package property

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/solve/guarded"
)

// fill gives each constant the value of the parameter with its name. A parameter that only a
// property names becomes a constant too.
func (s *study) fill(questions []*question) {
	program, parameters := s.program, s.run.Model.Parameters
	program.Constants = slices.Clone(program.Constants)
	defined := map[string]bool{}
	for i, c := range program.Constants {
		defined[c.Name] = true
		if parameters.Get(c.Name) != nil {
			program.Constants[i] = s.filled(*c, parameters.Get(c.Name))
		}
	}
	for _, f := range program.Formulas {
		defined[f.Name] = true
		s.refuse(f.Name, "formula")
	}
	for _, v := range program.Variables() {
		defined[v.Name] = true
		s.refuse(v.Name, "variable")
	}
	for _, q := range questions {
		q.Formula.Walk(func(e *guarded.Expr) {
			if p := parameters.Get(e.Name); e.Op == guarded.OpName && p != nil && !defined[e.Name] {
				defined[e.Name] = true
				program.Constants = append(program.Constants, s.filled(guarded.Constant{Name: p.Name, Type: typeOf(p.Quantity), Pos: p.Pos}, p))
			}
		})
	}
}

// refuse reports a parameter that looks as if it set something that it cannot.
func (s *study) refuse(name, kind string) {
	if p := s.run.Model.Parameters.Get(name); p != nil {
		s.run.Findings.Add(rule.RepeatedKey, p.Pos, "%q is a %s of the PRISM model, and a parameter can only set a constant; rename one of them", name, kind)
	}
}

func typeOf(q model.Quantity) guarded.Type {
	switch {
	case q.Dimension == model.Truth:
		return guarded.BoolType
	case q.Value == math.Trunc(q.Value) && math.Abs(q.Value) < 1<<53:
		return guarded.IntType
	}
	return guarded.RealType
}

// isConverted reports whether a time or a rate was written in a unit other than hours.
func isConverted(q model.Quantity) bool {
	if q.Formula != "" {
		return true
	}
	text := strings.TrimSpace(q.Text)
	for end := len(text); end > 0; end-- {
		if written, err := strconv.ParseFloat(text[:end], 64); err == nil {
			return written != q.Value
		}
	}
	return true
}

func (s *study) filled(c guarded.Constant, p *model.Parameter) *guarded.Constant {
	q := p.Quantity
	if p.Broken || !q.Known {
		c.Value, s.blanks[c.Pos] = nil, p
		return &c
	}
	if (q.Dimension == model.Time || q.Dimension == model.Rate) && isConverted(q) {
		s.run.Findings.Add(rule.ImplausibleValue, p.Pos, "a PRISM model has its own unit of time, and %q is given to it in hours; "+
			"write a bare number in the model's unit", q.Text)
	}
	op := [...]guarded.Op{guarded.IntType: guarded.OpInt, guarded.RealType: guarded.OpReal, guarded.BoolType: guarded.OpBool}[typeOf(q)]
	c.Value = &guarded.Expr{Op: op, Number: q.Value, Pos: q.Pos.Or(p.Pos)}
	return &c
}
