package analysis

import "math"

// roundingError is a few units in the last place of a float64.
const roundingError = 1e-15

// Close reports whether two numbers differ by no more than a relative tolerance. Just below 1 the
// tolerance applies to the distance from 1, so that losing a nine of reliability is a difference.
func Close(a, b, tolerance float64) bool {
	if a == b || math.IsInf(a, 0) || math.IsInf(b, 0) {
		return a == b
	}
	size := max(math.Abs(a), math.Abs(b))
	scale := size
	if lower := min(a, b); lower > 0.5 && size <= 1 {
		scale = 1 - lower
	}
	return math.Abs(a-b) <= tolerance*scale+roundingError*size
}

// Same reports whether two values differ only by rounding.
func (v Value) Same(w Value, tolerance float64) bool {
	return v.SameNumber(w, tolerance) && Close(v.Low, w.Low, tolerance) && Close(v.High, w.High, tolerance)
}

// SameNumber reports whether two values report the same number, whatever their bounds.
func (v Value) SameNumber(w Value, tolerance float64) bool {
	if v.Count != nil && w.Count != nil && v.Count.Cmp(w.Count) != 0 {
		return false
	}
	return Close(v.Number, w.Number, tolerance)
}
