package analysis

import (
	"context"
	"reflect"

	"github.com/modellint/modellint/internal/diag/budget"
	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/solve/faulttree"
)

// Run is the analysis of one model. Its methods run one after another.
type Run struct {
	Context  context.Context // long work stops when it is done
	Model    *model.Model
	Findings *rule.Findings
	Limits   limit.Values

	// Progress is told now and then how long work is going, in a few words.
	Progress func(status string)

	// Diagrams solves fault trees. Runs of one model's variants share it; any other run has nil.
	Diagrams *faulttree.Cache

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
	key := reflect.TypeFor[T]()
	if built, ok := run.shared[key].(*T); ok {
		return built
	}
	built := build(run)
	if run.shared == nil {
		run.shared = map[reflect.Type]any{}
	}
	run.shared[key] = built
	return built
}
