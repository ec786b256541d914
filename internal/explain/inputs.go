package explain

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/analysis"
	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/whatif"
)

// shownInputs is how many numbers the table of inputs holds.
const shownInputs = 100

// inputs says where each number that bears on an analysis comes from, and how strongly it does.
func inputs(ctx context.Context, outcome *engine.Outcome, a *analysis.Analysis) analysis.Section {
	section := analysis.Section{Title: "Inputs and sensitivity"}
	figure := whatif.Figure{Key: a.Key(), Metric: analysis.Probability}
	if a.Method == analysis.Property {
		figure.Metric = analysis.PropertyValue
	}
	value, known := a.Metrics[figure.Metric]
	if !known || value.Number == 0 || value.Number > 1e300 {
		section.Text = fmt.Sprintf("Sensitivity needs a %s that is known, finite and not 0.", figure.Metric)
		return section
	}
	lab := whatif.NewLab(ctx, whatif.NewClock(outcome.Options.Limits), outcome, a.Method)
	influences := lab.Influences(figure, value)
	section.Text = fmt.Sprintf("Each number of the model was changed a little and the analysis made again. These moved the %s.", figure.Metric)
	if lab.CutShort || len(influences) > shownInputs {
		section.Text += " The list was cut short; `limits: {trials: N, trial_seconds: N}` lets the search go further."
	}
	section.Columns = []string{"Input", "Value", "Source", "Step", "Effect"}
	for _, influence := range influences[:min(len(influences), shownInputs)] {
		quantity := influence.Number.Quantity
		section.Rows = append(section.Rows, []string{
			strings.ReplaceAll(influence.Number.Subject, "`", ""), quantity.Text, fmt.Sprintf("%s:%d", quantity.Pos.File, quantity.Pos.Line),
			influence.Step, fmt.Sprintf("%+.3g%%", 100*influence.Effect),
		})
	}
	section.Rows = append(overridden(outcome), section.Rows...)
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
