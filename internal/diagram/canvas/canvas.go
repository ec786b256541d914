// Package canvas measures and wraps text, and writes shapes and text as SVG.
//
// What it writes has no ids, styles, scripts or references, so any number of pictures can stand in one page.
package canvas

import (
	"cmp"
	"fmt"
	"html"
	"io"
	"math"
	"strconv"
	"strings"
)

// The colours that all pictures share.
const (
	Ink   = "#1f2328"
	Grey  = "#57606a"
	Paper = "#ffffff"
	Tint  = "#f3f5f8"
)

const (
	margin     = 14
	leastWidth = 300 // leaves room for a title and notes
	typefaces  = "Helvetica, Arial, 'Liberation Sans', sans-serif"
)

// Point is a place, with y growing downwards.
type Point struct{ X, Y float64 }

// Size is a width and a height.
type Size struct{ W, H float64 }

// Rect is a rectangle by its top left corner.
type Rect struct{ X, Y, W, H float64 }

// Right is the x of the right side.
func (r Rect) Right() float64 { return r.X + r.W }

// Bottom is the y of the lower side.
func (r Rect) Bottom() float64 { return r.Y + r.H }

// Center is the middle.
func (r Rect) Center() Point { return Point{r.X + r.W/2, r.Y + r.H/2} }

// Grown returns the rectangle with each side moved outwards.
func (r Rect) Grown(by float64) Rect { return Rect{r.X - by, r.Y - by, r.W + 2*by, r.H + 2*by} }

// Pen is a way to draw a shape. The zero value is a thin line of ink with no filling.
type Pen struct {
	Color, Fill  string
	Bold, Dashed bool
}

func (p Pen) attributes() string {
	text := ` stroke="` + cmp.Or(p.Color, Ink) + `" fill="` + cmp.Or(p.Fill, "none") + `"`
	if p.Bold {
		text += ` stroke-width="2"`
	}
	if p.Dashed {
		text += ` stroke-dasharray="5 3"`
	}
	return text
}

// Anchor says which part of a line of text lies at its x.
type Anchor string

// The anchors.
const (
	Start  Anchor = "start"
	Middle Anchor = "middle"
	End    Anchor = "end"
)

// Canvas collects a drawing. The zero value is ready.
type Canvas struct{ body strings.Builder }

// Numbers fills each %s of format with a coordinate.
func Numbers(format string, coordinates ...float64) string {
	texts := make([]any, len(coordinates))
	for i, c := range coordinates {
		texts[i] = strconv.FormatFloat(math.Round(c*10)/10+0, 'f', -1, 64)
	}
	return fmt.Sprintf(format, texts...)
}

// Path draws SVG path data, in which each %s stands for a coordinate.
func (c *Canvas) Path(pen Pen, data string, coordinates ...float64) {
	c.body.WriteString(`<path d="` + Numbers(data, coordinates...) + `"` + pen.attributes() + "/>\n")
}

// Box draws a rectangle with corners of that radius.
func (c *Canvas) Box(pen Pen, r Rect, radius float64) {
	c.body.WriteString(Numbers(`<rect x="%s" y="%s" width="%s" height="%s" rx="%s"`, r.X, r.Y, r.W, r.H, radius) + pen.attributes() + "/>\n")
}

// Ellipse draws the ellipse that fills a rectangle.
func (c *Canvas) Ellipse(pen Pen, r Rect) {
	c.body.WriteString(Numbers(`<ellipse cx="%s" cy="%s" rx="%s" ry="%s"`, r.Center().X, r.Center().Y, r.W/2, r.H/2) + pen.attributes() + "/>\n")
}

// Arrowhead draws the head of an arrow that comes from one point and ends at the other.
func (c *Canvas) Arrowhead(color string, from, tip Point) {
	const length, halfWidth = 7, 3
	distance := math.Hypot(tip.X-from.X, tip.Y-from.Y)
	dx, dy := (tip.X-from.X)/distance, (tip.Y-from.Y)/distance
	x, y := tip.X-length*dx, tip.Y-length*dy
	c.Path(Pen{Color: color, Fill: cmp.Or(color, Ink)}, "M%s %sL%s %sL%s %sz",
		tip.X, tip.Y, x-halfWidth*dy, y+halfWidth*dx, x+halfWidth*dy, y-halfWidth*dx)
}

// Text sets a block downwards from top.
func (c *Canvas) Text(block Block, anchor Anchor, top Point) {
	for _, line := range block {
		c.body.WriteString(Numbers(`<text x="%s" y="%s" font-size="%s"`, top.X, top.Y+line.Font.Size, line.Font.Size))
		if line.Font.Bold {
			c.body.WriteString(` font-weight="bold"`)
		}
		fmt.Fprintf(&c.body, ` fill="%s" text-anchor="%s">%s</text>`+"\n", line.Font.Color, anchor, escape(line.Text))
		top.Y += line.height()
	}
}

// Centered sets a block around a point.
func (c *Canvas) Centered(block Block, center Point) {
	c.Text(block, Middle, Point{center.X, center.Y - block.Size().H/2})
}

// Group gives a tooltip to all that draw adds.
func (c *Canvas) Group(tooltip string, draw func()) {
	c.body.WriteString("<g><title>" + escape(tooltip) + "</title>\n")
	draw()
	c.body.WriteString("</g>\n")
}

// WriteSVG writes the part of the drawing within bounds, with a title above it and notes below.
func (c *Canvas) WriteSVG(w io.Writer, bounds Rect, title string, notes []string) error {
	inner := math.Ceil(max(bounds.W, leastWidth))
	heading := Heading.Wrap(title, inner, 3)
	var footing Block
	for _, note := range notes {
		footing = append(footing, Small.Wrap(note, inner, 8)...)
	}
	top := 2*margin + heading.Size().H
	bottom := top + math.Ceil(bounds.H) + margin
	size := Size{inner + 2*margin, bottom}
	if len(footing) > 0 {
		size.H += footing.Size().H + margin
	}
	var frame Canvas
	frame.Box(Pen{Color: "none", Fill: Paper}, Rect{0, 0, size.W, size.H}, 0)
	frame.Text(heading, Start, Point{margin, margin})
	frame.Text(footing, Start, Point{margin, bottom})
	_, err := io.WriteString(w,
		Numbers(`<svg xmlns="http://www.w3.org/2000/svg" width="%s" height="%s" viewBox="0 0 %[1]s %[2]s"`, size.W, size.H)+
			` font-family="`+typefaces+`">`+"\n<title>"+escape(title)+"</title>\n"+frame.body.String()+
			Numbers(`<g transform="translate(%s %s)">`+"\n", margin+(inner-bounds.W)/2-bounds.X, top-bounds.Y)+c.body.String()+"</g>\n</svg>\n")
	return err
}

func escape(text string) string { return html.EscapeString(Plain(text)) }
