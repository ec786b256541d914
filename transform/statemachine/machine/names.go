package machine

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/expr"
)

const failedName = "failed"

var ruleOf = map[expr.ErrorKind]*rule.Rule{expr.BadSyntax: rule.Syntax, expr.BadName: rule.UnknownName}

// scope is where an expression stands.
type scope struct {
	system         *System
	owner          *Component // nil in a hazard
	within         *State     // the behaviour whose states come first, if any
	layer          *Layer
	text           model.Text
	parametersOnly bool
}

// Condition compiles an expression that stands in no component. It is of no use if the layer is.
func (s *System) Condition(text model.Text, layer *Layer) *expr.Expr {
	return s.compile(text, expr.Boolean, &scope{system: s, layer: layer})
}

func (s *System) compile(text model.Text, want expr.Type, in *scope) *expr.Expr {
	in.text = text
	compiled, err := expr.Parse(text.Value, s.run.Limits.Of(limit.Nesting))
	if err == nil {
		compiled, err = expr.Check(compiled, want, in.resolve)
	}
	if err != nil {
		return in.report(err)
	}
	return compiled
}

// report makes the finding for an error, and returns a term that can stand in for the expression.
func (in *scope) report(err *expr.Error) *expr.Expr {
	pos := in.text.Offset(err.Span.From, err.Span.Width)
	switch err.Kind {
	case expr.Silent:
		in.layer.Unusable = true
	case expr.TooDeep:
		in.layer.fail(rule.LimitExceeded, pos, "the expression is past %s", in.system.run.Limits.Describe(limit.Nesting))
	case expr.BadType:
		in.layer.fail(rule.TypeError, pos, "%s", err.Message)
	default:
		// These findings are held back, so the limit on errors does not stop the searches for their advice.
		in.system.run.Spend(pos, (len(in.system.Components)+in.system.run.Model.Parameters.Len())/4)
		in.layer.fail(ruleOf[err.Kind], pos, "%s", cmp.Or(in.quotingAdvice(err.Span), err.Message))
	}
	return expr.Truth(true)
}

// refuse makes a finding at a name, and returns the error that stops the check without another.
func (in *scope) refuse(name *expr.Expr, r *rule.Rule, format string, args ...any) *expr.Error {
	in.layer.add(r, in.text.Offset(name.Span.From, name.Span.Width), format, args...)
	return &expr.Error{Kind: expr.Silent}
}

// A meaning gives the term that a name may stand for. It is called only if there is no other.
type meaning struct {
	what string
	term func() (*expr.Expr, *expr.Error)
}

func (in *scope) resolve(name *expr.Expr) (*expr.Expr, *expr.Error) {
	full := strings.Join(name.Path, ".")
	var found []meaning
	if in.owner != nil {
		found = in.members(in.owner, full, name)
	}
	for c, member := range in.system.splits(full) {
		found = append(found, in.members(c, member, name)...)
	}
	switch len(found) {
	case 0:
		if p := in.system.run.Model.Parameters.Get(full); p != nil {
			return in.parameter(p, []string{p.Name}, name)
		}
		return nil, in.unknown(full, name)
	case 1:
		return found[0].term()
	}
	var choices []string
	for _, m := range found {
		choices = append(choices, m.what)
	}
	return nil, in.refuse(name, rule.AmbiguousState, "%q fits %s; write its path, or rename one of them", full, phrase.Some(choices, 4))
}

// splits yields each component whose name and a dot begin a text, with the rest of the text.
func (s *System) splits(text string) func(yield func(*Component, string) bool) {
	const mostDots = 64
	return func(yield func(*Component, string) bool) {
		for i, dots := 0, 0; i < len(text) && dots < mostDots; i++ {
			if text[i] != '.' {
				continue
			}
			dots++
			if c := s.byName[text[:i]]; c != nil && !yield(c, text[i+1:]) {
				return
			}
		}
	}
}

// members returns what a name may stand for in one component.
func (in *scope) members(c *Component, member string, name *expr.Expr) (found []meaning) {
	if !in.parametersOnly {
		found = in.dynamicMembers(c, member, name)
	}
	if p := c.Source.Parameters.Get(member); p != nil && found == nil {
		return []meaning{{fmt.Sprintf("parameter %q of %q", member, c.Name),
			func() (*expr.Expr, *expr.Error) { return in.parameter(p, []string{c.Name, p.Name}, name) }}}
	}
	return found
}

func (in *scope) dynamicMembers(c *Component, member string, name *expr.Expr) (found []meaning) {
	known := func(what string, term *expr.Expr) {
		found = append(found, meaning{what, func() (*expr.Expr, *expr.Error) { return term, nil }})
	}
	var states []*State
	if c == in.owner && in.within != nil {
		states = c.statesNamed(member, in.within)
	}
	if states == nil {
		states = c.statesNamed(member, nil)
	}
	for _, s := range states {
		known(fmt.Sprintf("state %q", c.describe(s)), c.In(s))
	}
	otherFailures := c.Source.IsAssembly()
	for _, f := range c.Failures {
		if f.State == nil && f.Name == member {
			known(fmt.Sprintf("failure %q", f.Event.Name), f.Holds)
		}
		otherFailures = otherFailures || f.Name != failedName
	}
	if v := c.variables[member]; v != nil {
		found = append(found, meaning{fmt.Sprintf("variable %q of %q", member, c.Name), func() (*expr.Expr, *expr.Error) { return in.variable(v) }})
	}
	if member == failedName && (found == nil || otherFailures) {
		found = append(found, meaning{fmt.Sprintf("any failure of %q", c.Name), func() (*expr.Expr, *expr.Error) { return in.failed(c, name) }})
	}
	return found
}

