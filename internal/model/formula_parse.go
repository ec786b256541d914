package model

import (
	"fmt"
	"regexp"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/model/arith"
)

// A formula's size is bounded, and with it the depth of all recursion over it.
const (
	longestFormula = 10_000 // bytes
	deepestFormula = 100
	longestPhrase  = 12 // the words and signs of one unit, or of one name that is not quoted
)

// ParseFormula reads arithmetic on numbers, units and names. isName tells the parameters, since only
// they can show whether a-b is one name or a difference; it may be nil. The error is a *FormulaError.
func ParseFormula(text string, isName func(string) bool) (*Formula, error) {
	if isName == nil {
		isName = func(string) bool { return false }
	}
	p := &formulaParser{text: text, isName: isName}
	if len(text) > longestFormula {
		return nil, p.fail("is longer than %d bytes; move a part of it into a parameter", longestFormula)
	}
	root, err := p.sum()
	if err != nil {
		return nil, err
	}
	if sign, _ := p.peek(); sign == ')' {
		return nil, p.fail("has a ) that closes nothing; remove it, or add the (")
	} else if p.at < len(text) {
		return nil, p.unexpected("an operator")
	}
	return &Formula{text: text, root: root}, nil
}

type formulaParser struct {
	text       string
	at         int
	depth      int
	isName     func(string) bool
	inExponent bool
	arithmetic bool // an operator or a parenthesis has been met
}

func (p *formulaParser) fail(format string, args ...any) error {
	return &FormulaError{Offset: p.at, Err: fmt.Errorf(format, args...), NoArithmetic: !p.arithmetic}
}

func (p *formulaParser) unexpected(wanted string) error {
	rest := p.text[p.at:]
	switch {
	case rest == "":
		return p.fail("ends where %s is needed; complete it", wanted)
	case rest[0] == ',':
		return p.fail("%w", ErrComma)
	}
	return p.fail("has %.20q where %s is needed; write it like (1 - beta) * 40 FIT", rest, wanted)
}

// peek skips spaces and returns the next sign, in ASCII if it is an operator, and its length.
func (p *formulaParser) peek() (sign rune, length int) {
	p.at = len(p.text) - len(strings.TrimLeftFunc(p.text[p.at:], unicode.IsSpace))
	return signAt(p.text[p.at:])
}

func signAt(text string) (sign rune, length int) {
	if strings.HasPrefix(text, "**") {
		return '^', 2
	}
	sign, length = utf8.DecodeRuneInString(text)
	switch sign {
	case '−':
		sign = '-'
	case '×', '·', '⋅':
		sign = '*'
	}
	return sign, length
}

// take passes over the next sign if it is one of those given, and returns it as an operation.
func (p *formulaParser) take(signs string) *term {
	sign, length := p.peek()
	if !strings.ContainsRune(signs, sign) {
		return nil
	}
	taken := &term{operator: string(sign), start: p.at, end: p.at + length}
	p.at, p.arithmetic = taken.end, true
	return taken
}

func (p *formulaParser) sum() (*term, error)     { return p.chain("+-", p.product) }
func (p *formulaParser) product() (*term, error) { return p.chain("*/", p.signed) }

func (p *formulaParser) chain(signs string, operand func() (*term, error)) (*term, error) {
	left, err := operand()
	for err == nil {
		operation := p.take(signs)
		if operation == nil {
			return left, nil
		}
		var right *term
		right, err = operand()
		operation.args = []*term{left, right}
		left = operation
	}
	return nil, err
}

func (p *formulaParser) signed() (*term, error) {
	p.depth++
	defer func() { p.depth-- }()
	if p.depth > deepestFormula {
		return nil, p.fail("is nested more than %d deep; move a part of it into a parameter", deepestFormula)
	}
	sign := p.take("+-")
	if sign == nil {
		return p.power()
	}
	operand, err := p.signed()
	sign.args = []*term{operand}
	return sign, err
}

func (p *formulaParser) power() (*term, error) {
	base, err := p.operand()
	if err != nil {
		return nil, err
	}
	if sign, _ := p.peek(); sign != '^' {
		return p.withUnit(base), nil
	}
	if base.isLiteral() && base.value.amount.Power != 0 && !base.enclosed {
		return nil, p.fail("has a power that could be the unit's or the whole quantity's; write it like (2 h)^2")
	}
	operation := p.take("^")
	exponent, err := p.exponent()
	operation.args = []*term{base, exponent}
	if err != nil {
		return nil, err
	}
	return p.withUnit(operation), nil
}

// exponent leaves a unit after its number to the whole power, as in 2 * 10^-6 /h.
func (p *formulaParser) exponent() (*term, error) {
	outer := p.inExponent
	p.inExponent = true
	defer func() { p.inExponent = outer }()
	return p.signed()
}

