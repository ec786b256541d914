// Package layered lays out a directed graph from top to bottom, after Sugiyama, Tagawa and Toda,
// "Methods for Visual Understanding of Hierarchical System Structures" (1981).
//
// Rows of nodes alternate with rows of labels, and an edge has a cell of its own in each row that it
// crosses. It bends only between rows, so it never runs over a node or a label.
package layered

import (
	"cmp"
	"math"
	"slices"

	"github.com/modellint/modellint/internal/diagram/canvas"
)

// Node is a box to be placed.
type Node struct {
	Size  canvas.Size
	Aside canvas.Size // to be kept free on its right
}

// Edge joins two different nodes, by their indices.
type Edge struct {
	From, To int
	Label    canvas.Size
}

// Layout says where everything goes.
type Layout struct {
	Boxes  []canvas.Rect
	Routes []Route
	Bounds canvas.Rect
}

// Route is the way of an edge. Its points come in pairs: the two of a pair are joined by a vertical
// line, and one pair to the next by a curve.
type Route struct {
	Points []canvas.Point
	Label  canvas.Rect
}

const (
	portGap    = 11 // between the edges at one side of a node
	portMargin = 14
	arrowRoom  = 8
	leastBend  = 10
	mostBend   = 90
)

// cell is a node, or the place at which an edge crosses a row.
type cell struct {
	row, place  int
	x           float64
	left, right float64 // how far it reaches from x
	height      float64
	isNode      bool
	up, down    []*cell
}

// band is the vertical extent of a row.
type band struct{ top, bottom float64 }

type grid struct {
	rows  [][]*cell
	bands []band
}

// Arrange lays out a graph. Nodes that come earlier tend to be higher, and further left.
func Arrange(nodes []Node, edges []Edge) Layout {
	g := &grid{}
	cells := make([]*cell, len(nodes))
	for i, rank := range ranks(len(nodes), edges) {
		cells[i] = g.add(&cell{row: 2 * rank, isNode: true, height: max(nodes[i].Size.H, nodes[i].Aside.H) + 2*arrowRoom})
	}
	paths := make([][]*cell, len(edges))
	for i, edge := range edges {
		paths[i] = g.connect(cells[edge.From], cells[edge.To], edge.Label)
	}
	for i, c := range cells {
		c.left = max(nodes[i].Size.W, float64(max(len(c.up), len(c.down))-1)*portGap+2*portMargin) / 2
		c.right = c.left + nodes[i].Aside.W
	}
	g.order()
	g.place()
	for _, path := range slices.Concat(paths, paths) { // straightening one edge can make room for another
		g.straighten(path[1 : len(path)-1])
	}
	layout := Layout{Bounds: g.stack()}
	for i, c := range cells {
		layout.Boxes = append(layout.Boxes, g.rect(c, c.x-c.left, canvas.Size{W: 2 * c.left, H: nodes[i].Size.H}))
	}
	for i, edge := range edges {
		layout.Routes = append(layout.Routes, g.route(paths[i], layout.Boxes[edge.From], layout.Boxes[edge.To], edge.Label))
	}
	return layout
}

func (g *grid) add(c *cell) *cell {
	for len(g.rows) <= c.row {
		g.rows = append(g.rows, nil)
	}
	c.place, g.rows[c.row] = len(g.rows[c.row]), append(g.rows[c.row], c)
	return c
}

// connect returns the cells of an edge from its source to its target. The second one holds the label.
func (g *grid) connect(from, to *cell, label canvas.Size) []*cell {
	step := cmp.Compare(to.row, from.row)
	path := []*cell{from}
	for row := from.row + step; row != to.row; row += step {
		path = append(path, g.add(&cell{row: row}))
	}
	path = append(path, to)
	path[1].right, path[1].height = label.W, label.H
	for i := 1; i < len(path); i++ {
		upper, lower := path[i-1], path[i]
		if step < 0 {
			upper, lower = lower, upper
		}
		upper.down, lower.up = append(upper.down, lower), append(lower.up, upper)
	}
	return path
}

// stack gives each row its height, with more room below it the further its edges go sideways.
func (g *grid) stack() canvas.Rect {
	y, left, right := 0.0, math.Inf(1), math.Inf(-1)
	for _, row := range g.rows {
		height, sideways := 0.0, 0.0
		for _, c := range row {
			height, left, right = max(height, c.height), min(left, c.x-c.left), max(right, c.x+c.right)
			for _, below := range c.down {
				sideways = max(sideways, math.Abs(c.x-below.x)-c.left-below.left)
			}
		}
		g.bands = append(g.bands, band{y, y + height})
		y += height + math.Round(min(mostBend, leastBend+sideways/5))
	}
	return canvas.Rect{X: left, Y: arrowRoom, W: right - left, H: y - leastBend - 2*arrowRoom}
}

func (g *grid) rect(c *cell, x float64, size canvas.Size) canvas.Rect {
	b := g.bands[c.row]
	return canvas.Rect{X: x, Y: (b.top + b.bottom - size.H) / 2, W: size.W, H: size.H}
}

func (g *grid) route(path []*cell, from, to canvas.Rect, label canvas.Size) Route {
	route := Route{Label: g.rect(path[1], path[1].x, label)}
	if path[0].row > path[1].row {
		route.Points = g.descend(reversed(path), to, from)
		slices.Reverse(route.Points)
	} else {
		route.Points = g.descend(path, from, to)
	}
	return route
}

func reversed(path []*cell) []*cell {
	path = slices.Clone(path)
	slices.Reverse(path)
	return path
}

func (g *grid) descend(path []*cell, upper, lower canvas.Rect) []canvas.Point {
	var points []canvas.Point
	for i, c := range path {
		x, b := c.x, g.bands[c.row]
		switch i {
		case 0:
			x, b.top = c.port(c.down, path[1]), upper.Bottom()
		case len(path) - 1:
			x, b.bottom = c.port(c.up, path[i-1]), lower.Y
		}
		points = append(points, canvas.Point{X: x, Y: b.top}, canvas.Point{X: x, Y: b.bottom})
	}
	return points
}

// port is where the edge to one neighbour meets a side of the node: as near to it as the others allow.
func (c *cell) port(side []*cell, neighbour *cell) float64 {
	before := 0
	for _, other := range side {
		if other.place < neighbour.place {
			before++
		}
	}
	low := c.x - c.left + portMargin + float64(before)*portGap
	high := c.x + c.left - portMargin - float64(len(side)-1-before)*portGap
	return max(low, min(high, neighbour.x))
}
