package annotate

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/model/document"
	"github.com/modellint/modellint/internal/model/expr"
)

// A sequence is analysed only through a use case, a state machine through a hazard, and a component as
// a part. The functions here offer those, so that a sheet that is filled in gives a result.

// askUsage asks for the weight and the flow of each use case, or offers one for each sequence.
func (a *asker) askUsage() {
	useCases := a.drawn.Get("use_cases")
	if len(useCases.Fields()) == 0 {
		a.offerUseCases()
		return
	}
	weighedByActors := a.askActors()
	for _, useCase := range useCases.Fields() {
		if !weighedByActors && !useCase.Value.Get("probability").IsScalar() {
			a.askShare(len(useCases.Fields()), "use_cases", useCase.Key, "probability")
		}
		if useCase.Value.Get("activity") == nil && useCase.Value.Get("sequence") == nil {
			a.askFlow(useCase.Key)
		}
	}
}

func (a *asker) offerUseCases() {
	sequences := a.drawn.Get("sequences").Keys()
	for _, name := range sequences {
		a.give(name, "use_cases", name, "sequence")
		a.askShare(len(sequences), "use_cases", name, "probability")
	}
}

// askActors asks for the weights that go through the actors, and reports whether any do.
func (a *asker) askActors() bool {
	users := slices.DeleteFunc(slices.Clone(a.drawn.Get("actors").Fields()), func(actor document.Entry) bool {
		return len(actor.Value.Get("uses").Fields()) == 0
	})
	for _, actor := range users {
		if !actor.Value.Get("probability").IsScalar() {
			a.askShare(len(users), "actors", actor.Key, "probability")
		}
		uses := actor.Value.Get("uses").Fields()
		for _, use := range uses {
			if !use.Value.IsScalar() {
				a.askShare(len(uses), "actors", actor.Key, "uses", use.Key)
			}
		}
	}
	return len(users) > 0
}

// askShare asks for one of some shares that add up to 1. A sole one needs no asking.
func (a *asker) askShare(shares int, keys ...string) {
	if shares > 1 {
		a.ask(keys...)
		return
	}
	a.put(document.NewInt(nowhere, 1), keys...)
}

// askFlow asks which drawn flow describes a use case. If none is drawn, it offers an activity of one step.
func (a *asker) askFlow(useCase string) {
	switch {
	case len(a.drawn.Get("activities").Fields()) > 0:
		a.ask("use_cases", useCase, "activity")
	case len(a.drawn.Get("sequences").Fields()) > 0:
		a.ask("use_cases", useCase, "sequence")
	default:
		a.give(useCase, "use_cases", useCase, "activity")
		a.give(useCase, "activities", useCase, "start")
		a.ask("activities", useCase, "steps", useCase, "probability")
	}
}

// failedState matches the names that people give to states which they do not want.
var failedState = regexp.MustCompile(`(?i)fail|fault|error|broken|unsafe|hazard|crash|danger`)

// askHazard offers a hazard if the drawing has state machines and asks nothing of them.
func (a *asker) askHazard() {
	if a.drawn.Get("hazards") != nil || a.drawn.Get("properties") != nil {
		return
	}
	var states, failed []string
	for _, component := range a.drawn.Get("components").Fields() {
		for _, definition := range a.lineage(component.Key) {
			for _, state := range statesIn(definition.Get("behavior")) {
				condition := expr.Quote(component.Key) + "." + expr.Quote(state)
				states = append(states, condition)
				if failedState.MatchString(state) {
					failed = append(failed, condition)
				}
			}
		}
	}
	const name, mostNamed = "hazard", 8
	switch {
	case len(failed) > 0:
		a.give(strings.Join(failed, " or "), "hazards", name, "when")
		a.give("These states were chosen by their names. Correct the list.", "hazards", name, "description")
	case len(states) > 0:
		a.ask("hazards", name, "when")
		a.give(fmt.Sprintf("The states are %s.", phrase.Some(states, mostNamed)), "hazards", name, "description")
	}
}

// statesIn lists the states of a behaviour at any depth.
func statesIn(owner *document.Node) []string {
	var names []string
	for _, state := range owner.Get("states").Fields() {
		names = append(names, state.Key)
		names = append(names, statesIn(state.Value)...)
	}
	return names
}

// asksNothing reports whether no method would have anything to work on, whatever numbers were given.
func (a *asker) asksNothing() bool {
	for _, section := range []string{"activities", "sequences", "use_cases", "hazards", "properties", "groups"} {
		if len(a.drawn.Get(section).Fields()) > 0 {
			return false
		}
	}
	return !slices.ContainsFunc(a.drawn.Get("components").Keys(), func(name string) bool {
		return a.has(name, "parts", "uses", "behavior", "top")
	})
}

// offerWhole makes unrelated components the parts of one system, which needs them all.
func (a *asker) offerWhole() {
	parts := a.drawn.Get("components").Keys()
	whole := "System"
	for a.lineage(whole) != nil {
		whole = "Whole " + whole
	}
	for _, name := range parts {
		a.at("components", whole).Append("parts", document.NewString(nowhere, name))
		a.needLeaf(name)
	}
}
