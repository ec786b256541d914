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
	"github.com/modellint/modellint/transform/internal/instance"
)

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
	term := s.compile(text, expr.Boolean, &scope{system: s, layer: layer})
	s.finish()
	return term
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

func (in *scope) resolve(name *expr.Expr) (*expr.Expr, *expr.Error) {
	full, every := strings.Join(name.Path, "."), name.Op == expr.Names
	if in.parametersOnly {
		return in.constant(full, name)
	}
	var from *instance.Instance
	if c := in.owner; c != nil {
		from = c.instance
		// In a behaviour, its own states hide those of the component's other behaviours.
		if states := c.statesNamed(full, in.within); len(states) == 1 && c.variables[full] == nil {
			return c.inState(states[0]), nil
		}
	}
	if name.Path[len(name.Path)-1] == model.Failed {
		if term, err := in.namesakeOfFailed(from, name); term != nil || err != nil {
			return term, err
		}
	}
	found, problem := in.system.tree.Resolve(from, full, every)
	if problem != nil {
		return nil, in.explain(problem, name)
	}
	all := &expr.Expr{Op: expr.Names}
	for _, condition := range found {
		term, err := in.term(condition, name)
		if err != nil {
			return nil, err
		}
		all.Args = append(all.Args, term)
	}
	if every {
		return all, nil
	}
	return in.system.asWritten(all.Args[0], found[0].Instance, full), nil
}

// namesakeOfFailed resolves a name that ends in a state or a variable called "failed", and gives nil for any other.
func (in *scope) namesakeOfFailed(from *instance.Instance, name *expr.Expr) (*expr.Expr, *expr.Error) {
	full, tree := strings.Join(name.Path, "."), in.system.tree
	all := &expr.Expr{Op: expr.Names}
	for _, place := range tree.Locate(from, full, tree.Has, name.Op == expr.Names) {
		k := place.Instance.Type
		if place.Member != model.Failed || k.Component == nil || !k.Component.HasBehavior() && k.Component.Variables.Len() == 0 {
			return nil, nil
		}
		c := in.system.machineOf(place.Instance)
		states, v := c.statesNamed(model.Failed, nil), c.variables[model.Failed]
		switch {
		case v == nil && (states == nil || states[0].Parent == nil):
			return nil, nil
		case len(states) > 1 || v != nil && states != nil || k.Component.IsAssembly() || k.Component.Failures.Len() > 0:
			return nil, in.refuse(name, rule.AmbiguousState,
				"%q fits a state or a variable of that name, and any failure of %q; write its path, or rename it", full, k.Name)
		case v != nil:
			term, err := in.variable(v)
			if err != nil {
				return nil, err
			}
			all.Args = append(all.Args, term)
		default:
			all.Args = append(all.Args, c.inState(states[0]))
		}
	}
	if all.Args == nil {
		return nil, nil
	} else if name.Op == expr.Names {
		return all, nil
	}
	return all.Args[0], nil
}

func (in *scope) explain(problem *instance.Problem, name *expr.Expr) *expr.Error {
	switch problem.Rule {
	case nil:
		return &expr.Error{Kind: expr.Silent}
	case rule.UnknownName:
		if in.owner != nil && in.owner.hasBrokenStates() {
			return &expr.Error{Kind: expr.Silent}
		}
		return expr.Errorf(expr.BadName, name.Span, "%s", cmp.Or(in.prefixAdvice(name), problem.Message))
	}
	return in.refuse(name, problem.Rule, "%s", problem.Message)
}

// prefixAdvice explains a state or a variable that is named without its component.
func (in *scope) prefixAdvice(name *expr.Expr) string {
	full := strings.Join(name.Path, ".")
	for _, c := range in.system.Components {
		if c != in.owner && len(name.Path) == 1 && (c.states[full] != nil || c.variables[full] != nil) {
			return fmt.Sprintf("%q needs its component here; did you mean %q?", full, expr.Join([]string{c.Source.Name, full}))
		}
	}
	return ""
}

