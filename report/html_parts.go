package report

import (
	"strconv"

	"github.com/modellint/modellint/internal/engine/explain"
)

// tone is the class that colours something on the page.
type tone markup

const (
	bad      tone = "bad"
	doubtful tone = "doubtful"
	good     tone = "good"
	plain    tone = "plain"
)

// sign says what the colour does, for those who cannot see that.
func (t tone) sign() markup {
	signs := map[tone]markup{bad: "✗", doubtful: "!", good: "✓", plain: "·"}
	return element(`span aria-hidden="true"`, signs[t], " ")
}

func (t tone) badge(word string) markup {
	return element("span"+attribute("class", "badge "+string(t)), t.sign(), htmlText(word))
}

// grid is a sortable table with room for so many rows.
type grid struct {
	title   string
	columns []string
	room    int
	rows    []markup
	omitted int
}

func (g *grid) add(cells ...markup) {
	if len(g.rows) == g.room {
		g.omitted++
		return
	}
	g.rows = append(g.rows, block("tr", each(cells, func(cell markup) markup { return element("td", cell) })))
}

// or returns the table, or if it has no rows, what stands in for it.
func (g *grid) or(empty markup) markup {
	if len(g.rows) == 0 {
		return empty
	}
	table := htmlTable("sortable", g.title, g.columns, join(g.rows...))
	if g.omitted > 0 {
		table += block(`p class="aside"`, "Rows left out: ", htmlText(strconv.Itoa(g.omitted)), ".")
	}
	return table
}

func htmlTable(class, title string, columns []string, rows markup) markup {
	head := element("tr", each(columns, func(name string) markup { return element(`th scope="col"`, htmlText(name)) }))
	return block(`div class="scroll" role="region" tabindex="0"`+attribute("aria-label", title),
		element("table"+attribute("class", class), block("thead", head), block("tbody", rows)))
}

func htmlFigure(title string, svg explain.SVG, caption string) markup {
	content := markup(svg)
	if caption != "" {
		content += element("figcaption", htmlText(caption))
	}
	return block(`figure tabindex="0"`+attribute("aria-label", title), content)
}

func htmlFigures(figures []markup) markup {
	if len(figures) == 0 {
		return ""
	}
	return block(`div class="figures"`, figures...)
}
