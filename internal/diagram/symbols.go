package diagram

import "github.com/modellint/modellint/internal/diagram/canvas"

// The room of a symbol.
const (
	symbolWidth      = 44
	gateHeight       = 38
	leafHeight       = 26
	orHollow         = 6 // how far the base of an OR gate curves in
	tagWidth         = 30
	hexagonHalfWidth = 16
)

// The outlines are path data, relative to the middle of the symbol's top.
const (
	andOutline      = "m-20 38v-18a20 20 0 0 1 40 0v18z"
	orOutline       = "q-20 9 -20 38q20 -12 40 0q0 -29 -20 -38z"
	triangleOutline = "l-15 26h30z"
)

func (s Shape) outline() string {
	return [...]string{
		And:         andOutline,
		PriorityAnd: andOutline + "m0 -5h40",
		Or:          orOutline,
		Vote:        orOutline,
		Xor:         orOutline + "m-20 42q20 -12 40 0q-20 -12 -40 0",
		Inhibit:     "l16 10v18l-16 10l-16 -10v-18z",
		Not:         "a4 4 0 0 0 0 8a4 4 0 0 0 0 -8m0 8l-20 30h40z",
		Basic:       "a13 13 0 0 0 0 26a13 13 0 0 0 0 -26z",
		External:    "l13 10v16h-26v-16z",
		Undeveloped: "l20 13l-20 13l-20 -13z",
		Condition:   "a20 10 0 0 0 0 20a20 10 0 0 0 0 -20z",
		Transfer:    triangleOutline,
	}[s]
}

func (s Shape) symbolHeight() float64 {
	switch {
	case s.IsGate():
		return gateHeight
	case s >= Basic:
		return leafHeight
	}
	return 0
}

// drawSymbol hangs a node's symbol from a point.
func drawSymbol(c *canvas.Canvas, node *Node, top canvas.Point) {
	c.Path(canvas.Pen{Fill: canvas.Paper}, "M%s %s"+node.Shape.outline(), top.X, top.Y)
	sign, middle := node.Sign, 21.0
	switch node.Shape {
	case And, Or, PriorityAnd, Xor:
		sign = node.Kind()
	case Not:
		sign, middle = node.Kind(), 31
	case Transfer:
		middle = 18
	}
	c.Centered(canvas.Tiny.Wrap(sign, symbolWidth, 1), canvas.Point{X: top.X, Y: top.Y + middle})
}

// drawTag puts the triangle of a transfer out to the left of a gate.
func drawTag(c *canvas.Canvas, tag string, gateTop canvas.Point) {
	apex := canvas.Point{X: gateTop.X - symbolWidth/2 - tagWidth/2 - 4, Y: gateTop.Y + 4}
	c.Path(canvas.Pen{}, "M%s %sH%sV%s", gateTop.X, gateTop.Y-stem/2, apex.X, apex.Y)
	drawSymbol(c, &Node{Shape: Transfer, Sign: tag}, apex)
}
