package statemachine_test

import (
	"math"
	"math/big"
	"slices"
	"strings"
)

// The reference interprets a generated system directly, with no slices, commands or state numbers,
// and solves it with dense algebra in high precision.

type edge struct {
	to     int
	rate   float64
	events []string
}

// explored has all states in which the goal holds as one, the last.
type explored [][]edge

func (p *part) enter(state string) string {
	for p.initial[state] != "" {
		state += p.initial[state] + "."
	}
	return state
}

func (m *move) enabled(own local, s global) bool {
	return strings.HasPrefix(own.leaf, m.from) && m.guard.holds(s)
}

func (s *system) fire(i int, m *move, before global) (after global, events []string) {
	for after = before; m != nil; {
		after[i] = local{s.parts[i].enter(m.to), (before[i].count + m.step + 3) % 3}
		if m.event != "" {
			events = append(events, m.event)
		}
		if m.call == "" {
			break
		}
		call := m.call
		i, m = m.callee, nil
		for _, taker := range s.parts[i].moves {
			if taker.trigger == call && taker.enabled(before[i], before) && (m == nil || len(taker.from) > len(m.from)) {
				m = &taker
			}
		}
	}
	return after, events
}

func (s *system) explore(goal func(global) bool) explored {
	var start global
	for i, p := range s.parts {
		start[i].leaf = p.enter("N.")
	}
	if goal(start) {
		return explored{nil}
	}
	const reached = -1
	states, number := []global{start}, map[global]int{start: 0}
	var graph explored
	for len(graph) < len(states) {
		state := states[len(graph)]
		var edges []edge
		for i, p := range s.parts {
			for _, m := range p.moves {
				if m.trigger != "" || !m.enabled(state[i], state) {
					continue
				}
				next, events := s.fire(i, &m, state)
				if _, seen := number[next]; !seen && goal(next) {
					number[next] = reached
				} else if !seen {
					number[next], states = len(states), append(states, next)
				}
				edges = append(edges, edge{number[next], m.rate, events})
			}
		}
		graph = append(graph, edges)
	}
	for _, edges := range graph {
		for i := range edges {
			if edges[i].to == reached {
				edges[i].to = len(graph)
			}
		}
	}
	return append(graph, nil)
}

// causes follows every path, as a pair of a state and all its events so far, and then keeps the
// minimal sets. It gives up if there are very many.
func (g explored) causes() (minimal []string, ok bool) {
	type path struct {
		state  int
		events uint64
	}
	var names []string
	var reaching []uint64
	seen := map[path]bool{{}: true}
	for queue := []path{{}}; len(queue) > 0; queue = queue[1:] {
		if queue[0].state == len(g)-1 {
			reaching = append(reaching, queue[0].events)
		}
		for _, e := range g[queue[0].state] {
			next := path{e.to, queue[0].events}
			for _, event := range e.events {
				if !slices.Contains(names, event) {
					names = append(names, event)
				}
				next.events |= 1 << slices.Index(names, event)
			}
			if !seen[next] {
				seen[next], queue = true, append(queue, next)
			}
		}
		if len(seen) > 20_000 {
			return nil, false
		}
	}
	for _, set := range reaching {
		if !slices.ContainsFunc(reaching, func(other uint64) bool { return other != set && other&^set == 0 }) {
			events := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return set>>slices.Index(names, name)&1 == 0 })
			minimal = append(minimal, strings.Join(slices.Sorted(slices.Values(events)), " "))
		}
	}
	return slices.Sorted(slices.Values(minimal)), true
}

type matrix [][]big.Float

func precise(x float64) *big.Float { return new(big.Float).SetPrec(256).SetFloat64(x) }

func diagonal(size int, x float64) matrix {
	m := make(matrix, size)
	for i := range m {
		m[i] = make([]big.Float, size)
		for j := range m[i] {
			m[i][j].SetPrec(256)
		}
		m[i][i].SetFloat64(x)
	}
	return m
}

// addScaled adds factor times one row to another.
func addScaled(to []big.Float, factor *big.Float, row []big.Float) {
	term := precise(0)
	for j := range row {
		// Adding numbers of far different exponents takes as many bits as lie between them.
		if factor.Sign() != 0 && row[j].Sign() != 0 && factor.MantExp(nil)+row[j].MantExp(nil) > -1200 {
			to[j].Add(&to[j], term.Mul(factor, &row[j]))
		}
	}
}

// addProduct adds factor times a times b.
func (m matrix) addProduct(factor *big.Float, a, b matrix) matrix {
	for i := range a {
		for k := range a {
			addScaled(m[i], precise(0).Mul(factor, &a[i][k]), b[k])
		}
	}
	return m
}

func (g explored) generator() (q matrix, fastest float64) {
	q = diagonal(len(g), 0)
	for i, edges := range g {
		for _, e := range edges {
			q[i][e.to].Add(&q[i][e.to], precise(e.rate))
			q[i][i].Sub(&q[i][i], precise(e.rate))
			fastest = max(fastest, e.rate*float64(len(edges)))
		}
	}
	return q, fastest
}

// probability takes the exponential of the generator by a Taylor series and squaring.
func (g explored) probability(hours float64) float64 {
	q, fastest := g.generator()
	squarings := max(0, int(math.Log2(fastest*hours+1))+8)
	power := diagonal(len(g), 1)
	for k := 20; k > 0; k-- {
		power = diagonal(len(g), 1).addProduct(precise(0).Quo(precise(math.Ldexp(hours, -squarings)), precise(float64(k))), q, power)
	}
	for range squarings {
		power = diagonal(len(g), 0).addProduct(precise(1), power, power)
	}
	p, _ := power[0][len(g)-1].Float64()
	return p
}

// meanTime solves Q t = -1 by Gauss-Jordan elimination. The goal's column holds the right side.
func (g explored) meanTime() float64 {
	goal := len(g) - 1
	leads := map[int]bool{goal: true}
	for before := 0; before < len(leads); {
		before = len(leads)
		for i, edges := range g {
			if slices.ContainsFunc(edges, func(e edge) bool { return leads[e.to] }) {
				leads[i] = true
			}
		}
	}
	if len(leads) < len(g) {
		return math.Inf(1)
	}
	if goal == 0 {
		return 0
	}
	q, _ := g.generator()
	for i := range goal {
		q[i][goal].SetFloat64(-1)
	}
	for k := range goal {
		for i := range goal {
			if i != k {
				factor := precise(0).Quo(&q[i][k], &q[k][k])
				addScaled(q[i], factor.Neg(factor), q[k])
			}
		}
	}
	mean, _ := precise(0).Quo(&q[0][goal], &q[0][0]).Float64()
	return mean
}
