package meaning

import (
	"fmt"
	"math"
	"strings"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/internal/solve/guarded"
)

// Effect compares the conditions of an effect of a component or, with no owner, of the model. Each name in them
// stands for itself. Where a version has no effect `failed`, the default meaning stands in.
func (v *Versions) Effect(owner, name string) Shift {
	shift := v.compare(func(w *wording) *guarded.Expr {
		w.owner, w.inEffect = w.model.Type(owner), true
		defer func() { w.owner, w.inEffect = nil, false }()
		return w.condition(EffectIn(w.model, owner, name))
	})
	shift.Harm = +1
	return shift
}

// EffectIn returns the condition of an effect, which for `failed` may be the default one.
func EffectIn(m *model.Model, owner, name string) model.Text {
	effects, component := m.Effects, m.Type(owner)
	if component != nil {
		effects = component.Effects
	}
	if effect := effects.Get(name); effect != nil {
		return effect.When
	}
	if component == nil || name != model.Failed {
		return model.Text{}
	}
	return model.Text{Value: defaultFailure(component), Pos: component.Pos}
}

// defaultFailure writes out when a component with no effect `failed` has failed.
func defaultFailure(c *model.Component) string {
	var terms, parts []string
	for _, failure := range c.Failures.Sorted() {
		terms = append(terms, expr.Quote(failure.Name))
	}
	if len(terms) == 0 && (c.OwnFigure() != nil || !c.IsAssembly()) {
		terms = append(terms, "'its own failure'")
	}
	for _, part := range c.Parts.Sorted() {
		parts = append(parts, partFailure(part))
	}
	if c.Needs != nil && len(parts) > 1 {
		parts = []string{fmt.Sprintf("(%s) > %d", strings.Join(parts, ") + ("), len(parts)-c.Needs.Int(len(parts)))}
	}
	terms = append(terms, parts...)
	for _, used := range c.Uses {
		terms = append(terms, expr.Join(strings.Split(used.Value, "."))+".failed")
	}
	return strings.Join(terms, " or ")
}

func partFailure(part *model.Part) string {
	path, copies := expr.Quote(part.Name)+".failed", part.Count.Int(1)
	switch needs := part.Needs.Int(copies); {
	case part.Count == nil:
		return path
	case needs == copies:
		return "any(" + path + ")"
	case needs == 1:
		return "all(" + path + ")"
	default:
		return fmt.Sprintf("count(%s) > %d", path, copies-needs)
	}
}

// quantified reads any, all and count. Each path has a number of instances in which it holds, of
// which nothing is known but that it is above 0 when it holds in all.
func (w *wording) quantified(e *expr.Expr) *guarded.Expr {
	var terms []*guarded.Expr
	for _, arg := range e.Args {
		path := strings.Join(arg.Path, ".")
		count := w.unknown("count "+path, domain{0, math.MaxInt32})
		some := guarded.Apply(guarded.OpGe, count, guarded.Int(1))
		switch e.Op {
		case expr.AnyOf:
			terms = append(terms, some)
		case expr.AllOf:
			terms = append(terms, guarded.And(some, w.unknown("all "+path, domain{0, 1})))
		default:
			terms = append(terms, count)
		}
	}
	switch e.Op {
	case expr.AnyOf:
		return guarded.Apply(guarded.OpOr, terms...)
	case expr.AllOf:
		return guarded.Apply(guarded.OpAnd, terms...)
	}
	return guarded.Apply(guarded.OpAdd, terms...)
}

func (w *wording) unknown(name string, values domain) *guarded.Expr {
	w.domains[name] = values
	return guarded.Name(name)
}

// nameInEffect gives a parameter this version's value, and lets any other name stand for itself.
func (w *wording) nameInEffect(name string) *guarded.Expr {
	if w.owner != nil {
		if value := w.parameter(w.owner.Name + "." + name); value != nil {
			return value
		}
	}
	isOwn := w.owner != nil && (w.owner.Failures.Get(name) != nil || w.owner.Effects.Get(name) != nil ||
		w.owner.Variables.Get(name) != nil)
	if value := w.parameter(name); value != nil && !isOwn {
		return value
	}
	return w.unknown("unknown "+name, domain{math.MinInt32, math.MaxInt32})
}
