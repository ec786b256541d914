package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/analysis"
	"github.com/modellint/modellint/internal/phrase"
	"github.com/modellint/modellint/lint"
)

// standing is how a row matters to a reviewer, the worst first.
type standing uint8

const (
	failed standing = iota
	warned
	worse
	waived
	neutral
	better
)

// row is one metric of one analysis that changed or that a gate objects to.
type row struct {
	analysis, metric string
	kind             lint.ChangeKind // empty if it did not change
	before, after    *lint.Number
	standing         standing
	gates            []lint.Gate
}

// digest is a result arranged for reading, whatever the format.
type digest struct {
	*lint.Result
	rows     []*row
	analyses map[string]*lint.Analysis
}

func digestOf(result *lint.Result) *digest {
	d := &digest{Result: result, analyses: map[string]*lint.Analysis{}}
	for i, a := range result.Analyses {
		d.analyses[a.ID] = &result.Analyses[i]
	}
	rows := map[[2]string]*row{}
	for _, change := range result.Changes {
		r := &row{analysis: change.Analysis, metric: change.Metric, kind: change.Kind, before: change.Before, after: change.After}
		r.standing = standingOf(change)
		rows[[2]string{r.analysis, r.metric}], d.rows = r, append(d.rows, r)
	}
	for _, gate := range result.Gates {
		key := [2]string{gate.Analysis, gate.Metric}
		if rows[key] == nil && !gate.Passed {
			rows[key] = &row{analysis: gate.Analysis, metric: gate.Metric, before: gate.Before, after: gate.After}
			rows[key].standing, d.rows = neutral, append(d.rows, rows[key])
		}
		if r := rows[key]; r != nil {
			r.add(gate)
		}
	}
	d.dropMinorRows()
	slices.SortStableFunc(d.rows, func(a, b *row) int {
		return cmp.Or(cmp.Compare(a.standing, b.standing), cmp.Compare(b.weight(), a.weight()))
	})
	return d
}

func standingOf(change lint.Change) standing {
	harm := analysis.Metric(change.Metric).Harm()
	switch {
	case change.Kind != lint.Moved || harm == 0 || change.Before == nil:
		return neutral
	case change.After == nil:
		return worse
	}
	switch direction := float64(harm) * growth(*change.Before, *change.After); {
	case direction > 0:
		return worse
	case direction < 0:
		return better
	}
	return neutral
}

func (r *row) add(gate lint.Gate) {
	r.gates = append(r.gates, gate)
	switch {
	case !gate.Passed && gate.Severity == lint.Error:
		r.standing = failed
	case !gate.Passed:
		r.standing = min(r.standing, warned)
	case gate.Waiver != "" && r.standing > warned:
		r.standing = waived
	}
}

// dropMinorRows keeps one row for an analysis that is added or removed, and leaves out sizes such
// as the number of states where a metric that matters tells of the change.
func (d *digest) dropMinorRows() {
	matters := func(r *row) bool {
		return r.standing < worse || analysis.Metric(r.metric).Harm() != 0 || r.metric == string(analysis.PropertyValue)
	}
	hasMajor, hasFailed, shown := map[string]bool{}, map[string]bool{}, map[string]bool{}
	for _, r := range d.rows {
		hasMajor[r.analysis] = hasMajor[r.analysis] || matters(r)
		hasFailed[r.analysis] = hasFailed[r.analysis] || r.standing < worse
	}
	d.rows = slices.DeleteFunc(d.rows, func(r *row) bool {
		if r.standing < worse {
			return false
		}
		spare := !matters(r) && hasMajor[r.analysis] || r.kind != lint.Moved && (shown[r.analysis] || hasFailed[r.analysis])
		shown[r.analysis] = shown[r.analysis] || !spare
		return spare
	})
}

// weight orders rows of one standing: figures before counts, and each by the factor of its change.
func (r *row) weight() float64 {
	if r.before == nil || r.after == nil {
		return 0
	}
	factor := min(1000, math.Abs(math.Log(math.Abs(1+growth(*r.before, *r.after)))))
	if analysis.Metric(r.metric).IsCount() {
		return factor - 1001
	}
	return factor
}

