package expr

// Resolver returns the checked term that a Name stands for.
type Resolver func(name *Expr) (*Expr, *Error)

// Check resolves the names of a parsed expression, and makes sure that it has the wanted type and
// that no values within the variables' ranges can make it overflow or divide by zero.
func Check(parsed *Expr, want Type, resolve Resolver) (*Expr, *Error) {
	checked, err := Resolve(parsed, resolve)
	if err != nil {
		return nil, err
	}
	if err := need(checked, want); err != nil {
		return nil, err
	}
	return checked, nil
}

// Resolve is Check for an expression of either type.
func Resolve(parsed *Expr, resolve Resolver) (*Expr, *Error) {
	switch parsed.Op {
	case Constant:
		return parsed, nil
	case Name:
		term, err := resolve(parsed)
		if err != nil {
			return nil, err
		}
		placed := *term
		placed.Span = parsed.Span
		return &placed, nil
	case AnyOf, AllOf, CountOf:
		return quantify(parsed, resolve)
	}
	node := &Expr{Op: parsed.Op, Span: parsed.Span, Args: make([]*Expr, len(parsed.Args))}
	for i, arg := range parsed.Args {
		checked, err := Resolve(arg, resolve)
		if err != nil {
			return nil, err
		}
		// Adding up states counts those that hold, which is how a vote is written.
		if node.Op == Sum && arg.Op != Constant && checked.Type == Boolean {
			checked = counted(checked)
		}
		node.Args[i] = checked
	}
	takes, gives := signature(node)
	for _, arg := range node.Args {
		if err := need(arg, takes); err != nil {
			return nil, err
		}
	}
	node.Type = gives
	if gives == Integer {
		return node, bound(node)
	}
	return node, nil
}

// Quantifier returns the operation that any, all or count stands for.
func Quantifier(name string) (op Op, ok bool) {
	op, ok = quantifiers[name]
	return op, ok
}

// quantify spells out any, all or count over the instances that its paths fit.
func quantify(parsed *Expr, resolve Resolver) (*Expr, *Error) {
	var terms []*Expr
	for _, path := range parsed.Args {
		found, err := resolve(path)
		if err != nil {
			return nil, err
		}
		fits := []*Expr{found}
		if found.Op == Names {
			fits = found.Args
		}
		for _, term := range fits {
			if term.Type != Boolean {
				return nil, Errorf(BadType, path.Span,
					"%q is an integer, where true or false is needed; compare it in an effect, and name that", Join(path.Path))
			}
			terms = append(terms, term)
		}
	}
	switch parsed.Op {
	case AnyOf:
		return &Expr{Op: Or, Type: Boolean, Args: terms, Span: parsed.Span}, nil
	case AllOf:
		return &Expr{Op: And, Type: Boolean, Args: terms, Span: parsed.Span}, nil
	}
	sum := &Expr{Op: Sum, Span: parsed.Span, High: len(terms)}
	for _, term := range terms {
		sum.Args = append(sum.Args, counted(term))
	}
	return sum, nil
}

func signature(node *Expr) (takes, gives Type) {
	switch node.Op {
	case Not, And, Or:
		return Boolean, Boolean
	case Equal, Unequal:
		return node.Args[0].Type, Boolean
	case Less, AtMost, Greater, AtLeast:
		return Integer, Boolean
	}
	return Integer, Integer
}

func need(e *Expr, want Type) *Error {
	if e.Type == want {
		return nil
	}
	subject, remedy := "this", ""
	if e.Path != nil {
		subject = `"` + Join(e.Path) + `"`
	}
	if want == Boolean {
		remedy = "; compare it with something"
	}
	return Errorf(BadType, e.Span, "%s is %v, where %v is needed%s", subject, e.Type, want, remedy)
}

// bound works out the range of an integer operation from those of its arguments.
func bound(node *Expr) *Error {
	first, last := node.Args[0], node.Args[len(node.Args)-1]
	low, high := int64(first.Low), int64(first.High)
	fits := func() bool { return -Largest <= low && high <= Largest }
	switch node.Op {
	case Negate:
		low, high = -high, -low
	case Multiply:
		l, h := int64(last.Low), int64(last.High)
		low, high = min(low*l, low*h, high*l, high*h), max(low*l, low*h, high*l, high*h)
	case Divide, Remainder:
		if last.Low <= 0 {
			return Errorf(BadType, last.Span, "the divisor can be %d, and must always be positive; write max(1, ...)", last.Low)
		}
		low, high = min(low, 0), max(high, 0)
		if node.Op == Remainder {
			low, high = 0, int64(last.High)-1
		}
	}
	for _, arg := range node.Args[1:] {
		l, h := int64(arg.Low), int64(arg.High)
		switch {
		case node.Op == Sum && fits():
			low, high = low+l, high+h
		case node.Op == Min:
			low, high = min(low, l), min(high, h)
		case node.Op == Max:
			low, high = max(low, l), max(high, h)
		}
	}
	if !fits() {
		return Errorf(BadType, node.Span, "the value can pass %d; narrow the ranges of its variables", Largest)
	}
	node.Low, node.High = int(low), int(high)
	return nil
}
