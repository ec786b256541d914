// Package syntax parses the PRISM language: model files, property files and single properties.
// Every error is a *guarded.Error.
package syntax

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/modellint/modellint/internal/diag/budget"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/solve/guarded"
)

// Resolver gives the meaning of a name in a property. The name is as written, dots included and
// single quotes left out: Main.'no flow' arrives as "Main.no flow". A nil expression with no error
// leaves the name to the program's own constants, formulas and variables. Labels, in double
// quotes, are always the program's.
type Resolver func(name string, pos source.Pos) (*guarded.Expr, error)

// Property parses one formula that is written at pos, and may nest so deep. Resolve may be nil;
// an error of its own is returned as it is.
func Property(text string, pos source.Pos, nesting int, resolve Resolver) (formula *guarded.Expr, err error) {
	p := newParser(text, source.Pos{File: pos.File}, nesting)
	p.scanner.dotted, p.properties, p.resolve = true, true, resolve
	width := utf8.RuneCountInString(text)
	p.place = func(at source.Pos) source.Pos {
		if pos.Column == 0 || at.Line > 1 || pos.Width < width {
			return pos // the text is not on one line as it stands
		}
		at.Line = pos.Line
		at.Column += pos.Column - 1 + min(1, pos.Width-width) // past an opening quote
		return at
	}
	err = p.run(func() {
		formula = p.expression()
		p.accept(";")
		if p.token.class != end {
			p.expected("the end of the property")
		}
	})
	return formula, err
}

type parser struct {
	scanner  scanner
	token    token
	previous token
	unit     token // the latest word after a number that may be meant as its unit
	place    func(source.Pos) source.Pos

	depth, nesting int
	properties     bool // labels and the operators of CSL may appear
	resolve        Resolver

	exit    budget.Exit
	failure error // why the exit was taken
}

func newParser(text string, start source.Pos, nesting int) *parser {
	return &parser{
		scanner: scanner{rest: text, pos: source.Pos{File: start.File, Line: 1, Column: 1}},
		place:   func(pos source.Pos) source.Pos { return pos },
		nesting: nesting,
	}
}

func (p *parser) run(parse func()) error {
	p.take()
	return p.attempt(parse)
}

func (p *parser) attempt(parse func()) error {
	if p.exit.Run(parse) {
		return nil
	}
	return p.failure
}

// abandon ends the innermost attempt with an error.
func (p *parser) abandon(err error) {
	p.failure = err
	p.exit.Take()
}

func (p *parser) fail(fault guarded.Fault, pos source.Pos, format string, args ...any) {
	p.abandon(guarded.Errorf(fault, pos, format, args...))
}

const hasComma = "has a comma, which could mark thousands or decimals; write 1000 or 1.5"

func (p *parser) expected(what string) {
	if p.previous.class == number && p.token.is(",") && p.peek(1).class == number {
		p.fail(guarded.BadSyntax, p.previous.pos, "%s,%s %s", p.previous.text, p.peek(1).text, hasComma)
	}
	if p.unit.class != end && (p.unit == p.token || p.unit == p.previous) {
		p.fail(guarded.BadSyntax, p.unit.pos, "%q stands after a number, and the PRISM language has no units; write a bare number in the model's own unit", p.unit.text)
	}
	found := strconv.Quote(p.token.text)
	if p.token.class == end {
		found = "the end"
	}
	p.fail(guarded.BadSyntax, p.token.pos, "expected %s, found %s", what, found)
}

// take returns the current token and moves on.
func (p *parser) take() token {
	p.previous = p.token
	p.token = p.scanner.next()
	p.token.pos = p.place(p.token.pos)
	if p.previous.class == number && isUnit(p.token) {
		p.unit = p.token
	}
	return p.previous
}

func isUnit(t token) bool {
	return t.text == "%" || t.class == word && slices.Contains([]string{"ms", "sec", "min", "h", "hour", "hours", "day", "days", "year", "years", "fit"}, strings.ToLower(t.text))
}

// peek returns the token so many after the current one.
func (p *parser) peek(distance int) (t token) {
	ahead := p.scanner
	for range distance {
		t = ahead.next()
	}
	return t
}

func (t token) is(texts ...string) bool {
	for _, text := range texts {
		if t.text == text {
			return t.class == symbol || t.class == word && !t.literal
		}
	}
	return false
}

func (p *parser) accept(text string) bool {
	found := p.token.is(text)
	if found {
		p.take()
	}
	return found
}

func (p *parser) expect(text string) token {
	if !p.token.is(text) {
		p.expected(strconv.Quote(text))
	}
	return p.take()
}

func (p *parser) expectClass(c class, what string) token {
	if p.token.class != c || c == word && structural(p.token) {
		p.expected(what)
	}
	return p.take()
}

// structural knows the keywords that cannot be a name. PRISM reserves more, such as the single
// letters of its operators, which are told apart by their place here.
func structural(t token) bool {
	return t.is("const", "formula", "label", "global", "module", "endmodule", "rewards", "endrewards",
		"init", "endinit", "true", "false", "bool", "int", "double")
}
