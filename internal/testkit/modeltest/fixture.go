package modeltest

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/native"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/document"
)

var rewrite = flag.Bool("rewrite", false, "write what the models give into the `want` sections of the fixtures")

// RunFixtures runs each txtar file that a pattern matches. A fixture opens with a comment that says
// what it shows. Its files follow, and these sections, of which all but one `want` may be left out:
//
//	-- read --           the models, one a line; each must give what is wanted. By default, the first file.
//	-- add --            native keys that each model is read with, such as `mission` and `hazards`
//	-- want model --     YAML whose keys are paths such as components/Pump, and whose values may be `absent`
//	-- want metrics --   lines such as `hazard/h probability 0.25 # a half of a half`; see metricLine
//	-- want findings --  lines such as `m.uml:12 untranslated`, for all the models. Left out, there are none.
//
// Models are analysed only where metrics are wanted. With -rewrite, what differs is written into the
// fixture, and an empty section is filled with everything.
func RunFixtures(t *testing.T, pattern string) {
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("no fixture matches %s: %v", pattern, err)
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) { runFixture(t, path) })
	}
}

const wantModel, wantMetrics, wantFindings = "want model", "want metrics", "want findings"

type fixture struct {
	*txtar.Archive
	path     string
	sections map[string]string // and files
}

func runFixture(t *testing.T, path string) {
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	f := &fixture{archive, path, map[string]string{}}
	for _, file := range f.Files {
		if strings.HasPrefix(file.Name, "want") && !slices.Contains([]string{wantModel, wantMetrics, wantFindings}, file.Name) {
			t.Fatalf("there is no section %q", file.Name)
		}
		f.sections[file.Name] = string(file.Data)
	}
	if len(f.Comment) == 0 || !f.has(wantModel) && !f.has(wantMetrics) && !f.has(wantFindings) {
		t.Fatal("a fixture needs a comment that says what it shows, and a `want` section")
	}
	models := lines(f.sections["read"])
	if len(models) == 0 {
		models = []string{f.Files[0].Name}
	}
	var findings, report []string
	for i, name := range models {
		outcome := f.check(t, name, *rewrite && i == 0)
		report = append(report, outcome.Report())
		for _, finding := range outcome.Findings {
			findings = append(findings, fmt.Sprintf("%s:%d %s\n", finding.Pos.File, finding.Pos.Line, finding.Rule.ID))
		}
	}
	findings = slices.Compact(slices.Sorted(slices.Values(findings)))
	wanted := slices.Sorted(strings.Lines(f.sections[wantFindings]))
	if !slices.Equal(findings, wanted) {
		f.differs(t, wantFindings, strings.Join(findings, ""), *rewrite, strings.Join(report, ""))
	}
}

func (f *fixture) has(section string) bool {
	_, found := f.sections[section]
	return found
}

// check compares one model and its metrics with what is wanted, and returns its findings.
func (f *fixture) check(t *testing.T, name string, mayRewrite bool) Outcome {
	const adding = "add.model.yaml"
	root := name
	if f.has("add") {
		root = adding
		f.sections[adding] = f.sections["add"] + fmt.Sprintf("version: 1\ninclude: [%q]\n", name)
	}
	converted := Convert(t, root, f.sections, nil)
	outcome := converted.Outcome
	if f.has(wantMetrics) {
		outcome = AnalyzeFiles(t, root, f.sections)
		got := outcome.metricLines(lines(f.sections[wantMetrics]))
		if got != strings.Join(lines(f.sections[wantMetrics]), "\n") {
			f.differs(t, wantMetrics, got+"\n", mayRewrite, name+"\n"+outcome.Report())
		}
	}
	if f.has(wantModel) {
		findings := &rule.Findings{}
		want := native.Parse(&format.File{Path: wantModel, Data: []byte(f.sections[wantModel] + "\n")}, nil, findings)
		if findings.Errors() > 0 && !mayRewrite {
			t.Fatalf("the wanted model is malformed: %v", findings.All())
		}
		got := excerpts(converted.Source.Document, want.Keys())
		if canonical(got) != canonical(want) || marks(got) != marks(want) {
			var text strings.Builder
			_ = native.WriteYAML(&text, got) // a Builder does not fail
			f.differs(t, wantModel, text.String(), mayRewrite, name+"\n"+outcome.Report())
		}
	}
	return outcome
}

