package model

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/modellint/modellint/internal/model/arith"
)

// HoursPerYear is the length of a year, and of twelve months.
const HoursPerYear = 8760

// namedUnit is a row of the table of units. It is worth over/under hours, per hour or wholes.
type namedUnit struct {
	symbol      string
	dimension   Dimension
	over, under int64
	spellings   []string // besides the symbol, in lower case and without spaces
}

// units is the one table of units, for every reader. ParseUnit makes a rate of each time in it.
var units = []namedUnit{
	{"ns", Time, 1, 3600e9, []string{"nanosecond"}},
	{"us", Time, 1, 3600e6, []string{"µs", "μs", "microsecond"}},
	{"ms", Time, 1, 3600e3, []string{"msec", "millisecond"}},
	{"s", Time, 1, 3600, []string{"sec", "second"}},
	{"min", Time, 1, 60, []string{"minute"}},
	{"h", Time, 1, 1, []string{"hr", "hour"}},
	{"day", Time, 24, 1, []string{"d"}},
	{"week", Time, 168, 1, []string{"wk"}},
	{"month", Time, HoursPerYear, 12, []string{"mo"}},
	{"year", Time, HoursPerYear, 1, []string{"y", "yr", "a", "annum"}},
	{"FIT", Rate, 1, 1e9, []string{"fits"}},
	{"FPMH", Rate, 1, 1e6, nil},
	{"/s", Rate, 3600, 1, []string{"hz", "hertz"}},
	{"%", Fraction, 1, 100, []string{"percent"}},
	{"ppm", Fraction, 1, 1e6, nil},
	{"/demand", Fraction, 1, 1, []string{"perdemand", "1/demand"}},
}

// Unit is what a number is given in.
type Unit struct {
	Symbol    string // its usual spelling, which is empty for a bare number
	Dimension Dimension
	size      *big.Rat
}

// Size is one of the unit in hours, per hour or as a fraction.
func (u Unit) Size() float64 {
	size, _ := u.size.Float64()
	return size
}

// Amount is one of the unit.
func (u Unit) Amount() arith.Value { return arith.Exact(u.size).In(u.Dimension.power()) }

// ParseUnit reads a unit. Case, spaces and underscores do not count.
// The error reads as the end of a sentence about a quantity in that unit.
func ParseUnit(written string) (Unit, error) {
	text := squeezeUnit(written)
	if written == "" {
		return Unit{size: big.NewRat(1, 1)}, nil
	}
	if unit, ok := namedUnitOf(text); ok {
		return unit, nil
	}
	if unit, ok := rateUnitOf(text); ok {
		return unit, nil
	}
	switch {
	case written[0] == ',':
		return Unit{}, ErrComma
	case strings.IndexAny(written, "0123456789.'_’") == 0:
		return Unit{}, errors.New("has a separator among its digits; write it as 1000 or 1.5")
	}
	return Unit{}, fmt.Errorf("has the unknown unit %q; use s, min, h, day, week, month or year, /h and the like, FIT, FPMH or %%", written)
}

func squeezeUnit(written string) string {
	if strings.HasPrefix(written, "_") { // as in 1_h, where it may stand among digits
		return written
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || r == '_' {
			return -1
		}
		return unicode.ToLower(r)
	}, written)
}

func namedUnitOf(text string) (Unit, bool) {
	for _, row := range units {
		if row.isSpelt(text) {
			return Unit{row.symbol, row.dimension, big.NewRat(row.over, row.under)}, true
		}
	}
	return Unit{}, false
}

func (row namedUnit) isSpelt(text string) bool {
	isName := func(name string) bool {
		return strings.EqualFold(name, row.symbol) || slices.Contains(row.spellings, name)
	}
	return isName(text) || row.dimension == Time && len(text) > 2 && isName(strings.TrimSuffix(text, "s"))
}

var (
	// ratePattern has the groups: a percent sign, a multiple of the time, and the time.
	ratePattern = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(?:1|f|fail|fails|failures?|faults?|events?|(%|percent))?(?:/|per)` +
			`(thousand|million|billion|10{3,12}|1e\+?0?[1-9]|10\^[1-9]|10[³⁶⁹])?(\pL+)$`)
	})
	inversePattern = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(\pL+)(?:\^-1|\^\(-1\)|-1|⁻¹)$`) })
)

// rateUnitOf reads the likes of /h, h^-1, failures per million hours and %/1000 h.
func rateUnitOf(text string) (Unit, bool) {
	parts := ratePattern().FindStringSubmatch(inversePattern().ReplaceAllString(text, "/$1"))
	if parts == nil {
		return Unit{}, false
	}
	time, ok := namedUnitOf(parts[3])
	if !ok || time.Dimension != Time {
		return Unit{}, false
	}
	multiple := multipleOf(parts[2])
	symbol := "/" + time.Symbol
	if multiple > 1 {
		symbol = fmt.Sprintf("/%d %s", multiple, time.Symbol)
	}
	if parts[1] != "" {
		symbol = "%" + symbol
		multiple *= 100
	}
	hours := time.size.Mul(time.size, big.NewRat(multiple, 1))
	return Unit{symbol, Rate, hours.Inv(hours)}, true
}

// multipleOf takes what ratePattern allows before a time.
func multipleOf(text string) int64 {
	switch text {
	case "":
		return 1
	case "thousand", "10³":
		return 1e3
	case "million", "10⁶":
		return 1e6
	case "billion", "10⁹":
		return 1e9
	}
	multiple, _ := strconv.ParseFloat(strings.Replace(text, "10^", "1e", 1), 64)
	return int64(multiple)
}
