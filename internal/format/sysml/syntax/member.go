package syntax

import (
	"fmt"

	"github.com/modellint/modellint/internal/phrase"
)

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
	t := p.peek()
	switch {
	case t.kind == nameToken:
		return p.ahead(1).is(":", ":>", ":>>", "::>", "=", ":=", ";", "{", "default", "defined", "subsets", "redefines") ||
			p.atSoftPrefix()
	case t.is("if"):
		return !p.atConditional()
	case t.is("@"):
		return !p.ahead(2).is("}", "and", "or")
	case t.kind == keywordToken:
		return !t.is("not", "true", "false", "null", "all", "as", "istype", "hastype")
	}
	return t.is(":", ":>", ":>>", "::>", "#", "<", ";")
}

// atConditional tells the expression `if a ? b else c` from an action or a succession.
func (p *parser) atConditional() bool {
	n := 1
	for p.ahead(n).kind != endOfFile && !p.ahead(n).is("?", "then", "{", "}", ";", "if") {
		n++
	}
	return p.ahead(n).is("?", "if") || p.ahead(n).is("{") && p.ahead(n-2).is("->")
}

func (p *parser) atSoftPrefix() bool {
	return (p.isSoft("constant") || p.isSoft("readonly")) &&
		(p.ahead(1).kind == nameToken || p.ahead(1).is("ref", "derived", "#") || isDeclaration(p.ahead(1).text))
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

func (p *parser) prefixes(e *Element) {
	for {
		switch t := p.peek(); {
		case t.is("#") && p.ahead(1).kind == nameToken:
			p.next()
			p.reference()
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
			if p.next(); p.is("[") {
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
	case "ref", "in", "out", "inout", "return":
		return Referential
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
		if t := p.peek(); t.kind == nameToken || t.kind == stringToken || t.is("about", "language", ",", "::", "<", ">") {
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
		} else if p.expect("*"); !p.failed {
			e.Flags |= AllMembers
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
	if p.is("<", ":", "defined") || p.ahead(1).is(":", "defined") {
		p.identification(e)
		p.typedBy()
	}
	e.Types = []*Reference{p.reference()}
	if p.accept("about") {
		e.Subsets = p.references()
	}
}

// declaration parses a definition or a usage up to its body. Its prefixes began at start.
func (p *parser) declaration(e *Element, start int) {
	refers := p.keyword(e)
	if p.accept("def") {
		e.Flags |= Def
	}
	if refers || e.Kind == Plain && e.Has(Variant) && !e.Has(Def|Referential) && p.peek().kind == nameToken {
		e.Target = p.reference()
		e.Pos = e.Target.Pos
	} else if p.identification(e); e.Kind == Plain && p.at == start+1 && e.Name != "" &&
		(p.is("def") || p.peek().kind == nameToken && p.peek().line == p.tokens[start].line) {
		p.failAt(e.Pos, misspelt(e.Name))
	}
	p.specializations(e)
	p.value(e)
	if p.accept("by") {
		p.reference()
	}
	if p.accept("parallel") {
		e.Flags |= Parallel
	}
	if p.at == start {
		p.want("a declaration")
	}
}

func misspelt(word string) string {
	message := fmt.Sprintf("%q is no keyword of SysML v2", word)
	if nearest, ok := phrase.Nearest(word, []string{"part", "action", "attribute", "state", "port", "item", "package",
		"perform", "exhibit", "transition", "message", "import", "requirement", "constraint", "then", "first"}); ok {
		return fmt.Sprintf("%s; did you mean %q?", message, nearest)
	}
	return message
}

// keyword parses the words that give a declaration its kind, and reports whether a reference to
// another usage follows in place of a name.
func (p *parser) keyword(e *Element) (refers bool) {
	if p.accept("assert") {
		e.Kind, refers = "constraint", true
	}
	p.accept("not")
	switch t := p.peek(); {
	case t.is("perform", "exhibit", "include"):
		e.Flags |= Performed
		fallthrough
	case t.is("event", "assume", "require", "satisfy", "verify", "frame", "render"):
		e.Kind, refers = referringKind(p.next().text), true
	}
	for p.accept("#") {
		p.reference()
		refers = false
	}
	if t := p.peek(); t.kind != keywordToken || !isDeclaration(t.text) {
		return refers
	}
	kind := Kind(p.next().text)
	if kind == "use" {
		p.expect("case")
		kind = UseCase
	}
	if e.Kind != Event {
		e.Kind = kind
	}
	for p.accept("#") {
		p.reference()
	}
	return false
}

func referringKind(word string) Kind {
	switch word {
	case "perform":
		return Action
	case "exhibit":
		return State
	case "include":
		return UseCase
	case "assume", "require":
		return "constraint"
	}
	return Kind(word)
}

func (p *parser) identification(e *Element) {
	if p.accept("<") {
		e.ShortName = p.name(true)
		p.expect(">")
	}
	if p.peek().kind == nameToken {
		e.Pos = p.pos()
		e.Name = p.next().text
	}
}

func (p *parser) typedBy() bool {
	if p.accept("defined") {
		p.expect("by")
		return true
	}
	return p.accept(":")
}

func (p *parser) specializations(e *Element) {
	for {
		switch {
		case p.typedBy():
			e.Types = append(e.Types, p.references()...)
		case p.accept(":>", "subsets", "specializes"):
			e.Subsets = append(e.Subsets, p.references()...)
		case p.accept(":>>", "redefines"):
			e.Redefines = append(e.Redefines, p.references()...)
		case p.accept("::>", "references"):
			e.Target = p.reference()
		case p.is("=>"), p.isSoft("crosses"):
			p.next()
			p.reference()
		case p.is("["):
			p.multiplicity(e)
		case p.accept("ordered", "nonunique"):
		default:
			return
		}
	}
}

func (p *parser) multiplicity(e *Element) {
	p.expect("[")
	start := p.at
	bounds := p.expression()
	e.Lower, e.Upper = bounds, bounds
	if bounds.Op == ".." {
		e.Lower, e.Upper = bounds.Args[0], bounds.Args[1]
	} else if bounds.Op == Unbounded {
		e.Lower = &Expr{Op: Number, Text: "0", Pos: p.since(start)}
	}
	p.expect("]")
}

func (p *parser) value(e *Element) {
	isDefault := p.accept("default")
	if p.accept("=", ":=") || isDefault {
		e.Value = p.expression()
	}
}
