package modeltest

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/format/native"
	"github.com/modellint/modellint/internal/format/validate"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/document"
)

// Converted is a model that was read and decoded but not analysed. Of Outcome it has the findings.
type Converted struct {
	Outcome
	Source *load.Source
}

// Convert reads the model in one of the files.
func Convert(t testing.TB, name string, files map[string]string, limits limit.Values) Converted {
	t.Helper()
	findings := &rule.Findings{}
	source := load.Read(t.Context(), FS(files), name, load.Options{Limits: limits}, findings)
	source.Decode(load.Overrides{}, findings)
	return Converted{Outcome{&engine.Outcome{Findings: findings.All()}, t}, source}
}

// WantAt checks the part of the document that some keys lead to against YAML. The order of keys,
// the wording of `untranslated` and descriptions do not count.
func (c Converted) WantAt(yaml string, keys ...string) {
	c.t.Helper()
	findings := &rule.Findings{}
	want := native.Parse(&format.File{Path: "want.yaml", Data: []byte(yaml)}, nil, findings)
	if len(findings.All()) > 0 {
		c.t.Fatalf("the expected YAML is malformed: %v", findings.All())
	}
	if got := canonical(c.Source.Document.Get(keys...)); got != canonical(want) {
		c.t.Errorf("%s is\n%s\nwant\n%s\n%s", strings.Join(keys, "."), got, canonical(want), c.Report())
	}
}

// WantSound checks that the document keeps to the schema, and that every node knows its file and line.
func (c Converted) WantSound() {
	c.t.Helper()
	breaches := &rule.Findings{}
	validate.Model.Check(c.Source.Document, breaches)
	if !c.Source.Unreliable && breaches.Errors() > 0 {
		c.t.Errorf("the document breaks the schema: %v", breaches.All()[0])
	}
	for pending := []*document.Node{c.Source.Document}; len(pending) > 0; pending = pending[1:] {
		node := pending[0]
		if node.Pos.File == "" || node.Pos.Line == 0 {
			c.t.Fatalf("%s has no position", canonical(node))
		}
		pending = append(pending, node.Items...)
		for _, entry := range node.Entries {
			pending = append(pending, entry.Value)
		}
	}
}

func canonical(node *document.Node) string {
	switch {
	case node == nil:
		return "absent"
	case node.Is(document.List):
		var items []string
		for _, item := range node.Items {
			items = append(items, canonical(item))
		}
		return "[" + strings.Join(items, ", ") + "]"
	case !node.Is(document.Map) && !node.Is(document.Null):
		return node.Text
	}
	entries := map[string]bool{}
	for _, entry := range node.Without("untranslated", "description").Entries {
		entries[entry.Key+": "+canonical(entry.Value)] = true
	}
	return "{" + strings.Join(slices.Sorted(maps.Keys(entries)), ", ") + "}"
}

// WantSameAs checks that the model has each of some analyses with the metrics that another gives it.
func (o Outcome) WantSameAs(other Outcome, keys ...string) {
	o.t.Helper()
	for _, key := range keys {
		other.Number(key, analysis.Probability)
		for metric, value := range other.Get(key).Metrics {
			o.Want(key, metric, value.Number)
		}
	}
}

// WantRead reads any text under a name as a fuzz target would: with small limits, and failing the
// test if a reader loses a position or takes a broken file for whole.
func WantRead(t *testing.T, name, text string) {
	c := Convert(t, name, map[string]string{name: text}, limit.Values{
		limit.MacroBytes.Name: 1 << 16, limit.Unfolded.Name: 2000, limit.Lookups.Name: 200_000, limit.Nesting.Name: 30,
	})
	c.WantSound()
	if len(c.Of(rule.Syntax)) > 0 && !c.Source.Unreliable {
		t.Errorf("a model with a syntax error counts as whole:\n%s", c.Report())
	}
	for _, finding := range c.Findings {
		if finding.Pos.Line == 0 || strings.Contains(finding.Message, "%!") && !strings.Contains(text, "%") {
			t.Errorf("the finding %q at %v is malformed", finding.Message, finding.Pos)
		}
	}
}
