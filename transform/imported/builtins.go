package imported

import (
	"math"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/solve/prob"
)

func ofChance(c prob.P) value {
	return withComplement(min(1, c.Yes), min(1, c.No))
}

func exponential(c *call) value {
	x, ok := c.inHours(rate("failure rate"), duration("time"))
	if !ok {
		return value{}
	}
	const certain = 20 // expected failures
	if c.args[0].unit == "" && x[0] >= 1 && x[0]*x[1] > certain {
		c.warn(rule.ImplausibleValue, c.x.Args[0].Pos, `a rate of %g per hour makes failure certain; if FIT is meant, make it a parameter with unit="fit"`, x[0])
	}
	return ofChance(prob.OfHazard(x[0] * x[1]))
}

// glm is the unavailability of a repairable component that starts failed with the chance γ.
func glm(c *call) value {
	x, ok := c.inHours(fraction("probability on demand"), rate("failure rate"), rate("repair rate"), duration("time"))
	if !ok {
		return value{}
	}
	onDemand, lambda, mu, time := c.args[0], x[1], x[2], x[3]
	if lambda+mu == 0 {
		return onDemand
	}
	mixed := prob.OfHazard((lambda + mu) * time) // the chance that the start has been forgotten
	return ofChance(prob.P{
		Yes: mixed.Yes*lambda/(lambda+mu) + mixed.No*onDemand.Number,
		No:  mixed.Yes*mu/(lambda+mu) + mixed.No*onDemand.Complement,
	})
}

func weibull(c *call) value {
	x, ok := c.inHours(positive(duration("scale")), positive(role{name: "shape"}), duration("time shift"), duration("time"))
	if !ok {
		return value{}
	}
	return ofChance(prob.OfHazard(math.Pow(max(0, x[3]-x[2])/x[0], x[1])))
}
