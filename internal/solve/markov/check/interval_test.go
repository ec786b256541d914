package check

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/markov"
)

func TestBoundsHoldEveryValueOfTheirOperands(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	draw := func() (bounded, point markov.Result) {
		low, width := 6*random.Float64()-3, 2*random.Float64()
		return markov.Result{Value: low + width/2, Low: low, High: low + width}, markov.Exactly(low + width*random.Float64())
	}
	for op := guarded.OpEq; op <= guarded.OpLog; op++ {
		for range 500 {
			a, x := draw()
			b, y := draw()
			bounds, value := operate(op, []markov.Result{a, b}), operate(op, []markov.Result{x, y}).Value
			if !math.IsNaN(value) && !(bounds.Low <= value && value <= bounds.High) {
				t.Fatalf("%v of %v and %v is %v, which lacks %g", op, a, b, bounds, value)
			}
		}
	}
}
