package machine

import (
	"slices"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/transform/internal/instance"
)

// A common cause is a machine of its own, which only fails and is repaired. A failure that has a
// behaviour also strikes each copy: the copy enters it at once, so that every copy acts, and leaves it
// when the common cause is repaired.

// struckDown returns the tests that a common cause of the component is in a failure that excludes normal operation.
func (c *Component) struckDown() (tests []*expr.Expr) {
	for _, shared := range c.shared {
		if shared.Normal.High < shared.Slot.High {
			test := expr.In(shared.Slot.Index, shared.Normal.High+1, shared.Slot.High)
			tests = append(tests, test)
		}
	}
	return tests
}

// exposed returns the guard of a common cause's failure: it can occur while it could in any copy.
func (s *System) exposed(shared *Component, guard model.Text) *expr.Expr {
	k := shared.share.Type
	if s.sharers[shared.share] == nil {
		for _, i := range s.tree.InstancesOf(k) {
			for _, source := range s.tree.Sources(i) {
				s.sharers[source] = append(s.sharers[source], i)
			}
		}
	}
	var guards []*expr.Expr
	for _, i := range s.sharers[shared.share] {
		c := s.machineOf(i)
		in := &scope{system: s, owner: c, within: c.Normal, layer: &shared.Outline}
		guards = append(guards, s.compile(guard, expr.Boolean, in))
	}
	return expr.Any(guards...)
}

func hasBehavior(f *Failure) bool {
	return f.State != nil && f.Source != nil && f.Source.Behavior != nil
}

func (s *System) declareStruck(c *Component) {
	if slices.ContainsFunc(c.Failures, hasBehavior) {
		c.struck = s.addSlot(&Slot{Owner: c, Name: "by a common cause", Type: expr.Boolean, High: 1, Pos: c.Source.Pos})
	}
}

func (s *System) addStrikes(c *Component) {
	if c.struck == nil {
		return
	}
	struck := c.struck.read()
	mark := func(holds bool) Assignment { return Assignment{Slot: c.struck, Value: expr.Truth(holds)} }
	var failing, urgent []*Transition
	for _, t := range c.Transitions {
		switch {
		case t.From == nil:
		case t.Kind == Failing:
			failing = append(failing, t)
		case t.Kind == Repairing:
			t.Guard = expr.All(t.Guard, expr.None(struck))
		case t.crosses():
			t.Set = append(t.Set, mark(false))
		}
	}
	for _, f := range c.Failures {
		if !hasBehavior(f) {
			continue
		}
		var causes []*expr.Expr
		for _, shared := range c.shared {
			causes = append(causes, shared.failure(f.Source).Holds)
		}
		strike := c.atOnce("is struck by the common cause of "+f.Name, expr.Any(causes...), mark(true))
		strike.From, strike.To = c.Normal, f.State
		release := c.atOnce("is freed from the common cause of "+f.Name, expr.All(struck, expr.None(causes...)), mark(false))
		release.From, release.To = f.State, c.Normal
		urgent = append(urgent, strike, release)

		// The copy can fail by itself meanwhile, and that failure outlasts the common one.
		for _, own := range failing {
			meanwhile := *own
			meanwhile.From, meanwhile.Set = f.State, []Assignment{mark(false)}
			meanwhile.Guard = expr.All(struck, own.Guard)
			meanwhile.definition += " while struck by the common cause of " + f.Name
			if own.Failure == f {
				meanwhile.From, meanwhile.To, meanwhile.Guard = nil, nil, expr.All(f.Holds, meanwhile.Guard)
			}
			c.Transitions = slices.Insert(c.Transitions, 0, &meanwhile)
		}
	}
	c.Transitions = append(c.Transitions, urgent...)
}

// blankShare asks for a `common_cause` that a source's rates lack.
func blankShare(source *instance.Source) (rate Rate, isBlank bool) {
	if source == nil {
		return Rate{}, false
	}
	for _, beta := range source.Betas {
		if !beta.Known {
			return unknownRate(beta.Pos, `"common_cause" is blank; give the share`), true
		}
	}
	return Rate{}, false
}
