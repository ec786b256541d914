// Package prob keeps a probability together with its complement, so that neither has to be
// found by subtracting a number near 1 from 1.
package prob

import "math"

// P is the probability that something happens and the probability that it does not.
// The zero value is a chance that is not known.
type P struct{ Yes, No float64 }

// The chances of what cannot happen and of what must.
var (
	Never  = P{Yes: 0, No: 1}
	Always = P{Yes: 1, No: 0}
)

// Of returns the chance p. Where p may be near 1 and its complement is at hand, give both instead.
func Of(p float64) P { return P{Yes: p, No: 1 - p} }

// OfHazard returns the chance of at least one arrival when the expected number is hazard.
func OfHazard(hazard float64) P { return P{Yes: -math.Expm1(-hazard), No: math.Exp(-hazard)} }

// Known reports whether the chance has a value.
func (c P) Known() bool { return c != P{} }

// Not returns the chance of the opposite.
func (c P) Not() P { return P{Yes: c.No, No: c.Yes} }

// And returns the chance of both of two independent events. It is unknown if either is.
func (c P) And(d P) P { return c.Not().Or(d.Not()).Not() }

// Or returns the chance of either of two independent events. It is unknown if either is.
func (c P) Or(d P) P {
	if !c.Known() || !d.Known() {
		return P{}
	}
	return P{Yes: min(1, c.Yes+c.No*d.Yes), No: c.No * d.No}
}

// Hazard is the inverse of OfHazard.
func (c P) Hazard() float64 {
	if c.Yes < 0.5 {
		return -math.Log1p(-c.Yes)
	}
	return -math.Log(c.No)
}
