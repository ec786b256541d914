package explain

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/engine/whatif"
	"github.com/modellint/modellint/internal/model/analysis"
)

// shownInputs is how many numbers the table of inputs holds.
const shownInputs = 100

// inputSections says, for each of some analyses of one model, where the numbers that bear on it come from, and
// how strongly they do. It analyses the model once for each number.
func inputSections(ctx context.Context, clock *whatif.Clock, outcome *engine.Outcome, analyses ...*analysis.Analysis) []analysis.Section {
	var figures []whatif.Figure
	var methods []analysis.Method
	for _, a := range analyses {
		if figure, ok := mainFigure(a); ok {
			figures, methods = append(figures, figure), append(methods, a.Method)
		}
	}
	lab := whatif.NewLab(ctx, clock, outcome, methods...)
	var influences map[whatif.Figure][]whatif.Influence
	if len(figures) > 0 {
		influences = lab.Influences(figures...)
	}
	sections := make([]analysis.Section, len(analyses))
	for i, a := range analyses {
		figure, ok := mainFigure(a)
		sections[i].Text = fmt.Sprintf("Sensitivity needs a %s that is known, finite and not 0.", figure.Metric)
		if ok {
			sections[i] = tableOf(figure, influences[figure], lab.CutShort)
			sections[i].Rows = append(overridden(outcome), sections[i].Rows...)
		}
		sections[i].Title = "Inputs and sensitivity"
	}
	return sections
}

// mainFigure returns the figure whose sensitivity is of interest, and whether a relative change of it has a meaning.
func mainFigure(a *analysis.Analysis) (whatif.Figure, bool) {
	figure := whatif.Figure{Key: a.Key(), Metric: a.Method.Info().Headline}
	value, known := a.Metrics[figure.Metric]
	return figure, known && value.Number != 0 && !math.IsInf(value.Number, 0)
}

func tableOf(figure whatif.Figure, influences []whatif.Influence, cutShort bool) analysis.Section {
	section := analysis.Section{
		Text:    fmt.Sprintf("Each number of the model was changed a little and the analysis made again. These moved the %s.", figure.Metric),
		Columns: []string{"Input", "Value", "Source", "Step", "Effect"},
	}
	if cutShort {
		section.Text += " The list was cut short; `limits: {trials: N, trial_seconds: N}` lets the search go further."
	}
	if len(influences) > shownInputs {
		section.Text += fmt.Sprintf(" Of the %d that were found, the first %d are shown.", len(influences), shownInputs)
	}
	for _, influence := range influences[:min(len(influences), shownInputs)] {
		quantity := influence.Number.Quantity
		place := quantity.Pos
		place.Column = 0
		section.Rows = append(section.Rows, []string{
			strings.ReplaceAll(influence.Number.Subject, "`", ""), quantity.Text, place.String(),
			influence.Step, fmt.Sprintf("%+.3g%%", 100*influence.Effect),
		})
	}
	return section
}

// overridden lists the numbers that the command line replaced, whose places in the file count for nothing.
func overridden(outcome *engine.Outcome) [][]string {
	var rows [][]string
	overrides := outcome.Options.Overrides
	if overrides.Mission != "" {
		rows = append(rows, []string{"mission", overrides.Mission, "--mission", "", ""})
	}
	for name, value := range overrides.Parameters {
		rows = append(rows, []string{"the parameter " + name, value, "--set", "", ""})
	}
	slices.SortFunc(rows, slices.Compare)
	return rows
}
