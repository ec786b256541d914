package explain

import (
	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/model/analysis"
)

func assumptions(outcome *engine.Outcome, a *analysis.Analysis) analysis.Section {
	section := analysis.Section{Title: "Assumptions"}
	if mission := outcome.Model.Mission; mission.IsKnown() {
		section.Lines = append(section.Lines, "- The mission is "+mission.Text+".")
	}
	for _, line := range a.Method.Info().Assumptions {
		section.Lines = append(section.Lines, "- "+line)
	}
	return section
}
