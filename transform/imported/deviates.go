package imported

import (
	"math"

	"github.com/modellint/modellint/internal/diag/rule"
)

// A random deviate stands for its mean.

// unless gives the mean, or reports what the deviate needs if its arguments are not sound.
func (c *call) unless(unsound bool, needs string, mean value) value {
	if unsound {
		c.Findings.Add(rule.InvalidValue, c.x.Pos, "<%s> needs %s", c.x.Operator, needs)
		return value{}
	}
	return mean
}

func uniformMean(c *call) value {
	x := c.asWritten()
	return c.unless(x[0] > x[1], "its lower bound first", plain((x[0]+x[1])/2))
}

func normalMean(c *call) value {
	return c.unless(c.args[1].Number < 0, "a standard deviation that is not negative", c.args[0])
}

// lognormalMean takes a mean, an error factor and its confidence level, or the μ and σ of the logarithm.
func lognormalMean(c *call) value {
	if len(c.args) == 2 {
		x := c.asWritten()
		return c.unless(x[1] < 0, "a σ that is not negative", plain(math.Exp(x[0]+x[1]*x[1]/2)))
	}
	mean, factor, level := c.args[0].Number, c.args[1].Number, c.args[2].Number
	return c.unless(mean < 0 || factor < 1 || level <= 0 || level >= 1,
		"a mean that is not negative, an error factor from 1 up, and a confidence level between 0 and 1", c.args[0])
}

func gammaMean(c *call) value {
	x := c.asWritten()
	return c.unless(x[0] <= 0 || x[1] <= 0, "a shape and a scale above 0", plain(x[0]*x[1]))
}

func betaMean(c *call) value {
	x := c.asWritten()
	mean := withComplement(x[0]/(x[0]+x[1]), x[1]/(x[0]+x[1]))
	return c.unless(x[0] <= 0 || x[1] <= 0, "two shapes above 0", mean)
}

// histogramMean takes a lower bound, and then each bin's upper bound and weight, as SCRAM does.
// Version 2.0 of the specification has the bins' widths weigh their second numbers instead.
func histogramMean(c *call) value {
	x := c.asWritten()
	start, lower, moment, weights, area, sound := x[0], x[0], 0.0, 0.0, 0.0, true
	for x = x[1:]; len(x) > 0; x = x[2:] {
		upper, weight := x[0], x[1]
		sound = sound && upper > lower && weight >= 0
		moment, area = moment+weight*(lower+upper)/2, area+weight*(upper-lower)
		weights, lower = weights+weight, upper
	}
	sound = sound && weights > 0
	if sound {
		c.warn(rule.AmbiguousHistogram, c.x.Pos, "this histogram is read as bounds and weights, with the mean %.6g; read as bounds and values it has %.6g; write the mean that is meant as a <float>",
			moment/weights, area/(lower-start))
	}
	return c.unless(!sound, "rising bounds, and weights that are not negative and not all 0", plain(moment/weights))
}
