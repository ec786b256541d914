package diagram

import (
	"io"
	"math"
	"strings"

	"github.com/modellint/modellint/internal/diagram/canvas"
)

// Plot is one curve over axes that start at zero.
type Plot struct {
	Title, XLabel string
	Points        []canvas.Point // by rising x; none is negative or infinite
	Figure        func(float64) string
}

const (
	plotWidth  = 460
	plotHeight = 190
	gridColor  = "#d8dee4"
	curveColor = "#0550ae"
)

// axis is marked at round steps, up to the first that is not below its largest value.
type axis struct {
	step  float64
	steps int
}

func axisTo(largest float64) axis {
	if largest < 1e-300 {
		return axis{step: 1e-300, steps: 1}
	}
	power := math.Pow(10, math.Floor(math.Log10(largest))-1)
	for _, factor := range []float64{2, 2.5, 5, 10, 20} {
		if steps := math.Ceil(largest/(factor*power) - 1e-9); steps <= 5 {
			return axis{factor * power, int(steps)}
		}
	}
	return axis{largest, 1}
}

func (a axis) share(value float64) float64 { return value / a.step / float64(a.steps) }

// WriteSVG draws the points, joined by straight lines.
func (p *Plot) WriteSVG(w io.Writer) error {
	var largest canvas.Point
	for _, point := range p.Points {
		largest = canvas.Point{X: max(largest.X, point.X), Y: max(largest.Y, point.Y)}
	}
	across, up := axisTo(largest.X), axisTo(largest.Y)
	var c canvas.Canvas
	left := p.drawAxes(&c, across, up)
	var curve []string
	places := make([]canvas.Point, len(p.Points))
	for i, point := range p.Points {
		places[i] = canvas.Point{X: plotWidth * across.share(point.X), Y: plotHeight * (1 - up.share(point.Y))}
		curve = append(curve, canvas.Numbers("%s %s", places[i].X, places[i].Y))
	}
	c.Path(canvas.Pen{Color: curveColor, Bold: true}, "M"+strings.Join(curve, "L"))
	for i, place := range places {
		c.Group(p.Figure(p.Points[i].X)+": "+p.Figure(p.Points[i].Y), func() {
			c.Ellipse(canvas.Pen{Color: curveColor, Fill: canvas.Paper, Bold: true}, canvas.Rect{X: place.X, Y: place.Y}.Grown(3))
		})
	}
	return c.WriteSVG(w, canvas.Rect{X: -left, Y: -8, W: left + plotWidth + 24, H: plotHeight + 48}, p.Title, nil)
}

// drawAxes returns the room that the figures on the left take.
func (p *Plot) drawAxes(c *canvas.Canvas, across, up axis) (left float64) {
	figure := func(a axis, step int) canvas.Block {
		return canvas.Small.Wrap(p.Figure(float64(step)*a.step), edgeRoom, 1)
	}
	for step := range up.steps + 1 {
		y, label := plotHeight*(1-float64(step)/float64(up.steps)), figure(up, step)
		c.Path(canvas.Pen{Color: gridColor}, "M0 %sH%s", y, plotWidth)
		c.Text(label, canvas.End, canvas.Point{X: -padding, Y: y - label.Size().H/2})
		left = max(left, label.Size().W+padding)
	}
	for step := range across.steps + 1 {
		x := plotWidth * float64(step) / float64(across.steps)
		c.Path(canvas.Pen{}, "M%s %sv4", x, plotHeight)
		c.Text(figure(across, step), canvas.Middle, canvas.Point{X: x, Y: plotHeight + padding})
	}
	c.Path(canvas.Pen{}, "M0 0V%sH%s", plotHeight, plotWidth)
	c.Text(canvas.Small.Wrap(p.XLabel, plotWidth, 1), canvas.Middle, canvas.Point{X: plotWidth / 2, Y: plotHeight + 24})
	return left
}
