package absorbing

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestVisitsAgreeWithSummingStepByStep(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		transient := 1 + random.IntN(8)
		states := transient + 2
		chain, dense := New(states, func(int) {}), make([][]float64, transient)
		for from := range dense {
			dense[from] = make([]float64, states)
			dense[from][transient+random.IntN(2)] = 0.2
			for range 4 {
				dense[from][random.IntN(states)] += 0.2
			}
			for to, probability := range dense[from] {
				chain.Add(from, to, probability)
			}
		}
		want, now := make([]float64, states), make([]float64, states)
		now[0] = 1
		for range 300 {
			next := make([]float64, states)
			for from, mass := range now {
				want[from] += mass
				for to := 0; to < states && from < transient; to++ {
					next[to] += mass * dense[from][to]
				}
			}
			now = next
		}
		got := chain.Visits(0)
		for state := range want {
			if math.Abs(got[state]-want[state]) > 1e-12*want[state] {
				t.Fatalf("seed %d: visits %v; want %v", seed, got, want)
			}
		}
	}
}

func TestATinyWayOutKeepsItsDigits(t *testing.T) {
	chain := New(4, func(int) {})
	chain.Add(0, 1, 1)
	chain.Add(1, 0, 1)
	chain.Add(1, 2, 1e-30)
	chain.Add(1, 3, 3e-30)
	visits := chain.Visits(0)
	if math.Abs(visits[2]-0.25) > 1e-15 || math.Abs(visits[1]/2.5e29-1) > 1e-15 {
		t.Errorf("visits %v", visits)
	}
}
