package expr

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// Largest bounds every integer. It is what a PRISM file can hold.
const Largest = math.MaxInt32

var (
	comparisons = map[string]Op{"==": Equal, "=": Equal, "!=": Unequal, "<": Less, "<=": AtMost, ">": Greater, ">=": AtLeast}
	factors     = map[string]Op{"*": Multiply, "/": Divide, "%": Remainder}
	functions   = map[string]Op{"min": Min, "max": Max}
	quantifiers = map[string]Op{"any": AnyOf, "all": AllOf, "count": CountOf}
)

// Parse reads an expression that nests no deeper than depth. From the loosest binding to the
// tightest, the operators are: or; and; not; comparisons; + and -; *, / and %; negation.
func Parse(text string, depth int) (*Expr, *Error) {
	p := &parser{scanner: scanner{text: []rune(text)}, room: depth}
	p.advance()
	parsed := p.disjunction()
	if p.token.kind != endToken {
		p.unexpected("an operator")
	}
	if p.err != nil {
		return nil, p.err
	}
	return parsed, nil
}

// A parser keeps its first error, and from then on sees only the end of the text.
type parser struct {
	scanner
	token token
	room  int // how many more levels may open
	err   *Error
}

func (p *parser) fail(err *Error) *Expr {
	if p.err == nil {
		p.err = err
	}
	p.token = token{kind: endToken}
	return Number(0)
}

func (p *parser) unexpected(wanted string) *Expr {
	if p.token.kind == endToken {
		return p.fail(Errorf(BadSyntax, p.token.span, "the expression ends where %s should follow", wanted))
	}
	hint := ""
	if lower := strings.ToLower(p.token.text); lower != p.token.text && slices.Contains(keywords, lower) {
		hint = "; write " + strconv.Quote(lower) + " in lower case"
	} else if p.token.kind == wordToken && !slices.Contains(keywords, p.token.text) {
		hint = "; a name with spaces goes in single quotes"
	}
	return p.fail(Errorf(BadSyntax, p.token.span, "found %q where %s should be%s", p.token.text, wanted, hint))
}

func (p *parser) advance() token {
	passed := p.token
	if p.err == nil {
		var err *Error
		p.token, err = p.next()
		if err != nil {
			p.fail(err)
		}
	}
	return passed
}

func (p *parser) sees(spellings ...string) bool {
	return (p.token.kind == signToken || p.token.kind == wordToken) && slices.Contains(spellings, p.token.text)
}

func (p *parser) operator(among map[string]Op) (Op, bool) {
	op, ok := among[p.token.text]
	return op, ok && p.token.kind == signToken
}

func (p *parser) descend() {
	p.room--
	if p.room < 0 {
		p.fail(Errorf(TooDeep, p.token.span, "the expression nests too deep"))
	}
}

func (p *parser) nested(parse func() *Expr) *Expr {
	defer func() { p.room++ }()
	p.descend()
	return parse()
}

func combine(op Op, args ...*Expr) *Expr {
	return &Expr{Op: op, Args: args, Span: args[0].Span.through(args[len(args)-1].Span)}
}

func (p *parser) prefixed(op Op, operand func() *Expr) *Expr {
	sign := p.advance()
	arg := p.nested(operand)
	return &Expr{Op: op, Args: []*Expr{arg}, Span: sign.span.through(arg.Span)}
}

func (p *parser) chain(op Op, operand func() *Expr, spellings ...string) *Expr {
	args := []*Expr{operand()}
	for p.sees(spellings...) {
		if p.sees("-") {
			args = append(args, p.prefixed(Negate, operand))
			continue
		}
		p.advance()
		args = append(args, operand())
	}
	if len(args) == 1 {
		return args[0]
	}
	return combine(op, args...)
}

func (p *parser) disjunction() *Expr { return p.chain(Or, p.conjunction, "or", "||", "|") }
func (p *parser) conjunction() *Expr { return p.chain(And, p.negation, "and", "&&", "&") }
func (p *parser) sum() *Expr         { return p.chain(Sum, p.product, "+", "-") }

func (p *parser) negation() *Expr {
	if p.sees("not", "!") {
		return p.prefixed(Not, p.negation)
	}
	return p.comparison()
}

