package markov

import (
	"math"
	"slices"
)

// neighbours returns the chain's graph without directions.
func neighbours(c *Chain) [][]int32 {
	n := c.States()
	degree := make([]int32, n)
	for _, target := range c.To {
		degree[target]++
	}
	lists, store := make([][]int32, n), make([]int32, 2*c.Transitions())
	for i := range lists {
		targets, _ := c.Row(i)
		room := int(degree[i]) + len(targets)
		lists[i], store = append(store[:0:room], targets...), store[room:]
	}
	for i := range n {
		targets, _ := c.Row(i)
		for _, target := range targets {
			if own, _ := c.Row(int(target)); len(own) > 16 || !slices.Contains(own, int32(i)) {
				lists[target] = append(lists[target], int32(i))
			}
		}
	}
	for i := range lists {
		slices.Sort(lists[i])
		lists[i] = slices.Compact(lists[i])
	}
	return lists
}

// cost is what an elimination takes: arithmetic steps, and entries in its factors.
type cost struct{ work, fill float64 }

// quotientGraph finds an order of elimination that keeps the factors sparse. It is the approximate
// minimum degree method of Amestoy, Davis and Duff (SIAM J. Matrix Anal. Appl. 17, 1996): the
// neighbours of an eliminated state become a clique that is kept as one list, and states that can
// no longer be told apart are merged.
type quotientGraph struct {
	adjacent [][]int32 // of a state, its neighbours outside its cliques; of a clique, its members
	cliques  [][]int32 // of a state
	merged   [][]int32 // the states that a state stands for besides itself
	weight   []int32   // their number, with itself; 0 once it is merged or eliminated
	size     []int32   // of a clique; 0 once it is absorbed
	beyond   []int32   // of a clique, the weight of its members outside the newest one
	stamp    []int32   // the last round in which a state joined the newest clique, or a clique met it
	round    int32
	queue    degreeQueue
	left     int32
}

// minimumDegree gives up, and returns nil, as soon as the cost must exceed the most allowed.
func minimumDegree(m *meter, c *Chain, most cost) ([]int32, cost) {
	n := c.States()
	g := &quotientGraph{
		adjacent: neighbours(c), cliques: make([][]int32, n), merged: make([][]int32, n), weight: filled[int32](n, 1),
		size: make([]int32, n), beyond: make([]int32, n), stamp: make([]int32, n), queue: newDegreeQueue(n),
	}
	// A hub, such as the state that every repair leads to, would be visited in every round.
	var order, hubs []int32
	for i := n - 1; i >= 0; i-- {
		if degree := len(g.adjacent[i]); float64(degree) > 16+8*math.Sqrt(float64(n)) {
			hubs, g.weight[i] = append(hubs, int32(i)), 0
		} else {
			g.queue.push(int32(i), int32(degree))
			g.left++
		}
	}
	var total cost
	for g.left > 0 {
		pivot := g.queue.pop()
		order = append(append(order, pivot), g.merged[pivot]...)
		count := g.weight[pivot]
		g.eliminate(pivot)
		clique := float64(g.size[pivot]) + float64(len(hubs))
		for k := range count {
			total.work += (clique + float64(k)) * (clique + float64(k))
			total.fill += 2 * (clique + float64(k))
		}
		if total.work+clique*clique*clique/3 > most.work || total.fill+clique*clique > most.fill || !m.Spend(64*len(g.adjacent[pivot])) {
			return nil, total
		}
	}
	return append(order, hubs...), total
}

