// Package structure turns the composition of components into fault trees.
//
// The method is that of Roslan's doctoral thesis, section 4.3: an owner fails when a part does or
// its complement does, and multiplicity gives OR or AND. Votes, shared dependencies, effects and the
// beta-factor model of common cause are added to it.
package structure

import (
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/faulttree"
	_ "github.com/modellint/modellint/transform/fmmd" // gives the instance tree the groups' cases
	"github.com/modellint/modellint/transform/internal/instance"
	"github.com/modellint/modellint/transform/internal/static"
)

// Node is a node of a fault tree.
type Node = faulttree.Node

// Analyze gives a tree for each component that has parts or uses and is not a part, or says that it is a top.
func Analyze(run *analysis.Run) []*analysis.Analysis {
	system := Of(run)
	var analyses []*analysis.Analysis
	for _, component := range run.Model.Components.Sorted() {
		k := system.instances.Type(component.Name)
		if !component.Top && (k.IsPart() || !component.IsAssembly()) {
			continue
		}
		a := analysis.New(analysis.Structure, component.Name, component.Pos)
		analyses = append(analyses, a)
		if k.Broken {
			continue
		}
		instances, root := system.instances.Apart(k)
		if top := system.forest.Lower(instances, instances.Failed(root)); top != nil {
			system.Solve(a, top, Doubts{})
		}
	}
	return analyses
}

// System is a model's components as a tree of instances, which is expanded as far as it is asked about.
type System struct {
	instances *instance.Tree
	forest    *static.Forest
}

// Of returns the run's system, having reported what is wrong with its structure.
func Of(run *analysis.Run) *System { return analysis.Shared(run, newSystem) }

func newSystem(run *analysis.Run) *System {
	return &System{instances: instance.Of(run), forest: static.Of(run)}
}

// Performer is the instance that an action is allocated to.
type Performer struct {
	Name string // its path

	// Failure is the top of its tree, and nil for a mere swimlane, which has no failure data anywhere under it.
	Failure Node
}

// Performer resolves the name in a `by` or on a lifeline. If it fails, an error has been reported.
func (s *System) Performer(name model.Text) (Performer, bool) {
	path, node, ok := s.forest.Performers([]model.Text{name})
	return Performer{Name: path, Failure: node}, ok
}
