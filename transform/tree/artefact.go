package tree

import (
	"context"
	"sync"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/faulttree"
)

// Artefact is a generated or imported fault tree. Other artefacts embed a pointer to it.
type Artefact struct {
	Top faulttree.Node

	limits  limit.Values
	compile sync.Once
	problem *faulttree.Problem
	err     error
}

// FaultTree returns the top of the tree.
func (a *Artefact) FaultTree() faulttree.Node { return a.Top }

func (a *Artefact) compiled() (*faulttree.Problem, error) {
	a.compile.Do(func() { a.problem, a.err = faulttree.Compile(a.Top, a.limits) })
	return a.problem, a.err
}

// HasCutSet reports whether the events of these names are a minimal cut set.
func (a *Artefact) HasCutSet(events []string) bool {
	problem, err := a.compiled()
	if err != nil {
		return false
	}
	has, err := problem.HasCutSet(context.Background(), events)
	return has && err == nil
}

// Facts gives each gate with its sorted inputs, and each event with its probability.
func (a *Artefact) Facts() []analysis.Fact { return facts(a.Top) }
