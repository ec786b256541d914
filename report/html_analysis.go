package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/engine/explain"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/lint"
	"github.com/modellint/modellint/report/internal/summary"
)

// chapter is the page's part on one analysis.
func (p *page) chapter(a lint.Analysis) markup {
	detail := explain.In(a)
	if detail == nil {
		detail = &explain.Detail{Sections: listedSections(&a)}
	}
	var figures, sections []markup
	for _, picture := range detail.Pictures {
		figures = append(figures, htmlFigure(picture.Kind, picture.SVG, ""))
	}
	if len(a.CutSets) > 0 && !slices.ContainsFunc(detail.Sections, func(s analysis.Section) bool { return strings.HasSuffix(s.Title, "cut sets") }) {
		sections = append(sections, htmlSection(cutSetSection(&a), true))
	}
	for _, section := range detail.Sections {
		sections = append(sections, htmlSection(section, len(section.Columns) > 1))
	}
	if curve := detail.Curve; curve != nil {
		figures = append(figures, htmlFigure("Probability over the mission time", curve.SVG, ""))
		sections = append(sections, htmlSection(curve.Table, false))
	}
	return block(`article tabindex="-1"`+attribute("id", p.anchors[a.ID]),
		block("h3", htmlText(a.ID)),
		block(`p class="aside"`, htmlPlace(a.Location), " ", element(`a class="back" href="#analyses"`, "All analyses")),
		htmlMetrics(&a), each(detail.Notes, htmlNote), htmlFigures(figures), htmlMatrices(detail.Matrices), join(sections...))
}

func htmlNote(text string) markup { return block(`p class="note"`, htmlProse(text)) }

// htmlMetrics lists the metrics, and then the bounds of those that are not exact.
func htmlMetrics(a *lint.Analysis) markup {
	var list, notes markup
	for _, metric := range analysis.MethodOf(a.ID).Metrics() {
		name, text := string(metric), "not computed"
		show := func(value lint.Number) string { return summary.Show(name, &value, summary.UsualDigits+1) }
		if value, ok := a.Metrics[name]; ok {
			text = summary.BoundMark(a, name) + show(value)
		}
		if bounds, ok := a.Bounds[name]; ok {
			notes += htmlNote(fmt.Sprintf("The %s is not exact: it lies from %s to %s.", name, show(bounds[0]), show(bounds[1])))
		}
		list += element("div", element("dt", htmlText(name)), element("dd", htmlText(text)))
	}
	return block("dl", list) + notes
}

func htmlMatrices(matrices []analysis.Matrix) markup {
	if len(matrices) == 0 {
		return ""
	}
	cell := func(c analysis.Cell) markup {
		switch {
		case !c.Required:
			return element(`td class="plain"`, "n/a")
		case c.Symptom == "":
			return element(`td class="bad"`, "✗ missing")
		}
		return element(`td class="good"`, "✓ ", htmlText(c.Symptom))
	}
	row := func(r analysis.Row) markup {
		return block("tr", element(`th scope="row"`, htmlText(r.Fault)), each(r.Cells, cell))
	}
	return each(matrices, func(m analysis.Matrix) markup {
		return block("h4", htmlText(m.Title)) + htmlTable("matrix", m.Title, append([]string{"Fault"}, m.Columns...), each(m.Rows, row))
	}) + block(`p class="aside"`, "A covered case shows its symptom. n/a marks faults that cannot occur, or not together.")
}

// htmlSection shows one section of an explanation, which the reader can fold.
func htmlSection(section analysis.Section, open bool) markup {
	content := block("summary", htmlText(section.Title))
	if section.Text != "" {
		content += block("p", htmlProse(section.Text))
	}
	if len(section.Lines) > 0 {
		content += block("pre", each(section.Lines, func(line string) markup { return htmlText(line) + "\n" }))
	}
	g := grid{title: section.Title, columns: section.Columns, room: analysisRows}
	for _, row := range section.Rows {
		cells := make([]markup, len(row))
		for i, cell := range row {
			cells[i] = htmlText(cell)
		}
		g.add(cells...)
	}
	if open {
		return block("details open", content, g.or(""))
	}
	return block("details", content, g.or(""))
}

func cutSetSection(a *lint.Analysis) analysis.Section {
	section := analysis.Section{Title: "Likeliest cut sets", Columns: []string{"#", "Probability", "Events"}}
	for i, set := range a.CutSets {
		chance, separator := summary.NoValue, ", "
		if set.Ordered {
			separator = " → "
		}
		if set.Probability != nil {
			chance = analysis.Figure(*set.Probability)
		}
		if set.Ordered {
			section.Text = "Arrows give an order of the events that leads to the hazard."
		}
		section.Rows = append(section.Rows, []string{fmt.Sprint(i + 1), chance, strings.Join(set.Events, separator)})
	}
	return section
}

// listedSections shows the lists that even a plain result holds.
func listedSections(a *lint.Analysis) []analysis.Section {
	var sections []analysis.Section
	if len(a.SinglePoints) > 0 {
		sections = append(sections, analysis.Section{Title: "Single points of failure", Lines: a.SinglePoints})
	}
	missing := analysis.Section{Title: "Missing cases", Columns: []string{"Faults", "State"}}
	for _, c := range a.Missing {
		missing.Rows = append(missing.Rows, []string{strings.Join(c.Faults, ", "), c.State})
	}
	if len(missing.Rows) > 0 {
		sections = append(sections, missing)
	}
	return sections
}
