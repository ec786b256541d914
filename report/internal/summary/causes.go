package summary

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/lint"
)

// How many things one sentence about a cause names.
const (
	namedEdits    = 4
	namedAnalyses = 5
)

// blamed is one cause with all that it moved, in however many models.
type blamed struct {
	edits    string
	analyses []string
	metrics  map[string][]string
}

// Causes words each edit once, with all that it moved, in the order of the rows that it explains.
func (d *Digest) Causes(s Style) []string {
	changes := map[[2]string]lint.Change{}
	for _, change := range d.Changes {
		changes[[2]string{change.Analysis, change.Metric}] = change
	}
	var all []*blamed
	var interacting []string
	byEdits, cutShort := map[string]*blamed{}, false
	for _, r := range d.Rows {
		change := changes[[2]string{r.Analysis, r.Metric}]
		for _, cause := range change.Causes {
			edits := s.edits(cause.Edits)
			if byEdits[edits] == nil {
				byEdits[edits] = &blamed{edits: edits, metrics: map[string][]string{}}
				all = append(all, byEdits[edits])
			}
			byEdits[edits].add(r.Analysis, s.effect(change, cause))
		}
		cutShort = cutShort || change.CutShort
		if change.Interact {
			interacting = append(interacting, s.Prose(r.Metric)+" of "+s.Analysis(r.Analysis))
		}
	}
	var sentences []string
	for _, b := range all {
		var moved []string
		for _, id := range b.analyses {
			moved = append(moved, phrase.And(b.metrics[id])+" of "+s.Analysis(id))
		}
		if len(moved) > namedAnalyses {
			moved = append(moved[:namedAnalyses], "and "+phrase.Count(len(moved)-namedAnalyses, "more analysis"))
		}
		sentences = append(sentences, fmt.Sprintf("%s. That changed %s.", b.edits, strings.Join(moved, "; ")))
	}
	if len(interacting) > 0 {
		sentences = append(sentences, "The edits interact, so their shares do not add up, in "+phrase.Some(interacting, namedAnalyses)+".")
	}
	if cutShort {
		sentences = append(sentences, "The search for causes was cut short at its limit, so other edits may have played a part.")
	}
	return sentences
}

func (b *blamed) add(id, effect string) {
	if b.metrics[id] == nil {
		b.analyses = append(b.analyses, id)
	}
	b.metrics[id] = append(b.metrics[id], effect)
}

func (s Style) edits(edits []lint.Edit) string {
	var clauses []string
	for _, e := range edits {
		clauses = append(clauses, fmt.Sprintf("%s (%s)", s.Prose(e.Summary), s.Place(e.Location)))
	}
	words := phrase.Some(clauses, namedEdits)
	if rest, ok := strings.CutPrefix(words, "the "); ok {
		return "The " + rest
	}
	return words
}

// effect names the metric that a cause moved, with its share where it has company.
func (s Style) effect(change lint.Change, cause lint.Cause) string {
	switch {
	case change.Kind != lint.Moved:
		return "the existence"
	case len(change.Causes) == 1 || cause.Share == nil:
		return s.Prose(change.Metric)
	case *cause.Share == 0:
		return s.Prose(change.Metric) + " (masked by another edit)"
	case *cause.Share < 0:
		return fmt.Sprintf("%s (against the change, by %s)", s.Prose(change.Metric), percentage(*cause.Share))
	}
	return fmt.Sprintf("%s (%s of the change)", s.Prose(change.Metric), percentage(*cause.Share))
}

func percentage(share float64) string {
	share = 100 * math.Abs(share)
	if share < 1 {
		return "under 1%"
	}
	return fmt.Sprintf("%.0f%%", share)
}

// Remedies words the ways to pass each failed gate.
func (d *Digest) Remedies(s Style) []string {
	var sentences []string
	for _, gate := range d.Gates {
		if gate.Remedies == nil {
			continue
		}
		aim := fmt.Sprintf("%s of %s (%s)", s.Prose(gate.Metric), s.Analysis(gate.Analysis), s.Prose(gate.Limit))
		var ways, rows []string
		for _, remedy := range gate.Remedies.Numbers {
			bound := "at or below"
			switch {
			case remedy.Alone:
				bound = "at"
			case remedy.Raises:
				bound = "at or above"
			}
			ways = append(ways, fmt.Sprintf("%s %s %s (%s)", s.Prose(remedy.Subject), bound, s.Prose(remedy.Value), s.Place(remedy.Location)))
		}
		for _, missing := range gate.Remedies.Cases {
			rows = append(rows, s.Name(caseRow(missing)))
		}
		switch {
		case len(rows) > 0:
			sentences = append(sentences, fmt.Sprintf("To pass %s, fill in the cases %s; %s writes them all as a sheet.",
				aim, phrase.Some(rows, namedEntries), s.Name("modellint export "+gate.Analysis+" --to csv")))
		case len(ways) > 0:
			sentences = append(sentences, fmt.Sprintf("To pass %s, have %s.", aim, strings.Join(ways, ", or ")))
		case gate.Remedies.CutShort:
			sentences = append(sentences, fmt.Sprintf("The search for a value that passes %s was cut short at its limit.", aim))
		default:
			sentences = append(sentences, fmt.Sprintf("No single value was found that passes %s; try several, or a change of design.", aim))
		}
	}
	return slices.Compact(sentences)
}

// caseRow writes a missing case as a row of a model's cases, with its symptom left to fill in.
func caseRow(missing lint.Case) string {
	row := "{faults: [" + strings.Join(missing.Faults, ", ") + "], "
	if missing.State != "" {
		row += "state: " + missing.State + ", "
	}
	return row + "symptom: }"
}
