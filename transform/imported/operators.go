package imported

import (
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/arith"
	"github.com/modellint/modellint/internal/model/psa"
)

// operation is one element of the format's expressions.
type operation struct {
	counts []int // the numbers of arguments that it can take, or nil for any from least up
	least  int
	apply  func(*call) value // nil for those that linker.compute deals with itself
}

func operator(name psa.Operator) (operation, bool) {
	op, exists := operations()[name]
	return op, exists
}

func operatorNames() []string {
	names := []string{"float", "parameter", "system-mission-time", "int", "bool"}
	for _, name := range slices.Sorted(maps.Keys(operations())) {
		names = append(names, string(name))
	}
	return names
}

var operations = sync.OnceValue(func() map[psa.Operator]operation {
	return map[psa.Operator]operation{
		"pi":    {counts: []int{0}, apply: func(*call) value { return plain(math.Pi) }},
		"neg":   shared("-", 1),
		"abs":   shared("abs", 1),
		"acos":  unary(math.Acos),
		"asin":  unary(math.Asin),
		"atan":  unary(math.Atan),
		"cos":   unary(math.Cos),
		"cosh":  unary(math.Cosh),
		"sin":   unary(math.Sin),
		"sinh":  unary(math.Sinh),
		"tan":   unary(math.Tan),
		"tanh":  unary(math.Tanh),
		"log":   shared("ln", 1),
		"log10": shared("log10", 1),
		"sqrt":  shared("sqrt", 1),
		"ceil":  shared("ceil", 1),
		"floor": shared("floor", 1),
		"exp":   shared("exp", 1),
		"pow":   shared("^", 2),
		"mod":   {counts: []int{2}, apply: mod},
		"add":   shared("+"),
		"sub":   {least: 1, apply: subtract},
		"mul":   shared("*"),
		"div":   shared("/"),
		"min":   shared("min"),
		"max":   shared("max"),
		"mean":  {least: 1, apply: mean},

		"not": unary(func(x float64) float64 { return truth(x == 0) }),
		"and": {least: 1, apply: func(c *call) value { return plain(truth(!slices.Contains(c.asWritten(), 0))) }},
		"or":  {least: 1, apply: anyTrue},
		"eq":  binary(func(x, y float64) float64 { return truth(x == y) }),
		"df":  binary(func(x, y float64) float64 { return truth(x != y) }),
		"lt":  binary(func(x, y float64) float64 { return truth(x < y) }),
		"gt":  binary(func(x, y float64) float64 { return truth(x > y) }),
		"leq": binary(func(x, y float64) float64 { return truth(x <= y) }),
		"geq": binary(func(x, y float64) float64 { return truth(x >= y) }),

		"ite":                   {counts: []int{3}},
		"switch":                {least: 1},
		"extern-function":       {},
		"test-initiating-event": {},
		"test-functional-event": {},

		"exponential":   {counts: []int{2}, apply: exponential},
		"GLM":           {counts: []int{4}, apply: glm},
		"Weibull":       {counts: []int{4}, apply: weibull},
		"periodic-test": {counts: []int{4, 5, 11}, apply: periodicTest},

		"uniform-deviate":   {counts: []int{2}, apply: uniformMean},
		"normal-deviate":    {counts: []int{2}, apply: normalMean},
		"lognormal-deviate": {counts: []int{2, 3}, apply: lognormalMean},
		"gamma-deviate":     {counts: []int{2}, apply: gammaMean},
		"beta-deviate":      {counts: []int{2}, apply: betaMean},
		"histogram":         {least: 3, apply: histogramMean},
	}
})

func unary(f func(float64) float64) operation {
	return operation{counts: []int{1}, apply: func(c *call) value { return plain(f(c.asWritten()[0])) }}
}

func binary(f func(x, y float64) float64) operation {
	return operation{counts: []int{2}, apply: func(c *call) value {
		numbers := c.asWritten()
		return plain(f(numbers[0], numbers[1]))
	}}
}

// shared is an operator or a function that all formats have.
func shared(name string, counts ...int) operation {
	return operation{counts: counts, least: 1, apply: func(c *call) value { return apply(name, c.operands()...) }}
}

// apply gives NaN where there is no finite result, for linker.compute to report.
func apply(name string, operands ...arith.Value) value {
	function, _ := arith.Lookup(name)
	result, err := function.Apply(operands...)
	if err != nil {
		return plain(math.NaN())
	}
	return value{state: known, Value: result}
}

// subtract leaves a lone argument as it is.
func subtract(c *call) value {
	if len(c.args) == 1 {
		return apply("+", c.operands()...)
	}
	return apply("-", c.operands()...)
}

func mean(c *call) value {
	return apply("/", apply("+", c.operands()...).Value, arith.Of(float64(len(c.args))))
}

// mod is that of whole numbers, as in SCRAM. The specification does not say what becomes of a fraction.
func mod(c *call) value {
	numbers := c.asWritten()
	x, y := math.Trunc(numbers[0]), math.Trunc(numbers[1])
	if x != numbers[0] || y != numbers[1] {
		c.warn(rule.ImplausibleValue, c.x.Pos, "<mod> of %v and %v drops their fractions, and is taken as that of %v and %v; "+
			"give it whole numbers, or write x - y * floor(x / y)", numbers[0], numbers[1], x, y)
	}
	return plain(math.Mod(x, y))
}

func anyTrue(c *call) value {
	return plain(truth(slices.ContainsFunc(c.asWritten(), func(x float64) bool { return x != 0 })))
}

func sum(numbers []float64) (total float64) {
	for _, number := range numbers {
		total += number
	}
	return total
}

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
