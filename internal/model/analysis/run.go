package analysis

import (
	"context"
	"reflect"

	"github.com/modellint/modellint/internal/diag/budget"
	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
)

// Run is the analysis of one model. Its methods run one after another.
type Run struct {
	Context  context.Context // long work stops when it is done
	Model    *model.Model
	Findings *rule.Findings
	Limits   limit.Values

	// Progress is told now and then how long work is going, in a few words.
	Progress func(status string)

	shared map[reflect.Type]any
	work   *budget.Meter // made at the first Spend, once Limits is set
	exit   budget.Exit
}

// NewRun returns a run with the default limits and no one to tell of its progress.
func NewRun(ctx context.Context, m *model.Model) *Run {
	return &Run{Context: ctx, Model: m, Findings: &rule.Findings{}, Progress: func(string) {}}
}

// Shared returns the run's one T, building it at first use. It lets methods share work, such as
// the instances that both structures and activities refer to.
func Shared[T any](run *Run, build func(*Run) *T) *T {
	if built, ok := run.shared[reflect.TypeFor[T]()].(*T); ok {
		return built
	}
	built := build(run)
	Lend(run, built)
	return built
}

// Lend gives the run a T that outlives it, such as the decision diagrams that the variants of a model share.
func Lend[T any](run *Run, lent *T) {
	if run.shared == nil {
		run.shared = map[reflect.Type]any{}
	}
	run.shared[reflect.TypeFor[T]()] = lent
}

// Lent returns the T that the run was given, or nil.
func Lent[T any](run *Run) *T {
	lent, _ := run.shared[reflect.TypeFor[T]()].(*T)
	return lent
}
