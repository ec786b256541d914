package usage

import (
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/flow"
)

// flowsOf finds the behaviour of each use case. One that has none, or a broken one, maps to nil.
func flowsOf(run *analysis.Run) map[*model.UseCase]*flow.Graph {
	m := run.Model
	sequences, used := map[string]*flow.Graph{}, map[string]bool{}
	for _, sequence := range m.Sequences.Sorted() {
		sequences[sequence.Name] = flow.OfSequence(run, sequence)
	}
	flows := map[*model.UseCase]*flow.Graph{}
	var bare, idle []*model.Element
	for _, useCase := range m.UseCases.All() {
		unknown := func(noun string, name model.Text, choices []string) {
			run.Findings.Add(rule.UnknownName, name.Pos, "there is no %s %q for the use case %q%s", noun, name.Value, useCase.Name, phrase.Suggest(name.Value, choices))
		}
		used[useCase.Sequence.Value] = true
		switch {
		case useCase.Broken:
		case m.Activities.Get(useCase.Activity.Value) != nil:
			flows[useCase] = flow.OfActivity(run, m.Activities.Get(useCase.Activity.Value))
		case m.Sequences.Get(useCase.Sequence.Value) != nil:
			flows[useCase] = sequences[useCase.Sequence.Value]
		case useCase.Activity.Given():
			unknown("activity", useCase.Activity, m.Activities.Names())
		case useCase.Sequence.Given():
			unknown("sequence", useCase.Sequence, m.Sequences.Names())
		default:
			bare = append(bare, &useCase.Element)
		}
	}
	for _, sequence := range m.Sequences.All() {
		if !used[sequence.Name] {
			idle = append(idle, &sequence.Element)
		}
	}
	reportTogether(run, rule.MissingNumber, bare, "there is no reliability for a use case with no `activity` or `sequence`; name one for %s")
	reportTogether(run, rule.UnusedDefinition, idle, "a sequence is analysed only through a use case; add one under `use_cases` for %s")
	return flows
}

// reportTogether makes one finding about several elements, since a drawing may have hundreds.
func reportTogether(run *analysis.Run, r *rule.Rule, elements []*model.Element, format string) {
	var names []string
	for _, element := range elements {
		names = append(names, element.Name)
	}
	if len(elements) > 0 {
		run.Findings.Add(r, elements[0].Pos, format, phrase.Some(phrase.Quoted(names), 8))
	}
}
