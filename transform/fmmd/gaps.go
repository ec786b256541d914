package fmmd

import (
	"slices"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
)

// reportGaps says why groups lack figures. Those with no number at all under them are a qualitative
// analysis, and get one notice between them. So do those that classify no symptoms.
func (h *hierarchy) reportGaps() {
	var partly []*component
	var qualitative, unclassified []*model.Group
	for _, g := range h.run.Model.Groups.Sorted() {
		t := h.tables[g]
		if t == nil || t.derived.faulty {
			continue
		}
		if !t.derived.quantified && !t.derived.chance.Known() {
			qualitative = append(qualitative, g)
			continue
		}
		if !t.derived.chance.Known() {
			partly = append(partly, t.derived)
		}
		if g.Symptoms.Len() == 0 {
			unclassified = append(unclassified, g)
		}
	}
	for base := range h.basesUnder(partly...) {
		base.data.ReportMissing(h.run)
	}
	h.noteUndefined(qualitative, "no `probability`, `sff` or `dc` is given for %s, whose components have no failure data; "+
		"give each failure a `rate`, and for the last two classify the `symptoms`")
	h.noteUndefined(unclassified, "no `sff` or `dc` is given for %s; to get them, say under `symptoms` which are `dangerous` and which `detected`")
}

func (h *hierarchy) noteUndefined(groups []*model.Group, format string) {
	names := make([]string, len(groups))
	for i, g := range groups {
		names[i] = g.Name
	}
	if len(groups) > 0 {
		h.run.Findings.Add(rule.UndefinedMetric, groups[0].Pos, format, phrase.Some(phrase.Quoted(names), 8))
	}
}

func (h *hierarchy) reportMissingRates(t *Table) {
	var lacking []string
	for base := range h.basesUnder(t.derived) {
		if !known(base.unanalysed.rate) || slices.ContainsFunc(base.outcomes, func(o outcome) bool { return !known(o.rate) }) {
			lacking = append(lacking, base.element.Name)
		}
	}
	slices.Sort(lacking)
	h.run.Findings.Add(rule.MissingNumber, t.group.Pos, "the `sff` and `dc` of %q are taken from rates; give each failure of %s a `rate`, or a `share` of one",
		t.group.Name, phrase.Some(phrase.Quoted(lacking), 5))
}
