package meaning

import (
	"math"
	"math/bits"

	"github.com/modellint/modellint/internal/solve/faulttree/dd"
	"github.com/modellint/modellint/internal/solve/guarded"
)

// mostSteps bounds the work on one pair of questions. Past it, nothing is proved.
const mostSteps = 1 << 22

// prover turns conditions into decision diagrams, in which equivalent ones are equal. A comparison of
// one variable with a number is exact. Any other compares a sum, in normal form, that counts as a
// variable of its own; so the prover may miss an equivalence, and never claims a false one.
type prover struct {
	*dd.Builder
	domains    map[string]domain // of variables; any other name is a number of which nothing is known
	continuous bool              // time is, so a strict bound on it is as a weak one

	terms  []term
	byKey  map[string]int
	levels map[string]uint32 // the first level of each sum that is compared
	truths map[*guarded.Expr]dd.Ref
	sums   map[*guarded.Expr]sum
}

// domain is the values of an integer.
type domain struct{ low, high int }

func newProver(domains map[string]domain, continuous bool) *prover {
	steps := 0
	return &prover{
		Builder: dd.NewBuilder(func(int) bool {
			steps += dd.PollSteps
			return steps < mostSteps
		}),
		domains: domains, continuous: continuous, terms: []term{one: {whole: true}},
		byKey: map[string]int{}, levels: map[string]uint32{}, truths: map[*guarded.Expr]dd.Ref{}, sums: map[*guarded.Expr]sum{},
	}
}

func (p *prover) implies(a, b dd.Ref) bool { return p.And(a, b.Not()) == dd.False }

func (p *prover) choose(condition, then, otherwise dd.Ref) dd.Ref {
	return p.Or(p.And(condition, then), p.And(condition.Not(), otherwise))
}

// truth returns the diagram of a condition.
func (p *prover) truth(e *guarded.Expr) dd.Ref {
	ref, known := p.truths[e]
	if !known {
		ref = p.newTruth(e)
		p.truths[e] = ref
	}
	return ref
}

func (p *prover) newTruth(e *guarded.Expr) dd.Ref {
	switch e.Op {
	case guarded.OpBool:
		return constant(e.Is(true))
	case guarded.OpNot:
		return p.truth(e.Args[0]).Not()
	case guarded.OpAnd:
		return p.fold(e.Args, p.And)
	case guarded.OpOr:
		return p.fold(e.Args, p.Or)
	case guarded.OpImplies:
		return p.Or(p.truth(e.Args[0]).Not(), p.truth(e.Args[1]))
	case guarded.OpIff:
		right := p.truth(e.Args[1])
		return p.choose(p.truth(e.Args[0]), right, right.Not())
	case guarded.OpIf:
		return p.choose(p.truth(e.Args[0]), p.truth(e.Args[1]), p.truth(e.Args[2]))
	case guarded.OpEq, guarded.OpNe, guarded.OpLt, guarded.OpLe, guarded.OpGt, guarded.OpGe:
		return p.relate(e.Op, p.sum(e.Args[0]), p.sum(e.Args[1]))
	}
	if e.Op == guarded.OpQuery && e.Query.Threshold != nil {
		return p.relate(e.Query.Relation, p.query(*e.Query), p.sum(e.Query.Threshold))
	}
	return p.relate(guarded.OpGe, p.sum(e), number(1))
}

// isCondition reports whether an expression is true or false by its very form.
func isCondition(e *guarded.Expr) bool {
	switch e.Op {
	case guarded.OpBool, guarded.OpNot, guarded.OpAnd, guarded.OpOr, guarded.OpImplies, guarded.OpIff,
		guarded.OpEq, guarded.OpNe, guarded.OpLt, guarded.OpLe, guarded.OpGt, guarded.OpGe:
		return true
	}
	return e.Op == guarded.OpQuery && e.Query.Threshold != nil
}

func constant(holds bool) dd.Ref {
	if holds {
		return dd.True
	}
	return dd.False
}

