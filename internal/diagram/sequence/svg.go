package sequence

import (
	"io"
	"strings"

	"github.com/modellint/modellint/internal/diagram/canvas"
)

// WriteSVG lays the diagram out and writes it.
func (d *Diagram) WriteSVG(w io.Writer) error {
	s := d.arrange()
	var c canvas.Canvas
	for _, l := range s.lines {
		var points []string
		for _, point := range l.points {
			points = append(points, canvas.Numbers("%s %s", point.X, point.Y))
		}
		pen := canvas.Pen{}
		if l.dashed {
			pen = canvas.Pen{Color: canvas.Grey, Dashed: true}
		}
		c.Path(pen, "M"+strings.Join(points, "L"))
		if last := len(l.points) - 1; l.arrow {
			c.Arrowhead(canvas.Ink, l.points[last-1], l.points[last])
		}
	}
	for _, b := range s.boxes {
		if b.text == nil {
			c.Box(canvas.Pen{Color: canvas.Grey}, b.Rect, 0)
			continue
		}
		c.Box(canvas.Pen{Fill: canvas.Tint}, b.Rect, 0)
		c.Centered(b.text, b.Center())
	}
	for _, l := range s.labels {
		c.Box(canvas.Pen{Color: "none", Fill: canvas.Paper}, l.rect(), 0) // hides the lifelines behind it
		c.Text(l.text, canvas.Start, l.at)
	}
	return c.WriteSVG(w, s.bounds, d.Title, nil)
}