func (in *scope) variable(v *variable) (*expr.Expr, *expr.Error) {
	in.layer.Elements = append(in.layer.Elements, v.Elements...)
	if v.Unusable {
		in.layer.Findings = append(in.layer.Findings, v.Findings...)
		return nil, &expr.Error{Kind: expr.Silent}
	}
	return v.term, nil
}

func (in *scope) parameter(p *model.Parameter, path []string, name *expr.Expr) (*expr.Expr, *expr.Error) {
	var term *expr.Expr
	switch q := p.Quantity; {
	case p.Broken:
		return nil, &expr.Error{Kind: expr.Silent}
	case !q.Known:
		return nil, in.refuse(name, rule.MissingNumber, "parameter %q is blank, so the expression cannot be evaluated; give it a value", p.Name)
	case q.Dimension == model.Truth:
		term = expr.Truth(q.Value != 0)
	case q.Dimension != model.Bare && q.Dimension != model.Whole || !isWhole(q.Value):
		return nil, expr.Errorf(expr.BadType, name.Span, "parameter %q is %s, and an expression takes only whole numbers without units, true and false",
			p.Name, cmp.Or(q.Text, phrase.Number(q.Value)))
	default:
		term = expr.Number(int(q.Value))
	}
	term.Path = path
	return term, nil
}

func (in *scope) unknown(full string, name *expr.Expr) *expr.Error {
	m := in.system.run.Model
	fail := func(format string, args ...any) *expr.Error {
		return expr.Errorf(expr.BadName, name.Span, format, args...)
	}
	if in.parametersOnly {
		return fail("%q is not a number or a parameter%s", full, suggest(full, append(in.owner.Source.Parameters.Names(), m.Parameters.Names()...)))
	}
	for c, member := range in.system.splits(full) {
		if c.hasBrokenStates() {
			return &expr.Error{Kind: expr.Silent}
		}
		return fail("%q has no state, failure or variable %q%s", c.Name, member, suggest(member, c.memberNames()))
	}
	switch first := name.Path[0]; {
	case in.system.byName[full] != nil:
		return fail("%q is a component; say what about it is meant, such as %s.failed", full, expr.Quote(full))
	case len(name.Path) > 1 && m.Library.Get(first) != nil:
		return fail("%q is only a definition in the library; name a component that is `like` it", first)
	case len(name.Path) > 1 && (in.owner == nil || in.owner.states[first] == nil):
		return fail("there is no component %q%s", first, suggest(first, m.Components.Names()))
	case in.owner != nil && in.owner.hasBrokenStates():
		return &expr.Error{Kind: expr.Silent}
	}
	for _, c := range in.system.Components {
		if c != in.owner && (c.states[full] != nil || c.variables[full] != nil) {
			return fail("%q needs its component here; did you mean %q?", full, expr.Join([]string{c.Name, full}))
		}
	}
	if in.owner == nil {
		return fail("%q is not a parameter; write a state as Component.State%s", full, suggest(full, m.Parameters.Names()))
	}
	return fail("%q has no state, variable or parameter %q%s", in.owner.Name, full,
		suggest(full, slices.Concat(in.owner.memberNames(), in.owner.Source.Parameters.Names(), m.Parameters.Names())))
}

func suggest(name string, choices []string) string {
	return phrase.Suggest(name, slices.Compact(slices.Sorted(slices.Values(choices))))
}

func (c *Component) memberNames() []string {
	return slices.Concat(c.stateNames(nil), c.Source.Failures.Names(), c.Source.Variables.Names(), []string{failedName})
}

// quotingAdvice explains an error at a name that was written bare and is no identifier, as in
// Main-Pump.failed, which would otherwise be reported as a subtraction from an unknown Main.
func (in *scope) quotingAdvice(at expr.Span) string {
	text := []rune(in.text.Value)
	names := in.system.run.Model.Parameters.Names()
	for _, c := range in.system.Components {
		if c == in.owner || strings.Contains(in.text.Value, c.Name) {
			names = append(append(append(names, c.Name), c.memberNames()...), c.Source.Parameters.Names()...)
		}
	}
	slices.SortFunc(names, func(a, b string) int { return cmp.Or(len(b)-len(a), cmp.Compare(a, b)) })
	for _, name := range names {
		quoted, length := expr.Quote(name), len([]rune(name))
		around := string(text[min(len(text), max(0, at.From-length+1)):min(len(text), at.From+at.Width+length-1)])
		if quoted != name && strings.Contains(around, name) && !strings.Contains(in.text.Value, quoted) {
			return fmt.Sprintf("%q is no identifier, so in an expression it goes in single quotes: %s", name, quoted)
		}
	}
	return ""
}

// Lookup returns the term for a name that stands in no component, such as Pump.failed.
// It is of no use if the layer is.
func (s *System) Lookup(name model.Text, layer *Layer) *expr.Expr {
	in := &scope{system: s, layer: layer, text: name}
	term, err := in.resolve(&expr.Expr{Op: expr.Name, Path: strings.Split(name.Value, "."), Span: expr.Span{Width: name.Pos.Width}})
	if err != nil {
		return in.report(err)
	}
	return term
}
