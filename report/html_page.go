package report

import (
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/engine/explain"
	"github.com/modellint/modellint/lint"
	"github.com/modellint/modellint/report/internal/summary"
)

// How many rows the page's tables have at most.
const (
	summaryRows  = 2000
	analysisRows = 100
)

// page lays a digest out as HTML.
type page struct {
	*summary.Digest
	anchors map[string]string // by the analysis's id
}

func newPage(d *summary.Digest) *page {
	p := &page{Digest: d, anchors: map[string]string{}}
	for i, a := range d.Analyses {
		p.anchors[a.ID] = "analysis-" + strconv.Itoa(i+1)
	}
	return p
}

func (p *page) link(id string) markup {
	if anchor := p.anchors[id]; anchor != "" {
		return element("a"+attribute("href", "#"+anchor), htmlText(id))
	}
	return htmlText(id)
}

func (p *page) header() markup {
	verdict, extent := bad, htmlText(p.Extent())
	if p.Status == lint.Pass {
		verdict = good
	}
	if p.Base != "" {
		extent += "; compared with " + htmlCode(p.Base)
	}
	return block("header"+attribute("class", string(verdict)),
		block("h1", verdict.sign(), "modellint: ", htmlText(p.Verdict())),
		block("p", extent, "."))
}

func (p *page) body() markup {
	var links, sections []markup
	add := func(title string, content ...markup) {
		id := strings.ToLower(title)
		links = append(links, block("a"+attribute("href", "#"+id), htmlText(title)))
		sections = append(sections, block(`section tabindex="-1"`+attribute("id", id), block("h2", htmlText(title)), join(content...)))
	}
	add("Changes", p.changes(), p.sentences(), p.sketches())
	add("Gates", p.gates())
	add("Findings", p.findings())
	add("Analyses", p.overview(), each(p.Analyses, p.chapter))
	return block(`nav aria-label="Contents"`, links...) + block("main", sections...)
}

func (p *page) changes() markup {
	badges := map[summary.Standing]markup{
		summary.Failed: bad.badge("failed"), summary.Warned: doubtful.badge("warned"), summary.Worse: doubtful.badge("worse"),
		summary.Waived: plain.badge("waived"), summary.Neutral: plain.badge("changed"), summary.Better: good.badge("better"),
	}
	g := grid{title: "Changes", columns: []string{"Standing", "Analysis", "Metric", "Before", "Now", "Change", "Gate"}, room: summaryRows}
	for _, r := range p.Rows {
		before, after, change, gates := p.Cells(r)
		g.add(badges[r.Standing], p.link(r.Analysis), htmlText(r.Metric), htmlText(before), htmlText(after), htmlText(change), htmlText(gates))
	}
	if p.Base != "" {
		return g.or(block("p", "No metric changed."))
	}
	return g.or(block("p", "No metric differs from a committed baseline, or there is none."))
}

func (p *page) sentences() markup {
	s := summary.Style{Name: asString(htmlCode), Analysis: asString(p.link), Prose: asString(htmlProse), Place: asString(htmlPlace)}
	list := func(title markup, styled []string) markup {
		if len(styled) == 0 {
			return ""
		}
		return block("h3", title) + block("ul", each(styled, func(sentence string) markup { return block("li", markup(sentence)) }))
	}
	uncovered, debt := p.Coverage(s)
	return join(
		list("Why", p.Causes(s)),
		list("The way back to green", p.Remedies(s)),
		list("Cut sets and single points", p.ListChanges(s)),
		list("Unmet coverage, new in this change", uncovered),
		list("Unmet coverage", debt),
		list("Waived", p.Waivers(s)),
	)
}

func (p *page) sketches() markup {
	var figures []markup
	for _, a := range sketched(p.Digest) {
		drawing := drawSketch(a.Sketch)
		drawing.Title = "What changed in " + a.ID
		figures = append(figures, htmlFigure(drawing.Title, explain.Render(drawing.WriteSVG), sketchCaption(a.Sketch)))
	}
	return htmlFigures(figures)
}

func (p *page) gates() markup {
	g := grid{title: "Gates", columns: []string{"Verdict", "Analysis", "Metric", "Value", "Gate", "Set in"}, room: summaryRows}
	for _, gate := range p.Gates {
		verdict, value := good.badge("passed"), summary.Show(gate.Metric, gate.After, summary.UsualDigits)
		switch {
		case !gate.Passed && gate.Severity == lint.Error:
			verdict = bad.badge("failed")
		case !gate.Passed:
			verdict = doubtful.badge("warned")
		case gate.Waiver != "":
			verdict = plain.badge("waived")
		}
		if a := p.Analysis(gate.Analysis); a != nil {
			value = summary.BoundMark(a, gate.Metric) + value
		}
		g.add(verdict, p.link(gate.Analysis), htmlText(gate.Metric), htmlText(value), htmlProse(summary.DescribeGate(gate)), htmlPlace(gate.Location))
	}
	return g.or(block("p", "There are no gates, so no figure was held to a limit."))
}

func (p *page) findings() markup {
	tones := map[lint.Severity]tone{lint.Error: bad, lint.Warning: doubtful, lint.Notice: plain}
	g := grid{title: "Findings", columns: []string{"Severity", "Place", "Message", "Rule"}, room: summaryRows}
	for _, f := range p.Problems() {
		if f.Gate == nil {
			g.add(tones[f.Severity].badge(string(f.Severity)), htmlPlace(f.Location), htmlProse(f.Message), htmlText(f.Rule))
		}
	}
	return g.or(block("p", "None."))
}

func (p *page) overview() markup {
	g := grid{title: "Analyses", columns: []string{"Analysis", "Metrics", "Exact"}, room: len(p.Analyses)}
	for _, a := range p.Analyses {
		exact := markup("no")
		if a.Exact {
			exact = "yes"
		}
		g.add(p.link(a.ID), htmlText(summary.Figures(&a)), exact)
	}
	var note markup
	if len(p.Analyses) > 0 && !slices.ContainsFunc(p.Analyses, func(a lint.Analysis) bool { return explain.In(a) != nil }) {
		note = htmlNote("This page was made from a saved result, which holds no pictures or plots. `modellint check --format html` adds them.")
	}
	if legend := p.Legend(false); legend != "" {
		note += htmlNote(legend)
	}
	return note + g.or(block("p", "None could be made."))
}
