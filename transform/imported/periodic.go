package imported

import (
	"math"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/solve/prob"
)

// tested is a component whose failures stay hidden until a periodic test: the multi-phase Markov
// model of the Open-PSA specification.
type tested struct {
	lambda, lambdaInTest, mu    float64 // rates of failure, of failure under test, and of repair
	period, firstTest, testTime float64
	breaks, detects, botches    float64 // the chances that a test breaks it, that one finds a failure, and that a repair fails
	availableInTest             bool
}

func periodicTest(c *call) value {
	lambda, mu, time := rate("failure rate"), rate("repair rate"), duration("time")
	period, first := positive(duration("time between tests")), duration("time to the first test")
	switch len(c.args) {
	case 4:
		if x, ok := c.inHours(lambda, period, first, time); ok {
			return ofChance(prob.OfHazard(x[0] * sinceTest(x[1], x[2], x[3])))
		}
	case 5:
		if x, ok := c.inHours(lambda, mu, period, first, time); ok {
			return ofChance(tested{lambda: x[0], mu: x[1], period: x[2], firstTest: x[3], detects: 1, availableInTest: true}.down(x[4]))
		}
	default:
		x, ok := c.inHours(lambda, rate("failure rate under test"), mu, period, first, fraction("probability of failure by a test"),
			duration("length of a test"), fraction("availability under test"), fraction("test coverage"), fraction("probability of a bad restart"), time)
		if ok && x[6] > x[3] {
			c.Findings.Add(rule.InvalidValue, c.x.Args[6].Pos, "a test of %g h is longer than the %g h between tests; shorten it", x[6], x[3])
		} else if ok {
			return ofChance(tested{
				lambda: x[0], lambdaInTest: x[1], mu: x[2], period: x[3], firstTest: x[4], breaks: x[5],
				testTime: x[6], availableInTest: x[7] != 0, detects: x[8], botches: x[9],
			}.down(x[10]))
		}
	}
	return value{}
}

// periods splits a time into whole periods and a rest. A time that only rounding keeps from a whole
// number of periods has no rest.
func periods(time, period float64) (whole, rest float64) {
	if nearest := math.Round(time / period); math.Abs(time-nearest*period) <= 1e-12*time {
		return nearest, 0
	}
	rest = math.Mod(time, period)
	return math.Round((time - rest) / period), rest
}

// sinceTest is the time since the last test. One that falls on the very end has not yet happened.
func sinceTest(period, first, time float64) float64 {
	if time <= first {
		return time
	}
	if _, rest := periods(time-first, period); rest > 0 {
		return rest
	}
	return period
}

// The states of a tested component.
const (
	working = iota
	failedUnseen
	inRepair
)

// phase holds the chances of going from each state to each.
type phase [3][3]float64

func (p phase) then(q phase) (both phase) {
	for from := range p {
		for via := range q {
			for to := range q {
				both[from][to] += p[from][via] * q[via][to]
			}
		}
		total := sum(both[from][:])
		for to := range q { // or rounding would grow with the number of periods
			both[from][to] /= total
		}
	}
	return both
}

// down returns the chance that the component is unavailable at a time.
func (t tested) down(time float64) prob.P {
	if time <= t.firstTest {
		return prob.OfHazard(t.lambda * time)
	}
	whole, rest := periods(time-t.firstTest, t.period)
	if math.IsInf(whole, 1) {
		return prob.Of(math.NaN())
	}
	course, cycle := t.service(t.firstTest), t.test(t.testTime).then(t.service(t.period-t.testTime))
	for ; whole > 0; whole, cycle = math.Floor(whole/2), cycle.then(cycle) {
		if math.Mod(whole, 2) == 1 {
			course = course.then(cycle)
		}
	}
	last := t.test(min(rest, t.testTime))
	if rest > t.testTime {
		last = last.then(t.service(rest - t.testTime))
	} else if !t.availableInTest {
		last[working] = [3]float64{failedUnseen: 1}
	}
	end := course.then(last)[working]
	return prob.P{Yes: end[failedUnseen] + end[inRepair], No: end[working]}
}

func (t tested) service(time float64) phase {
	fails := prob.OfHazard(t.lambda * time)
	return phase{working: {fails.No, fails.Yes, 0}, failedUnseen: {0, 1, 0}, inRepair: t.repair(time)}
}

// test leaves alone a component that is in repair when it starts.
func (t tested) test(time float64) phase {
	fails := prob.Of(t.breaks).Or(prob.OfHazard(t.lambdaInTest * time))
	return phase{
		working:      {fails.No, fails.Yes * (1 - t.detects), fails.Yes * t.detects},
		failedUnseen: {0, 1 - t.detects, t.detects},
		inRepair:     t.repair(time),
	}
}

// repair gives the states, after a time, of a component that starts in repair.
func (t tested) repair(time float64) [3]float64 {
	slow, fast := min(t.lambda, t.mu)*time, max(t.lambda, t.mu)*time
	repaired := prob.OfHazard(t.mu * time)
	stillWorks := t.mu * time * math.Exp(-slow) * meanSurvival(fast-slow)
	return [3]float64{
		working:      (1 - t.botches) * stillWorks,
		failedUnseen: (1-t.botches)*bothArrive(slow, fast) + t.botches*repaired.Yes,
		inRepair:     repaired.No,
	}
}

// meanSurvival is the mean of exp(-x) from 0 to hazard.
func meanSurvival(hazard float64) float64 {
	if hazard == 0 {
		return 1
	}
	return -math.Expm1(-hazard) / hazard
}

// bothArrive is the chance that two exponential delays, one after the other, are over within a time
// in which they have these hazards.
func bothArrive(slow, fast float64) float64 {
	if fast > 1 {
		return -math.Expm1(-slow) - slow*math.Exp(-slow)*meanSurvival(fast-slow)
	}
	// There the two terms would cancel, so take the power series.
	total, powers, slowPower, weight := 0.0, 1.0, 1.0, 0.5
	for k := range 20 {
		total += weight * powers
		slowPower *= slow
		powers, weight = powers*fast+slowPower, -weight/float64(k+3)
	}
	return slow * fast * total
}
