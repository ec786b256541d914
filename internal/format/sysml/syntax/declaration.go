package syntax

import (
	"fmt"

	"github.com/modellint/modellint/internal/diag/phrase"
)

// declaration parses a definition or a usage up to its body. Its prefixes began at start.
func (p *parser) declaration(e *Element, start int) {
	refers := p.keyword(e)
	if p.accept("def") {
		e.Flags |= Def
	}
	if refers || e.Kind == Plain && e.Has(Variant) && !e.Has(Def|Referential|Portion) && p.atReference() && p.tokens[p.at-1].is("variant") {
		e.Target = p.reference()
		e.Pos = e.Target.Pos
	} else {
		p.identification(e)
		if e.Kind == Plain && p.at == start+1 && e.Name != "" &&
			(p.is("def") || p.peek().kind == nameToken && !p.isSoft("crosses") && p.peek().line == p.tokens[start].line) {
			p.failAt(e.Pos, misspelt(e.Name))
		}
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
		e.Keywords = append(e.Keywords, p.reference())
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
		e.Keywords = append(e.Keywords, p.reference())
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
	if p.is("defined") || p.isSoft("typed") && p.ahead(1).is("by") {
		p.next()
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
