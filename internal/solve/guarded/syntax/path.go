package syntax

import "github.com/modellint/modellint/internal/solve/guarded"

// temporal is a temporal operator in a path formula.
type temporal struct {
	token
	parentheses int // that are open around it
}

// temporalOperators looks ahead for the first two operators of the path formula that begins here. Those
// of an inner query are not its own. A variable may have the name of one, and is told by its place.
func (p *parser) temporalOperators() []temporal {
	var found []temporal
	ahead := *p
	parentheses, brackets, afterOperand := 0, 0, false
	for len(found) < 2 && brackets >= 0 && ahead.token.class != end && !ahead.token.is(";") {
		t := ahead.token
		isInfix := afterOperand && t.is("U", "W", "R")
		ahead.take()
		if brackets == 0 && (isInfix || t.is("X", "F", "G")) {
			operand := ahead
			operand.skipWindow()
			if isInfix || beginsOperand(operand.token) && (!operand.token.is("U", "W") || operand.token == ahead.token) {
				found, ahead, afterOperand = append(found, temporal{t, parentheses}), operand, false
				continue
			}
		}
		switch {
		case t.is("("):
			parentheses++
		case t.is(")"):
			parentheses--
		case t.is("["):
			brackets++
		case t.is("]"):
			brackets--
		}
		afterOperand = t.class != symbol || t.is(")", "]")
	}
	return found
}

func beginsOperand(t token) bool {
	return t.class == word || t.class == number || t.class == quoted || t.is("(", "!")
}

// skipWindow passes the bound of a temporal operator, if it has one, without parsing it.
func (p *parser) skipWindow() {
	if p.token.is("[") {
		p.skipGroup("[", "]")
		return
	}
	for more := p.token.is("<", "<=", ">", ">=", "="); more; more = p.token.is("+", "-", "*", "/", "^") {
		p.take()
		p.accept("-")
		_, isCall := function(p.token.text)
		if !p.token.is("(") && (p.take().class != word || !isCall) {
			continue
		}
		p.skipGroup("(", ")")
	}
}

func (p *parser) skipGroup(opening, closing string) {
	for open := 0; p.token.class != end && (open > 0 || p.token.is(opening)); {
		switch t := p.take(); {
		case t.is(opening):
			open++
		case t.is(closing):
			open--
		}
		if open == 0 {
			return
		}
	}
}

func (p *parser) refuseLTL(at token) {
	p.fail(guarded.Unsupported, at.pos,
		"temporal operators inside one another or inside a condition (LTL) are not supported; put each in a P operator of its own")
}

// path reads one temporal operator with its operands, inside any parentheses and negations.
func (p *parser) path(q *guarded.Query) {
	operators := p.temporalOperators()
	if len(operators) > 1 {
		p.refuseLTL(operators[1].token)
	}
	if len(operators) == 0 {
		p.barePath(q, nil)
		return
	}
	operator, negated := operators[0], false
	isPrefix := operator.is("X", "F", "G")
	for open := 0; open < operator.parentheses || isPrefix && p.token.pos != operator.pos; {
		switch {
		case p.accept("!"):
			negated = !negated
		case open < operator.parentheses && p.accept("("):
			open++
		default:
			p.refuseLTL(operator.token)
		}
	}
	p.barePath(q, &operator)
	for range operator.parentheses {
		p.refuseConnective(operator.token)
		p.expect(")")
	}
	p.refuseConnective(operator.token)
	if negated {
		p.negate(q, operator.token)
	}
}

func (p *parser) refuseConnective(operator token) {
	if p.token.is("&", "|", "=>", "<=>") {
		p.refuseLTL(operator)
	}
}

// barePath reads a path formula with nothing around it. Its operator is nil if none was seen ahead.
func (p *parser) barePath(q *guarded.Query, operator *temporal) {
	switch {
	case p.accept("X"):
		q.Measure = guarded.Next
	case p.accept("F"):
		q.Measure = guarded.Eventually
	case p.accept("G"):
		q.Measure = guarded.Globally
	default:
		q.Left = p.expression()
		switch {
		case p.accept("U"):
			q.Measure = guarded.Until
		case p.accept("W"):
			q.Measure = guarded.WeakUntil
		case p.accept("R"):
			q.Measure = guarded.Release
		case operator != nil && p.token.is(")"):
			p.refuseLTL(operator.token)
		case p.token.is("]"):
			p.fail(guarded.Unsupported, p.token.pos, "a condition alone (LTL) is not supported; write %s", aPathFormula)
		default:
			p.expected(aPathFormula)
		}
	}
	p.window(q)
	q.Right = p.expression()
}

const aPathFormula = "a path formula: X, F or G before a condition, or U, W or R between two"

// negate turns a path formula into its dual.
func (p *parser) negate(q *guarded.Query, operator token) {
	not := func(e *guarded.Expr) *guarded.Expr { return guarded.Apply(guarded.OpNot, e).At(e.Pos) }
	both := func(a, b *guarded.Expr) *guarded.Expr { return guarded.Apply(guarded.OpAnd, a, b).At(a.Pos) }
	left, right := q.Left, q.Right
	q.Right = not(right)
	switch q.Measure {
	case guarded.Next:
		if q.From != nil || q.To != nil {
			p.fail(guarded.Unsupported, operator.pos, "a negated X with a bound on time is not supported; write 1 - P=? [ X … ]")
		}
	case guarded.Eventually:
		q.Measure = guarded.Globally
	case guarded.Globally:
		q.Measure = guarded.Eventually
	case guarded.Until:
		q.Measure, q.Left = guarded.Release, not(left)
	case guarded.Release:
		q.Measure, q.Left = guarded.Until, not(left)
	case guarded.WeakUntil:
		q.Measure, q.Left, q.Right = guarded.Until, both(left, not(right)), both(not(left), not(right))
	}
}

// goal reads the `F condition` of a mean time or a reward.
func (p *parser) goal() *guarded.Expr {
	var q guarded.Query
	start := p.token
	if len(p.temporalOperators()) == 0 && !start.is("F") {
		p.expect("F")
	}
	p.path(&q)
	if q.Measure != guarded.Eventually || q.From != nil || q.To != nil {
		p.fail(guarded.Unsupported, start.pos, "a reward or a time over another path than F with no bound (LTL) is not supported")
	}
	return q.Right
}
