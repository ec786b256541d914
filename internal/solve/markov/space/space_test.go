package space

import (
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/guarded/syntax"
	"github.com/modellint/modellint/internal/solve/markov"
)

func parse(t testing.TB, text string) *guarded.Program {
	t.Helper()
	written, err := syntax.Model(text, source.Pos{File: "m.sm"}, 100)
	if err != nil {
		t.Fatal(err)
	}
	return written.Program
}

func build(t testing.TB, program *guarded.Program) *Space {
	t.Helper()
	s, err := Build(markov.Options{}, program)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// counters has modules that count up and down by themselves.
func counters(t testing.TB, sizes ...int) *guarded.Program {
	text := "ctmc\n"
	for i, size := range sizes {
		text += fmt.Sprintf("module m%[1]d x%[1]d : [1..%[2]d]; [] x%[1]d<%[2]d -> %[1]d+1 : (x%[1]d'=x%[1]d+1); [] x%[1]d>1 -> (x%[1]d'=x%[1]d-1); endmodule\n", i, size)
	}
	return parse(t, text)
}

func rows(s *Space) []any { return []any{s.Chain.Start, s.Chain.To, s.Chain.Rate} }

func TestSameChainOnAnyCoresAndInAnyOrder(t *testing.T) {
	program := counters(t, 6, 5, 7, 6, 5, 4)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := build(t, program)
	if want := 6 * 5 * 7 * 6 * 5 * 4; alone.Chain.States() != want {
		t.Fatalf("got %d states, want %d", alone.Chain.States(), want)
	}
	runtime.GOMAXPROCS(5)
	slices.Reverse(program.Modules)
	slices.Reverse(program.Modules[0].Commands)
	if !reflect.DeepEqual(rows(alone), rows(build(t, program))) {
		t.Error("the chains differ")
	}
}

func TestMovesAddUpToRows(t *testing.T) {
	text := "ctmc module a x : [0..40];\n"
	for i := range 100 { // a long row, and one with repeats
		text += fmt.Sprintf("[] x=0 | x=%d -> %d : (x'=%d) + 1 : (x'=0);\n", i%7, i+1, i%41)
	}
	s := build(t, parse(t, text+"endmodule"))
	for state := range s.Chain.States() {
		want, got := map[int32]float64{}, map[int32]float64{}
		s.Moves(state, func(move Move) { want[int32(move.To)] += move.Rate })
		targets, rates := s.Chain.Row(state)
		for k, target := range targets {
			got[target] = rates[k]
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("x=%d has the row %v, want %v", s.Value(state, 0), got, want)
		}
	}
}

func TestLimitNamesItsCauses(t *testing.T) {
	_, err := Build(markov.Options{Limits: limit.Values{limit.ChainStates.Name: 1000}}, counters(t, 2, 1000000, 3))
	var tooLarge *LimitError
	if !errors.As(err, &tooLarge) {
		t.Fatalf("got the error %v", err)
	}
	if tooLarge.States <= 1000 || tooLarge.States > 1010 || tooLarge.Causes[0].Name != "m1" || tooLarge.Causes[1].Name != "m2" {
		t.Errorf("got %+v", tooLarge)
	}
}

func TestSlice(t *testing.T) {
	program := parse(t, `ctmc
		formula ready = b;
		module goal a : bool; log : bool; [go] ready -> (a'=true) & (log'=noise); endmodule
		module guard b : bool; [] true -> (b'=true); endmodule
		module partner c : bool; [go] c -> true; [] true -> (c'=true); endmodule
		module other noise : bool; [] a -> (noise'=!noise); endmodule`)
	var kept []string
	for _, v := range Slice(program, guarded.Name("a")).Variables() {
		kept = append(kept, v.Name)
	}
	if want := []string{"a", "b", "c"}; !slices.Equal(kept, want) {
		t.Errorf("kept %v, want %v", kept, want)
	}
	if Slice(program, guarded.Ask(guarded.Query{Measure: guarded.Next, Right: guarded.Name("a")})) != program {
		t.Error("the next step depends on every command")
	}
}

func BenchmarkBuild(b *testing.B) {
	program := counters(b, 10, 10, 10, 10, 10, 10)
	for b.Loop() {
		build(b, program)
	}
}
