package diagram

import (
	"strings"

	"github.com/modellint/modellint/internal/diagram/canvas"
	"github.com/modellint/modellint/internal/diagram/layered"
)

// Distances in a graph.
const (
	leastNodeWidth = 64
	cornerRadius   = 12
	loopReach      = 22
	labelGap       = 4
)

func (d *Diagram) drawGraph(c *canvas.Canvas) canvas.Rect {
	numbers := d.numbers()
	var links []layered.Edge
	var arrows []Edge
	loops := map[*Node]Edge{}
	for _, edge := range d.Edges {
		if edge.From == edge.To {
			edge.Lines = append(loops[edge.From].Lines, edge.Lines...)
			loops[edge.From] = edge
			continue
		}
		label := small(edge.Lines, edgeRoom).Size()
		label.W += labelGap
		arrows, links = append(arrows, edge), append(links, layered.Edge{From: numbers[edge.From], To: numbers[edge.To], Label: label})
	}
	boxes := make([]layered.Node, len(d.Nodes))
	for i, node := range d.Nodes {
		size := node.label(nodeRoom).Size()
		boxes[i].Size = canvas.Size{W: max(leastNodeWidth, size.W+4*padding), H: size.H + 2*padding + 2}
		if loop, ok := loops[node]; ok {
			label := small(loop.Lines, edgeRoom).Size()
			boxes[i].Aside = canvas.Size{W: loopReach + labelGap + label.W, H: label.H}
		}
	}
	layout := layered.Arrange(boxes, links)
	for i, edge := range arrows {
		drawRoute(c, edge, layout.Routes[i])
	}
	for i, node := range d.Nodes {
		if loop, ok := loops[node]; ok {
			drawLoop(c, loop, layout.Boxes[i])
		}
		drawBox(c, node, layout.Boxes[i])
	}
	return layout.Bounds
}

func drawBox(c *canvas.Canvas, node *Node, box canvas.Rect) {
	c.Group(node.tooltip(), func() {
		radius := 2.0
		if node.Shape == State || node.Shape == Final {
			radius = cornerRadius
		}
		c.Box(node.Mark.pen(), box, radius)
		if node.Shape == Final {
			c.Box(canvas.Pen{Color: node.Mark.pen().Color}, box.Grown(-3.5), radius-3.5)
		}
		c.Centered(node.label(nodeRoom), box.Center())
	})
}

func (e Edge) pen() canvas.Pen {
	pen := e.Mark.pen()
	pen.Fill = ""
	if e.Mark == Unmarked {
		pen.Color = canvas.Grey
	}
	return pen
}

func drawRoute(c *canvas.Canvas, edge Edge, route layered.Route) {
	points := route.Points
	var data strings.Builder
	data.WriteString(canvas.Numbers("M%s %sV%s", points[0].X, points[0].Y, points[1].Y))
	for i := 2; i < len(points); i += 2 {
		from, to := points[i-1], points[i]
		middle := (from.Y + to.Y) / 2
		data.WriteString(canvas.Numbers("C%s %s %s %s %s %sV%s", from.X, middle, to.X, middle, to.X, to.Y, points[i+1].Y))
	}
	c.Path(edge.pen(), data.String())
	if !edge.Undirected {
		c.Arrowhead(edge.pen().Color, points[len(points)-2], points[len(points)-1])
	}
	c.Text(small(edge.Lines, edgeRoom), canvas.Start, canvas.Point{X: route.Label.X + labelGap, Y: route.Label.Y})
}

func drawLoop(c *canvas.Canvas, loop Edge, box canvas.Rect) {
	x, y := box.Right(), box.Center().Y
	turn := canvas.Point{X: x + loopReach*4/3, Y: y + 16}
	c.Path(loop.pen(), "M%s %sC%s %s %s %s %s %s", x, y-5, turn.X, y-16, turn.X, turn.Y, x, y+5)
	c.Arrowhead(loop.pen().Color, turn, canvas.Point{X: x, Y: y + 5})
	label := small(loop.Lines, edgeRoom)
	c.Text(label, canvas.Start, canvas.Point{X: x + loopReach + labelGap, Y: y - label.Size().H/2})
}
