package meaning

import (
	"math"
	"strconv"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/guarded/syntax"
)

// wording is how one version words its questions. It writes them out in terms of the present system's variables.
type wording struct {
	*Versions
	model     *model.Model
	variables []*guarded.Variable // of its PRISM files
	isChain   bool

	// definitions holds what its PRISM files define: constants and formulas by name, labels and properties in quotes.
	definitions map[string]*guarded.Expr
	properties  map[string]*guarded.Expr
	written     map[string]*guarded.Expr // the names that are written out already
	taken       map[string]bool          // the hazards that are read as the present version has them
	depth       int

	inEffect bool             // an effect is being read
	owner    *model.Component // of that effect
}

func (v *Versions) wordingOf(m *model.Model) *wording {
	w := &wording{
		Versions: v, model: m, taken: map[string]bool{},
		definitions: map[string]*guarded.Expr{}, properties: map[string]*guarded.Expr{}, written: map[string]*guarded.Expr{},
	}
	for _, file := range model.Attached[*guarded.File](m) {
		w.isChain = w.isChain || file.IsModel
		v.continuous = v.continuous && (!file.IsModel || file.Program.Kind == guarded.CTMC)
		w.variables = append(w.variables, file.Program.Variables()...)
		for _, constant := range file.Program.Constants {
			w.definitions[constant.Name] = constant.Value
		}
		for _, formula := range file.Program.Formulas {
			w.definitions[formula.Name] = formula.Value
		}
		for _, label := range file.Program.Labels {
			w.definitions[strconv.Quote(label.Name)] = label.Value
		}
		for _, property := range file.Properties {
			w.properties[property.Name] = property.Formula
		}
	}
	return w
}

// declareVariables gives the present PRISM variables their domains. An old variable that is gone is
// the new one in its place, if that is declared alike.
func (v *Versions) declareVariables() {
	old, kept := map[string]bool{}, map[string]bool{}
	for _, variable := range v.old.variables {
		old[variable.Name] = true
	}
	for _, variable := range v.current.variables {
		kept[variable.Name] = true
		v.domains[variable.Name] = v.current.domainOf(variable)
	}
	for i, variable := range v.old.variables {
		if kept[variable.Name] || len(v.old.variables) != len(v.current.variables) {
			continue
		}
		if heir := v.current.variables[i]; !old[heir.Name] && v.domains[heir.Name] == v.old.domainOf(variable) {
			v.old.written[variable.Name] = guarded.Name(heir.Name)
		}
	}
}

func (w *wording) domainOf(variable *guarded.Variable) domain {
	if variable.Low == nil {
		return domain{0, 1}
	}
	p := newProver(nil, true)
	low, high := p.sum(w.writeOut(variable.Low)), p.sum(w.writeOut(variable.High))
	if !low.isConstant() || !high.isConstant() {
		return domain{math.MinInt32, math.MaxInt32}
	}
	return domain{int(low[one]), int(high[one])}
}

// property returns a property with all its names written out, or nil if there is none that parses.
func (w *wording) property(name string) *guarded.Expr {
	formula := w.properties[name]
	if own := w.model.Properties.Get(name); own != nil {
		parsed, err := syntax.Property(own.Formula.Value, source.Pos{}, w.run.Limits.Of(limit.Nesting), nil)
		if err != nil {
			return nil
		}
		formula = parsed
	}
	return w.writeOut(formula)
}

func (w *wording) writeOut(e *guarded.Expr) *guarded.Expr {
	return e.Rewrite(func(e *guarded.Expr) *guarded.Expr {
		key := e.Name
		if e.Op == guarded.OpLabel {
			key = strconv.Quote(e.Name)
		} else if e.Op != guarded.OpName {
			return nil
		}
		if w.written[key] == nil {
			w.written[key] = w.unread(key) // which also ends a cycle
			w.depth++
			if w.depth <= w.run.Limits.Of(limit.Nesting) {
				w.written[key] = w.define(e, key)
			}
			w.depth--
		}
		return w.written[key]
	})
}

// unread stands for a definition that could not be followed, and equals nothing in the other version.
func (w *wording) unread(key string) *guarded.Expr {
	return guarded.Name("unread " + strconv.FormatBool(w == w.old) + key)
}

// define returns what a name or a label stands for. A variable and a built-in label stand for themselves.
func (w *wording) define(e *guarded.Expr, key string) *guarded.Expr {
	var value *guarded.Expr
	hazard := w.model.Hazards.Get(e.Name)
	switch isName := e.Op == guarded.OpName; {
	case isName && w.parameter(e.Name) != nil:
		return w.parameter(e.Name)
	case w.definitions[key] != nil:
		return w.writeOut(w.definitions[key])
	case isName && w.isChain:
		return e
	case isName && e.Name == "mission" && w.run.Model.Mission.IsKnown():
		return guarded.Real(w.run.Model.Mission.Value) // a shorter mission is a change of its own
	case isName:
		return w.nativeName(e.Name)
	case w.taken[e.Name]:
		return w.current.writeOut(e)
	case hazard != nil:
		value = w.condition(hazard.When)
	case w.properties[e.Name] != nil || w.model.Properties.Get(e.Name) != nil:
		value = w.property(e.Name)
	default:
		return e
	}
	if value == nil {
		return w.unread(key)
	}
	return value
}
