package lint

import (
	"maps"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/engine/meaning"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/expr"
)

// sense is how a condition bears on the results that rest on it.
type sense uint8

const (
	raises sense = 1 << iota // they can only be worse where it holds more often
	lowers
	eitherWay = raises | lowers
)

func (s sense) reversed() sense {
	if s == eitherWay {
		return s
	}
	return s ^ eitherWay
}

// senses tells, by the last step of their names, how the results rest on conditions. Effects of one name are
// not told apart, which can only make the check stricter.
type senses struct {
	of      map[string]sense
	effects map[string][]model.Text
}

func sensesIn(m *model.Model) *senses {
	s := &senses{of: map[string]sense{}, effects: map[string][]model.Text{}}
	components := slices.Concat(m.Components.All(), m.Library.All())
	effects := slices.Clone(m.Effects.All())
	for _, c := range components {
		effects = append(effects, c.Effects.All()...)
	}
	for _, effect := range effects {
		s.effects[effect.Name] = append(s.effects[effect.Name], effect.When)
	}
	s.name(model.Failed, raises)
	for _, hazard := range m.Hazards.All() {
		s.text(hazard.When, raises)
	}
	for _, activity := range m.Activities.All() {
		for _, step := range activity.Steps.All() {
			for _, by := range step.By {
				s.name(by.Value, raises)
			}
		}
	}
	for _, c := range components {
		s.behavior(c.Behavior)
		for _, failure := range c.Failures.All() {
			s.text(failure.Guard, eitherWay)
			s.behavior(failure.Behavior)
		}
	}
	for _, property := range m.Properties.All() {
		for _, name := range word.FindAllString(property.Formula.Value, -1) {
			s.name(unescape.Replace(name), eitherWay)
		}
	}
	return s
}

func (s *senses) behavior(b *model.Behavior) {
	if b == nil {
		return
	}
	for _, transition := range b.Transitions {
		s.text(transition.Guard, eitherWay)
		for _, assignment := range transition.Set {
			s.text(assignment.Expression, eitherWay)
		}
	}
}

// name takes each ending of a path, since the name of an effect may hold dots.
func (s *senses) name(path string, how sense) {
	for more := true; more; _, path, more = strings.Cut(path, ".") {
		if s.of[path]&how == how {
			continue
		}
		s.of[path] |= how
		for _, condition := range s.effects[path] {
			s.text(condition, how)
		}
	}
}

func (s *senses) text(condition model.Text, how sense) {
	parsed, err := expr.Parse(condition.Value, limit.Nesting.Default)
	if err == nil {
		s.term(parsed, how)
		return
	}
	for _, name := range word.FindAllString(condition.Value, -1) {
		s.name(unescape.Replace(name), eitherWay)
	}
}

func (s *senses) term(e *expr.Expr, how sense) {
	if e.Path != nil {
		s.name(strings.Join(e.Path, "."), how)
	}
	for n, arg := range e.Args {
		isGreater, isLess := e.Op == expr.AtLeast || e.Op == expr.Greater, e.Op == expr.AtMost || e.Op == expr.Less
		switch {
		case e.Op == expr.Not, e.Op == expr.Negate, isGreater && n == 1, isLess && n == 0:
			s.term(arg, how.reversed())
		case slices.Contains([]expr.Op{expr.Equal, expr.Unequal, expr.Multiply, expr.Divide, expr.Remainder}, e.Op):
			s.term(arg, eitherWay)
		default:
			s.term(arg, how)
		}
	}
}

// redefined names each effect that a result rests on, and that is not proved to ask as much as before.
func (n narrowing) redefined() {
	uses := sensesIn(n.current)
	n.effectsOf("", n.old.Effects, n.current.Effects, uses)
	for _, c := range slices.Concat(n.current.Components.All(), n.current.Library.All()) {
		if was := n.old.Type(c.Name); was != nil {
			n.effectsOf(c.Name, was.Effects, c.Effects, uses)
		}
	}
	n.reallocated(uses)
}

func (n narrowing) effectsOf(owner string, old, current model.Set[*model.Effect], uses *senses) {
	names := map[string]bool{}
	for _, name := range slices.Concat(old.Names(), current.Names()) {
		names[name] = true
	}
	for _, name := range slices.Sorted(maps.Keys(names)) {
		was, is, how := meaning.EffectIn(n.old, owner, name), meaning.EffectIn(n.current, owner, name), uses.of[name]
		if !was.Given() || !is.Given() || how == 0 || !differs(was, is) && !n.readsParameter(owner, is) {
			continue
		}
		shift := n.meanings().Effect(owner, name)
		if how&raises != 0 && !shift.NoLess || how&lowers != 0 && !shift.NoMore {
			n.report(is.Pos, "the effect %q is part of what is asked, and means something else, so the values may not compare; it was: %s",
				strings.TrimPrefix(owner+"."+name, "."), was.Value)
		}
	}
}

// readsParameter reports whether a condition may name a parameter, whose value is part of its meaning.
func (n narrowing) readsParameter(owner string, condition model.Text) bool {
	return slices.ContainsFunc(word.FindAllString(condition.Value, -1), func(written string) bool {
		name := unescape.Replace(written)
		holder := n.current.Type(owner)
		if at := strings.LastIndex(name, "."); at > 0 && n.current.Type(name[:at]) != nil {
			holder, name = n.current.Type(name[:at]), name[at+1:]
		}
		return n.current.Parameters.Get(name) != nil || holder != nil && holder.Parameters.Get(name) != nil
	})
}

// reallocated names each action that failed by a component, and fails only by one of its conditions.
func (n narrowing) reallocated(uses *senses) {
	conditions := map[string]bool{"dangerous": true}
	for name := range uses.effects {
		conditions[name] = name != model.Failed
	}
	for _, c := range slices.Concat(n.current.Components.All(), n.current.Library.All()) {
		for _, name := range c.Failures.Names() {
			conditions[name] = true
		}
	}
	for _, group := range n.current.Groups.All() {
		for _, row := range group.Cases {
			conditions[row.Symptom.Value] = true
		}
	}
	for _, activity := range n.current.Activities.All() {
		old := n.old.Activities.Get(activity.Name)
		for _, step := range activity.Steps.All() {
			if old == nil || old.Steps.Get(step.Name) == nil {
				continue
			}
			lost := lacking(values(old.Steps.Get(step.Name).By), values(step.By))
			for _, by := range step.By {
				at := strings.LastIndex(by.Value, ".")
				if at > 0 && conditions[by.Value[at+1:]] && slices.Contains(lost, by.Value[:at]) {
					n.report(by.Pos, "the action %q fails only by %q, where any failure of %q counted",
						step.Name, by.Value, by.Value[:at])
				}
			}
		}
	}
}
