// Package placement says where each state machine stands in the tree of instances, and what it is
// called there. Package machine fills in the table as it builds them.
package placement

import (
	"strings"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/internal/instance"
)

// CrewFree ends the path of the term that says that a crew is free for a copy.
const CrewFree = "has a crew"

// Table is the placement of one run's machines.
type Table struct {
	// Instances gives that of a machine by its name. A pool and a common cause have none.
	Instances map[string]*instance.Instance

	// Pools holds the parts that have `standby` or `crews`, by the name of their copies less the index.
	Pools map[string]Pool

	// Alone gives, for a component whose failures wait for nothing, the slot of a machine of that name
	// which only fails, outside any common cause or pool.
	Alone map[string]int

	// Unnumbered holds the instances that an expression names by their type, as one of several.
	Unnumbered map[string]*instance.Instance

	// Effects holds the names of the terms that are effects or symptoms.
	Effects map[string]bool

	model  *model.Model
	places map[string]int
}

// Pool tells whether it matters that the lowest copy starts, or is repaired, first.
type Pool struct {
	Ranked       bool
	RankedByMode bool // only to a question that tells the failures of a copy apart
}

// Of returns the run's table.
func Of(run *analysis.Run) *Table {
	return analysis.Shared(run, func(run *analysis.Run) *Table {
		t := &Table{
			Instances: map[string]*instance.Instance{}, Pools: map[string]Pool{}, Alone: map[string]int{},
			Unnumbered: map[string]*instance.Instance{}, Effects: map[string]bool{},
			model: run.Model, places: map[string]int{},
		}
		for _, owners := range [][]*model.Component{run.Model.Components.All(), run.Model.Library.All()} {
			for _, owner := range owners {
				for _, part := range owner.Parts.All() {
					t.places[part.Type.Value]++
				}
			}
		}
		return t
	})
}

// Places counts the parts that have a type.
func (t *Table) Places(name string) int { return t.places[name] }

// Name shortens the path of an instance, or of something in it. A listed component that has one instance
// goes by its own name, and so do the given ones, which may be nil.
func (t *Table) Name(i *instance.Instance, path string, byType map[*instance.Instance]bool) string {
	for !t.goesByType(i, byType) {
		i = i.Owner
	}
	return i.Type.Name + strings.TrimPrefix(path, i.Path)
}

func (t *Table) goesByType(i *instance.Instance, byType map[*instance.Instance]bool) bool {
	for ; i.Owner != nil && !byType[i]; i = i.Owner {
		name := i.Type.Name
		if i.Slot == nil || i.Slot.Copies > 1 || t.places[name] > 1 || t.model.Components.Get(name) == nil {
			return false
		}
	}
	return true
}

// SlotName joins the name of a machine and that of one of its slots. A pool names its slots by the copy's index.
func SlotName(machine, slot string) string {
	if strings.HasPrefix(slot, "[") {
		return machine + slot
	}
	return machine + "." + slot
}
