package scaffold

import (
	"strings"

	"github.com/modellint/modellint/internal/diag/terminal"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/project/config"
)

const (
	aboveModels = "\n# Only these are checked. The entry \".\" stands for every *.model.yaml file.\nmodels:\n"
	aboveLeft   = "\n# Left out, since they have errors or are very large. `modellint check FILE` tells more.\n"

	aboveProperties = "\n  # A property does not say which way is worse. One near 0 may not rise, one near 1 may not fall,\n" +
		"  # and any other may do neither. Delete the limits that you do not mean.\n"
	aboveUnknown  = "\n  # Some analyses give no probability yet, and a gate would fail on them. Once they do, uncomment this.\n"
	aboveCeilings = "\n  # The gates above let a value creep up in small steps. Put your targets in place of these\n" +
		"  # present values, and uncomment them.\n"
)

// configText writes the config that selects as selection does.
func (v *inventory) configText(selection *config.Config) string {
	var left []string
	for _, m := range append(v.in(broken), v.in(tooLarge)...) {
		left = append(left, terminal.Line(m.Path))
	}
	analyses := v.analyses()
	gates := list("", "  - ", gatesFor(analyses)) + list(aboveProperties, "  - ", propertyGates(analyses))
	if gates == "" {
		gates = "  # No model here gives a value yet.\n"
	}
	if len(ungated(analyses, analysis.Probability)) > 0 {
		gates += list(aboveUnknown, "  # - ", []string{gateOn("**", analysis.Probability, slightRise)})
	}
	return fill("config.yaml",
		"<models>\n", list(aboveModels, "  - ", modelEntries(selection))+list(aboveLeft, "#   ", left),
		"<gates>\n", gates+list(aboveCeilings, "  # - ", ceilingsFor(analyses)))
}

// list writes nothing if there are no items.
func list(heading, prefix string, items []string) string {
	if len(items) == 0 {
		return ""
	}
	return heading + prefix + strings.Join(items, "\n"+prefix) + "\n"
}
