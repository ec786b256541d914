// Package chance keeps a probability together with its complement, so that neither has to be
// found by subtracting a number near 1 from 1.
package chance

import "math"

// Chance is the probability that something happens and the probability that it does not.
// The zero value is a chance that is not known.
type Chance struct{ Yes, No float64 }

// The chances of what cannot happen and of what must.
var (
	Never  = Chance{Yes: 0, No: 1}
	Always = Chance{Yes: 1, No: 0}
)

// Of returns the chance p. Where p may be near 1 and its complement is at hand, give both instead.
func Of(p float64) Chance { return Chance{Yes: p, No: 1 - p} }

// OfHazard returns the chance of at least one arrival when the expected number is hazard.
func OfHazard(hazard float64) Chance { return Chance{Yes: -math.Expm1(-hazard), No: math.Exp(-hazard)} }

// Known reports whether the chance has a value.
func (c Chance) Known() bool { return c != Chance{} }

// Not returns the chance of the opposite.
func (c Chance) Not() Chance { return Chance{Yes: c.No, No: c.Yes} }

// And returns the chance of both of two independent events. It is unknown if either is.
func (c Chance) And(d Chance) Chance { return c.Not().Or(d.Not()).Not() }

// Or returns the chance of either of two independent events. It is unknown if either is.
func (c Chance) Or(d Chance) Chance {
	if !c.Known() || !d.Known() {
		return Chance{}
	}
	return Chance{Yes: min(1, c.Yes+c.No*d.Yes), No: c.No * d.No}
}

// Hazard is the inverse of OfHazard.
func (c Chance) Hazard() float64 {
	if c.Yes < 0.5 {
		return -math.Log1p(-c.Yes)
	}
	return -math.Log(c.No)
}
