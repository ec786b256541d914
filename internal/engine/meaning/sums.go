package meaning

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/solve/faulttree/dd"
	"github.com/modellint/modellint/internal/solve/guarded"
)

// sum is a number in normal form: the factor of each of the prover's terms. None is 0.
type sum map[int]float64

// one is the term whose factor is a sum's constant.
const one = 0

// term is what a sum does not look into: a variable, a product, a query, or a condition counted as 1 or 0.
type term struct {
	whole     bool
	domain    *domain // of a variable
	counts    bool
	condition dd.Ref // the one that it counts
	query     *query
}

func number(value float64) sum { return sum{}.plus(sum{one: 1}, value) }

// plus returns s + factor × other.
func (s sum) plus(other sum, factor float64) sum {
	total := maps.Clone(s)
	total.add(other, factor)
	return total
}

func (s sum) add(other sum, factor float64) {
	for id, own := range other {
		s[id] += factor * own
		if s[id] == 0 {
			delete(s, id)
		}
	}
}

// terms lists all but the constant, in order.
func (s sum) terms() []int {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(s)), func(id int) bool { return id == one })
}

func (s sum) isConstant() bool { return len(s.terms()) == 0 }

func (s sum) key() string {
	var key strings.Builder
	fmt.Fprint(&key, rounded(s[one]))
	for _, id := range s.terms() {
		fmt.Fprintf(&key, " %v*%d", rounded(s[id]), id)
	}
	return key.String()
}

// rounded hides the last digits, in which 0.1*3 differs from 0.3.
func rounded(value float64) float64 {
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 15, 64), 64)
	return value
}

func (p *prover) isWhole(s sum) bool {
	for id, factor := range s {
		if !p.terms[id].whole || factor != math.Trunc(factor) {
			return false
		}
	}
	return true
}

// intern returns the sum of just the term with that key.
func (p *prover) intern(key string, t term) sum {
	id, known := p.byKey[key]
	if !known {
		id = len(p.terms)
		p.byKey[key], p.terms = id, append(p.terms, t)
	}
	return sum{id: 1}
}

func (p *prover) count(condition dd.Ref) sum {
	switch {
	case condition == dd.False:
		return sum{}
	case condition.AtRest():
		return number(1).plus(p.count(condition.Not()), -1)
	}
	return p.intern(fmt.Sprint("count ", condition), term{whole: true, counts: true, condition: condition})
}

// variable counts a flag as the condition that it is set, so that a vote on flags is the formula that it stands for.
func (p *prover) variable(name string, d domain) sum {
	value := p.intern("variable "+name, term{whole: true, domain: &d})
	if d == (domain{0, 1}) {
		return p.count(p.atLeast(value, 1))
	}
	return value
}

// sum returns the normal form of a number. A condition is 1 or 0.
func (p *prover) sum(e *guarded.Expr) sum {
	s, known := p.sums[e]
	if !known {
		s = p.newSum(e)
		p.sums[e] = s
	}
	return s
}

func (p *prover) newSum(e *guarded.Expr) sum {
	if isCondition(e) {
		return p.count(p.truth(e))
	}
	args := make([]sum, len(e.Args))
	for i, arg := range e.Args {
		args[i] = p.sum(arg)
	}
	switch e.Op {
	case guarded.OpInt, guarded.OpReal:
		return number(e.Number)
	case guarded.OpName:
		if d, ok := p.domains[e.Name]; ok {
			return p.variable(e.Name, d)
		}
	case guarded.OpQuery:
		return p.query(*e.Query)
	case guarded.OpNeg:
		return sum{}.plus(args[0], -1)
	case guarded.OpSub:
		return args[0].plus(args[1], -1)
	case guarded.OpAdd:
		total := sum{}
		for _, arg := range args {
			total.add(arg, 1)
		}
		return total
	case guarded.OpMul:
		return p.product(args[0], args[1])
	case guarded.OpIf:
		return args[2].plus(p.product(p.count(p.truth(e.Args[0])), args[1].plus(args[2], -1)), 1)
	case guarded.OpDiv:
		if args[1].isConstant() && args[1][one] != 0 {
			return sum{}.plus(args[0], 1/args[1][one])
		}
	}
	return p.function(e.Op, e.Name, args...)
}

func (p *prover) product(a, b sum) sum {
	switch {
	case a.isConstant():
		return sum{}.plus(b, a[one])
	case b.isConstant():
		return sum{}.plus(a, b[one])
	}
	return p.function(guarded.OpMul, "", a, b)
}

// function returns a term that equals only the same function of the same arguments.
func (p *prover) function(op guarded.Op, name string, args ...sum) sum {
	keys := make([]string, len(args))
	for i, arg := range args {
		keys[i] = arg.key()
	}
	whole := op == guarded.OpFloor || op == guarded.OpCeil || op == guarded.OpRound || op == guarded.OpMod
	if op == guarded.OpMul || op == guarded.OpMin || op == guarded.OpMax {
		slices.Sort(keys)
		whole = !slices.ContainsFunc(args, func(arg sum) bool { return !p.isWhole(arg) })
	}
	return p.intern(fmt.Sprintf("function %d %q %q", op, name, keys), term{whole: whole})
}
