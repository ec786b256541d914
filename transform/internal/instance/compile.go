package instance

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/expr"
)

// compiler turns one expression into a condition. Checking gives each name a slot, which is its place in terms.
type compiler struct {
	*Tree
	from    *Instance
	text    model.Text
	terms   []*Condition
	problem *Problem
}

// Compile resolves a condition that stands in an instance or, with nil, at the top of the model.
func (t *Tree) Compile(from *Instance, text model.Text) (*Condition, *Problem) {
	t.run.Spend(text.Pos, 4+len(text.Value)/4)
	c := &compiler{Tree: t, from: from, text: text}
	checked, err := expr.Parse(text.Value, t.run.Limits.Of(limit.Nesting))
	if err == nil {
		checked, err = expr.Check(checked, expr.Boolean, c.name)
	}
	if err != nil {
		return nil, c.explain(err)
	}
	return c.condition(checked), nil
}

func (c *compiler) at(span expr.Span) source.Pos { return c.text.Offset(span.From, span.Width) }

func (c *compiler) explain(err *expr.Error) *Problem {
	switch err.Kind {
	case expr.Silent:
		return c.problem
	case expr.TooDeep:
		return problemf(rule.LimitExceeded, c.at(err.Span), "the expression is past %s", c.run.Limits.Describe(limit.Nesting))
	case expr.BadType:
		return problemf(rule.TypeError, c.at(err.Span), "%s", err.Message)
	}
	return problemf(rule.Syntax, c.at(err.Span), "%s", cmp.Or(c.quotingAdvice(), err.Message))
}

// quotingAdvice finds a name that was written bare and is no identifier, as in Main-Pump.failed.
func (c *compiler) quotingAdvice() string {
	longest := ""
	for _, k := range c.sorted {
		for _, name := range slices.Concat([]string{k.Name}, k.childNames(), c.memberNames(k)) {
			isBare := strings.Contains(c.text.Value, name) && !strings.Contains(c.text.Value, expr.Quote(name))
			if isBare && len(name) > len(longest) {
				longest = name
			}
		}
	}
	if longest == "" {
		return ""
	}
	return `"` + longest + `" is no identifier, so in an expression it goes in single quotes: ` + expr.Quote(longest)
}

func (c *compiler) name(name *expr.Expr) (*expr.Expr, *expr.Error) {
	written := model.Text{Value: strings.Join(name.Path, "."), Pos: c.at(name.Span)}
	found, problem := c.resolve(c.from, written, name.Op == expr.Names)
	if problem != nil && problem.Rule == rule.UnknownName {
		problem.Message = cmp.Or(c.quotingAdvice(), problem.Message)
	}
	all := &expr.Expr{Op: expr.Names}
	for _, term := range found {
		if problem != nil {
			break
		}
		var read *expr.Expr
		read, problem = c.read(term, written.Pos)
		if read != nil {
			read.Path = name.Path
			all.Args = append(all.Args, read)
		}
	}
	if problem != nil {
		c.problem = problem
		return nil, &expr.Error{Kind: expr.Silent}
	}
	if name.Op == expr.Names {
		return all, nil
	}
	return all.Args[0], nil
}

func (c *compiler) read(term *Condition, pos source.Pos) (*expr.Expr, *Problem) {
	if term.Op == Parameter {
		return constant(term.Parameter, pos)
	}
	read := &expr.Expr{Op: expr.Read, Type: expr.Boolean, Slot: len(c.terms), High: 1}
	c.terms = append(c.terms, term)
	if v := term.Variable; v != nil && (v.Low != nil || v.High != nil) {
		bounded := func(end *model.Quantity) int { return max(-expr.Largest, min(expr.Largest, end.Int(0))) }
		read.Type, read.Low, read.High = expr.Integer, bounded(v.Low), bounded(v.High)
	}
	return read, nil
}

func constant(p *model.Parameter, pos source.Pos) (*expr.Expr, *Problem) {
	q := p.Quantity
	isWhole := q.Value == math.Trunc(q.Value) && math.Abs(q.Value) <= expr.Largest
	switch {
	case p.Broken:
		return nil, &Problem{}
	case !q.Known:
		return nil, problemf(rule.MissingNumber, pos,
			"parameter %q is blank, so the expression cannot be evaluated; give it a value", p.Name)
	case q.Dimension == model.Truth:
		return expr.Truth(q.Value != 0), nil
	case q.Dimension != model.Bare && q.Dimension != model.Whole || !isWhole:
		return nil, problemf(rule.TypeError, pos,
			"parameter %q is %s, and an expression takes only whole numbers without units, true and false",
			p.Name, cmp.Or(q.Text, phrase.Number(q.Value)))
	}
	return expr.Number(int(q.Value)), nil
}

// condition lowers a checked expression that is true or false.
func (c *compiler) condition(e *expr.Expr) *Condition {
	switch e.Op {
	case expr.Constant:
		return truth(e.Value != 0)
	case expr.Read:
		return c.terms[e.Slot]
	case expr.Not:
		return not(c.condition(e.Args[0]))
	case expr.And:
		return allOf(c.lowerAll(e.Args)...)
	case expr.Or:
		return AnyOf(c.lowerAll(e.Args)...)
	}
	if readsInteger(e) {
		return c.formula(e)
	}
	if sum, isVote := c.vote(e); isVote {
		return sum.compare(e.Op)
	}
	return cmp.Or(c.values(e)[1], truth(false))
}

