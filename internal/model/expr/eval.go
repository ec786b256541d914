package expr

// Eval gives the value of a checked expression in a state: 1 or 0 for a boolean.
func (e *Expr) Eval(state func(slot int) int) int { return e.eval(state, map[*Expr]int{}) }

// eval works out each operation once, since effects that share effects double a term at each level.
func (e *Expr) eval(state func(slot int) int, known map[*Expr]int) int {
	switch e.Op {
	case Constant:
		return e.Value
	case Read:
		return state(e.Slot)
	case Within:
		value := state(e.Slot)
		return bit(e.Low <= value && value <= e.High)
	}
	value, isKnown := known[e]
	if isKnown {
		return value
	}
	value = e.Args[0].eval(state, known)
	switch e.Op {
	case Not:
		value = 1 - value
	case Negate:
		value = -value
	}
	for _, arg := range e.Args[1:] {
		value = apply(e.Op, value, arg.eval(state, known))
	}
	known[e] = value
	return value
}

func apply(op Op, a, b int) int {
	switch op {
	case And, Min:
		return min(a, b)
	case Or, Max:
		return max(a, b)
	case Equal:
		return bit(a == b)
	case Unequal:
		return bit(a != b)
	case Less:
		return bit(a < b)
	case AtMost:
		return bit(a <= b)
	case Greater:
		return bit(a > b)
	case AtLeast:
		return bit(a >= b)
	case Multiply:
		return a * b
	case Divide:
		return (a - apply(Remainder, a, b)) / b
	case Remainder:
		return (a%b + b) % b
	}
	return a + b
}

func bit(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
