package usage

import (
	"fmt"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/prob"
	"github.com/modellint/modellint/transform/flow"
)

// weightsOf gives each use case its own probability, or else the share that the actors give it.
// A weight that is not known is absent.
func weightsOf(run *analysis.Run) map[string]prob.P {
	byActors, sound := actorShares(run)
	useCases := run.Model.UseCases.Sorted()
	if !sound || len(useCases) == 0 || slices.ContainsFunc(useCases, func(u *model.UseCase) bool { return u.Broken }) {
		return nil
	}
	outcomes := flow.Outcomes{Name: "the use cases", Pos: run.Model.UseCases.All()[0].Pos}
	var unused, unweighed []*model.Element
	for _, useCase := range useCases {
		given := useCase.Probability
		if share, isUsed := byActors[useCase.Name]; !given.IsKnown() && byActors != nil {
			given = &model.Quantity{Known: true, Value: share, Complement: 1 - share}
			if !isUsed {
				unused = append(unused, &useCase.Element)
			}
		}
		outcomes.Given = append(outcomes.Given, given)
	}
	chances, _ := outcomes.Chances(run)
	weights := map[string]prob.P{}
	for i, weight := range chances {
		weights[useCases[i].Name] = weight
		if !weight.Known() {
			unweighed = append(unweighed, &useCases[i].Element)
		}
	}
	reportTogether(run, rule.UnusedDefinition, unused, "no actor uses %s, which therefore counts for nothing in the system's reliability; add it to an actor's `uses`")
	reportTogether(run, rule.MissingNumber, unweighed,
		"the system has no reliability while %s lacks a weight; give each use case a `probability`, or give one to every actor and each of its `uses`")
	return weights
}

// actorShares sums P(actor) × P(use case | actor). It returns nil if a number is missing or no actor uses anything.
func actorShares(run *analysis.Run) (shares map[string]float64, sound bool) {
	// An actor with neither is only a lifeline.
	actors := slices.DeleteFunc(run.Model.Actors.Sorted(), func(a *model.Actor) bool { return len(a.Uses) == 0 && !a.Probability.IsKnown() && !a.Broken })
	if len(actors) == 0 {
		return nil, true
	}
	sound = !slices.ContainsFunc(actors, func(a *model.Actor) bool { return a.Broken })
	everyone := flow.Outcomes{Name: "the actors", Pos: actors[0].Pos}
	for _, actor := range actors {
		everyone.Given = append(everyone.Given, actor.Probability)
	}
	presence, ok := everyone.Chances(run)
	sound = sound && ok
	shares = map[string]float64{}
	complete := true
	for i, actor := range actors {
		uses, chances, ok := usesOf(run, actor)
		sound = sound && ok
		if !sound {
			continue
		}
		complete = complete && presence[i].Known() && len(uses) > 0
		for j, use := range uses {
			complete = complete && chances[j].Known()
			shares[use.UseCase] += presence[i].Yes * chances[j].Yes
		}
	}
	if !complete {
		return nil, sound
	}
	return shares, sound
}

func usesOf(run *analysis.Run, actor *model.Actor) ([]model.Use, []prob.P, bool) {
	if actor.Broken || len(actor.Uses) == 0 {
		return nil, nil, !actor.Broken
	}
	uses := slices.SortedFunc(slices.Values(actor.Uses), func(a, b model.Use) int { return strings.Compare(a.UseCase, b.UseCase) })
	outcomes := flow.Outcomes{Name: fmt.Sprintf("the uses of %q", actor.Name), Pos: actor.Pos}
	named := true
	for _, use := range uses {
		outcomes.Given = append(outcomes.Given, use.Probability)
		if useCases := run.Model.UseCases; useCases.Get(use.UseCase) == nil {
			run.Findings.Add(rule.UnknownName, use.Pos, "there is no use case %q for %q to use%s", use.UseCase, actor.Name, phrase.Suggest(use.UseCase, useCases.Names()))
			named = false
		}
	}
	chances, ok := outcomes.Chances(run)
	return uses, chances, ok && named
}
