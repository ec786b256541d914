package summary

import (
	"fmt"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/lint"
)

// HasNews reports whether a reviewer needs to hear of the result: something failed, moved or was loosened.
func HasNews(result *lint.Result) bool {
	return result.Status != lint.Pass || len(result.Changes) > 0 ||
		slices.ContainsFunc(result.Gates, func(gate lint.Gate) bool { return !gate.Passed }) ||
		slices.ContainsFunc(result.Findings, func(finding lint.Finding) bool {
			return IsLoosening(finding) || finding.Rule == rule.StaleBaseline.ID
		})
}

// IsLoosening reports whether a finding says that a change loosens its own check.
func IsLoosening(finding lint.Finding) bool { return finding.Rule == rule.LoosenedCheck.ID }

// Verdict says in a few words how the run ended.
func (d *Digest) Verdict() string {
	failures := map[lint.Severity]int{}
	for _, gate := range d.Gates {
		if !gate.Passed {
			failures[gate.Severity]++
		}
	}
	var words []string
	if count := failures[lint.Error]; count > 0 {
		words = append(words, phrase.Count(count, "gate")+" failed")
	}
	if count := d.Count(lint.Error); count > 0 {
		words = append(words, phrase.Count(count, "error"))
	}
	if len(words) == 0 {
		words = append(words, string(d.Status)+"ed")
	}
	if count := failures[lint.Warning]; count > 0 {
		words = append(words, phrase.Count(count, "gate")+" warned")
	}
	if d.Shard != nil {
		return fmt.Sprintf("%s in shard %d of %d", strings.Join(words, ", "), d.Shard.Index, d.Shard.Count)
	}
	return strings.Join(words, ", ")
}

// Extent says how much was checked.
func (d *Digest) Extent() string {
	gates := "no gates"
	if len(d.Gates) > 0 {
		gates = phrase.Count(len(d.Gates), "gate check")
	}
	words := phrase.Count(len(d.Analyses), "analysis")
	// The finding that says why may be only a warning, so the count must not pass them for checked.
	if count := d.uncomputed(); count > 0 {
		words += fmt.Sprintf(" of which %d not computed", count)
	}
	words += ", " + gates
	if count := d.Count(lint.Warning); count > 0 {
		words += ", " + phrase.Count(count, "warning")
	}
	return words
}

func (d *Digest) uncomputed() (count int) {
	for _, a := range d.Analyses {
		if len(a.Metrics) == 0 {
			count++
		}
	}
	return count
}

// Count counts the findings of one severity.
func (d *Digest) Count(severity lint.Severity) int {
	return len(d.FindingsWhere(func(f lint.Finding) bool { return f.Severity == severity }))
}

// FindingsWhere returns a copy of the wanted findings.
func (d *Digest) FindingsWhere(wanted func(lint.Finding) bool) []lint.Finding {
	return slices.DeleteFunc(slices.Clone(d.Findings), func(f lint.Finding) bool { return !wanted(f) })
}