func (p *parser) comparison() *Expr {
	left := p.sum()
	op, ok := p.operator(comparisons)
	if !ok {
		return left
	}
	p.advance()
	compared := combine(op, left, p.sum())
	if _, again := p.operator(comparisons); again {
		return p.fail(Errorf(BadSyntax, p.token.span, "comparisons do not chain; join them with \"and\""))
	}
	return compared
}

func (p *parser) product() *Expr {
	defer func(room int) { p.room = room }(p.room)
	left := p.signed()
	for {
		op, ok := p.operator(factors)
		if !ok {
			return left
		}
		p.descend()
		p.advance()
		left = combine(op, left, p.signed())
	}
}

func (p *parser) signed() *Expr {
	if p.sees("-") {
		return p.prefixed(Negate, p.signed)
	}
	return p.operand()
}

func (p *parser) operand() *Expr {
	switch {
	case p.sees("("):
		open := p.advance()
		inner := p.nested(p.disjunction)
		p.close(open)
		return inner
	case p.sees("true", "false"):
		truth := Truth(p.sees("true"))
		truth.Span = p.advance().span
		return truth
	case p.token.kind == numberToken:
		return p.number()
	case p.token.kind == quotedToken, p.token.kind == wordToken && !p.sees(keywords...):
		return p.name()
	}
	return p.unexpected("a name or a number")
}

func (p *parser) close(open token) Span {
	if p.token.kind == endToken {
		p.fail(Errorf(BadSyntax, open.span, "the bracket is never closed; add a )"))
	} else if !p.sees(")") {
		p.unexpected("an operator or )")
	}
	return p.advance().span
}

func (p *parser) number() *Expr {
	value, err := strconv.ParseInt(p.token.text, 10, 32)
	if err != nil {
		return p.fail(Errorf(BadSyntax, p.token.span,
			"%q is not a whole number up to %d; a name that starts with a digit goes in single quotes", p.token.text, Largest))
	}
	number := Number(int(value))
	number.Span = p.advance().span
	return number
}

func (p *parser) name() *Expr {
	first := p.advance()
	if p.sees("(") {
		return p.call(first)
	}
	name := &Expr{Op: Name, Path: []string{first.text}, Span: first.span}
	p.index(name)
	for p.sees(".") {
		p.advance()
		if p.token.kind != wordToken && p.token.kind != quotedToken {
			return p.unexpected("a name")
		}
		part := p.advance()
		name.Path = append(name.Path, part.text)
		name.Span = name.Span.through(part.span)
		p.index(name)
	}
	return name
}

// index adds the number of a copy, if one follows, to the last step of a name.
func (p *parser) index(name *Expr) {
	if !p.sees("[") {
		return
	}
	open := p.advance()
	if p.token.kind != numberToken || strings.TrimFunc(p.token.text, isDigit) != "" {
		p.fail(Errorf(BadSyntax, open.span.through(p.token.span),
			"an index is the number of one copy, as in [1]; for every copy, leave it out inside any, all or count"))
		return
	}
	number := p.advance()
	if !p.sees("]") {
		p.unexpected("]")
		return
	}
	name.Path[len(name.Path)-1] += "[" + number.text + "]"
	name.Span = name.Span.through(p.advance().span)
}

func (p *parser) call(function token) *Expr {
	op, isFunction := functions[function.text]
	quantifier, isQuantifier := quantifiers[function.text]
	if !isFunction && !isQuantifier {
		return p.fail(Errorf(BadSyntax, function.span,
			"%q is not a function; there are only any, all, count, min and max", function.text))
	}
	open := p.advance()
	args := []*Expr{p.nested(p.disjunction)}
	for p.sees(",") {
		p.advance()
		args = append(args, p.nested(p.disjunction))
	}
	span := function.span.through(p.close(open))
	if isFunction {
		return &Expr{Op: op, Args: args, Span: span}
	}
	for _, arg := range args {
		if arg.Op != Name {
			return p.fail(Errorf(BadSyntax, arg.Span,
				"%s takes a path, such as Channel.Lost; make this condition an effect of the part, and name that", function.text))
		}
		arg.Op = Names
	}
	return &Expr{Op: quantifier, Args: args, Span: span}
}
