package model_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/model"
)

var parameters = map[string]string{
	"beta": "10%", "du": "1000 FIT", "T": "1000 h", "bare": "1e-6", "d": "4", "blank": "",
	"lambda-du": "2 FIT", "lambda": "7 FIT", "base rate": "3 FIT", "it's": "5", "2oo3": "0.5",
}

func evaluate(text string) (model.Quantity, error) {
	formula, err := model.ParseFormula(text, func(name string) bool {
		_, ok := parameters[name]
		return ok
	})
	if err != nil {
		return model.Quantity{}, err
	}
	return formula.Evaluate(func(name string) model.Quantity {
		quantity, _ := model.ParseQuantity(parameters[name])
		return quantity
	})
}

func isClose(got, want float64) bool { return math.Abs(got-want) <= 1e-13*math.Abs(want) }

func TestFormulas(t *testing.T) {
	for _, c := range []struct {
		text      string
		value     float64
		dimension model.Dimension
	}{
		{"(1 - beta) * du + 50 FIT", 9.5e-7, model.Rate}, {"2 * 5 year", 87600, model.Time},
		{"1/3", 1.0 / 3, model.Bare}, {"1 / (5 year)", 1.0 / 43800, model.Rate}, {"1 / 5 year", 1.0 / 43800, model.Rate},
		{"1 / 2e-6 /h", 5e5, model.Time}, {"2*1e-6/h", 2e-6, model.Rate}, {"2 /h + 1 h^-1", 3, model.Rate},
		{"8 h - 30 min", 7.5, model.Time}, {"8 h - 1 min * 60", 7, model.Time}, {"8h-1h", 7, model.Time},
		{"(100 + 50) FIT", 1.5e-7, model.Rate}, {"bare /h", 1e-6, model.Rate}, {"(2 * 3) %", 0.06, model.Fraction},
		{"2 × 10^-6 /h", 2e-6, model.Rate}, {"-2^2 + 5", 1, model.Bare}, {"2^3^2", 512, model.Bare}, {"2**3", 8, model.Bare},
		{"10 - 4 - 3", 3, model.Bare}, {"12 / 2 / 3", 2, model.Bare}, {"10 / 2 / 1000 h", 0.005, model.Rate},
		{"3 failures per million hours * 2", 6e-6, model.Rate}, {"(1 - beta) * bare", 9e-7, model.Bare},
		{"1 - beta", 0.9, model.Fraction}, {"du * T / 2", 5e-4, model.Ratio}, {"T / year * 8760", 1000, model.Ratio},
		{"lambda-du * 2", 4e-9, model.Rate}, {"lambda - du", 7e-9 - 1e-6, model.Rate}, {"2 * base rate", 6e-9, model.Rate},
		{"'it''s' * 2oo3", 2.5, model.Bare}, {"$du * 2", 2e-6, model.Rate},
		{"1 + 2 / d", 1.5, model.Bare}, {"2 * 12 /d", 1, model.Rate}, {"2 * 1 d", 48, model.Time},
		{"min(T, 1 year)", 1000, model.Time}, {"max(1, 2, 3)", 3, model.Bare}, {"sqrt(T * 10 h)", 100, model.Time},
		{"-ln(1 - 1e-20) / T", 1e-23, model.Rate}, {"T^2", 1e6, model.Compound}, {"floor(0.3 / 0.1)", 3, model.Bare},
		{"0.3 - 0.1 - 0.2", 0, model.Bare}, {"1 - (1 - 1e-18)", 1e-18, model.Bare},
		{"1 - exp(-du * 1 ns)", 1e-6 / 3600e9, model.Ratio}, {"1 - (1 - 1e-18)^2.5", 2.5e-18, model.Bare},
		{"1 - exp(-1e-20) * exp(-2e-20)", 3e-20, model.Bare}, {"1 - (1 - 1e-18)^1000000", 1e-12 - 5e-25, model.Bare},
		{"1 - sqrt(1 - 2e-20)", 1e-20, model.Bare},
	} {
		got, err := evaluate(c.text)
		if err != nil || !isClose(got.Value, c.value) || got.Dimension != c.dimension {
			t.Errorf("%s gives %v, %s, %v; want %v, %s", c.text, got.Value, got.Dimension, err, c.value, c.dimension)
		}
	}
}

