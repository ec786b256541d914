// Package analysis is the contract between the methods under transform and those who compare,
// gate and report what they give.
package analysis

import (
	"context"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
)

// How many entries a method lists. Results and baselines show the first Shown of each.
const (
	Shown         = 100
	ListedCutSets = 100
	ListedCases   = 10_000
)

// Analysis is the outcome of one method on one element. One that failed has no metrics,
// and a finding says why.
type Analysis struct {
	Method Method
	Name   string
	Pos    source.Pos

	// Metrics leaves out what could not be computed.
	Metrics map[Metric]Value
	Caveats map[Metric]Caveat

	CutSets      []CutSet // the likeliest first; ties by size, then by name
	SinglePoints []string // all of them, sorted
	Missing      []Case   // the first ones, in an order that the file's order does not affect

	// Artefact is the generated tree, chain or table. It is nil when there is none.
	Artefact Artefact

	// Incomplete says that the analysis rests on an element with untranslated content.
	Incomplete bool

	// OpenCounts is how many gates of its tree lack their `count` or `needs`, which also makes it incomplete.
	OpenCounts int
}

// New returns an analysis with no metrics yet.
func New(method Method, name string, pos source.Pos) *Analysis {
	return &Analysis{Method: method, Name: name, Pos: pos, Metrics: map[Metric]Value{}}
}

// Key is the analysis's id within its model.
func (a *Analysis) Key() string { return string(a.Method) + "/" + a.Name }

// Exact reports whether every metric that the analysis gives is exact.
func (a *Analysis) Exact() bool {
	for _, value := range a.Metrics {
		if !value.Exact() {
			return false
		}
	}
	return !a.Incomplete
}

// RestsOn notes an element that the results depend on. If a drawing said something about it that
// could not be translated, the engine withholds the figures and marks the counts as inexact.
func (a *Analysis) RestsOn(element *model.Element) {
	a.Incomplete = a.Incomplete || len(element.Untranslated) > 0
}

// CutSet is a minimal set of events that causes the top event.
type CutSet struct {
	Events      []string // sorted, unless Ordered
	Ordered     bool     // the events cause it only in this order
	Probability float64
	Quantified  bool // whether Probability is known
}

// Case is a combination of faults that a group must analyse.
type Case struct {
	Faults []string // sorted
	State  string
}

// Artefact is what a method generated on its way to the metrics. It outlives the solving,
// so it holds the model of the analysis and not the solver's tables.
type Artefact interface {
	// Facts describes the artefact for the baseline, in any order. Facts hold no positions, and
	// are the same however the file is ordered. The baseline summarises a long list.
	Facts() []Fact

	// Explain gives the analysis in depth. It may solve again.
	Explain(ctx context.Context) ([]Section, error)

	// Offer gives its views, exports and tests. of is the analysis that it belongs to.
	Offer(of *Analysis) Offer
}

// Fact is one line of a baseline. A number never goes into its key or text, where it would be
// compared without a tolerance.
type Fact struct {
	Key      string // unique in its analysis, such as "event Pump"
	Text     string
	Number   float64
	IsNumber bool
}

// TextFact returns a fact that is compared letter for letter.
func TextFact(key, text string) Fact { return Fact{Key: key, Text: text} }

// NumberFact returns a fact that is compared with a relative tolerance.
func NumberFact(key string, number float64) Fact {
	return Fact{Key: key, Number: number, IsNumber: true}
}

// EventKey is the key of the fact that a tree has an event, whose number is its probability.
func EventKey(event string) string { return "event " + event }

// SymptomKey is the key of the fact that a group has a symptom, by which a new symptom is told.
func SymptomKey(symptom string) string { return "symptom " + symptom }

// Section is one titled part of an explanation. It shows whichever of its fields are set, in order.
// All of it is plain text, which the reports escape.
type Section struct {
	Title   string
	Text    string   // prose
	Lines   []string // shown as they are, such as an indented tree
	Columns []string
	Rows    [][]string
}