// withUnit gives a name, a power or a parenthesis the unit that follows it, as in (100 + 50) FIT.
func (p *formulaParser) withUnit(operand *term) *term {
	if p.inExponent {
		return operand
	}
	p.peek()
	start, end := p.at, p.unitEnd(p.at)
	if end == start {
		return operand
	}
	unit, _ := ParseQuantity("1 " + p.text[start:end])
	p.at = end
	return &term{operator: inUnit, start: start, end: end, args: []*term{operand}, value: unit}
}

func (p *formulaParser) operand() (*term, error) {
	sign, _ := p.peek()
	start := p.at
	digits := len(leadingNumber().FindString(p.text[start:]))
	switch end := p.nameEnd(start); {
	case sign == '(':
		return p.parenthesis()
	case sign == '\'':
		return p.quoted()
	case end > start+digits && !p.isCall(start, end):
		p.at = end
		return &term{name: p.text[start:end], start: start, end: end}, nil
	case digits > 0:
		return p.literal(start + digits)
	}
	if sign == '$' { // as drawings mark a parameter
		p.at++
	}
	word := p.at
	p.at = wordEnd(p.text, word)
	switch {
	case p.at == word:
		p.at = start
		return nil, p.unexpected("a number or a parameter")
	case p.isCall(start, p.at):
		return p.call(start)
	}
	return &term{name: p.text[word:p.at], start: start, end: p.at}, nil
}

var (
	leadingNumber = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^` + numberPattern) })
	lostExponent  = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^10[-−]\d\d?($|[^\d.eE])`) })
)

func (p *formulaParser) literal(digitsEnd int) (*term, error) {
	start, end := p.at, digitsEnd
	if lostExponent().MatchString(p.text[start:]) {
		p.arithmetic = true
		return nil, p.fail("could hold a power of ten or a difference; write it like 1e-6, or like 10 - 6")
	}
	if !p.inExponent {
		end = p.unitEnd(digitsEnd)
	}
	value, err := ParseQuantity(p.text[start:end])
	if err != nil {
		return nil, p.fail("has a number that %w", err)
	}
	p.at = end
	if sign, _ := p.peek(); end == digitsEnd && unicode.IsLetter(sign) && !p.inExponent {
		return nil, p.strayWord()
	}
	return &term{value: value, start: start, end: end}, nil
}

// strayWord explains a word after a number that is not its unit.
func (p *formulaParser) strayWord() error {
	word := p.text[p.at:wordEnd(p.text, p.at)]
	_, err := ParseUnit(word)
	switch {
	case p.isName(word) || word == "x":
		p.arithmetic = true
		return p.fail("has no operator before %q; write * for a product", word)
	case err != nil:
		return p.fail("%w", err)
	}
	p.at += len(word)
	p.peek()
	return p.unexpected("an operator")
}

func (p *formulaParser) parenthesis() (*term, error) {
	open, outer := p.take("("), p.inExponent
	p.inExponent = false
	inner, err := p.sum()
	p.inExponent = outer
	if err != nil {
		return nil, err
	}
	inner.enclosed = true
	return inner, p.close(open)
}

func (p *formulaParser) close(open *term) error {
	switch {
	case p.take(")") != nil:
		return nil
	case p.at < len(p.text):
		return p.unexpected("an operator or )")
	}
	p.at = open.start
	return p.fail("has a ( that is not closed; add the )")
}

func (p *formulaParser) isCall(start, end int) bool {
	_, isFunction := arith.Lookup(p.text[start:end])
	return strings.HasPrefix(p.text[end:], "(") || isFunction && strings.HasPrefix(strings.TrimSpace(p.text[end:]), "(")
}

func (p *formulaParser) call(start int) (*term, error) {
	call := &term{operator: p.text[start:p.at], start: start, end: p.at}
	open, outer := p.take("("), p.inExponent
	function, ok := arith.Lookup(call.operator)
	if !ok {
		p.at = start
		return nil, p.fail("calls %q, which is no function; write * for a product, or use %s",
			call.operator, phrase.Or(arith.FunctionNames()))
	}
	p.inExponent = false
	for more := true; more; more = p.take(",") != nil {
		arg, err := p.sum()
		if err != nil {
			return nil, err
		}
		if decimalComma().MatchString(p.text[p.at-1:]) {
			return nil, p.fail("has a comma between digits; write a decimal point, or a space after a comma between arguments")
		}
		call.args = append(call.args, arg)
	}
	p.inExponent = outer
	err := p.close(open)
	if err == nil && !function.Takes(len(call.args)) {
		p.at = start
		err = p.fail("gives %s %d arguments; give it %d", call.operator, len(call.args), function.Least)
	}
	return call, err
}

var decimalComma = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\d,\d`) })

// quoted reads a name in single quotes, in which two stand for one.
func (p *formulaParser) quoted() (*term, error) {
	start := p.at
	for end := start + 1; end < len(p.text); end++ {
		switch {
		case strings.HasPrefix(p.text[end:], "''"):
			end++
		case p.text[end] == '\'' && end > start+1:
			p.at = end + 1
			return &term{name: strings.ReplaceAll(p.text[start+1:end], "''", "'"), start: start, end: p.at}, nil
		}
	}
	return nil, p.fail("has a quote that is not closed; add the '")
}
