package meaning

import (
	"fmt"
	"math"

	"github.com/modellint/modellint/internal/solve/faulttree/dd"
	"github.com/modellint/modellint/internal/solve/guarded"
)

// query is a P, S, R or T operator in normal form. Each path operator but X is written with U.
type query struct {
	measure     guarded.Measure
	left, right dd.Ref
	to          float64 // infinite if there is no such bound, or it is no plain number
	rest        string  // all else that it says
}

// query returns the value of a query, whatever its threshold.
func (p *prover) query(q guarded.Query) sum {
	normal, complemented := p.operands(q)
	normal.to, normal.rest = math.Inf(1), fmt.Sprintf("of %q", q.Rewards)
	if q.RewardsIndex != nil {
		normal.rest += " number " + p.sum(q.RewardsIndex).key()
	}
	if from := p.time(q.From, q.FromStrict, +1); len(from) > 0 {
		normal.rest += " from " + from.key()
	} else if normal.measure == guarded.Until {
		normal.left = p.Or(normal.left, normal.right) // the left side need not hold on arrival
	}
	if to := p.time(q.To, q.ToStrict, -1); !to.isConstant() {
		normal.rest += " to " + to.key()
	} else if q.To != nil {
		normal.to = rounded(to[one])
	}
	value := p.intern(fmt.Sprint("query ", normal), term{query: &normal})
	if complemented {
		return number(1).plus(value, -1)
	}
	return value
}

// operands gives a query's measure and conditions, and whether its value is the complement of theirs.
func (p *prover) operands(q guarded.Query) (normal query, complemented bool) {
	left, right := dd.True, dd.True
	if q.Left != nil {
		left = p.truth(q.Left)
	}
	if q.Right != nil {
		right = p.truth(q.Right)
	}
	switch q.Measure {
	case guarded.Eventually:
		return query{measure: guarded.Until, left: dd.True, right: right}, false
	case guarded.Globally:
		return query{measure: guarded.Until, left: dd.True, right: right.Not()}, true
	case guarded.WeakUntil:
		return query{measure: guarded.Until, left: right.Not(), right: p.Or(left, right).Not()}, true
	case guarded.Release:
		return query{measure: guarded.Until, left: left.Not(), right: right.Not()}, true
	case guarded.LongRun:
		if right.AtRest() {
			return query{measure: q.Measure, left: left, right: right.Not()}, true
		}
	}
	return query{measure: q.Measure, left: left, right: right}, false
}

// time returns a bound, which may be nil, as a weak one. A strict bound on steps lies one step inward.
func (p *prover) time(bound *guarded.Expr, strict bool, inward float64) sum {
	switch {
	case bound == nil:
		return sum{}
	case strict && !p.continuous:
		return p.sum(bound).plus(number(inward), 1)
	}
	return p.sum(bound)
}

// atMost reports whether the value of a can be no greater than that of b.
func (p *prover) atMost(a, b *query) bool {
	if a.measure != b.measure || a.rest != b.rest {
		return false
	}
	switch a.measure {
	case guarded.Until, guarded.Next, guarded.LongRun, guarded.RewardUpTo:
		return a.to <= b.to && p.implies(a.left, b.left) && p.implies(a.right, b.right)
	case guarded.TimeToReach, guarded.RewardToReach:
		return p.implies(b.right, a.right)
	}
	return false
}

// compare tells how the value of one expression stands to that of another.
func (p *prover) compare(old, current *guarded.Expr) Shift {
	var shift Shift
	if isCondition(old) && isCondition(current) {
		was, is := p.truth(old), p.truth(current)
		shift = Shift{NoLess: p.implies(was, is), NoMore: p.implies(is, was), Harm: -1}
	} else {
		shift = p.compareSums(p.sum(old), p.sum(current))
	}
	if p.Halted() {
		return Shift{}
	}
	return shift
}

func (p *prover) compareSums(old, current sum) Shift {
	if old.key() == current.key() {
		return same
	}
	was, is := old.terms(), current.terms()
	if len(was) != 1 || len(is) != 1 || old[one] != current[one] || old[was[0]] != current[is[0]] {
		return Shift{}
	}
	before, after := p.terms[was[0]].query, p.terms[is[0]].query
	if before == nil || after == nil {
		return Shift{}
	}
	shift := Shift{NoLess: p.atMost(before, after), NoMore: p.atMost(after, before), Harm: +1}
	if after.measure == guarded.TimeToReach || after.measure == guarded.RewardToReach {
		shift.Harm = -1
	}
	if old[was[0]] < 0 {
		return Shift{NoLess: shift.NoMore, NoMore: shift.NoLess, Harm: -shift.Harm}
	}
	return shift
}
