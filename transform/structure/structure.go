// Package structure turns the composition of components into fault trees.
//
// The method is that of Roslan's doctoral thesis, section 4.3: an owner fails when a part does or
// its complement does, and multiplicity gives OR or AND. Votes, shared dependencies and the
// beta-factor model of common cause are added to it.
package structure

import (
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
)

// Analyze gives a tree for each component that has parts or uses and is not a part, or says that it is a top.
func Analyze(run *analysis.Run) []*analysis.Analysis {
	system := Of(run)
	var analyses []*analysis.Analysis
	for _, component := range run.Model.Components.Sorted() {
		t := system.types[component.Name]
		if !component.Top && (t.isPart() || !component.IsAssembly()) {
			continue
		}
		a := analysis.New(analysis.Structure, component.Name, component.Pos)
		analyses = append(analyses, a)
		if top := system.topOf(t); top != nil {
			system.Solve(a, top, Doubts{})
		}
	}
	return analyses
}

// System is a model's components as a tree of instances, which is expanded as far as it is asked about.
type System struct {
	run       *analysis.Run
	types     map[string]*kind
	roles     map[string][]*slot // the parts of all types, by name
	world     *world
	origins   map[Node]*origin // of the events, and of the gates that have something to tell
	instances int              // made so far
}

// Of returns the run's system, having reported what is wrong with its structure.
func Of(run *analysis.Run) *System { return analysis.Shared(run, newSystem) }

func newSystem(run *analysis.Run) *System {
	s := &System{run: run, types: map[string]*kind{}, roles: map[string][]*slot{}, origins: map[Node]*origin{}}
	s.world = s.newWorld()
	s.collectTypes()
	for _, component := range run.Model.Components.Sorted() {
		for _, used := range component.Uses {
			s.world.find(used) // so that a wrong name is reported even where no tree is built
		}
	}
	return s
}

// Performer is the instance that an action is allocated to.
type Performer struct {
	Name string // its path

	// Failure is the top of its tree, and nil for a mere swimlane, which has no failure data anywhere under it.
	Failure Node
}

// Performer resolves the name in a `by` or on a lifeline. If it fails, an error has been reported.
func (s *System) Performer(name model.Text) (Performer, bool) {
	if t := s.types[name.Value]; t != nil && !t.broken && !s.hasData(t) {
		return Performer{Name: name.Value}, true
	}
	if s.run.Model.Actors.Get(name.Value) != nil && s.world.lookUp(name.Value) == (match{}) {
		return Performer{Name: name.Value}, true
	}
	found := s.world.find(name)
	switch {
	case found == nil || found.kind.broken:
		return Performer{}, false
	case !s.hasData(found.kind):
		return Performer{Name: found.path}, true
	}
	node := s.world.failure(found, name.Pos)
	return Performer{Name: found.path, Failure: node}, node != nil
}
