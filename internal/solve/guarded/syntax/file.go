package syntax

import (
	"errors"
	"slices"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/solve/guarded"
)

// Source is a file as it is written.
type Source struct {
	guarded.File

	// Renamings are the modules that are copies of others. They are in Modules, still empty.
	Renamings []Renaming
}

// Renaming defines a module as another with some names replaced.
type Renaming struct {
	Module *guarded.Module
	Base   string
	Names  map[string]string
}

func isModelType(t token) bool {
	return t.is("ctmc", "stochastic", "dtmc", "probabilistic", "mdp", "nondeterministic", "pta", "pomdp", "popta",
		"ctmdp", "lts", "smg", "csg", "tptg", "ma", "idtmc", "imdp")
}

// Opens reports whether a text starts as a model or a property file does, and whether it is a model.
func Opens(text string) (opens, isModel bool) {
	p := newParser(text, source.Pos{}, 1)
	p.take()
	first := p.token
	keyword := isModelType(first) || first.is("const", "formula", "label", "global", "module", "rewards", "filter", "P", "S", "R")
	opens = keyword
	if p.peek(1).is(":") { // a key of YAML, or the name of a property
		opens = first.class == quoted
	}
	isModel = isModelType(first)
	for ; !isModel && p.token.class != end; p.take() {
		isModel = p.token.is("endmodule") || p.token.is("module") && p.peek(1).class == word && p.peek(3).is(":")
	}
	return opens, isModel
}

// Model parses a model file.
func Model(text string, start source.Pos, nesting int) (*Source, error) {
	p := newParser(text, start, nesting)
	s := &Source{File: guarded.File{Program: &guarded.Program{Pos: start}, IsModel: true}}
	return s, p.run(func() {
		typed := false
		for p.token.class != end {
			if isModelType(p.token) {
				s.Program.Pos = p.token.pos
				s.Program.Kind, typed = p.modelType(typed), true
			} else if !p.definition(s.Program) {
				p.declaration(s)
			}
		}
		if !typed {
			p.fail(guarded.Unsupported, start, "the model has no type, which PRISM takes as mdp; start the file with ctmc or dtmc")
		}
	})
}

func (p *parser) modelType(repeated bool) guarded.Kind {
	t := p.take()
	switch {
	case repeated:
		p.fail(guarded.BadSyntax, t.pos, "the model's type is given twice")
	case t.is("dtmc", "probabilistic"):
		return guarded.DTMC
	case !t.is("ctmc", "stochastic"):
		p.fail(guarded.Unsupported, t.pos, "a model of the type %s is not a Markov chain; only ctmc and dtmc models are analysed", t.text)
	}
	return guarded.CTMC
}

// Properties parses a property file. A property that has no name is left without one.
// A mistake in a property is only listed, as long as another property can be read.
func Properties(text string, start source.Pos, nesting int) (*Source, error) {
	p := newParser(text, start, nesting)
	p.properties = true
	s := &Source{File: guarded.File{Program: &guarded.Program{Pos: start}}}
	return s, p.run(func() {
		for p.token.class != end {
			if p.accept(";") || p.definition(s.Program) {
				continue
			}
			p.property(s)
		}
		if len(s.Mistakes) > 0 && !slices.ContainsFunc(s.Properties, asksSomething) {
			p.abandon(s.Mistakes[0])
		}
	})
}

func asksSomething(property guarded.Property) (asks bool) {
	property.Formula.Walk(func(e *guarded.Expr) { asks = asks || e.Query != nil || e.Op == guarded.OpFilter })
	return asks
}

// mostMistakes is where a file is given up as no property file.
const mostMistakes = 100

func (p *parser) property(s *Source) {
	property := guarded.Property{Pos: p.token.pos}
	if p.atPropertyName() {
		property.Name = p.take().text
		p.take()
	}
	start := *p
	err := p.attempt(func() {
		formula := p.expression()
		if p.token.pos.Line == p.previous.pos.Line && p.token.class != end && !p.token.is(";") && !p.atProperty() {
			p.expected("the end of the property")
		}
		property.Formula = formula
	})
	if property.Formula != nil || property.Name != "" {
		s.Properties = append(s.Properties, property)
	}
	if err == nil {
		return
	}
	var mistake *guarded.Error
	if !errors.As(err, &mistake) || mistake.Fault == guarded.TooDeep || len(s.Mistakes) == mostMistakes {
		p.abandon(err)
	}
	s.Mistakes = append(s.Mistakes, mistake)
	*p = start
	p.skipProperty(property.Pos)
}

func (p *parser) atPropertyName() bool { return p.token.class == quoted && p.peek(1).is(":") }

// atProperty reports whether the token surely begins a property or a definition.
func (p *parser) atProperty() bool {
	return p.atPropertyName() || p.token.is("const", "label", "formula", "filter") || !p.token.is("E", "A") && p.atQuery()
}

// skipProperty passes a property with a mistake: to its semicolon, which is optional, or to a line that
// begins another. Brackets may be open, so that is told by its not being indented further.
func (p *parser) skipProperty(start source.Pos) {
	for p.take(); p.token.class != end && !p.previous.is(";"); p.take() {
		beginsLine := p.token.pos.Line > p.previous.pos.Line && p.token.pos.Column <= start.Column
		if beginsLine && (p.token.is("E", "A") || p.atProperty()) {
			return
		}
	}
}

// definition reads a constant, a formula or a label, if one comes next.
func (p *parser) definition(program *guarded.Program) bool {
	switch {
	case p.accept("const"), p.token.is("rate", "prob") && p.peek(1).class == word:
		program.Constants = append(program.Constants, p.constant())
	case p.accept("formula"):
		program.Formulas = append(program.Formulas, p.defined(p.expectClass(word, "the formula's name")))
	case p.accept("label"):
		name := p.expectClass(quoted, "the label's name, in double quotes")
		if name.text == "init" || name.text == "deadlock" {
			p.fail(guarded.RepeatedName, name.pos, "the label %q is built in; choose another name", name.text)
		}
		program.Labels = append(program.Labels, p.defined(name))
	default:
		return false
	}
	p.terminator()
	return true
}

// terminator reports a missing semicolon where it belongs, and not at whatever follows.
func (p *parser) terminator() {
	if !p.token.is(";") && p.token.pos.Line > p.previous.pos.Line {
		p.fail(guarded.BadSyntax, p.previous.pos, `expected ";" after %q`, p.previous.text)
	}
	p.expect(";")
}

func (p *parser) constant() *guarded.Constant {
	c := &guarded.Constant{}
	switch {
	case p.accept("bool"):
		c.Type = guarded.BoolType
	case p.token.is("double"), p.token.is("rate", "prob") && p.peek(1).class == word:
		p.take()
		c.Type = guarded.RealType
	default:
		p.accept("int")
	}
	name := p.expectClass(word, "the constant's name")
	c.Name, c.Pos = name.text, name.pos
	if p.accept("=") {
		c.Value = p.expression()
	}
	return c
}

func (p *parser) defined(name token) *guarded.Definition {
	p.expect("=")
	return &guarded.Definition{Name: name.text, Pos: name.pos, Value: p.expression()}
}
