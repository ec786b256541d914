package space

import (
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/markov"
)

// costly has 10,000 states, and a formula "heavy" of some 8,000 operators for the given parts to use.
func costly(t *testing.T, commands, rest string) *guarded.Program {
	text := "ctmc formula f0 = x+y;\n"
	for i := range 11 {
		text += fmt.Sprintf("formula f%d = max(f%d, f%[2]d);\n", i+1, i)
	}
	return parse(t, text+"formula heavy = f11;\nmodule m x : [0..99]; y : [0..99];\n"+
		"[] x<99 -> (x'=x+1); [] y<99 -> (y'=y+1);\n"+commands+"\nendmodule\n"+rest)
}

var littleWork = markov.Options{Limits: limit.Values{limit.ExpressionWork.Name: 20}}

func passed(err error) *limit.Limit {
	if tooLarge, is := errors.AsType[*LimitError](err); is {
		return tooLarge.Limit
	}
	return nil
}

func TestCostlyStatesEndAtTheSamePlaceOnAnyCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for name, commands := range map[string]string{
		"guard":      "[] heavy<0 -> true;",
		"rate":       "[] true -> heavy : true;",
		"assignment": "[] true -> (x'=min(x, heavy));",
		"updates":    "[] true -> " + strings.Repeat("0 : true + ", 500) + "1 : true;",
		"commands":   strings.Repeat("[] true -> true;", 500),
	} {
		var errs []error
		for _, cores := range []int{1, 5} {
			runtime.GOMAXPROCS(cores)
			_, err := Build(littleWork, costly(t, commands, ""))
			errs = append(errs, err)
		}
		if passed(errs[0]) != limit.ExpressionWork || !reflect.DeepEqual(errs[0], errs[1]) {
			t.Errorf("%s: %v", name, errs)
		}
	}
}

func TestCostlyQuestionsAreRefused(t *testing.T) {
	program := costly(t, "", "rewards true : heavy; endrewards label \"never\" = heavy<0;")
	s, err := Build(littleWork, program)
	if err != nil || s.Chain.States() != 10000 {
		t.Fatal(err)
	}
	_, condition := s.Where(guarded.Label("never"))
	_, reward := s.Earnings(littleWork, program.Rewards[0], true)
	_, stop := BuildUntil(littleWork, program, guarded.Label("never"))
	for i, err := range []error{condition, reward, stop} {
		if passed(err) != limit.ExpressionWork {
			t.Errorf("%d: %v", i, err)
		}
	}
	_, err = Build(littleWork, costly(t, "", "init heavy<0 endinit"))
	if !guarded.IsFault(err, guarded.TooLarge) || !strings.Contains(err.Error(), limit.ExpressionWork.Name) {
		t.Errorf("the initial states: %v", err)
	}
}

func TestOrdinaryStatesTakeNoneOfTheWork(t *testing.T) {
	s, err := Build(markov.Options{Limits: limit.Values{limit.ExpressionWork.Name: 1}}, counters(t, 10, 10, 10, 10, 10))
	if err != nil || s.Chain.States() != 100000 {
		t.Error(err)
	}
}

func TestWideStatesAreLimitedByTheirBytes(t *testing.T) {
	program := counters(t, slices.Repeat([]int{1 << 30}, 100)...) // 400 bytes a state
	_, err := Build(markov.Options{Limits: limit.Values{limit.ChainBytes.Name: 400_000}}, program)
	if tooLarge, _ := errors.AsType[*LimitError](err); passed(err) != limit.ChainBytes || tooLarge.States <= 1000 || tooLarge.States > 1200 {
		t.Errorf("got %v", err)
	}
	_, err = Build(markov.Options{Limits: limit.Values{limit.ChainBytes.Name: 4000}}, program)
	if !guarded.IsFault(err, guarded.TooLarge) || !strings.Contains(err.Error(), limit.ChainBytes.Name) {
		t.Errorf("one row: %v", err)
	}
}