func TestAFormulaKeepsItsDistanceFromOne(t *testing.T) {
	for text, want := range map[string]float64{"1 - 1e-18": 1e-18, "exp(-1e-30)": 1e-30, "(1 - 1e-20)^3": 3e-20, "70% + 20% + 10%": 0} {
		got, err := evaluate(text)
		again, _ := model.ParseConstant(got.Text)
		if err != nil || !isClose(got.Complement, want) || !isClose(again.Complement, want) {
			t.Errorf("%s is %v from 1 and is written %q, %v", text, got.Complement, got.Text, err)
		}
	}
}

func TestABlankParameterLeavesAFormulaUnknown(t *testing.T) {
	got, err := evaluate("0 * blank + 1")
	if got.Known || err != nil {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestMistakesInFormulas(t *testing.T) {
	for _, c := range []struct{ before, rest, says string }{
		{"100 FIT ", "+ 8 h", "adds a rate and a time"}, {"100 ", "+ 50 FIT", "its unit"},
		{"blank * (du ", "- T)", "a rate and a time"}, {"1 ", "/ (0.3 - 0.1 - 0.2)", "divides by zero"},
		{"0", "^-1", "divides by zero"}, {"1e200 ", "* 1e200", "too large"}, {"1e-200 ", "* 1e-200", "too small"},
		{"9", "^9^9", "too large"}, {"", "exp(T)", "cancel"}, {"", "ln(0)", "no real value"}, {"(-8)", "^0.5", "no real value"},
		{"T", "^0.5", "does not fit"}, {"2 h", "^2", "(2 h)^2"}, {"du ", "FIT", "already"}, {"2 * ", "", "ends where"},
		{"2 * ", "(1 + 2", "not closed"}, {"1 + 2", ")", "closes nothing"}, {"2 * ", "sin(1)", "no function"},
		{"", "exp(1, 2)", "2 arguments"}, {"min(1", ",5)", "comma"}, {"2 * 1", ",5", "comma"}, {"2 ", "du", "write *"},
		{"2 * 5 ", "furlongs", "unknown unit"}, {"1.5 * ", "10-6", "power of ten"}, {"2 * ", "'du", "quote"},
		{strings.Repeat("(", 100), "1" + strings.Repeat(")", 100), "nested"}, {"", strings.Repeat("1+", 6000), "longer"},
	} {
		_, err := evaluate(c.before + c.rest)
		mistake, ok := errors.AsType[*model.FormulaError](err)
		if !ok || mistake.Offset != len(c.before) || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%.40s: got %+v at %#v, want %q at %d", c.before+c.rest, err, mistake, c.says, len(c.before))
		}
	}
}

// randomFormula writes arithmetic with no more parentheses than it needs, and works it out in 2,000 bits.
func randomFormula(r *rand.Rand, depth int) (text string, value *big.Float, binding int) {
	value = new(big.Float).SetPrec(2000)
	if depth == 0 || r.IntN(5) == 0 {
		text = fmt.Sprintf("%d.%de%d", 1+r.IntN(9), 1+r.IntN(9), r.IntN(12)-9)
		value.SetString(text)
		return text, value, 3
	}
	operator := r.IntN(4)
	binding = 1 + operator/2
	left, a, leftBinding := randomFormula(r, depth-1)
	right, b, rightBinding := randomFormula(r, depth-1)
	if leftBinding < binding {
		left = "(" + left + ")"
	}
	if rightBinding <= binding {
		right = "(" + right + ")"
	}
	[]func(a, b *big.Float) *big.Float{value.Add, value.Sub, value.Mul, value.Quo}[operator](a, b)
	space := strings.Repeat(" ", r.IntN(2))
	return left + space + "+-*/"[operator:operator+1] + space + right, value, binding
}

func TestRandomFormulasAgreeWithHighPrecision(t *testing.T) {
	for seed := range uint64(300) {
		text, value, _ := randomFormula(rand.New(rand.NewPCG(seed, 17)), 4)
		want, _ := value.Float64()
		complement, _ := value.Sub(big.NewFloat(1), value).Float64()
		got, err := model.ParseConstant(text)
		if err != nil || !isClose(got.Value, want) || !isClose(got.Complement, complement) {
			t.Errorf("%s gives %v, %v; want %v", text, got.Value, err, want)
		}
	}
}

func FuzzFormula(f *testing.F) {
	for _, seed := range []string{"(1 - beta) * du + 50 FIT", "min(T, 1 year)^-1", "'it''s' / d", "2 × 10^-6 /h", "\xff(", "$"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		model.PossibleNames(text)
		got, err := evaluate(text)
		if err == nil && (math.IsNaN(got.Value+got.Complement) || math.IsInf(got.Value, 0)) {
			t.Errorf("%q gives %v", text, got.Value)
		}
	})
}