func (g *quotientGraph) eliminate(pivot int32) {
	g.round++
	g.left -= g.weight[pivot]
	g.weight[pivot] = 0
	var members []int32
	for _, clique := range append(g.cliques[pivot], pivot) {
		for _, state := range g.adjacent[clique] {
			if g.weight[state] > 0 && g.stamp[state] != g.round {
				g.stamp[state], members = g.round, append(members, state)
				g.size[pivot] += g.weight[state]
			}
		}
		if clique != pivot {
			g.adjacent[clique], g.size[clique] = nil, 0
		}
	}
	g.adjacent[pivot], g.cliques[pivot] = members, nil
	for _, state := range members {
		g.queue.remove(state)
		for _, clique := range g.cliques[state] {
			if g.stamp[clique] != g.round {
				g.stamp[clique], g.beyond[clique] = g.round, g.size[clique]
			}
			g.beyond[clique] -= g.weight[state]
		}
	}
	candidates := make([]candidate, len(members))
	for i, state := range members {
		candidates[i] = g.prune(state, pivot)
	}
	g.mergeTwins(candidates)
	for _, c := range candidates {
		if own := g.weight[c.state]; own > 0 {
			g.queue.push(c.state, int32(min(int(g.left), c.outside+int(g.size[pivot])))-own)
		}
	}
}

type candidate struct {
	state   int32
	outside int // a bound on the weight of its neighbours outside the newest clique
	hash    int // of its lists
}

// prune drops from a state's lists what the newest clique covers.
func (g *quotientGraph) prune(state, newest int32) candidate {
	c := candidate{state: state}
	cliques, adjacent := g.cliques[state][:0], g.adjacent[state][:0]
	for _, clique := range g.cliques[state] {
		if g.beyond[clique] > 0 {
			cliques, c.outside, c.hash = append(cliques, clique), c.outside+int(g.beyond[clique]), c.hash+int(clique)
		}
	}
	for _, other := range g.adjacent[state] {
		if g.weight[other] > 0 && g.stamp[other] != g.round {
			adjacent, c.outside, c.hash = append(adjacent, other), c.outside+int(g.weight[other]), c.hash+int(other)
		}
	}
	g.cliques[state], g.adjacent[state] = append(cliques, newest), adjacent
	return c
}

// mergeTwins relies on all lists being in one order: cliques by age, and neighbours by number.
func (g *quotientGraph) mergeTwins(candidates []candidate) {
	slices.SortStableFunc(candidates, func(a, b candidate) int { return a.hash - b.hash })
	for i, kept := 1, 0; i < len(candidates); i++ {
		a, b := candidates[kept].state, candidates[i].state
		if candidates[kept].hash != candidates[i].hash || !slices.Equal(g.cliques[a], g.cliques[b]) || !slices.Equal(g.adjacent[a], g.adjacent[b]) {
			kept = i
			continue
		}
		g.merged[a] = append(append(g.merged[a], b), g.merged[b]...)
		g.weight[a], g.weight[b] = g.weight[a]+g.weight[b], 0
		g.merged[b], g.cliques[b], g.adjacent[b] = nil, nil, nil
	}
}

// degreeQueue holds states in one doubly linked list for each degree.
type degreeQueue struct {
	head, next, previous, degree []int32
	lowest                       int32
}

func newDegreeQueue(n int) degreeQueue {
	return degreeQueue{head: filled[int32](n+1, -1), next: make([]int32, n), previous: make([]int32, n), degree: make([]int32, n)}
}

func (q *degreeQueue) push(state, degree int32) {
	first := q.head[degree]
	if first >= 0 {
		q.previous[first] = state
	}
	q.next[state], q.previous[state], q.degree[state] = first, -1, degree
	q.head[degree], q.lowest = state, min(q.lowest, degree)
}

func (q *degreeQueue) remove(state int32) {
	next, previous := q.next[state], q.previous[state]
	if next >= 0 {
		q.previous[next] = previous
	}
	if previous >= 0 {
		q.next[previous] = next
	} else {
		q.head[q.degree[state]] = next
	}
}

func (q *degreeQueue) pop() int32 {
	for q.head[q.lowest] < 0 {
		q.lowest++
	}
	state := q.head[q.lowest]
	q.remove(state)
	return state
}
