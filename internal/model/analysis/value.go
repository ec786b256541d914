package analysis

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// Value is the figure of one metric.
type Value struct {
	Number float64  // what is reported; it may be +Inf, and is never NaN
	Count  *big.Int // set for a count, which Number only approximates

	// The true figure lies from Low to High. Both are Number when the value is exact.
	Low, High float64

	Reason Reason // why it is not exact; see Because
	Gaps   int    // how many things lie behind it that its bounds do not show, such as open counts
}

// Exactly returns a value that is right but for rounding.
func Exactly(number float64) Value { return Value{Number: number, Low: number, High: number} }

// Between returns a value of which only proven bounds are known. The reported number is the
// pessimistic bound where there is one. For a mere estimate, the bounds are the metric's whole range.
func Between(low, reported, high float64) Value { return Value{Number: reported, Low: low, High: high} }

// BigCount returns an exact count.
func BigCount(count *big.Int) Value {
	number, _ := new(big.Float).SetInt(count).Float64()
	value := Exactly(min(number, math.MaxFloat64))
	value.Count = count
	return value
}

// Count returns an exact count.
func Count(count int) Value { return BigCount(big.NewInt(int64(count))) }

// Exact reports whether the value is more than a bound.
func (v Value) Exact() bool { return v.Low == v.High }

// Figure writes a number for people, to six significant digits.
func Figure(number float64) string { return Digits(number, 6) }

// Digits writes a number to so many significant digits, with a short exponent if it is small or large.
func Digits(number float64, digits int) string {
	size := math.Abs(number)
	switch {
	case math.IsInf(number, 0):
		return strings.ToLower(strings.TrimPrefix(strconv.FormatFloat(number, 'g', -1, 64), "+"))
	case size == 0:
		return "0"
	case size >= 0.1 && size < 1e6:
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(number, 'e', digits-1, 64), 64)
		return strconv.FormatFloat(rounded, 'f', -1, 64)
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(number, 'e', digits-1, 64), "e")
	if strings.Contains(mantissa, ".") {
		mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")
	}
	power, _ := strconv.Atoi(exponent)
	return mantissa + "e" + strconv.Itoa(power)
}
