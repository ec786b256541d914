package markov

import (
	"slices"

	"github.com/modellint/modellint/internal/algo/graph"
)

const (
	// A transition is likely if its rate is at least this share of the fastest from its state.
	likelyShare = 0.2

	// A set of states is metastable if no more than this share of the steps taken in it leave it.
	leakShare = 0.3

	occupancySweeps = 60
)

// aggregation separates a system's time scales, after Simon and Ando (Econometrica 29, 1961). Each
// metastable set becomes one state of a coarser system, along with the states that drain into it alone.
type aggregation struct {
	group  []int32   // by state
	weight []float64 // by state, its share of its group's time
	groups int
}

// aggregate returns nil if no set is metastable.
func aggregate(m *meter, s *system) *aggregation {
	likely, leaves := likelyTransitions(s)
	sets := findComponents(likely, sequence(s.States()), nil)
	a := &aggregation{group: make([]int32, s.States()), weight: s.occupancy(m, occupancySweeps)}
	var attracts []bool // by group
	for set := range sets.Count() {
		members := sets.Members(set)
		group := int32(len(attracts))
		if a.metastable(s, sets, set) {
			attracts = append(attracts, true)
		} else {
			group = a.drain(likely, sets, set, leaves)
			if group < 0 || !attracts[group] {
				for _, state := range members {
					a.group[state], attracts = int32(len(attracts)), append(attracts, false)
				}
				continue
			}
		}
		for _, state := range members {
			a.group[state] = group
		}
	}
	a.groups = len(attracts)
	if a.groups == s.States() {
		return nil
	}
	a.normalise()
	return a
}

// likelyTransitions also tells for each state whether its exit is likely.
func likelyTransitions(s *system) (*Chain, []bool) {
	likely, leaves := &Chain{Start: make([]int32, s.States()+1)}, make([]bool, s.States())
	for i := range leaves {
		targets, rates := s.Row(i)
		fastest := s.exit[i]
		if len(rates) > 0 {
			fastest = max(fastest, slices.Max(rates))
		}
		for k, target := range targets {
			if rates[k] >= likelyShare*fastest {
				likely.To, likely.Rate = append(likely.To, target), append(likely.Rate, rates[k])
			}
		}
		likely.Start[i+1], leaves[i] = int32(len(likely.To)), s.exit[i] >= likelyShare*fastest
	}
	return likely, leaves
}

func (a *aggregation) metastable(s *system, sets *components, set int) bool {
	var inside, leaving float64
	for _, state := range sets.Members(set) {
		leaving += a.weight[state] * s.exit[state]
		targets, rates := s.Row(int(state))
		for k, target := range targets {
			if int(sets.Of[target]) == set {
				inside += a.weight[state] * rates[k]
			} else {
				leaving += a.weight[state] * rates[k]
			}
		}
	}
	return leaving < leakShare*inside
}

// drain returns the one group that a set's likely transitions lead to, or -1.
func (a *aggregation) drain(likely *Chain, sets *components, set int, leaves []bool) int32 {
	group := int32(-1)
	for _, state := range sets.Members(set) {
		if leaves[state] {
			return -1
		}
		targets, _ := likely.Row(int(state))
		for _, target := range targets {
			if int(sets.Of[target]) == set {
				continue
			}
			if group >= 0 && a.group[target] != group {
				return -1
			}
			group = a.group[target]
		}
	}
	return group
}

// normalise also numbers the groups in the order of their states, which sweeps rely on.
func (a *aggregation) normalise() {
	number, total := filled[int32](a.groups, -1), make([]float64, 0, a.groups)
	for state, group := range a.group {
		if number[group] < 0 {
			number[group], total = int32(len(total)), append(total, 0)
		}
		a.group[state], a.weight[state] = number[group], max(a.weight[state], 1e-150)
		total[number[group]] += a.weight[state]
	}
	for state, group := range a.group {
		a.weight[state] /= total[group]
	}
}

// coarsen returns the system of the groups. Each of its rates is a weighted mean, with nothing subtracted.
func (a *aggregation) coarsen(s *system) *system {
	members := graph.Partition(a.group, a.groups)
	coarse := &system{Chain: Chain{Start: make([]int32, a.groups+1)}, exit: make([]float64, a.groups), source: make([]float64, a.groups)}
	row := sparseRow{value: make([]float64, a.groups), used: newBitQueue(a.groups)}
	for group := range a.groups {
		for _, state := range members.Members(group) {
			weight := a.weight[state]
			coarse.exit[group] += weight * s.exit[state]
			coarse.source[group] += weight * s.source[state]
			targets, rates := s.Row(int(state))
			for k, target := range targets {
				if other := a.group[target]; int(other) != group && weight > 0 {
					row.add(other, weight*rates[k])
				}
			}
		}
		for other := row.used.pop(0); other >= 0; other = row.used.pop(other) {
			coarse.To, coarse.Rate = append(coarse.To, other), append(coarse.Rate, row.value[other])
			row.value[other] = 0
		}
		coarse.Start[group+1] = int32(len(coarse.To))
	}
	return coarse
}
