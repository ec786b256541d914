package meaning

import (
	"math/rand/v2"
	"testing"

	"github.com/modellint/modellint/internal/solve/guarded"
)

var testDomains = map[string]domain{"a": {0, 1}, "b": {0, 1}, "x": {-1, 3}}

// sample is an expression, beside a function that evaluates it directly.
type sample struct {
	*guarded.Expr
	at func(values map[string]int) int
}

func join(op guarded.Op, left, right sample, apply func(l, r int) int) sample {
	return sample{guarded.Apply(op, left.Expr, right.Expr), func(v map[string]int) int { return apply(left.at(v), right.at(v)) }}
}

func bit(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

func randomNumber(random *rand.Rand, depth int) sample {
	if depth == 0 && random.IntN(3) == 0 {
		n := random.IntN(5) - 1
		return sample{guarded.Int(n), func(map[string]int) int { return n }}
	}
	if depth == 0 {
		name := []string{"a", "b", "x"}[random.IntN(3)]
		return sample{guarded.Name(name), func(v map[string]int) int { return v[name] }}
	}
	left, right := randomNumber(random, random.IntN(depth)), randomNumber(random, random.IntN(depth))
	return []sample{
		join(guarded.OpAdd, left, right, func(l, r int) int { return l + r }),
		join(guarded.OpSub, left, right, func(l, r int) int { return l - r }),
		join(guarded.OpMul, left, right, func(l, r int) int { return l * r }),
	}[random.IntN(3)]
}

func randomCondition(random *rand.Rand, depth int) sample {
	if depth == 0 {
		left, right := randomNumber(random, random.IntN(3)), randomNumber(random, 0)
		return []sample{
			join(guarded.OpLt, left, right, func(l, r int) int { return bit(l < r) }),
			join(guarded.OpGe, left, right, func(l, r int) int { return bit(l >= r) }),
			join(guarded.OpEq, left, right, func(l, r int) int { return bit(l == r) }),
		}[random.IntN(3)]
	}
	left, right := randomCondition(random, depth-1), randomCondition(random, depth-1)
	return []sample{
		join(guarded.OpAnd, left, right, func(l, r int) int { return l & r }),
		join(guarded.OpOr, left, right, func(l, r int) int { return l | r }),
		join(guarded.OpIff, left, right, func(l, r int) int { return bit(l == r) }),
	}[random.IntN(3)]
}

func TestWhatIsProvedHoldsInEveryState(t *testing.T) {
	random, proved := rand.New(rand.NewPCG(1, 2)), 0
	for range 2000 {
		old, current := randomCondition(random, random.IntN(2)), randomCondition(random, random.IntN(2))
		shift := newProver(testDomains, true).compare(old.Expr, current.Expr)
		proved += bit(shift.NoLess)
		for state := range 20 {
			values := map[string]int{"a": state % 2, "b": state / 2 % 2, "x": state/4 - 1}
			if was, is := old.at(values), current.at(values); shift.NoLess && is < was || shift.NoMore && is > was {
				t.Fatalf("%s to %s is %+v, but not at %v", old.Expr, current.Expr, shift, values)
			}
		}
	}
	if proved < 200 {
		t.Errorf("only %d are proved", proved)
	}
}
