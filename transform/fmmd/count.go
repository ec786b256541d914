package fmmd

import (
	"math/big"
	"slices"

	"github.com/modellint/modellint/internal/diag/budget"
)

// The required sets are counted member by member. With no inhibits that is the usual recurrence for
// the elementary symmetric polynomials of the members' mode counts. With them, the partial sets are
// told apart by just what matters to the members still to come, as in frontier-based search.

// partial stands for all the sets of faults, over the members so far, that leave the same choices.
type partial struct {
	environments environments
	met          []int      // conditions that are fulfilled, and that a later member may wait for
	owed         []int      // conditions that a later member must fulfil
	ofSize       []*big.Int // how many such sets there are of each size
}

// choice stands for the faults of one member that are inhibited alike, or for its having none.
type choice struct {
	*inhibit
	faults int // 0 or 1
	ways   int64
}

type counter struct {
	*Table
	budget   *budget.Meter
	most     int
	place    []int // of each member in the order of counting
	lastNeed []int // for each condition, the place of the last member that waits for it
}

func (t *Table) count(b *budget.Meter) error {
	order := t.countingOrder()
	c := counter{Table: t, budget: b, most: min(t.cardinality, len(t.members)),
		place: make([]int, len(order)), lastNeed: make([]int, len(t.conditions))}
	for place, m := range order {
		c.place[m] = place
		for _, f := range t.faultsOf(m) {
			for _, need := range f.needs {
				c.lastNeed[need] = place
			}
		}
	}
	partials := map[string]*partial{"": {ofSize: []*big.Int{big.NewInt(1)}}}
	for _, m := range order {
		partials = c.step(partials, m)
		if b.Err() != nil {
			return b.Err()
		}
	}
	var all partial
	for _, p := range partials {
		all.add(p.ofSize, 0, 1, c.most)
	}
	t.setsOfSize, t.required = all.ofSize, new(big.Int)
	for _, sets := range all.ofSize[1:] {
		t.required.Add(t.required, sets)
	}
	t.required.Mul(t.required, big.NewInt(int64(len(t.states))))
	return nil
}

func (t *Table) faultsOf(member int) []fault {
	m := t.members[member]
	return t.faults[m.firstFault : m.firstFault+len(m.modes)]
}

// countingOrder puts the members with no inhibits first, and keeps those that wait for each other
// together, so that few conditions are open at a time.
func (t *Table) countingOrder() []int {
	linked := make([][]int, len(t.members))
	inhibited := make([]bool, len(t.members))
	var waiting []int
	for _, f := range t.faults {
		inhibited[f.member] = inhibited[f.member] || f.environments != "" || len(f.needs)+len(f.meets) > 0
		for _, need := range f.needs {
			other := t.conditions[need].member
			linked[f.member], linked[other] = append(linked[f.member], other), append(linked[other], f.member)
			waiting = append(waiting, f.member)
		}
	}
	var order []int
	placed := make([]bool, len(t.members))
	var visit func(int)
	visit = func(m int) {
		if !placed[m] {
			placed[m], order = true, append(order, m)
			for _, other := range linked[m] {
				visit(other)
			}
		}
	}
	for m := range t.members {
		if !inhibited[m] {
			visit(m)
		}
	}
	for _, m := range waiting {
		visit(m)
	}
	for m := range t.members {
		visit(m)
	}
	return order
}

func (c counter) choices(member int) []choice {
	choices := []choice{{inhibit: &inhibit{}, ways: 1}}
	index := map[string]int{}
	for _, f := range c.faultsOf(member) {
		if f.never {
			continue
		}
		key := keyOf(f.environments, f.needs, f.meets)
		if index[key] == 0 {
			index[key] = len(choices)
			choices = append(choices, choice{inhibit: f.inhibit, faults: 1})
		}
		choices[index[key]].ways++
	}
	return choices
}

func keyOf(e environments, first, second []int) string {
	key := appendKey(nil, []int{len(e), len(first)})
	return string(appendKey(appendKey(append(key, e...), first), second))
}

func (c counter) step(partials map[string]*partial, member int) map[string]*partial {
	// Making a partial costs about this many additions, in time and in memory.
	const partialCost = 50
	next, choices := map[string]*partial{}, c.choices(member)
	for _, before := range partials {
		smallest := slices.IndexFunc(before.ofSize, func(n *big.Int) bool { return n.Sign() > 0 })
		words := len(before.ofSize[len(before.ofSize)-1].Bits()) + len(before.ofSize[len(before.ofSize)/2].Bits())
		for _, choice := range choices {
			if !c.budget.Spend(partialCost + len(before.met) + len(before.owed) + len(before.ofSize)*(1+words/16)) {
				return nil
			}
			after, possible := c.extend(before, member, choice)
			room := c.most - c.membersOf(after.owed)
			if !possible || smallest+choice.faults > room {
				continue
			}
			key := keyOf(after.environments, after.met, after.owed)
			if next[key] == nil {
				next[key] = &after
			}
			next[key].add(before.ofSize, choice.faults, choice.ways, room)
		}
	}
	return next
}

func (c counter) extend(before *partial, member int, choice choice) (after partial, possible bool) {
	after.environments, possible = before.environments.and(choice.environments)
	if !possible {
		return after, false
	}
	for _, owed := range before.owed {
		if c.conditions[owed].member != member {
			after.owed = append(after.owed, owed)
		} else if !slices.Contains(choice.meets, owed) {
			return after, false
		}
	}
	for _, need := range choice.needs {
		if c.place[c.conditions[need].member] > c.place[member] {
			after.owed = append(after.owed, need)
		} else if !slices.Contains(before.met, need) {
			return after, false
		}
	}
	after.met = slices.DeleteFunc(slices.Concat(before.met, choice.meets), func(met int) bool { return c.lastNeed[met] <= c.place[member] })
	slices.Sort(after.met)
	slices.Sort(after.owed)
	after.owed = slices.Compact(after.owed)
	return after, true
}

// membersOf counts the different members that some conditions are on.
func (t *Table) membersOf(conditions []int) int {
	members := make([]int, len(conditions))
	for i, c := range conditions {
		members[i] = t.conditions[c].member
	}
	slices.Sort(members)
	return len(slices.Compact(members))
}

// add counts in some sets, each grown by so many faults in so many ways, up to a size.
func (p *partial) add(ofSize []*big.Int, faults int, ways int64, most int) {
	factor, product := big.NewInt(ways), new(big.Int)
	for size := 0; size < len(ofSize) && size+faults <= most; size++ {
		for len(p.ofSize) <= size+faults {
			p.ofSize = append(p.ofSize, new(big.Int))
		}
		sum := p.ofSize[size+faults]
		sum.Add(sum, product.Mul(ofSize[size], factor))
	}
}
