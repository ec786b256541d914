package machine

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/transform/internal/instance"
)

// meant is a condition of the tree of instances as a term over the machines.
type meant struct {
	term *expr.Expr

	// Whoever uses the term rests on these.
	layers  []*Layer
	neverOf []*Component // they are asked whether they have failed, and have no failures
}

func (m *meant) restOn(layer *Layer) {
	if layer.Unusable || len(layer.Findings)+len(layer.Elements) > 0 {
		m.layers = union(m.layers, []*Layer{layer})
	}
}

func union[T comparable](some, more []T) []T {
	for _, item := range more {
		if !slices.Contains(some, item) {
			some = append(slices.Clip(some), item)
		}
	}
	return some
}

// addTo makes a layer rest on all that the term does.
func (m *meant) addTo(layer *Layer) {
	for _, own := range m.layers {
		layer.Findings = append(layer.Findings, own.Findings...)
		layer.Elements = append(layer.Elements, own.Elements...)
		layer.Unusable = layer.Unusable || own.Unusable
	}
}

// mean gives the term of a condition, which is nil if an error has been reported.
func (s *System) mean(condition *instance.Condition) *meant {
	if condition == nil {
		return &meant{term: expr.Truth(false), layers: []*Layer{{Unusable: true}}}
	}
	if known := s.meanings[condition]; known != nil {
		return known
	}
	s.run.Spend(s.run.Model.Pos, 4+len(condition.Args))
	m, own := &meant{}, &Layer{}
	args := make([]*expr.Expr, len(condition.Args))
	for n, arg := range condition.Args {
		args[n] = m.include(s.mean(arg))
	}
	if condition.Element != nil {
		own.restOn(condition.Element)
	}
	if condition.Unshaped != nil {
		own.Findings, own.Unusable = append(own.Findings, *condition.Unshaped), true
	}
	m.term = s.termOf(condition, args, m)
	if lost := s.failedToStart(condition); lost != nil {
		m.term = expr.Any(m.term, lost)
	}
	if condition.Name != "" {
		m.term = named(m.term, s.gateName(condition))
	}
	m.restOn(own)
	s.meanings[condition] = m
	return m
}

// include returns the term of a part, and takes over what that rests on.
func (m *meant) include(part *meant) *expr.Expr {
	m.layers = union(m.layers, part.layers)
	const mostTold = 20
	if len(m.neverOf) < mostTold {
		m.neverOf = union(m.neverOf, part.neverOf)
	}
	return part.term
}

func (s *System) termOf(condition *instance.Condition, args []*expr.Expr, m *meant) *expr.Expr {
	switch condition.Op {
	case instance.Or:
		return expr.Any(args...)
	case instance.And:
		return expr.All(args...)
	case instance.AtLeast:
		return expr.AtLeastOf(condition.Min, args...)
	case instance.Not:
		return expr.None(args...)
	case instance.Formula:
		return substitute(condition.Formula, func(leaf *expr.Expr) *expr.Expr { return args[leaf.Slot] })
	case instance.Derived:
		return m.include(s.mean(s.tree.Open(condition)))
	}
	c := s.machineOf(condition.Instance)
	switch condition.Op {
	case instance.Fault:
		if len(c.Failures) == 0 && !c.hasBrokenStates() {
			m.neverOf = []*Component{c}
		}
		own := &Layer{}
		own.restOn(&c.Source.Element)
		m.restOn(own)
		return c.inFailure(condition.Failure)
	case instance.State:
		return c.inState(c.statesNamed(strings.Join(condition.State, "."), nil)[0])
	}
	v := c.variables[condition.Variable.Name]
	m.restOn(&v.Layer)
	if v.Unusable {
		return expr.Number(0)
	}
	return v.term
}

// inFailure returns the test that the component has a failure, or any if that is nil, alone or by a common cause.
func (c *Component) inFailure(source *model.Failure) *expr.Expr {
	var terms []*expr.Expr
	for _, holder := range append([]*Component{c}, c.shared...) {
		if source == nil {
			terms = append(terms, holder.Failed())
		} else {
			terms = append(terms, holder.failure(source).Holds)
		}
	}
	return expr.Any(terms...)
}

