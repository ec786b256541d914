package summary

import (
	"fmt"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/lint"
)

// namedEntries is how many cut sets, single points or cases a sentence names.
const namedEntries = 6

// Style marks up the names in a sentence for one format.
type Style struct {
	Name     func(name string) string
	Analysis func(id string) string
	Prose    func(text string) string // of a text that has names in backticks
	Place    func(lint.Location) string
}

// Plain is for text that needs no markup.
var Plain = Style{Name: asIs, Analysis: asIs, Prose: asIs, Place: func(at lint.Location) string {
	return source.Pos{File: at.Path, Line: at.Line}.String()
}}

func asIs(text string) string { return text }

// ListChanges words the single points and cut sets that came and went, the gravest first, and then the renames.
func (d *Digest) ListChanges(s Style) []string {
	var sentences [4][]string
	for i, change := range d.Changes {
		added, removed := change.Added, change.Removed
		noun, rank := "single points of failure", 0
		switch analysis.Metric(change.Metric) {
		case analysis.SinglePoints:
		case analysis.CutSets:
			noun, rank = "cut sets", 1
			if next := i + 1; next < len(d.Changes) && d.Changes[next].Analysis == change.Analysis {
				added, removed = withoutSingles(added, d.Changes[next].Added), withoutSingles(removed, d.Changes[next].Removed)
			}
		default:
			continue
		}
		if len(added) > 0 {
			sentences[rank] = append(sentences[rank], fmt.Sprintf("New %s in %s: %s.", noun, s.Analysis(change.Analysis), s.entries(added, len(change.Added))))
		}
		if len(removed) > 0 {
			sentences[rank+2] = append(sentences[rank+2],
				fmt.Sprintf("No longer %s in %s: %s.", noun, s.Analysis(change.Analysis), s.entries(removed, len(change.Removed))))
		}
	}
	return append(slices.Concat(sentences[:]...), d.renames(s)...)
}

// renames words the events of each analysis that were renamed or moved.
func (d *Digest) renames(s Style) []string {
	var ids []string
	words := map[string][]string{}
	for _, change := range d.Changes {
		for _, rename := range change.Renamed {
			ids = append(ids, change.Analysis)
			words[change.Analysis] = append(words[change.Analysis], s.Name(rename.From)+" to "+s.Name(rename.To))
		}
	}
	var sentences []string
	for _, id := range slices.Compact(ids) {
		slices.Sort(words[id])
		sentences = append(sentences, fmt.Sprintf("Renamed or moved in %s: %s.", s.Analysis(id), phrase.Some(slices.Compact(words[id]), namedEntries)))
	}
	return sentences
}

// withoutSingles leaves out the cut sets that are already named as single points.
func withoutSingles(sets, singles []lint.Entry) []lint.Entry {
	return slices.DeleteFunc(slices.Clone(sets), func(set lint.Entry) bool {
		return slices.ContainsFunc(singles, func(single lint.Entry) bool { return slices.Equal(single.Names, set.Names) })
	})
}

// entries names the first few entries. A list that came with the most that a result holds may have been longer.
func (s Style) entries(entries []lint.Entry, listed int) string {
	words := make([]string, len(entries))
	for i, entry := range entries {
		words[i] = s.entry(entry)
	}
	if listed >= analysis.Shown {
		return strings.Join(words[:min(len(words), namedEntries)], ", ") + " and many more"
	}
	return phrase.Some(words, namedEntries)
}

func (s Style) entry(entry lint.Entry) string {
	words := s.Name(strings.Join(entry.Names, " + "))
	if len(entry.Names) == 0 {
		words = "the empty set"
	}
	if entry.State != "" {
		words += " in state " + s.Name(entry.State)
	}
	return words
}

// Coverage words the cases that groups still owe: those that this change uncovered, and the old debt.
func (d *Digest) Coverage(s Style) (uncovered, debt []string) {
	added := map[string][]lint.Entry{}
	for _, change := range d.Changes {
		if change.Metric == string(analysis.Missing) {
			added[change.Analysis] = change.Added
		}
	}
	for _, a := range d.Analyses {
		if len(a.Missing) == 0 {
			continue
		}
		tally := fmt.Sprintf("(%s of %s covered)", a.Metrics[string(analysis.Covered)], a.Metrics[string(analysis.Required)])
		fresh := added[a.ID]
		if len(fresh) > 0 {
			uncovered = append(uncovered, fmt.Sprintf("%s has no case for %s %s%s.", s.Analysis(a.ID), s.entries(fresh, len(fresh)), tally, s.origins(fresh)))
		}
		var old []lint.Entry
		for _, missing := range a.Missing {
			if !slices.ContainsFunc(fresh, func(e lint.Entry) bool { return e.State == missing.State && slices.Equal(e.Names, missing.Faults) }) {
				old = append(old, lint.Entry{Names: missing.Faults, State: missing.State})
			}
		}
		if len(old) > 0 {
			debt = append(debt, fmt.Sprintf("%s has no case for %s %s.", s.Analysis(a.ID), s.entries(old, len(a.Missing)), tally))
		}
	}
	return uncovered, debt
}

// origins names the new symptoms, lower in the hierarchy, that the cases are owed for.
func (s Style) origins(entries []lint.Entry) string {
	var symptoms []string
	for _, entry := range entries {
		for _, symptom := range entry.NewSymptoms {
			symptoms = append(symptoms, s.Name(symptom))
		}
	}
	slices.Sort(symptoms)
	symptoms = slices.Compact(symptoms)
	switch len(symptoms) {
	case 0:
		return ""
	case 1:
		return ", because the symptom " + symptoms[0] + " is new"
	}
	return ", because the symptoms " + phrase.Some(symptoms, namedEntries) + " are new"
}

// Waivers words the failures that a waiver lets pass.
func (d *Digest) Waivers(s Style) []string {
	var sentences []string
	for _, gate := range d.Gates {
		if gate.Waiver != "" {
			sentences = append(sentences, fmt.Sprintf("%s of %s (%s): %s", s.Prose(gate.Metric), s.Analysis(gate.Analysis), s.Prose(gate.Limit), s.Prose(gate.Waiver)))
		}
	}
	return sentences
}
