package baseline

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/format/native"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/snapshot"
)

// Encode writes the baseline as JSON, sorted and with one fact a line.
// encoding/json would spread each cut set over several.
func Encode(b *snapshot.Snapshot) []byte {
	var analyses []string
	for _, key := range snapshot.Keys(b) {
		analyses = append(analyses, member(key, encodeRecord(b.Analyses[key])))
	}
	return []byte(block("{}", 0, []string{
		member("version", strconv.Itoa(version)),
		member("revision", strconv.Itoa(int(b.Revision))),
		member("model", native.QuoteJSON(b.Model)),
		member("analyses", block("{}", 1, analyses)),
	}) + "\n")
}

func encodeRecord(r *snapshot.Record) string {
	var metrics, bounds, reasons, singles, cutSets, missing, facts []string
	for _, metric := range slices.Sorted(maps.Keys(r.Metrics)) {
		value := r.Metrics[metric]
		text := number(value.Number)
		if value.Count != nil {
			text = value.Count.String()
		}
		metrics = append(metrics, member(string(metric), text))
		if !value.Exact() {
			bounds = append(bounds, member(string(metric), "["+number(value.Low)+", "+number(value.High)+"]"))
		}
		if !value.Exact() && value.Reason != 0 {
			reasons = append(reasons, member(string(metric), encodeReason(value)))
		}
	}
	for _, name := range snapshot.Recorded(r.SinglePoints) {
		singles = append(singles, native.QuoteJSON(name))
	}
	for _, set := range r.SortedCutSets() {
		cutSets = append(cutSets, names(set))
	}
	for _, c := range snapshot.Recorded(r.Missing) {
		missing = append(missing, encodeCase(c))
	}
	for _, fact := range r.Facts() {
		text := native.QuoteJSON(fact.Text)
		if fact.IsNumber {
			text = number(fact.Number)
		}
		facts = append(facts, member(fact.Key, text))
	}
	members := []string{member("exact", strconv.FormatBool(r.Exact)), member("metrics", block("{}", 3, metrics))}
	add := func(key, brackets string, lines []string) {
		if len(lines) > 0 {
			members = append(members, member(key, block(brackets, 3, lines)))
		}
	}
	add("bounds", "{}", bounds)
	add("reasons", "{}", reasons)
	add("single_points", "[]", singles)
	add("cut_sets", "[]", cutSets)
	add("missing", "[]", missing)
	add("facts", "{}", facts)
	return block("{}", 2, members)
}

func encodeReason(value analysis.Value) string {
	members := member("kinds", names(value.Reason.Names()))
	if value.Gaps > 0 {
		members += ", " + member("gaps", strconv.Itoa(value.Gaps))
	}
	return "{" + members + "}"
}

func encodeCase(c analysis.Case) string {
	if c.State == "" {
		return "{" + member("faults", names(c.Faults)) + "}"
	}
	return "{" + member("faults", names(c.Faults)) + ", " + member("state", native.QuoteJSON(c.State)) + "}"
}

func member(key, value string) string { return native.QuoteJSON(key) + ": " + value }

func block(brackets string, depth int, lines []string) string {
	if len(lines) == 0 {
		return brackets
	}
	indent := "\n" + strings.Repeat("  ", depth)
	return brackets[:1] + indent + "  " + strings.Join(lines, ","+indent+"  ") + indent + brackets[1:]
}

func names(list []string) string {
	quoted := make([]string, len(list))
	for i, name := range list {
		quoted[i] = native.QuoteJSON(name)
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}

// number keeps 12 digits, which hides the order of the arithmetic, and up to 3 more just below 1,
// where the distance from 1 is what counts.
func number(value float64) string {
	if math.IsInf(value, 0) {
		return fmt.Sprintf("%q", analysis.Figure(value))
	}
	digits := 12
	if value > 0.9 && value < 1 {
		digits = min(15, digits+int(-math.Log10(1-value)))
	}
	return strconv.FormatFloat(value, 'g', digits, 64)
}
