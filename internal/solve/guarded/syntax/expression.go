package syntax

import (
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/solve/guarded"
)

// levels lists the infix operators from the loosest. Negation binds between & and =.
var levels = [...][]guarded.Op{
	{guarded.OpImplies}, {guarded.OpIff}, {guarded.OpOr}, {guarded.OpAnd}, {guarded.OpNot},
	{guarded.OpEq, guarded.OpNe}, {guarded.OpLt, guarded.OpLe, guarded.OpGt, guarded.OpGe},
	{guarded.OpAdd, guarded.OpSub}, {guarded.OpMul, guarded.OpDiv},
}

const (
	orderLevel = 6
	sumLevel   = 7

	// A long sum leans to one side and so is deep without looking it: this many terms count as one level.
	termsPerLevel = 50

	largestInteger = 1 << 53
)

func (p *parser) descend(by int) {
	p.depth += by
	if p.depth > p.nesting*termsPerLevel {
		p.fail(guarded.TooDeep, p.token.pos, "this expression is past")
	}
}

func (p *parser) nested(parse func() *guarded.Expr) *guarded.Expr {
	outer := p.depth
	p.descend(termsPerLevel)
	e := parse()
	p.depth = outer
	return e
}

func (p *parser) expression() *guarded.Expr { return p.nested(p.conditional) }

func (p *parser) conditional() *guarded.Expr {
	condition := p.infix(0)
	if !p.token.is("?") {
		return condition
	}
	pos := p.take().pos
	p.descend(1)
	then := p.conditional()
	p.expect(":")
	return guarded.Apply(guarded.OpIf, condition, then, p.conditional()).At(pos)
}

func (p *parser) operatorAt(level int) (guarded.Op, bool) {
	for _, op := range levels[level] {
		if p.token.is(op.String()) {
			return op, true
		}
	}
	return 0, false
}

func (p *parser) infix(level int) *guarded.Expr {
	switch {
	case level == len(levels):
		return p.power()
	case levels[level][0] != guarded.OpNot:
	case p.token.is("!"):
		pos := p.take().pos
		return guarded.Apply(guarded.OpNot, p.nested(func() *guarded.Expr { return p.infix(level) })).At(pos)
	default:
		return p.infix(level + 1)
	}
	outer := p.depth
	left := p.infix(level + 1)
	for first := true; ; first = false {
		op, found := p.operatorAt(level)
		if !found {
			p.depth = outer
			return left
		}
		pos := p.take().pos
		switch {
		case op == guarded.OpImplies: // groups to the right
			p.descend(1)
			left = guarded.Apply(op, left, p.infix(level)).At(pos)
		case !first && (op == guarded.OpAnd || op == guarded.OpOr):
			left.Args = append(left.Args, p.infix(level+1))
		default:
			p.descend(1)
			left = guarded.Apply(op, left, p.infix(level+1)).At(pos)
		}
	}
}

func (p *parser) power() *guarded.Expr {
	base := p.signed()
	if p.token.is("^") {
		pos := p.take().pos
		p.descend(1)
		base = guarded.Apply(guarded.OpPow, base, p.power()).At(pos)
	}
	return base
}

func (p *parser) signed() *guarded.Expr {
	if p.token.is("-") {
		pos := p.take().pos
		return guarded.Apply(guarded.OpNeg, p.nested(p.signed)).At(pos)
	}
	return p.atom()
}

func (p *parser) atom() *guarded.Expr {
	t := p.token
	switch {
	case t.class == number:
		return p.number()
	case t.is("true", "false"):
		return guarded.Bool(p.take().text == "true").At(t.pos)
	case t.class == quoted && p.properties:
		return guarded.Label(p.take().text).At(t.pos)
	case p.accept("("):
		inner := p.expression()
		p.expect(")")
		return inner
	case p.properties && p.atQuery():
		return p.query()
	case p.properties && t.is("filter") && p.peek(1).is("("):
		return p.filter()
	case t.class == word && p.peek(1).is("("):
		if _, known := function(t.text); known || t.is("func") {
			return p.call()
		}
	}
	return p.reference()
}

func (p *parser) number() *guarded.Expr {
	t := p.take()
	value, err := strconv.ParseFloat(t.text, 64)
	mantissa, _, _ := strings.Cut(strings.ToLower(t.text), "e")
	whole := !strings.ContainsAny(t.text, ".eE")
	if err != nil || whole && value >= largestInteger || value == 0 && strings.Trim(mantissa, "0.") != "" {
		p.fail(guarded.BadValue, t.pos, "the number %s is too large or too small to compute with", t.text)
	}
	p.refuseThousands(t)
	if whole {
		return &guarded.Expr{Op: guarded.OpInt, Number: value, Pos: t.pos}
	}
	return guarded.Real(value).At(t.pos)
}

// refuseThousands stops at 1,000 even in a list of arguments, where it would be read as 1 and 0.
func (p *parser) refuseThousands(digits token) {
	if p.token.is(",") {
		if next := p.peek(1); next.class == number && len(next.text) > 1 && next.text[0] == '0' && isDigit(next.text, 1) {
			p.fail(guarded.BadSyntax, digits.pos, "%s,%s %s", digits.text, next.text, hasComma)
		}
	}
}

func (p *parser) reference() *guarded.Expr {
	t := p.expectClass(word, "an expression")
	if p.resolve != nil {
		if t.is("any", "all", "count") && p.accept("(") {
			t.text += "(" + p.paths() + ")"
		}
		resolved, err := p.resolve(t.text, t.pos)
		if err != nil {
			p.abandon(err)
		}
		if resolved != nil {
			return resolved.At(t.pos)
		}
	}
	return guarded.Name(t.text).At(t.pos)
}

// paths reads what a model's any, all or count ranges over, up to its closing bracket.
func (p *parser) paths() string {
	const wanted = "a path, such as Channel.Lost"
	text := p.expectClass(word, wanted).text
	for p.accept(",") {
		text += ", " + p.expectClass(word, wanted).text
	}
	p.expect(")")
	return text
}

func function(name string) (guarded.Op, bool) {
	for op := guarded.OpMin; op <= guarded.OpLog; op++ {
		if op.String() == name {
			return op, true
		}
	}
	return 0, false
}

// call reads min(a, b), or the older func(min, a, b).
func (p *parser) call() *guarded.Expr {
	name := p.take()
	p.expect("(")
	if name.is("func") {
		name = p.take()
		p.expect(",")
	}
	op, known := function(name.text)
	if !known {
		p.fail(guarded.UnknownName, name.pos, "there is no function %q; use min, max, floor, ceil, round, pow, mod or log", name.text)
	}
	args := []*guarded.Expr{p.expression()}
	for p.accept(",") {
		args = append(args, p.expression())
	}
	p.expect(")")
	switch {
	case op >= guarded.OpPow && len(args) != 2:
		p.fail(guarded.BadSyntax, name.pos, "%s takes two arguments", op)
	case op >= guarded.OpFloor && op <= guarded.OpRound && len(args) != 1:
		p.fail(guarded.BadSyntax, name.pos, "%s takes one argument", op)
	}
	return guarded.Apply(op, args...).At(name.pos)
}
