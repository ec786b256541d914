package tree

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/faulttree"
)

// How much an explanation's tables hold at most.
const (
	explainedCutSets = 500
	explainedMembers = 30
	explainedEvents  = 1000
)

// Explain gives the tree, its likeliest cut sets, its single points and the importance of its events.
func (a *Artefact) Explain(ctx context.Context) ([]analysis.Section, error) {
	sections := []analysis.Section{{Title: "Fault tree", Lines: outline(a.Top)}}
	solved, err := a.explainSolution(ctx)
	if passed, ok := errors.AsType[*faulttree.LimitError](err); ok {
		return append(sections, analysis.Section{Title: "Minimal cut sets", Text: "They are past " + a.limits.Describe(passed.Limit) + "."}), nil
	}
	return append(sections, solved...), err
}

func (a *Artefact) explainSolution(ctx context.Context) ([]analysis.Section, error) {
	problem, err := a.compiled()
	if err != nil {
		return nil, err
	}
	solution, err := problem.Solve(ctx)
	if err != nil {
		return nil, err
	}
	sets, err := solution.CutSets()
	if err != nil {
		return nil, err
	}
	return []analysis.Section{cutSetTable(sets), singlePointList(sets), importanceTable(solution)}, ctx.Err()
}

func cutSetTable(sets *faulttree.CutSets) analysis.Section {
	section := analysis.Section{Title: "Minimal cut sets", Columns: []string{"#", "Probability", "Events"}}
	for i, set := range sets.Likeliest(explainedCutSets) {
		names := set.Names()
		events := strings.Join(names, ", ")
		if len(names) == 0 {
			events = "(none: the top event occurs with no fault)"
		} else if len(names) > explainedMembers {
			events = phrase.Some(names, explainedMembers)
		}
		section.Rows = append(section.Rows, []string{strconv.Itoa(i + 1), figureIf(set.Quantified, set.Probability), events})
	}
	switch count := sets.Count(); {
	case sets.Partial != nil:
		section.Text = "There are too many to find. These are the likeliest of the " + describePartial(sets) + "."
	case count.Sign() == 0:
		section.Text, section.Columns = "None: the top event cannot occur.", nil
	case count.Cmp(big.NewInt(int64(len(section.Rows)))) > 0:
		section.Text = fmt.Sprintf("The likeliest %d of %s.", len(section.Rows), count)
	}
	return section
}

func singlePointList(sets *faulttree.CutSets) analysis.Section {
	section := analysis.Section{Title: "Single points of failure", Lines: sets.SinglePoints()}
	if len(section.Lines) == 0 {
		section.Text = "None."
	}
	return section
}

func importanceTable(solution *faulttree.Solution) analysis.Section {
	section := analysis.Section{Title: "Importance"}
	ranked := solution.Importance()
	switch {
	case solution.Limited != nil:
		section.Text = "None can be given, because the tree is too large to solve exactly."
	case !solution.High.Known():
		section.Text = "None can be given, because a number is missing."
	case len(ranked) == 0:
		section.Text = "The tree has no events with a number."
	default:
		section.Columns = []string{"Event", "Probability", "Birnbaum", "Fussell-Vesely", "Criticality", "RAW", "RRW"}
		section.Text = "Criticality is the share of the probability that goes if the event never occurs; " +
			"Fussell-Vesely is the chance of the event given the top event."
	}
	if len(ranked) > explainedEvents {
		section.Text += fmt.Sprintf(" These are the most critical %d of %d.", explainedEvents, len(ranked))
	}
	for _, i := range ranked[:min(len(ranked), explainedEvents)] {
		row := []string{i.Event.Name}
		for _, figure := range []float64{i.Event.Chance.Yes, i.Birnbaum, i.FussellVesely, i.Criticality, i.Achievement, i.Reduction} {
			row = append(row, analysis.Figure(figure))
		}
		section.Rows = append(section.Rows, row)
	}
	return section
}