func (c *compiler) lowerAll(args []*expr.Expr) []*Condition {
	terms := make([]*Condition, len(args))
	for n, arg := range args {
		terms[n] = c.condition(arg)
	}
	return terms
}

func readsInteger(e *expr.Expr) bool {
	return e.Op == expr.Read && e.Type == expr.Integer || slices.ContainsFunc(e.Args, readsInteger)
}

// formula keeps a comparison as it is, over just the terms that it reads.
func (c *compiler) formula(e *expr.Expr) *Condition {
	formula := &Condition{Op: Formula}
	var renumber func(*expr.Expr) *expr.Expr
	renumber = func(e *expr.Expr) *expr.Expr {
		node := *e
		node.Args = make([]*expr.Expr, len(e.Args))
		for n, arg := range e.Args {
			node.Args[n] = renumber(arg)
		}
		if e.Op == expr.Read {
			node.Slot = len(formula.Args)
			formula.Args = append(formula.Args, c.terms[e.Slot])
		}
		return &node
	}
	formula.Formula = renumber(e)
	return formula
}

// tally is a number of conditions that hold, less a number of others, plus a constant.
type tally struct {
	added, taken []*Condition
	constant     int
}

// vote writes a comparison as that of a tally with 0, if it only adds and subtracts.
func (c *compiler) vote(comparison *expr.Expr) (sum tally, ok bool) {
	var add func(e *expr.Expr, sign int) bool
	add = func(e *expr.Expr, sign int) bool {
		switch {
		case e.Type == expr.Boolean:
			return false
		case e.Low == e.High:
			sum.constant += sign * e.Low
		case e.Op == expr.Count && sign > 0:
			sum.added = append(sum.added, c.condition(e.Args[0]))
		case e.Op == expr.Count:
			sum.taken = append(sum.taken, c.condition(e.Args[0]))
		case e.Op == expr.Negate:
			return add(e.Args[0], -sign)
		default:
			return e.Op == expr.Sum && !slices.ContainsFunc(e.Args, func(arg *expr.Expr) bool { return !add(arg, sign) })
		}
		return true
	}
	ok = add(comparison.Args[0], 1) && add(comparison.Args[1], -1)
	return sum, ok
}

// atLeast returns the condition that the tally is the given number or more.
func (t tally) atLeast(least int) *Condition {
	least -= t.constant
	if len(t.added) == 0 {
		return not(atLeast(1-least, t.taken))
	}
	terms := slices.Clone(t.added)
	for _, term := range t.taken {
		terms = append(terms, not(term))
	}
	return atLeast(least+len(t.taken), terms)
}

// compare returns the condition that the tally stands in some relation to 0.
func (t tally) compare(relation expr.Op) *Condition {
	switch relation {
	case expr.AtLeast:
		return t.atLeast(0)
	case expr.Greater:
		return t.atLeast(1)
	case expr.Less:
		return not(t.atLeast(0))
	case expr.AtMost:
		return not(t.atLeast(1))
	case expr.Equal:
		return allOf(t.atLeast(0), not(t.atLeast(1)))
	}
	return AnyOf(not(t.atLeast(0)), t.atLeast(1))
}

// values gives each value that an operation can have, and the condition under which it has it.
func (c *compiler) values(e *expr.Expr) map[int]*Condition {
	cases := c.valuesOfArg(e.Args[0])
	if e.Op == expr.Negate {
		return c.combine(expr.Multiply, cases, map[int]*Condition{-1: truth(true)})
	}
	for _, arg := range e.Args[1:] {
		cases = c.combine(e.Op, cases, c.valuesOfArg(arg))
	}
	return cases
}

func (c *compiler) valuesOfArg(e *expr.Expr) map[int]*Condition {
	switch {
	case e.Op == expr.Constant:
		return map[int]*Condition{e.Value: truth(true)}
	case e.Op == expr.Count:
		return c.valuesOfArg(e.Args[0])
	case e.Type == expr.Boolean:
		holds := c.condition(e)
		return map[int]*Condition{0: not(holds), 1: holds}
	}
	return c.values(e)
}

func (c *compiler) combine(op expr.Op, left, right map[int]*Condition) map[int]*Condition {
	const stepsPerPair = 20
	c.run.Spend(c.text.Pos, stepsPerPair*len(left)*len(right))
	ways := map[int][]*Condition{}
	for _, a := range slices.Sorted(maps.Keys(left)) {
		for _, b := range slices.Sorted(maps.Keys(right)) {
			operation := expr.Expr{Op: op, Args: []*expr.Expr{expr.Number(a), expr.Number(b)}}
			value := operation.Eval(nil)
			ways[value] = append(ways[value], allOf(left[a], right[b]))
		}
	}
	cases := make(map[int]*Condition, len(ways))
	for value, terms := range ways {
		cases[value] = AnyOf(terms...)
	}
	return cases
}
