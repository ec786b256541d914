// Package summary arranges and words a result for reading. The reports only lay it out.
package summary

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/lint"
)

// Standing is how a row matters to a reviewer, the worst first.
type Standing uint8

// The standings.
const (
	Failed Standing = iota
	Warned
	Worse
	Waived
	Neutral
	Better
)

// Row is one metric of one analysis that changed or that a gate objects to.
type Row struct {
	Analysis, Metric string
	Standing         Standing
	Gates            []lint.Gate

	kind          lint.ChangeKind // empty if it did not change
	before, after *lint.Number
	beforeBounds  *[2]lint.Number
}

// Digest is a result arranged for reading, whatever the format.
type Digest struct {
	*lint.Result
	Rows     []*Row
	analyses map[string]*lint.Analysis
}

// Of digests a result, which it does not change.
func Of(result *lint.Result) *Digest {
	d := &Digest{Result: result, analyses: map[string]*lint.Analysis{}}
	for i, a := range result.Analyses {
		d.analyses[a.ID] = &result.Analyses[i]
	}
	rows := map[[2]string]*Row{}
	for _, change := range result.Changes {
		r := &Row{Analysis: change.Analysis, Metric: change.Metric, kind: change.Kind, before: change.Before, after: change.After}
		r.Standing, r.beforeBounds = standingOf(change), change.BeforeBounds
		rows[[2]string{r.Analysis, r.Metric}], d.Rows = r, append(d.Rows, r)
	}
	for _, gate := range result.Gates {
		key := [2]string{gate.Analysis, gate.Metric}
		if rows[key] == nil && !gate.Passed {
			rows[key] = &Row{Analysis: gate.Analysis, Metric: gate.Metric, before: gate.Before, after: gate.After, beforeBounds: gate.BeforeBounds}
			rows[key].Standing, d.Rows = Neutral, append(d.Rows, rows[key])
		}
		if r := rows[key]; r != nil {
			r.add(gate)
		}
	}
	d.dropMinorRows()
	slices.SortStableFunc(d.Rows, func(a, b *Row) int {
		return cmp.Or(cmp.Compare(a.Standing, b.Standing), cmp.Compare(b.weight(), a.weight()))
	})
	return d
}

// Analysis returns the analysis with that id, or nil.
func (d *Digest) Analysis(id string) *lint.Analysis { return d.analyses[id] }

func standingOf(change lint.Change) Standing {
	harm := analysis.Metric(change.Metric).Info().Worse.Sign()
	switch {
	case change.Kind != lint.Moved || harm == 0 || change.Before == nil:
		return Neutral
	case change.After == nil:
		return Worse
	}
	switch direction := float64(harm) * growth(*change.Before, *change.After); {
	case direction > 0:
		return Worse
	case direction < 0:
		return Better
	}
	return Neutral
}

func (r *Row) add(gate lint.Gate) {
	r.Gates = append(r.Gates, gate)
	switch {
	case !gate.Passed && gate.Severity == lint.Error:
		r.Standing = Failed
	case !gate.Passed:
		r.Standing = min(r.Standing, Warned)
	case gate.Waiver != "" && r.Standing > Warned:
		r.Standing = Waived
	}
}

// dropMinorRows keeps one row for an analysis that is added or removed, and leaves out sizes such
// as the number of states where a metric that matters tells of the change.
func (d *Digest) dropMinorRows() {
	matters := func(r *Row) bool {
		info := analysis.Metric(r.Metric).Info()
		return r.Standing < Worse || info.Worse != model.Neither || info.UserDefined
	}
	hasMajor, hasFailed, shown := map[string]bool{}, map[string]bool{}, map[string]bool{}
	for _, r := range d.Rows {
		hasMajor[r.Analysis] = hasMajor[r.Analysis] || matters(r)
		hasFailed[r.Analysis] = hasFailed[r.Analysis] || r.Standing < Worse
	}
	d.Rows = slices.DeleteFunc(d.Rows, func(r *Row) bool {
		if r.Standing < Worse {
			return false
		}
		spare := !matters(r) && hasMajor[r.Analysis] || r.kind != lint.Moved && (shown[r.Analysis] || hasFailed[r.Analysis])
		shown[r.Analysis] = shown[r.Analysis] || !spare
		return spare
	})
}

// weight orders rows of one standing: figures before counts, and each by the factor of its change.
func (r *Row) weight() float64 {
	if r.before == nil || r.after == nil {
		return 0
	}
	factor := min(1000, math.Abs(math.Log(math.Abs(1+growth(*r.before, *r.after)))))
	if analysis.Metric(r.Metric).IsCount() {
		return factor - 1001
	}
	return factor
}

// Cells words a row's values, its change and its gates.
func (d *Digest) Cells(r *Row) (before, after, change, gates string) {
	before, after = showPair(r.Metric, r.before, r.after)
	before = markOf(r.before, r.beforeBounds) + before
	if a := d.Analysis(r.Analysis); a != nil && r.after != nil {
		after = BoundMark(a, r.Metric) + after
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
		change = delta(r.Metric, *r.before, *r.after)
	}
	var limits []string
	for _, gate := range r.Gates {
		if !gate.Passed || r.Standing > Warned {
			limits = append(limits, DescribeGate(gate))
		}
	}
	return before, after, change, strings.Join(slices.Compact(limits), "; ")
}

// DescribeGate words what a gate asks, and why it could not be evaluated or does not bind.
func DescribeGate(gate lint.Gate) string {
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

// BoundMark tells a bound or an estimate from an exact value.
func BoundMark(a *lint.Analysis, metric string) string {
	bounds, inexact := a.Bounds[metric]
	if !inexact {
		return ""
	}
	return markOf(new(a.Metrics[metric]), &bounds)
}

func markOf(value *lint.Number, bounds *[2]lint.Number) string {
	switch {
	case value == nil || bounds == nil:
		return ""
	case *value == bounds[1]:
		return "≤ "
	case *value == bounds[0] && value.Float64() > 0:
		return "≥ "
	}
	return "≈ "
}

// Figures lists an analysis's metrics in the method's order.
func Figures(a *lint.Analysis) string {
	var words []string
	for _, metric := range analysis.MethodOf(a.ID).Metrics() {
		if value, ok := a.Metrics[string(metric)]; ok {
			words = append(words, string(metric)+" "+BoundMark(a, string(metric))+Show(string(metric), &value, UsualDigits+1))
		}
	}
	if len(words) == 0 {
		return "not computed"
	}
	return strings.Join(words, ", ")
}