func (c *Component) failure(source *model.Failure) *Failure {
	at, _ := slices.BinarySearchFunc(c.Failures, source.Name, func(f *Failure, name string) int {
		return strings.Compare(f.Name, name)
	})
	return c.Failures[at]
}

// inState is In, but a component that a common cause has failed is in no normal state.
func (c *Component) inState(state *State) *expr.Expr {
	if state.Failure != nil {
		return c.In(state)
	}
	return expr.All(c.In(state), expr.None(c.struckDown()...))
}

func (s *System) gateName(condition *instance.Condition) string {
	name, i := condition.Name, condition.Instance
	isVote := strings.HasSuffix(name, " (parts)") || strings.HasSuffix(name, " (copies)")
	isEffect := !isVote && (i == nil || name != i.Path)
	if i != nil {
		name = s.placement.Name(i, name, nil)
	}
	if !isEffect && !isVote {
		name += "." + model.Failed
	}
	if isEffect {
		s.placement.Effects[name] = true
	}
	return name
}

// named returns a gate with a name, which holds when a term does.
func named(term *expr.Expr, path ...string) *expr.Expr {
	gate := *term
	if term.Path != nil || len(term.Args) == 0 {
		gate = expr.Expr{Op: expr.Or, Type: expr.Boolean, Args: []*expr.Expr{term}}
	}
	gate.Path = path
	return &gate
}

// substitute replaces the readings of slots in a term.
func substitute(term *expr.Expr, replace func(leaf *expr.Expr) *expr.Expr) *expr.Expr {
	known := map[*expr.Expr]*expr.Expr{}
	var rebuild func(*expr.Expr) *expr.Expr
	rebuild = func(e *expr.Expr) *expr.Expr {
		if e.Op == expr.Read || e.Op == expr.Within {
			return replace(e)
		}
		if known[e] == nil {
			node := *e
			node.Args, node.Path = make([]*expr.Expr, len(e.Args)), nil
			for n, arg := range e.Args {
				node.Args[n] = rebuild(arg)
			}
			known[e] = &node
		}
		return known[e]
	}
	return rebuild(term)
}

// stopped returns the test that a component's parts, or what it uses, have failed it.
// Those with no failure data at all, as in a drawing, stop nothing.
func (s *System) stopped(c *Component) *expr.Expr {
	i := c.instance
	hasData := func(other *instance.Instance) bool { return other == nil || s.tree.HasData(other.Type) }
	partHasData := func(slot *instance.Slot) bool { return s.tree.HasData(slot.Type) }
	if !slices.ContainsFunc(i.Type.Slots, partHasData) && !slices.ContainsFunc(s.tree.Used(i), hasData) {
		return expr.Truth(false)
	}
	if i.Type.Effect(model.Failed) == nil {
		m := s.mean(s.tree.Dependencies(i))
		m.addTo(&c.Behavior)
		return m.term
	}
	m := s.mean(s.tree.Failed(i))
	m.addTo(&c.Behavior)
	// The effect may also hold by the component's own state, which must not keep it from leaving that.
	atFirst := func(isFixed func(*Slot) bool) *expr.Expr {
		return substitute(m.term, func(leaf *expr.Expr) *expr.Expr {
			slot := s.Slots[leaf.Slot]
			if !isFixed(slot) {
				return leaf
			}
			value := leaf.Eval(func(int) int { return slot.Initial })
			return &expr.Expr{Op: expr.Constant, Type: leaf.Type, Value: value, Low: value, High: value}
		})
	}
	byItself := atFirst(func(slot *Slot) bool { return slot.Owner != c })
	byOthers := atFirst(func(slot *Slot) bool { return slot.Owner == c })
	if m.term.Eval(func(slot int) int { return s.Slots[slot].Initial }) != 0 {
		byOthers = expr.Truth(false)
	}
	return expr.All(m.term, expr.Any(byOthers, expr.None(byItself)))
}

// warnOfNoFailures points out the components that a name asks about in vain.
func (in *scope) warnOfNoFailures(m *meant, name *expr.Expr) {
	for _, c := range m.neverOf {
		in.layer.add(rule.UnreachableState, in.text.Offset(name.Span.From, name.Span.Width),
			"%q has no failures, so it never counts as failed; give it a `rate` or `failures`, or name one of its states",
			c.Source.Name)
	}
}
