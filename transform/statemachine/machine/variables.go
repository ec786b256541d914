package machine

import (
	"math"
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/expr"
)

// A variable that nothing assigns is a constant and has no slot, so reading it ties no machine to
// another. One that is unusable has no term, and its layer says why.
type variable struct {
	slot *Slot
	term *expr.Expr
	Layer
}

func (slot *Slot) read() *expr.Expr {
	return &expr.Expr{Op: expr.Read, Type: slot.Type, Slot: slot.Index, Low: slot.Low, High: slot.High,
		Path: []string{slot.Owner.Name, slot.Name}}
}

func (s *System) declareVariables(c *Component) {
	assigned := map[string]bool{}
	// What could not be read of a component may assign any of its variables.
	partial := c.hasBrokenStates() || len(c.Outline.Elements)+len(c.Behavior.Elements) > 0
	for _, b := range behaviors(c) {
		for _, t := range b.source.Transitions {
			partial = partial || t.Broken || len(t.Untranslated) > 0
			for _, a := range t.Set {
				assigned[c.assignedName(a.Variable.Value)] = true
			}
		}
	}
	c.variables = map[string]*variable{}
	if c.instance == nil {
		return
	}
	for _, source := range c.Source.Variables.Sorted() {
		v := &variable{}
		c.variables[source.Name] = v
		v.restOn(&source.Element)
		slot := s.shape(c, source, v)
		switch {
		case v.Unusable:
			for _, f := range v.Findings {
				if f.Rule.Level == rule.Error {
					s.run.Findings.Repeat(f)
				}
			}
		case assigned[source.Name] || partial:
			v.slot = s.addSlot(slot)
			v.term = slot.read()
		default:
			v.term = &expr.Expr{Op: expr.Constant, Type: slot.Type, Path: []string{c.Name, slot.Name},
				Value: slot.Initial, Low: slot.Initial, High: slot.Initial}
		}
	}
}

// assignedName lets an assignment write its variable with the component's own prefix, or in quotes.
func (c *Component) assignedName(text string) string {
	for _, name := range spellings(text) {
		if c.Source.Variables.Get(name) != nil {
			return name
		}
		if own, ok := strings.CutPrefix(name, c.Source.Name+"."); ok {
			return own
		}
	}
	return text
}

// shape works out a variable's type, range and initial value.
func (s *System) shape(c *Component, source *model.Variable, v *variable) *Slot {
	slot := &Slot{Owner: c, Name: source.Name, Type: expr.Boolean, High: 1, Pos: source.Pos}
	if v.Unusable {
		return nil
	}
	if source.Low != nil || source.High != nil {
		if !source.Low.IsKnown() || !source.High.IsKnown() {
			v.fail(rule.MissingNumber, source.Pos, "the `range` of variable %q of %q is blank; give both ends", source.Name, c.Source.Name)
			return nil
		}
		if !isWhole(source.Low.Value) || !isWhole(source.High.Value) || source.Low.Value > source.High.Value {
			v.fail(rule.InvalidValue, source.Low.Pos.Or(source.Pos),
				"the `range` of variable %q must be two whole numbers of at most %d in size, the lower first", source.Name, expr.Largest)
			return nil
		}
		slot.Type, slot.Low, slot.High = expr.Integer, source.Low.Int(0), source.High.Int(0)
	}
	slot.Initial = slot.Low
	if !source.Initial.Given() {
		return slot
	}
	initial := s.compile(source.Initial, slot.Type, &scope{system: s, owner: c, layer: &v.Layer, parametersOnly: true})
	if v.Unusable {
		return nil
	}
	slot.Initial = initial.Eval(nil)
	if slot.Initial < slot.Low || slot.Initial > slot.High {
		v.fail(rule.InvalidValue, source.Initial.Pos.Or(source.Pos), "variable %q starts at %d, outside its range of %d to %d; change one of the two",
			source.Name, slot.Initial, slot.Low, slot.High)
	}
	return slot
}

func isWhole(value float64) bool {
	return value == math.Trunc(value) && math.Abs(value) <= expr.Largest
}