// fold joins by halves, since joining from the left copies all that came before at each step.
func (p *prover) fold(args []*guarded.Expr, join func(a, b dd.Ref) dd.Ref) dd.Ref {
	if len(args) == 1 {
		return p.truth(args[0])
	}
	return join(p.fold(args[:len(args)/2], join), p.fold(args[len(args)/2:], join))
}

func (p *prover) relate(relation guarded.Op, left, right sum) dd.Ref {
	atLeast := func(a, b sum) dd.Ref { return p.notNegative(a.plus(b, -1)) }
	switch relation {
	case guarded.OpGe:
		return atLeast(left, right)
	case guarded.OpLe:
		return atLeast(right, left)
	case guarded.OpGt:
		return atLeast(right, left).Not()
	case guarded.OpLt:
		return atLeast(left, right).Not()
	case guarded.OpNe:
		return p.relate(guarded.OpEq, left, right).Not()
	}
	return p.And(atLeast(left, right), atLeast(right, left))
}

// notNegative splits on each condition that the sum counts, so that a vote is the formula that it stands for.
func (p *prover) notNegative(s sum) dd.Ref {
	var counted []int
	rest := sum{}
	for _, id := range s.terms() {
		if p.terms[id].counts {
			counted = append(counted, id)
		} else {
			rest[id] = s[id]
		}
	}
	type state struct {
		next  int
		total float64
	}
	done := map[state]dd.Ref{}
	var split func(at state) dd.Ref
	split = func(at state) dd.Ref {
		ref, known := done[at]
		switch {
		case known || !p.Step():
			return ref
		case at.next == len(counted):
			ref = p.reaches(rest, -at.total)
		default:
			id := counted[at.next]
			ref = p.choose(p.terms[id].condition, split(state{at.next + 1, at.total + s[id]}), split(state{at.next + 1, at.total}))
		}
		done[at] = ref
		return ref
	}
	return split(state{total: s[one]})
}

// reaches returns the condition that a sum with no constant is at least the bound.
func (p *prover) reaches(s sum, bound float64) dd.Ref {
	ids := s.terms()
	if len(ids) == 0 {
		return constant(bound <= 0)
	}
	lead := s[ids[0]]
	s, bound = sum{}.plus(s, 1/lead), rounded(bound/lead)
	switch whole := p.isWhole(s); {
	case lead > 0 && whole:
		return p.atLeast(s, math.Ceil(bound))
	case lead > 0:
		return p.atLeast(s, bound)
	case whole:
		return p.atLeast(s, math.Floor(bound)+1).Not()
	}
	return p.atLeast(s, math.Nextafter(bound, math.Inf(1))).Not()
}

// atLeast compares a sum, whose bits are variables of the diagram, with a number.
func (p *prover) atLeast(s sum, bound float64) dd.Ref {
	const widest = 64
	width, pattern := widest, ordered(bound)
	if ids := s.terms(); len(ids) == 1 && p.terms[ids[0]].domain != nil {
		d := p.terms[ids[0]].domain
		if bound <= float64(d.low) || bound > float64(d.high) {
			return constant(bound <= float64(d.low))
		}
		width, pattern = bits.Len(uint(d.high-d.low)), uint64(int(bound)-d.low)
	}
	key := s.key()
	first, known := p.levels[key]
	if !known {
		first = uint32(len(p.levels) * widest)
		p.levels[key] = first
	}
	ref := dd.True
	for bit := range width {
		level := first + uint32(width-1-bit)
		if pattern>>bit&1 == 1 {
			ref = p.Branch(level, dd.False, ref)
		} else {
			ref = p.Branch(level, ref, dd.True)
		}
	}
	return ref
}

// ordered maps numbers to integers in the same order.
func ordered(number float64) uint64 {
	if number < 0 {
		return ^math.Float64bits(number)
	}
	return math.Float64bits(number) | 1<<63
}
