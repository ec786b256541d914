package failure

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

// exactRace solves the chain with a state for each racer by a plain Taylor series and squaring,
// with so many bits that neither cancellation nor stiffness matters.
func exactRace(racers []racer, hours float64) []float64 {
	const bits, squarings = 400, 120
	size := len(racers) + 1
	number := func(x float64) *big.Float { return big.NewFloat(x).SetPrec(bits) }
	build := func(entry func(i, j int) *big.Float) [][]*big.Float {
		m := make([][]*big.Float, size)
		for i := range m {
			for j := range size {
				m[i] = append(m[i], entry(i, j))
			}
		}
		return m
	}
	times := func(a, b [][]*big.Float) [][]*big.Float {
		return build(func(i, j int) *big.Float {
			sum := number(0)
			for k := range size {
				sum.Add(sum, number(0).Mul(a[i][k], b[k][j]))
			}
			return sum
		})
	}
	q := build(func(int, int) *big.Float { return number(0) })
	step := number(math.Ldexp(hours, -squarings))
	for i, r := range racers {
		q[0][i+1].Mul(number(r.rate), step)
		q[0][0].Sub(q[0][0], q[0][i+1])
		q[i+1][0].Mul(number(r.repairRate), step)
		q[i+1][i+1].Neg(q[i+1][0])
	}
	square := times(q, q)
	p := build(func(i, j int) *big.Float {
		entry := number(0).Quo(square[i][j], number(2))
		if i == j {
			entry.Add(entry, number(1))
		}
		return entry.Add(entry, q[i][j])
	})
	for range squarings {
		p = times(p, p)
	}
	row := make([]float64, size)
	for j := range row {
		row[j], _ = p[0][j].Float64()
	}
	return row
}

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-12*want+1e-200 }

func TestRaceAgreesWithHighPrecisionOnStiffChains(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	between := func(low, high float64) float64 { return math.Pow(10, low+random.Float64()*(high-low)) }
	for range 80 {
		racers := make([]racer, 1+random.IntN(4))
		for i := range racers {
			racers[i] = racer{rate: between(-18, -1), repairRate: []float64{0, 0.125, between(-6, 7), between(-6, 7)}[random.IntN(4)]}
		}
		hours := between(-3, 6)
		want := exactRace(racers, hours)
		each, failed := race(racers, hours, func(int) {})
		if !near(failed.No, want[0]) || !near(failed.Yes, total(want[1:])) {
			t.Errorf("%v after %g h: failed %v, want %v", racers, hours, failed, want)
		}
		for i, got := range each {
			if !near(got.Yes, want[i+1]) {
				t.Errorf("%v after %g h: failure %d has %g, want %g", racers, hours, i, got.Yes, want[i+1])
			}
		}
	}
}

func TestRaceAtTheExtremes(t *testing.T) {
	for name, c := range map[string]struct {
		racers      []racer
		hours, want float64
	}{
		"no time":        {[]racer{{rate: 1, repairRate: 0}, {rate: 1, repairRate: 2}}, 0, 0},
		"no rate":        {[]racer{{rate: 0, repairRate: 0}, {rate: 0, repairRate: 2}}, 10, 0},
		"instant repair": {[]racer{{rate: 1, repairRate: math.Inf(1)}}, 10, 0},
		"for ever":       {[]racer{{rate: 1e300, repairRate: 1e300}, {rate: 1e300, repairRate: 5e299}}, 1e300, 0.75},
	} {
		if _, failed := race(c.racers, c.hours, func(int) {}); !near(failed.Yes, c.want) || !near(failed.No, 1-c.want) {
			t.Errorf("%s: got %v, want %g", name, failed, c.want)
		}
	}
}
