package gate

import (
	"math"
	"math/big"
	"strconv"

	"github.com/modellint/modellint/internal/model/analysis"
)

// Kind is a threshold's key in the config.
type Kind string

// The kinds of threshold.
const (
	Max         Kind = "max"
	Min         Kind = "min"
	MaxIncrease Kind = "max_increase"
	MaxDecrease Kind = "max_decrease"
)

// Kinds lists them all.
var Kinds = []Kind{Max, Min, MaxIncrease, MaxDecrease}

// Compares reports whether the threshold is on the change of a value rather than on the value.
func (k Kind) Compares() bool { return k == MaxIncrease || k == MaxDecrease }

// IsCeiling reports whether the threshold objects to greater values.
func (k Kind) IsCeiling() bool { return k == Max || k == MaxIncrease }

// Threshold is one condition of a gate.
type Threshold struct {
	Kind     Kind
	Value    float64
	Relative bool // Value is a fraction of the value before
	Text     string
}

// String words the threshold, such as "at most +10%".
func (t Threshold) String() string {
	switch {
	case t.Kind == MaxIncrease && t.Value == 0:
		return "no increase"
	case t.Kind == MaxDecrease && t.Value == 0:
		return "no decrease"
	}
	return map[Kind]string{Max: "at most ", Min: "at least ", MaxIncrease: "at most +", MaxDecrease: "at most -"}[t.Kind] + t.Text
}

func (t Threshold) impliedBy(other Threshold) bool {
	switch {
	case other.Kind != t.Kind:
		return false
	case t.Kind.Compares() && other.Relative != t.Relative:
		return other.Value == 0
	case t.Kind == Min:
		return other.Value >= t.Value || analysis.Close(other.Value, t.Value, thresholdTolerance)
	}
	return other.Value <= t.Value || analysis.Close(other.Value, t.Value, thresholdTolerance)
}

// restated returns the threshold as one on another metric of the same method, which is no weaker.
func (t Threshold) restated(from, to analysis.Metric) (Threshold, bool) {
	pair := [2]analysis.Metric{from, to}
	switch pair {
	case [2]analysis.Metric{from, from}:
		return t, true
	case [2]analysis.Metric{analysis.Probability, analysis.Reliability}, [2]analysis.Metric{analysis.Reliability, analysis.Probability}:
		t.Kind = opposite[t.Kind]
		if !t.Kind.Compares() {
			t.Value = 1 - t.Value
		}
		return t, !t.Kind.Compares() || !t.Relative || t.Value == 0
	case [2]analysis.Metric{analysis.Missing, analysis.Coverage}:
		return Threshold{Kind: Min, Value: 1}, t.Kind == Max && t.Value >= 0
	}
	return t, false
}

var opposite = map[Kind]Kind{Max: Min, Min: Max, MaxIncrease: MaxDecrease, MaxDecrease: MaxIncrease}

// Verdict is how a value stands to a gate. The later, the worse.
type Verdict uint8

// The verdicts.
const (
	Holds    Verdict = iota
	Unproven         // the bounds of an inexact value lie on both sides of the threshold
	Broken
)

// Reading is what a gate is judged on.
type Reading struct {
	Method analysis.Method
	Before *analysis.Value // nil for a metric that is new
	After  analysis.Value

	// Unchanged reports whether the whole analysis is as it was. It is asked only of inexact values.
	Unchanged func() bool
}

// Judge applies all the gate's thresholds.
func (g *Gate) Judge(reading Reading) Verdict {
	verdict := Holds
	for _, threshold := range g.Thresholds {
		verdict = max(verdict, threshold.judge(g.Metric, reading))
	}
	return verdict
}

// Ratchet returns a gate that lets the value move no further toward what this one objects to.
func (g *Gate) Ratchet() *Gate {
	ratchet := &Gate{Scope: g.Scope}
	for _, threshold := range g.Thresholds {
		kind := MaxDecrease
		if threshold.Kind.IsCeiling() {
			kind = MaxIncrease
		}
		ratchet.Thresholds = append(ratchet.Thresholds, Threshold{Kind: kind})
	}
	return ratchet
}

// thresholdTolerance lets a figure that equals its threshold on paper pass in binary too.
const thresholdTolerance = 1e-12

func (t Threshold) judge(metric analysis.Metric, r Reading) Verdict {
	before, tolerance := analysis.Count(0), thresholdTolerance
	if t.Kind.Compares() {
		if r.Before == nil {
			return Holds
		}
		before, tolerance = *r.Before, r.Method.Tolerance()
		hidesMore := before.Reason&analysis.OnlyIf != 0 && r.After.Gaps > before.Gaps
		if before.Same(r.After, tolerance) && !hidesMore && (before.Exact() || r.Unchanged()) {
			return Holds
		}
	}
	if before.Exact() && r.After.Exact() && r.After.Count != nil && before.Count != nil {
		return t.judgeCount(before.Count, r.After.Count)
	}
	worstBefore, worstAfter, bestBefore, bestAfter := before.Low, r.After.High, before.High, r.After.Low
	if !t.Kind.IsCeiling() {
		worstBefore, worstAfter, bestBefore, bestAfter = bestBefore, bestAfter, worstBefore, worstAfter
	}
	holds := func(before, after float64) bool {
		bound := t.bound(before)
		if after == bound || t.Kind.IsCeiling() == (after < bound) {
			return true
		}
		// One missing case among very many is no rounding error.
		return (!metric.Info().Sharp || t.Kind.Compares()) && analysis.Close(after, bound, tolerance)
	}
	isLike := t.Kind.Compares() && r.After.IsLike(before)
	switch {
	case holds(worstBefore, worstAfter):
		return Holds
	case isLike && holds(before.Number, r.After.Number) && endsHold(before, r.After, holds):
		return Holds
	case isLike && !r.After.Exact() && !holds(before.Number, r.After.Number):
		return Broken
	case holds(bestBefore, bestAfter):
		return Unproven
	}
	return Broken
}

// endsHold compares two bounds end by end. Otherwise a failure that was conditional could become
// certain unseen, since the reported end counts it in full on both sides.
func endsHold(before, after analysis.Value, holds func(before, after float64) bool) bool {
	if before.Reason == analysis.OpenCount {
		return true // its ends say nothing
	}
	return holds(before.Low, after.Low) && holds(before.High, after.High)
}

// bound is the worst value that passes.
func (t Threshold) bound(before float64) float64 {
	if !t.Kind.Compares() {
		return t.Value
	}
	if math.IsInf(before, 0) {
		return before
	}
	allowed := t.Value
	if t.Relative {
		allowed *= math.Abs(before)
	}
	if t.Kind == MaxDecrease {
		return before - allowed
	}
	return before + allowed
}

// judgeCount works in whole numbers, since counts can pass 2^53.
func (t Threshold) judgeCount(before, after *big.Int) Verdict {
	bound, _ := new(big.Rat).SetString(strconv.FormatFloat(t.Value, 'g', -1, 64))
	if t.Kind.Compares() {
		start := new(big.Rat).SetInt(before)
		if t.Relative {
			bound.Mul(bound, start)
		}
		if t.Kind == MaxDecrease {
			bound.Neg(bound)
		}
		bound.Add(bound, start)
	}
	if order := new(big.Rat).SetInt(after).Cmp(bound); order == 0 || t.Kind.IsCeiling() == (order < 0) {
		return Holds
	}
	return Broken
}