func (in *scope) term(condition *instance.Condition, name *expr.Expr) (*expr.Expr, *expr.Error) {
	if condition.Op == instance.Parameter {
		path := []string{condition.Parameter.Name}
		if condition.Instance != nil {
			path = []string{condition.Instance.Type.Name, condition.Parameter.Name}
		}
		return in.parameter(condition.Parameter, path, name)
	}
	m := in.system.mean(condition)
	m.addTo(in.layer)
	in.warnOfNoFailures(m, name)
	if slices.ContainsFunc(m.layers, func(l *Layer) bool { return l.Unusable }) {
		return nil, &expr.Error{Kind: expr.Silent}
	}
	return m.term, nil
}

// asWritten lets a term keep the name of a component that it was given, where that means the first of several copies.
func (s *System) asWritten(term *expr.Expr, i *instance.Instance, written string) *expr.Expr {
	if i == nil || term.Op == expr.Constant || s.run.Model.Components.Get(i.Type.Name) == nil {
		return term
	}
	member, byType := strings.CutPrefix(written, i.Type.Name+".")
	all := s.tree.InstancesOf(i.Type)
	if !byType || len(all) == 0 || all[0] != i || s.nameOf(i) == i.Type.Name || i.Type.Effect(member) != nil {
		return term
	}
	s.placement.Unnumbered[i.Type.Name] = i
	renamed := *term
	renamed.Path = []string{i.Type.Name, member}
	return &renamed
}

// constant resolves a name where only parameters may stand.
func (in *scope) constant(full string, name *expr.Expr) (*expr.Expr, *expr.Error) {
	hasParameter := func(i *instance.Instance, member string) bool {
		return i.Type.Component != nil && i.Type.Component.Parameters.Get(member) != nil
	}
	if found := in.system.tree.Locate(in.owner.instance, full, hasParameter, false); found != nil {
		k := found[0].Instance.Type
		return in.parameter(k.Component.Parameters.Get(found[0].Member), []string{k.Name, found[0].Member}, name)
	}
	m := in.system.run.Model
	if p := m.Parameters.Get(full); p != nil {
		return in.parameter(p, []string{p.Name}, name)
	}
	return nil, expr.Errorf(expr.BadName, name.Span, "%q is not a number or a parameter%s",
		full, suggest(full, append(in.owner.Source.Parameters.Names(), m.Parameters.Names()...)))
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

func suggest(name string, choices []string) string {
	return phrase.Suggest(name, slices.Compact(slices.Sorted(slices.Values(choices))))
}

func (c *Component) memberNames() []string {
	return slices.Concat(c.stateNames(nil), c.Source.Failures.Names(), c.Source.Variables.Names(), []string{model.Failed})
}

// quotingAdvice explains an error at a name that was written bare and is no identifier, as in
// Main-Pump.failed, which would otherwise be reported as a subtraction from an unknown Main.
func (in *scope) quotingAdvice(at expr.Span) string {
	text := []rune(in.text.Value)
	names := in.system.run.Model.Parameters.Names()
	for _, c := range in.system.Components {
		if k := c.Source; in.owner != nil && k == in.owner.Source || strings.Contains(in.text.Value, k.Name) {
			names = slices.Concat(names, []string{k.Name}, c.memberNames(), k.Parameters.Names(), k.Parts.Names(), k.Effects.Names())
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

// Lookup returns the term for a name that stands in no component, such as Pump.failed, or for any, all
// or count of names, such as "any(A.Lost, B.Lost)". It is of no use if the layer is.
func (s *System) Lookup(name model.Text, layer *Layer) *expr.Expr {
	in := &scope{system: s, layer: layer, text: name}
	term, err := expr.Resolve(parseLookup(name), in.resolve)
	s.finish()
	if err != nil {
		return in.report(err)
	}
	return term
}

func parseLookup(name model.Text) *expr.Expr {
	span := expr.Span{Width: name.Pos.Width}
	function, paths, _ := strings.Cut(name.Value, "(")
	paths, closed := strings.CutSuffix(paths, ")")
	op, isQuantifier := expr.Quantifier(function)
	if !closed || !isQuantifier {
		return &expr.Expr{Op: expr.Name, Path: strings.Split(name.Value, "."), Span: span}
	}
	all := &expr.Expr{Op: op, Span: span}
	for path := range strings.SplitSeq(paths, ", ") {
		all.Args = append(all.Args, &expr.Expr{Op: expr.Names, Path: strings.Split(path, "."), Span: span})
	}
	return all
}
