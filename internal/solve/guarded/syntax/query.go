package syntax

import "github.com/modellint/modellint/internal/solve/guarded"

// atQuery tells an operator of CSL from a variable that happens to be called P, S, R or T.
func (p *parser) atQuery() bool {
	if p.token.is("E", "A") && p.peek(1).is("[") {
		p.fail(guarded.Unsupported, p.token.pos, "the path quantifiers E and A are not supported; write P>0 or P>=1")
	}
	if !p.token.is("P", "Pmin", "Pmax", "S", "R", "Rmin", "Rmax", "T", "Tmin", "Tmax") {
		return false
	}
	ahead := p.scanner
	switch next := ahead.next(); {
	case next.is("{", "min", "max"):
		return true
	case next.is("="):
		return ahead.next().is("?")
	case !next.is("<", "<=", ">", ">="):
		return false
	}
	// A threshold is arithmetic, and a bracket follows it.
	const longest = 100
	wantsOperand := true
	for range longest {
		switch next := ahead.next(); {
		case next.is("["):
			return true
		case next.is("+", "-", "*", "/", "^", "(", ","):
			wantsOperand = true
		case next.is(")"), wantsOperand && (next.class == number || next.class == word):
			wantsOperand = false
		default:
			return false
		}
	}
	return false
}

func (p *parser) query() *guarded.Expr {
	head := p.take()
	var q guarded.Query
	if head.text[0] == 'R' && p.accept("{") {
		if p.token.class == quoted {
			q.Rewards = p.take().text
		} else {
			q.RewardsIndex = p.expression()
		}
		p.expect("}")
	}
	if p.token.is("min", "max") { // a Markov chain has no choices, so both are its one value
		p.take()
	}
	if relation, found := p.operatorAt(orderLevel); found {
		p.take()
		q.Relation, q.Threshold = relation, p.arithmetic()
	} else {
		p.expect("=")
		p.expect("?")
	}
	p.expect("[")
	switch head.text[0] {
	case 'P':
		p.path(&q)
	case 'S':
		q.Measure, q.Right = guarded.LongRun, p.expression()
	case 'R':
		p.rewardMeasure(&q)
	case 'T':
		q.Measure, q.Right = guarded.TimeToReach, p.goal()
	}
	e := p.oldFilter(guarded.Ask(q).At(head.pos))
	p.expect("]")
	return e
}

func (p *parser) arithmetic() *guarded.Expr {
	return p.nested(func() *guarded.Expr { return p.infix(sumLevel) })
}

func (p *parser) window(q *guarded.Query) {
	switch {
	case p.token.is("<", "<="):
		q.ToStrict = p.take().text == "<"
		q.To = p.arithmetic()
	case p.token.is(">", ">="):
		q.FromStrict = p.take().text == ">"
		q.From = p.arithmetic()
	case p.accept("="):
		q.To = p.arithmetic()
		q.From = q.To
	case p.accept("["):
		q.From = p.expression()
		p.expect(",")
		q.To = p.expression()
		p.expect("]")
	}
}

func (p *parser) rewardMeasure(q *guarded.Query) {
	switch {
	case p.token.is("F"), len(p.temporalOperators()) > 0:
		q.Measure, q.Right = guarded.RewardToReach, p.goal()
	case p.accept("S"):
		q.Measure = guarded.RewardLongRun
	case p.accept("I"):
		p.expect("=")
		q.Measure, q.To = guarded.RewardAt, p.arithmetic()
	case p.accept("C"):
		q.Measure = guarded.RewardUpTo
		if p.accept("<=") {
			q.To = p.arithmetic()
		}
	default:
		p.expected("F, C, I or S")
	}
}

// oldFilter reads the {states}{max} that may end a query.
func (p *parser) oldFilter(query *guarded.Expr) *guarded.Expr {
	if !p.accept("{") {
		return query
	}
	filter := &guarded.Expr{Op: guarded.OpFilter, Name: "state", Args: []*guarded.Expr{query, p.expression()}, Pos: query.Pos}
	if query.Query.Threshold != nil {
		filter.Name = "forall"
	}
	p.expect("}")
	if p.accept("{") {
		if !p.token.is("min", "max") {
			p.expected("min or max")
		}
		filter.Name = p.take().text
		p.expect("}")
	}
	return filter
}

func (p *parser) filter() *guarded.Expr {
	pos := p.take().pos
	p.expect("(")
	name := p.token.text
	switch {
	case p.token.is("+"):
		name = "sum"
	case p.token.is("&"):
		name = "forall"
	case p.token.is("|"):
		name = "exists"
	case p.token.is("range", "print", "printall", "store"):
		p.fail(guarded.Unsupported, p.token.pos, "the filter %q gives no single value; use min, max or state", name)
	case !p.token.is("min", "max", "argmin", "argmax", "count", "sum", "avg", "first", "forall", "exists", "state"):
		p.expected("a filter: min, max, argmin, argmax, count, sum, avg, first, forall, exists or state")
	}
	p.take()
	p.expect(",")
	args := []*guarded.Expr{p.expression(), guarded.Bool(true)}
	if p.accept(",") {
		args[1] = p.expression()
	}
	p.expect(")")
	return &guarded.Expr{Op: guarded.OpFilter, Name: name, Args: args, Pos: pos}
}
