package syntax

// isDeclaration reports whether a keyword begins a definition or a usage of its own kind.
func isDeclaration(word string) bool {
	switch word {
	case "attribute", "enum", "occurrence", "item", "part", "port", "connection", "interface", "allocation",
		"flow", "message", "action", "state", "calc", "constraint", "requirement", "concern", "case", "analysis",
		"verification", "use", "view", "viewpoint", "rendering", "metadata", "subject", "actor", "stakeholder",
		"objective", "package":
		return true
	}
	return false
}

func endsInResult(kind Kind) bool {
	switch kind {
	case "calc", "constraint", Case, Analysis, Verification, UseCase:
		return true
	}
	return false
}

// atMember tells a member from a result expression.
func (p *parser) atMember() bool {
	if p.is("public", "private", "protected") {
		p.at++
		defer func() { p.at-- }()
	}
	t := p.peek()
	switch {
	case t.kind == nameToken:
		next := p.ahead(p.pastMultiplicity(1))
		return next.is(":", ":>", ":>>", "::>", "=>", "=", ":=", ";", "{", "default", "defined", "subsets", "redefines", "references", "ordered", "nonunique") ||
			next.kind == nameToken && next.text == "crosses" || p.atSoftPrefix()
	case t.is("if"):
		return !p.atConditional()
	case t.is("@"):
		next := p.ahead(p.pastReference(1))
		return !next.is("}") && (precedence(next) == 0 || p.ahead(1).is("<"))
	case t.kind == keywordToken:
		return !t.is("not", "true", "false", "null", "all", "as", "istype", "hastype")
	}
	return t.is(":", ":>", ":>>", "::>", "#", "<", "[", ";")
}

// atConditional tells the expression `if a ? b else c` from an action or a succession.
func (p *parser) atConditional() bool {
	trial := parser{path: p.path, tokens: p.tokens, at: p.at + 1, room: p.room}
	trial.binary(1)
	return trial.is("?")
}

func (p *parser) atSoftPrefix() bool {
	return (p.isSoft("constant") || p.isSoft("readonly")) &&
		(p.ahead(1).kind == nameToken || p.ahead(1).is("ref", "derived", "#", "<", "individual", "snapshot", "timeslice") || isDeclaration(p.ahead(1).text))
}

// member parses one member of a body. It returns nil for comments and the like.
func (p *parser) member(owner *Element) *Element {
	if p.accept(";") { // a stray one, as after a closing brace
		return nil
	}
	e := &Element{Owner: owner, Pos: p.pos()}
	start := p.at
	p.prefixes(e)
	switch t := p.peek(); {
	case p.followsThen(e) && (t.is(";", "{", "}") || t.kind == endOfFile):
		p.failAt(p.since(start), `this "then" leads nowhere; write the name of the next step after it, or remove it`)
	case e.Has(Result) && p.tokens[p.at-1].is("return") && !p.atMember(): // not in the grammar, but tools take it
		e.Value = p.expression()
	case t.is("doc", "comment", "rep", "language"), p.isSoft("locale") && p.ahead(1).kind == stringToken:
		p.annotation()
		return nil
	case t.is("import", "expose"):
		p.importing(e)
	case t.is("alias"):
		p.next()
		e.Kind = Alias
		p.identification(e)
		p.expect("for")
		e.Target = p.reference()
	case t.is("filter"):
		e.Kind = Kind(p.next().text)
		p.expression()
	case t.is("dependency"):
		p.dependency(e)
	case t.is("@"), t.is("metadata") && !p.ahead(1).is("def"):
		p.metadata(e)
	case p.atBehavior(e):
		p.behavior(e)
		return e
	case p.connector(e):
	default:
		p.declaration(e, start)
		if e.Kind == Action && p.atActionNode() {
			p.behavior(e)
			return e
		}
	}
	p.body(e)
	return e
}

// followsThen reports whether the last of the prefixes of e is `then`.
func (p *parser) followsThen(e *Element) bool {
	return e.Has(Then) && p.tokens[p.at-1].is("then", "]")
}

func (p *parser) prefixes(e *Element) {
	for {
		switch t := p.peek(); {
		case t.is("#") && (p.ahead(1).kind == nameToken || p.ahead(1).is("$")):
			p.next()
			e.Keywords = append(e.Keywords, p.reference())
			continue
		case t.is("end"):
			p.next()
			e.Flags |= Referential
			p.crossFeature()
			continue
		case t.is("[") && !e.Has(Referential) && e.Owner.Kind != "enum": // the multiplicity of a succession's source
			p.multiplicity(&Element{})
			continue
		case t.is("then"):
			p.next()
			if p.is("[") {
				p.multiplicity(&Element{})
			}
			e.Flags |= Then
			e.Pos = p.pos()
			continue
		case t.is("public", "protected", "derived", "individual", "standard", "library"), p.atSoftPrefix():
		case t.kind == keywordToken && prefixFlag(t.text) != 0:
			e.Flags |= prefixFlag(t.text)
		default:
			return
		}
		p.next()
	}
}

func prefixFlag(word string) Flags {
	switch word {
	case "private":
		return Private
	case "abstract":
		return Abstract
	case "variation":
		return Variation
	case "variant":
		return Variant
	case "ref", "in", "out", "inout":
		return Referential
	case "return":
		return Referential | Result
	case "snapshot", "timeslice":
		return Portion
	}
	return 0
}

// crossFeature passes what may stand between `end` and the keyword of the end itself.
func (p *parser) crossFeature() {
	n := 0
	for t := p.ahead(n); t.kind != endOfFile && !t.is(";", "{", "}", "=", "#", "ref", "end"); t = p.ahead(n) {
		if t.kind == keywordToken && isDeclaration(t.text) {
			break
		}
		n++
	}
	if n > 0 && (p.ahead(n).kind == keywordToken || p.ahead(n).is("#")) {
		p.at += n
	} else if p.is("[") {
		p.multiplicity(&Element{})
	}
}

// annotation passes a comment, a documentation or a textual representation, up to its /* body */.
func (p *parser) annotation() {
	p.next()
	for !p.peek().commented && !p.failed {
		if t := p.peek(); t.kind == nameToken || t.kind == stringToken || t.is("about", "language", ",", "$", "::", "<", ">") {
			p.next()
		} else {
			p.want("a /* comment */")
		}
	}
}

func (p *parser) importing(e *Element) {
	e.Kind = Kind(p.next().text)
	p.accept("all")
	e.Target = p.reference()
	for p.accept("::") {
		if p.accept("**") {
			e.Flags |= Recursive
		} else {
			p.expect("*")
			if !p.failed {
				e.Flags |= AllMembers
			}
		}
	}
	for p.accept("[") {
		p.expression()
		p.expect("]")
	}
}

func (p *parser) dependency(e *Element) {
	e.Kind = Kind(p.next().text)
	if p.is("<", "from") || p.ahead(1).is("from") {
		p.identification(e)
		p.expect("from")
	}
	p.references()
	p.expect("to")
	p.references()
}

func (p *parser) metadata(e *Element) {
	p.next()
	e.Kind = Metadata
	if p.is("<", ":", "defined") || p.ahead(1).is(":", "defined", "by") || p.ahead(2).is("by") {
		if !p.ahead(1).is("by") {
			p.identification(e)
		}
		p.typedBy()
	}
	e.Types = []*Reference{p.reference()}
	if p.accept("about") {
		e.Subsets = p.references()
	}
}
