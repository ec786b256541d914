package explain

import (
	"github.com/modellint/modellint/internal/analysis"
	"github.com/modellint/modellint/internal/engine"
)

const (
	constantRates = "Rates are constant, so times to failure and to repair are exponential."
	atMissionEnd  = "A component's probability is the chance that it is failed at the end of the mission."
	memoryless    = "Where control goes next depends only on the component that has it, and each visit can fail afresh."
)

var assumed = map[analysis.Method][]string{
	analysis.Structure: {"Components fail independently, but for `uses` and `common_cause`.", atMissionEnd, constantRates},
	analysis.Activity: {
		"Any failed action fails the activity.", "A decision's guards exclude each other, and are independent of failures and of other decisions.",
		"A component fails once for all the actions allocated to it.", atMissionEnd,
	},
	analysis.Tree:     {"Basic events are independent, but for common-cause groups.", "A random deviate stands for its mean.", "Cut sets leave out negated events."},
	analysis.Usage:    {memoryless, "Components fail independently here, even those that share a dependency."},
	analysis.UseCase:  {memoryless, "Components fail independently here, even those that share a dependency."},
	analysis.Hazard:   {"Every delay is exponential, with the given rate or mean.", "The probability is that of reaching the hazard at any time, not of being in it at the end."},
	analysis.Failure:  {"Every delay is exponential, with the given rate or mean.", "The probability is that of failing at any time, repaired or not."},
	analysis.Property: {"The property is evaluated in the initial state, unless it has a filter."},
	analysis.FMMD:     {"Members fail independently, each in one mode at a time.", "What no case analyses counts as a dangerous, undetected failure.", constantRates},
}

func assumptions(outcome *engine.Outcome, a *analysis.Analysis) analysis.Section {
	section := analysis.Section{Title: "Assumptions"}
	if mission := outcome.Model.Mission; mission.IsKnown() {
		section.Lines = append(section.Lines, "- The mission is "+mission.Text+".")
	}
	for _, line := range assumed[a.Method] {
		section.Lines = append(section.Lines, "- "+line)
	}
	return section
}