// differs fails the test, or else rewrites a section.
func (f *fixture) differs(t *testing.T, section, got string, mayRewrite bool, context string) {
	t.Helper()
	if !mayRewrite {
		t.Errorf("%s: %s\n%s\ngot\n%s\n%s", f.path, section, f.sections[section], got, context)
		return
	}
	if !f.has(section) {
		f.Files = append(f.Files, txtar.File{Name: section})
	}
	at := slices.IndexFunc(f.Files, func(file txtar.File) bool { return file.Name == section })
	f.Files[at].Data, f.sections[section] = []byte(got), got
	err := os.WriteFile(f.path, txtar.Format(f.Archive), 0o644)
	if err != nil {
		t.Fatal(err)
	}
}

func lines(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' })
}

// excerpts returns what each path leads to, by path. With no paths, it returns everything.
func excerpts(root *document.Node, paths []string) *document.Node {
	if len(paths) == 0 {
		paths = root.Without("version", "name", "include").Keys()
	}
	all := document.NewMap(root.Pos)
	for _, path := range paths {
		all.Set(path, document.NewString(root.Pos, "absent"))
		if node := root.Get(strings.Split(path, "/")...); node != nil {
			all.Set(path, withoutProse(path, node))
		}
	}
	return all
}

// withoutProse copies a node without its descriptions, and with `true` for the wording of `untranslated`.
func withoutProse(path string, node *document.Node) *document.Node {
	if path == "untranslated" || strings.HasSuffix(path, "/untranslated") {
		return document.NewBool(node.Pos, true)
	}
	plain := &document.Node{Kind: node.Kind, Pos: node.Pos, Text: node.Text}
	for _, item := range node.Items {
		plain.Items = append(plain.Items, withoutProse("", item))
	}
	for _, entry := range node.Without("description").Entries {
		plain.Set(entry.Key, withoutProse(entry.Key, entry.Value))
	}
	return plain
}

// marks lists the elements that are untranslated, which canonical does not tell.
func marks(node *document.Node) string {
	var found []string
	for i, item := range node.Elements() {
		found = append(found, strings.ReplaceAll(marks(item), "!", fmt.Sprintf("!%d/", i)))
	}
	for _, entry := range node.Fields() {
		if entry.Key == "untranslated" {
			found = append(found, "!")
		}
		found = append(found, strings.ReplaceAll(marks(entry.Value), "!", "!"+entry.Key+"/"))
	}
	slices.Sort(found)
	return strings.Join(found, "")
}

// metricLines returns the wanted lines with those that do not hold corrected. With none, it returns every metric.
func (o Outcome) metricLines(wanted []string) string {
	got := slices.Clone(wanted)
	if len(wanted) == 0 {
		for _, a := range o.Analyses {
			for _, metric := range a.Method.Metrics() {
				got = append(got, fmt.Sprintf("%s %s none", a.Key(), metric))
			}
		}
	}
	for i, line := range got {
		got[i] = o.metricLine(line)
	}
	return strings.Join(got, "\n")
}

// metricLine checks `ANALYSIS METRIC VALUE`, to a relative 1e-9. VALUE is `none` for a metric that is
// left out, and begins with ~ if it is not exact. What follows ` # ` says where the value comes from.
func (o Outcome) metricLine(line string) string {
	claim, _, _ := strings.Cut(line, " # ")
	words := strings.Fields(claim)
	if len(words) < 3 {
		o.t.Fatalf("%q is not an analysis, a metric and a value", line)
	}
	key, metric, want := strings.Join(words[:len(words)-2], " "), words[len(words)-2], words[len(words)-1]
	value, given := o.Get(key).Metrics[analysis.Metric(metric)]
	got := "none"
	if given {
		sign := ""
		if !value.Exact() {
			sign = "~"
		}
		number, err := strconv.ParseFloat(strings.TrimPrefix(want, sign), 64)
		if err == nil && strings.HasPrefix(want, sign) && Close(value.Number, number, 1e-9) {
			return line
		}
		got = fmt.Sprintf("%s%.12g", sign, value.Number)
	}
	if got == want {
		return line
	}
	return key + " " + metric + " " + got
}