// cells words a row's values, its change and its gates.
func (d *digest) cells(r *row) (before, after, change, gates string) {
	before, after = showPair(r.metric, r.before, r.after)
	if a := d.analyses[r.analysis]; a != nil && r.after != nil {
		after = boundMark(a, r.metric) + after
	}
	switch {
	case r.kind == lint.Added:
		change = "new"
	case r.kind == lint.Removed:
		change = "removed"
	case r.kind == "":
	case r.after == nil:
		change = "no longer computed"
	case r.before == nil:
		change = "now computed"
	default:
		change = delta(r.metric, *r.before, *r.after)
	}
	var limits []string
	for _, gate := range r.gates {
		if !gate.Passed || r.standing > warned {
			limits = append(limits, describeGate(gate))
		}
	}
	return before, after, change, strings.Join(slices.Compact(limits), "; ")
}

func describeGate(gate lint.Gate) string {
	words := gate.Limit
	if gate.FromBase {
		words += " (the base's gate)"
	}
	if gate.Problem != "" {
		words += ": " + gate.Problem
	}
	if gate.Waiver != "" {
		words += ", waived"
	}
	return words
}

// boundMark tells a bound or an estimate from an exact value.
func boundMark(a *lint.Analysis, metric string) string {
	bounds, inexact := a.Bounds[metric]
	switch value := a.Metrics[metric]; {
	case !inexact:
		return ""
	case value == bounds[1]:
		return "≤ "
	case value == bounds[0] && value.Float64() > 0:
		return "≥ "
	}
	return "≈ "
}

// figures lists an analysis's metrics in the method's order.
func figures(a *lint.Analysis) string {
	var words []string
	for _, metric := range analysis.MethodOf(a.ID).Metrics() {
		if value, ok := a.Metrics[string(metric)]; ok {
			words = append(words, string(metric)+" "+boundMark(a, string(metric))+show(string(metric), &value, usualDigits+1))
		}
	}
	if len(words) == 0 {
		return "not computed"
	}
	return strings.Join(words, ", ")
}

// verdict says in a few words how the run ended.
func (d *digest) verdict() string {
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
	if count := d.count(lint.Error); count > 0 {
		words = append(words, phrase.Count(count, "error"))
	}
	if len(words) == 0 {
		words = append(words, string(d.Status)+"ed")
	}
	if count := failures[lint.Warning]; count > 0 {
		words = append(words, phrase.Count(count, "gate")+" warned")
	}
	if d.Shard != nil {
		return strings.Join(words, ", ") + " in shard " + phrase.Number(float64(d.Shard.Index)) + " of " + phrase.Number(float64(d.Shard.Count))
	}
	return strings.Join(words, ", ")
}

// extent says how much was checked.
func (d *digest) extent() string {
	gates := "no gates"
	if len(d.Gates) > 0 {
		gates = phrase.Count(len(d.Gates), "gate check")
	}
	words := phrase.Count(len(d.Analyses), "analysis")
	// The finding that says why may be switched off, so the count must not pass them for checked.
	if count := d.uncomputed(); count > 0 {
		words += fmt.Sprintf(" of which %d not computed", count)
	}
	words += ", " + gates
	if count := d.count(lint.Warning); count > 0 {
		words += ", " + phrase.Count(count, "warning")
	}
	return words
}

func (d *digest) uncomputed() (count int) {
	for _, a := range d.Analyses {
		if len(a.Metrics) == 0 {
			count++
		}
	}
	return count
}

func (d *digest) count(severity lint.Severity) int {
	return len(d.findings(func(f lint.Finding) bool { return f.Severity == severity }))
}

func (d *digest) findings(wanted func(lint.Finding) bool) []lint.Finding {
	return slices.DeleteFunc(slices.Clone(d.Findings), func(f lint.Finding) bool { return !wanted(f) })
}
