package syntax

// connector parses a connection, an interface, a binding, an allocation, a flow or a message up to
// its body, and reports whether one came next.
func (p *parser) connector(e *Element) bool {
	if p.ahead(1).is("def") {
		return false
	}
	switch {
	case p.is("connection", "connect"):
		p.connection(e, "connection", "connect")
	case p.is("interface"):
		p.connection(e, "interface", "connect")
	case p.is("allocation", "allocate"):
		p.connection(e, Allocation, "allocate")
	case p.is("binding", "bind"):
		p.connection(e, "binding", "bind")
	case p.is("succession") && p.ahead(1).is("flow"):
		p.next()
		e.Flags |= Ordering
		p.flow(e)
	case p.is("flow", "message"):
		p.flow(e)
	default:
		return false
	}
	return true
}

// connection parses `kind declaration verb ends`, of which either half may stand alone.
func (p *parser) connection(e *Element, kind Kind, verb string) {
	e.Kind, e.Link = kind, &Link{}
	if p.accept(string(kind)) {
		if kind == "interface" && p.atEnds() {
			p.ends(e)
			return
		}
		p.identification(e)
		p.specializations(e)
		p.value(e)
	}
	if p.accept(verb) {
		p.ends(e)
	}
}

// atEnds tells the ends of a connector from its declaration.
func (p *parser) atEnds() bool {
	for n := 0; p.ahead(n).kind != endOfFile && !p.ahead(n).is(";", "{", "}", "connect", "from", "=", ":"); n++ {
		if p.ahead(n).is("to") || n == 0 && p.is("(") {
			return true
		}
	}
	return false
}

func (p *parser) ends(e *Element) {
	if p.accept("(") {
		for e.From = p.end(); p.accept(","); {
			e.To = p.end()
		}
		p.expect(")")
		return
	}
	e.From = p.end()
	if !p.accept("=") {
		p.expect("to")
	}
	e.To = p.end()
}

func (p *parser) end() *Reference {
	if p.is("[") {
		p.multiplicity(&Element{})
	}
	if p.ahead(1).is("::>", "references") {
		p.name(false)
		p.next()
	}
	ref := p.reference()
	if p.is("[") { // where the multiplicity stood before the final specification
		p.multiplicity(&Element{})
	}
	return ref
}

func (p *parser) flow(e *Element) {
	e.Kind, e.Link = Kind(p.next().text), &Link{}
	if p.atReference() && p.afterReference().is("to") {
		p.ends(e)
		return
	}
	p.identification(e)
	p.specializations(e)
	p.value(e)
	if p.accept("of") {
		p.payload(e)
	}
	if p.accept("from") {
		p.ends(e)
	}
}

// payload parses what a flow carries or an action accepts: a type, or a usage of one.
func (p *parser) payload(e *Element) {
	carried := &Element{}
	if p.is("[") {
		p.multiplicity(carried)
	}
	if p.is("<") {
		p.identification(carried)
	}
	p.accept("~")
	if p.atReference() {
		e.Payload = p.reference()
	}
	p.specializations(carried)
	p.value(carried)
	if len(carried.Types) > 0 {
		e.Payload = carried.Types[0]
	}
}
