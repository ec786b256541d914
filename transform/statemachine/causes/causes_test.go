package causes

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

type testEdge struct {
	from, to int
	events   []int
}

func graphOf(states int, goals []int, edges []testEdge) *Graph {
	g := &Graph{Start: []int32{0}, Goal: make([]bool, states)}
	for _, goal := range goals {
		g.Goal[goal] = true
	}
	for state := range states {
		for _, e := range edges {
			if e.from == state {
				g.To, g.Step = append(g.To, int32(e.to)), append(g.Step, int32(len(g.Steps)))
				g.Steps = append(g.Steps, Step{Events: e.events, Rate: 1})
			}
		}
		g.Start = append(g.Start, int32(len(g.To)))
	}
	return g
}

// sequences builds the graph whose paths to the goal are the given words.
func sequences(words ...string) *Graph {
	stateOf := map[string]int{"": 0, "goal": 1}
	var edges []testEdge
	for _, word := range words {
		for i := range word {
			prefix := word[:i+1]
			if prefix == word {
				stateOf[prefix] = 1
			} else if _, seen := stateOf[prefix]; !seen {
				stateOf[prefix] = len(stateOf)
			}
			edges = append(edges, testEdge{stateOf[word[:i]], stateOf[prefix], []int{int(word[i] - 'a')}})
		}
	}
	return graphOf(len(stateOf), []int{1}, edges)
}

func ample() *Budget { return &Budget{Context: context.Background(), Left: 1 << 30} }

func describe(s Shape) string {
	if s.Gate == Event {
		return string(rune('a' + s.Event))
	}
	text := [...]string{AnyOrder: "and(", InOrder: "pand(", SomeOrder: "some("}[s.Gate]
	for _, input := range s.Inputs {
		text += describe(input)
	}
	return text + ")"
}

func TestShapes(t *testing.T) {
	for want, words := range map[string][]string{
		"a":               {"a"},
		"and(ab)":         {"ab", "ba"},
		"pand(ba)":        {"ba"},
		"pand(and(ab)c)":  {"abc", "bac"},
		"and(pand(ab)c)":  {"abc", "acb", "cab"},
		"some(acb)":       {"acb", "bca", "cab", "cba"},             // c is not last, which no pair shows
		"some(abcd)":      {"abcd", "abdc", "bacd", "badc", "bdac"}, // the order N
		"pand(aand(bc)d)": {"abcd", "acbd"},
	} {
		found, err := Find(t.Context(), sequences(words...), 1000)
		if err != nil || len(found.Sets) != 1 {
			t.Fatalf("%s: %v, %v", want, found, err)
		}
		if order, err := found.Order(found.Sets[0], ample()); err != nil || describe(order.Shape()) != want {
			t.Errorf("got %s, want %s (%v)", describe(order.Shape()), want, err)
		}
	}
}

func TestAnUndoneEventTakesItsPlaceWhereItCounts(t *testing.T) {
	a, b := []int{0}, []int{1}
	found, _ := Find(t.Context(), graphOf(4, []int{3}, []testEdge{{0, 1, b}, {1, 0, nil}, {0, 2, a}, {2, 3, b}}), 1000)
	if order, _ := found.Order(found.Sets[0], ample()); describe(order.Shape()) != "pand(ab)" {
		t.Errorf("got %s", describe(order.Shape()))
	}
}

// enumerate lists the minimal event sets of all paths that repeat no state.
func enumerate(g *Graph) [][]int {
	reached := map[string][]int{}
	var walk func(state int32, path []int32, events []int)
	walk = func(state int32, path []int32, events []int) {
		if g.Goal[state] {
			events = slices.Compact(slices.Sorted(slices.Values(events)))
			reached[fmt.Sprint(events)] = append([]int{}, events...)
			return
		}
		for edge := g.Start[state]; edge < g.Start[state+1]; edge++ {
			if to := g.To[edge]; !slices.Contains(path, to) {
				walk(to, append(path, to), slices.Concat(events, g.Steps[g.Step[edge]].Events))
			}
		}
	}
	walk(0, []int32{0}, nil)
	all := slices.SortedFunc(maps.Values(reached), slices.Compare)
	var minimal [][]int
	for _, outer := range all {
		if !slices.ContainsFunc(all, func(inner []int) bool {
			return len(inner) < len(outer) && !slices.ContainsFunc(inner, func(e int) bool { return !slices.Contains(outer, e) })
		}) {
			minimal = append(minimal, outer)
		}
	}
	return minimal
}

func TestRandomGraphsAgreeWithEnumeration(t *testing.T) {
	for seed := range uint64(2000) {
		r := rand.New(rand.NewPCG(seed, 1))
		states := 3 + r.IntN(8)
		edges := make([]testEdge, states+r.IntN(2*states))
		for i := range edges {
			edges[i] = testEdge{from: r.IntN(states), to: r.IntN(states)}
			for range r.IntN(3) {
				edges[i].events = append(edges[i].events, 23*r.IntN(6)) // across two words
			}
		}
		g := graphOf(states, []int{states - 1, states - 2}, edges)
		for _, whole := range []bool{true, false} {
			found, err := find(t.Context(), g, 1000, whole)
			if want := enumerate(g); err != nil || !reflect.DeepEqual(found.Sets, want) {
				t.Fatalf("seed %d: got %v, want %v (%v)", seed, found.Sets, want, err)
			}
			for _, events := range found.Sets {
				order, err := found.Order(events, ample())
				if err != nil || len(order.Steps) != len(events) || !slices.Equal(slices.Sorted(slices.Values(order.First)), events) {
					t.Fatalf("seed %d: the order of %v is %+v (%v)", seed, events, order, err)
				}
			}
		}
	}
}

func TestLimitAndInterrupt(t *testing.T) {
	var edges []testEdge
	for state := range 16 {
		edges = append(edges, testEdge{state, state + 1, []int{2 * state}}, testEdge{state, state + 1, []int{2*state + 1}})
	}
	g := graphOf(17, []int{16}, edges)
	if _, err := Find(t.Context(), g, 1000); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Find(ctx, g, 1<<30); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
