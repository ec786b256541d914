package syntax

func (p *parser) atActionNode() bool {
	return p.is("send", "accept", "assign", "terminate", "if", "while", "loop", "for")
}

// atBehavior reports whether a node, a succession or a transition follows the prefixes of e.
func (p *parser) atBehavior(e *Element) bool {
	return p.atActionNode() || p.is("decide", "merge", "fork", "join", "first", "else", "transition", "entry", "do", "exit") ||
		p.is("succession") && !p.ahead(1).is("flow") ||
		p.followsThen(e) && p.atReference() && (p.ahead(p.pastMultiplicity(p.pastReference(0))).is(";", "{") || p.ahead(1).is("::>", "references"))
}

// behavior parses a node, a succession or a transition with its body.
// If `action` and a declaration came first, e already holds them.
func (p *parser) behavior(e *Element) {
	e.Link = &Link{}
	declared := e.Kind == Action
	switch t := p.peek(); {
	case p.atReference():
		e.Kind, e.To = Succession, p.end()
		e.Flags &^= Then
	case t.is("else"):
		p.next()
		e.Kind, e.To = Succession, p.end()
		e.Flags |= Else
	case t.is("succession", "first"):
		p.succession(e)
	case t.is("transition"):
		p.transition(e)
	case t.is("entry", "do", "exit"):
		p.stateAction(e)
	case t.is("decide", "merge", "fork", "join"):
		e.Kind = Kind(p.next().text)
		p.identification(e)
		p.specializations(e)
	case t.is("while", "loop", "for"):
		p.loop(e)
		return
	case t.is("if"):
		p.next()
		e.Guard = p.expression()
		if declared || !p.is("then", "do") {
			p.branches(e)
			return
		}
		e.Kind = Succession
		p.transitionEnd(e)
	default:
		p.simpleAction(e)
		if e.Kind == Accept && !declared && p.is("if", "do", "then") {
			e.Kind = Transition
			p.transitionEnd(e)
		}
	}
	p.body(e)
}

func (p *parser) succession(e *Element) {
	e.Kind = Succession
	if p.accept("succession") && !p.atSource() {
		p.identification(e)
		p.specializations(e)
		if !p.is("first") {
			return
		}
	}
	p.accept("first")
	e.From = p.end()
	if p.is(";", "{") {
		e.Kind, e.Pos = First, e.From.Pos
		return
	}
	p.transitionEnd(e)
}

// atSource reports whether the source of a succession or a transition comes with no `first`.
func (p *parser) atSource() bool {
	return p.atReference() && p.afterReference().is("accept", "if", "do", "then")
}

func (p *parser) transition(e *Element) {
	e.Kind = Kind(p.next().text)
	if p.atSource() {
		e.From = p.reference()
	} else if !p.is("accept", "if", "do", "then") {
		p.identification(e)
		p.specializations(e)
		p.expect("first")
		e.From = p.reference()
	}
	if p.accept("accept") {
		p.trigger(e)
	}
	p.transitionEnd(e)
}

// transitionEnd parses the guard, the effect and the target.
func (p *parser) transitionEnd(e *Element) {
	if p.accept("if") {
		e.Guard = p.expression()
	}
	if p.is("do") {
		e.Effect = &Element{Owner: e, Pos: p.pos(), Link: &Link{}}
		p.stateAction(e.Effect)
		if p.is("{") {
			p.braces(e.Effect)
		}
		p.accept(";")
	}
	p.expect("then")
	e.To = p.end()
}

// stateAction parses an entry, do or exit action up to its body.
func (p *parser) stateAction(e *Element) {
	e.Kind = Action
	switch p.next().text {
	case "entry":
		e.Flags |= Entry
	case "do":
		e.Flags |= Do
	default:
		e.Flags |= Exit
	}
	if p.accept("action") {
		p.identification(e)
	} else if p.atReference() {
		e.Target = p.reference()
	}
	p.specializations(e)
	p.value(e)
	if p.is("send", "accept", "assign") {
		p.simpleAction(e)
	}
}

// simpleAction parses a send, an accept, an assignment or a terminate up to its body.
func (p *parser) simpleAction(e *Element) {
	e.Kind = Kind(p.next().text)
	switch e.Kind {
	case Accept:
		p.trigger(e)
	case Assign:
		if assigned := p.expression(); assigned.Op == Name {
			e.To = assigned.Ref
		}
		p.expect(":=")
		e.Value = p.expression()
	case Terminate:
		if !p.is(";", "{") {
			e.Value = p.expression()
		}
	default:
		if !p.is("via", "to", ";", "{") {
			e.Value = p.expression()
			e.Payload = e.Value.Ref
		}
		if p.accept("via") {
			p.expression() // the port, which the translation does not use
		}
		if p.accept("to") {
			e.Receiver = p.expression()
		}
	}
}

func (p *parser) trigger(e *Element) {
	start := p.at
	p.payload(e)
	if p.is("at", "after", "when") {
		e.When = p.next().text
		e.Moment = p.expression()
	}
	if p.at == start {
		p.want("what is accepted")
	}
	if p.accept("via") {
		p.expression() // the port, which the translation does not use
	}
}

// branches parses what follows the condition of an if.
func (p *parser) branches(e *Element) {
	p.enter()
	defer p.leave()
	e.Kind, e.Body = If, p.block(e)
	if !p.is("else") || p.ahead(1).kind == nameToken || p.ahead(1).is("$", "[") {
		return
	}
	p.next()
	e.Other = &Element{Owner: e, Pos: p.pos()}
	p.prefixes(e.Other)
	p.blockHead(e.Other)
	if !p.accept("if") {
		p.braces(e.Other)
		return
	}
	e.Other.Link = &Link{}
	e.Other.Guard = p.expression()
	p.branches(e.Other)
}

func (p *parser) loop(e *Element) {
	e.Kind = While
	switch p.next().text {
	case "while":
		e.Guard = p.expression()
	case "for":
		e.Kind = For
		variable := &Element{}
		p.identification(variable)
		p.specializations(variable)
		p.expect("in")
		e.Guard = p.expression()
	}
	e.Body = p.block(e)
	if p.accept("until") {
		e.Until = p.expression()
		p.expect(";")
	}
}

// block parses the body of an if or a loop, which is an action that may have a name.
func (p *parser) block(owner *Element) *Element {
	e := &Element{Owner: owner, Pos: p.pos()}
	p.blockHead(e)
	p.braces(e)
	return e
}

func (p *parser) blockHead(e *Element) {
	e.Kind = Action
	if p.accept("action") {
		p.identification(e)
		p.specializations(e)
	}
}
