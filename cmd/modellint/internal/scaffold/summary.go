package scaffold

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/project/config"
	"github.com/modellint/modellint/internal/project/gate"
)

// Section is one kind of thing that the survey found.
type Section struct {
	Title string
	Items []string // files from the root, or ids
	Next  string   // what helps, if anything does
}

// summary tells what is checked under a config, and what is not. It leaves out the sections that are empty.
func (v *inventory) summary(c *config.Config) []Section {
	listed, unlisted := v.splitChecked(c.Path != "")
	sections := []Section{
		{"Checked", describeEach(listed, withAnalyses), ""},
		{"Checked by its own config", v.nested, ""},
		{"Not in the config", describeEach(unlisted, withAnalyses), "list it under `models`"},
		{"Needs numbers", lackingNumbers(listed, true), "modellint annotate FILE"},
		{"Needs numbers", lackingNumbers(listed, false), "modellint check FILE"},
	}
	sections = append(sections, ungatedSections(listed, c)...)
	sections = append(sections,
		Section{"Needs a question", describeEach(v.in(needsQuestion), plainly), "modellint annotate FILE"},
		Section{"Needs a property", describeEach(v.in(needsProperties), plainly), "put a .props file beside it"},
		Section{"Nothing to analyse", describeEach(v.in(empty), plainly), ""},
		Section{"Has errors, left out", describeEach(v.in(broken), withError), "modellint check FILE"},
		Section{"Too large, left out", describeEach(v.in(tooLarge), plainly), "modellint check FILE"},
		Section{"Format not read", v.unreadByFormat(), ""},
	)
	return slices.DeleteFunc(sections, func(s Section) bool { return len(s.Items) == 0 })
}

// splitChecked returns the models that give analyses: those that the config selects, and the others.
func (v *inventory) splitChecked(configExists bool) (listed, unlisted []*tried) {
	for _, m := range v.in(checked) {
		if m.native || !configExists {
			listed = append(listed, m)
		} else {
			unlisted = append(unlisted, m)
		}
	}
	return listed, unlisted
}

func describeEach(models []*tried, describe func(*tried) string) []string {
	var items []string
	for _, m := range models {
		items = append(items, describe(m))
	}
	return items
}

func plainly(m *tried) string {
	if len(m.Also) == 0 {
		return m.Path
	}
	return m.Path + " with " + phrase.Count(len(m.Also), "more file")
}

func withAnalyses(m *tried) string {
	return fmt.Sprintf("%s (%s)", plainly(m), phrase.Count(len(m.analyses), "analysis"))
}

func withError(m *tried) string {
	first := m.errors[0]
	if first.Pos.File == m.Path {
		return fmt.Sprintf("%s:%d [%s]", m.Path, first.Pos.Line, first.Rule.ID)
	}
	return fmt.Sprintf("%s [%s in %s]", m.Path, first.Rule.ID, first.Pos.File)
}

func lackingNumbers(models []*tried, drawn bool) []string {
	var files []string
	for _, m := range models {
		lacks := func(a *analysis.Analysis) bool { return gated{a, m.name}.lacks(analysis.Probability) }
		if m.drawn == drawn && slices.ContainsFunc(m.analyses, lacks) {
			files = append(files, m.Path)
		}
	}
	return files
}

// ungatedSections names, for each metric that is worth a gate, the analyses on which it has none.
func ungatedSections(models []*tried, c *config.Config) []Section {
	analyses := (&inventory{models: models}).analyses()
	var sections []Section
	for _, info := range analysis.Metrics() {
		if info.Allowance == "" && !info.UserDefined {
			continue
		}
		metric := info.Name
		var ids []string
		for _, a := range analyses {
			covers := func(g *gate.Gate) bool { return g.Metric == metric && g.Covers(a.id()) }
			_, has := a.value(metric)
			if (a.lacks(metric) || has && c.Path != "") && !slices.ContainsFunc(c.Gates, covers) {
				ids = append(ids, a.id())
			}
		}
		sections = append(sections, Section{Title: "No gate on " + string(metric), Items: ids})
	}
	return sections
}

func (v *inventory) unreadByFormat() []string {
	files := map[string][]string{}
	for _, file := range v.unread {
		files[file.format] = append(files[file.format], file.path)
	}
	var items []string
	for _, name := range slices.SortedFunc(maps.Keys(files), func(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) }) {
		items = append(items, name+": "+phrase.Some(files[name], 2))
	}
	return items
}
