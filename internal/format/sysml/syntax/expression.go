package syntax

import "strings"

// precedence follows table 6 of the KerML specification. It is 0 for what is no binary operator.
func precedence(t token) int {
	if t.kind != keywordToken && t.kind != symbolToken {
		return 0
	}
	switch t.text {
	case "??":
		return 1
	case "implies":
		return 2
	case "or", "|":
		return 3
	case "xor":
		return 4
	case "and", "&":
		return 5
	case "==", "!=", "===", "!==":
		return 6
	case "istype", "hastype", "@", "@@", "as", "meta":
		return 7
	case "<", ">", "<=", ">=":
		return 8
	case "..":
		return 9
	case "+", "-":
		return 10
	case "*", "/", "%":
		return 11
	case "**", "^":
		return powerPrecedence
	}
	return 0
}

const powerPrecedence = 12

// longestText bounds the source that an expression keeps, which serves as a name or in a message.
const longestText = 200

// expression parses a whole expression. It never returns nil.
func (p *parser) expression() *Expr {
	start := p.at
	whole := *p.conditional()
	if whole.Op != Number && whole.Op != Literal {
		whole.Text = p.spell(start)
	}
	whole.Pos = p.since(start)
	return &whole
}

func (p *parser) spell(start int) string {
	var text strings.Builder
	for i, t := range p.tokens[start:p.at] {
		if text.Len() > longestText {
			break
		}
		if t.spaced && i > 0 {
			text.WriteByte(' ')
		}
		text.WriteString(t.text)
	}
	return text.String()
}

func (p *parser) conditional() *Expr {
	p.enter()
	defer p.leave()
	if !p.is("if") {
		return p.binary(1)
	}
	e := &Expr{Op: "if", Pos: p.posOf(p.next())}
	e.Args = append(e.Args, p.binary(1))
	p.expect("?")
	e.Args = append(e.Args, p.conditional())
	p.expect("else")
	e.Args = append(e.Args, p.conditional())
	return e
}

// binary climbs the precedences. A long chain nests as deeply as parentheses would, so each of its
// operators counts towards a limit too, if a much looser one.
func (p *parser) binary(least int) *Expr {
	const operatorsPerLevel = 50
	room := p.room
	defer func() { p.room = room }()
	left := p.unary()
	for n := 1; precedence(p.peek()) >= least; n++ {
		operator := p.next()
		level := precedence(operator)
		if level == powerPrecedence || n%operatorsPerLevel == 0 {
			p.enter()
		}
		if level != powerPrecedence {
			level++
		}
		left = &Expr{Op: operator.text, Pos: left.Pos, Args: []*Expr{left, p.binary(level)}}
	}
	return left
}

func (p *parser) unary() *Expr {
	if p.is("if") {
		return p.conditional()
	}
	if !p.is("+", "-", "~", "not", "all", "@", "@@", "as", "istype", "hastype", "meta") {
		return p.postfix(p.primary())
	}
	p.enter()
	defer p.leave()
	operator := p.next()
	return &Expr{Op: operator.text, Pos: p.posOf(operator), Args: []*Expr{p.unary()}}
}

func (p *parser) primary() *Expr {
	e := &Expr{Op: Opaque, Pos: p.pos()}
	if p.isSoft("new") && p.ahead(1).kind == nameToken {
		p.next()
	}
	switch t := p.peek(); {
	case t.kind == numberToken:
		e.Op, e.Text = Number, p.next().text
	case t.kind == stringToken, t.is("true", "false", "null"):
		e.Op, e.Text = Literal, p.next().text
	case t.is("*"):
		e.Op, e.Text = Unbounded, p.next().text
	case t.kind == nameToken, t.is("$"):
		e.Op, e.Ref = Name, p.reference()
		e.Pos = e.Ref.Pos
		if p.is("(") {
			e.Op, e.Args = Call, p.arguments()
		}
	case t.is("("):
		e.Op, e.Args = Sequence, p.arguments()
		if len(e.Args) == 1 {
			return e.Args[0]
		}
	case t.is("{"):
		p.expressionBody()
	default:
		p.want("an expression")
	}
	return e
}

func (p *parser) postfix(e *Expr) *Expr {
	for isFirst := e.Op != Unit; ; isFirst = false {
		switch {
		case p.is("["):
			p.next()
			unit := p.expression()
			p.expect("]")
			if isFirst {
				e = &Expr{Op: Unit, Pos: e.Pos, Args: []*Expr{e, unit}}
				continue
			}
		case p.is("#") && p.ahead(1).is("("):
			p.next()
			p.arguments()
		case p.accept("->"):
			p.reference()
			if p.is("{") {
				p.expressionBody()
			} else if p.is("(") {
				p.arguments()
			} else {
				p.reference()
			}
		case p.accept(".", ".?"):
			if p.is("{") {
				p.expressionBody()
			} else {
				p.name(true)
				if p.is("(") {
					p.arguments()
				}
			}
		default:
			return e
		}
		e = &Expr{Op: Opaque, Pos: e.Pos}
	}
}

// arguments parses a list in parentheses, whose entries may be named.
func (p *parser) arguments() []*Expr {
	var list []*Expr
	p.expect("(")
	for !p.is(")") && !p.failed {
		if p.peek().kind == nameToken && p.afterReference().is("=") {
			p.reference()
			p.next()
		}
		list = append(list, p.conditional())
		if !p.accept(",") {
			break
		}
	}
	p.expect(")")
	return list
}

// expressionBody passes a function in braces, which declares nothing outside itself.
func (p *parser) expressionBody() {
	p.expect("{")
	p.skipToClosingBrace()
	p.expect("}")
}
