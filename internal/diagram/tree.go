package diagram

import (
	"math"
	"slices"

	"github.com/modellint/modellint/internal/diagram/canvas"
)

// Distances in a tree.
const (
	narrowBox  = 116
	stem       = 10 // from a box to its symbol
	busDrop    = 12 // from a gate to the line that joins its inputs, and from that to them
	siblingGap = 12
	spineGap   = 10 // from the spine of a stack to its boxes
)

// A gate with more inputs than inRow puts its leaves in stacks of two columns.
const (
	inRow   = 4
	inStack = 8
)

// branch is a subtree, laid out around the middle of its top. Subtrees are pushed together until
// their outlines meet, after Reingold and Tilford, "Tidier Drawings of Trees" (1981).
type branch struct {
	node      *Node // nil for a stack of leaves
	label     canvas.Block
	box       canvas.Size
	condition *branch // beside an INHIBIT gate
	inputs    []*branch
	at        canvas.Point // relative to its parent
	outline   []canvas.Rect
}

func (d *Diagram) drawTree(c *canvas.Canvas) canvas.Rect {
	inputs := map[*Node][]*Node{}
	for _, edge := range d.Edges {
		inputs[edge.From] = append(inputs[edge.From], edge.To)
	}
	room := float64(narrowBox)
	if slices.ContainsFunc(d.Nodes, func(n *Node) bool { return len(canvas.Normal.Wrap(n.Name, narrowBox, mostLines)) > 3 }) {
		room = nodeRoom
	}
	root := grow(d.Nodes[0], inputs, room)
	root.arrange()
	root.draw(c, canvas.Point{})
	var left, right, bottom float64
	for _, r := range root.outline {
		left, right, bottom = min(left, r.X), max(right, r.Right()), max(bottom, r.Bottom())
	}
	return canvas.Rect{X: left, W: right - left, H: bottom}
}

func grow(node *Node, inputs map[*Node][]*Node, room float64) *branch {
	b := &branch{node: node, label: node.label(room)}
	b.box = canvas.Size{W: room + 2*padding, H: b.label.Size().H + 2*padding}
	below := inputs[node]
	if last := len(below) - 1; node.Shape == Inhibit && last > 0 && below[last].Shape == Condition {
		b.condition, below = oval(below[last]), below[:last]
	}
	for _, input := range below {
		b.inputs = append(b.inputs, grow(input, inputs, room))
	}
	if len(b.inputs) > inRow && node.Shape != PriorityAnd {
		b.stackLeaves()
	}
	return b
}

func oval(node *Node) *branch {
	label := node.label(narrowBox)
	size := label.Size()
	return &branch{node: node, label: label, box: canvas.Size{W: math.Ceil(size.W*math.Sqrt2) + 4, H: math.Ceil(size.H*math.Sqrt2) + 4}}
}

func (b *branch) stackLeaves() {
	isLeaf := func(input *branch) bool { return len(input.inputs) == 0 }
	leaves := slices.DeleteFunc(slices.Clone(b.inputs), func(input *branch) bool { return !isLeaf(input) })
	if len(leaves) < 3 {
		return
	}
	var stacks []*branch
	count := (len(leaves) + inStack - 1) / inStack
	rows := (len(leaves) + 2*count - 1) / (2 * count)
	for part := range slices.Chunk(leaves, 2*rows) {
		stacks = append(stacks, &branch{inputs: part})
	}
	b.inputs = append(stacks, slices.DeleteFunc(b.inputs, isLeaf)...)
}

// foot is where the symbol ends.
func (b *branch) foot() float64 {
	if height := b.node.Shape.symbolHeight(); height > 0 {
		return b.box.H + stem + height
	}
	return b.box.H
}

func (b *branch) arrange() {
	if b.node == nil {
		b.arrangeStack()
		return
	}
	b.outline = []canvas.Rect{{X: -b.box.W / 2, W: b.box.W, H: b.foot()}}
	bottom := b.foot()
	if c := b.condition; c != nil {
		c.at = canvas.Point{X: symbolWidth, Y: b.box.H + max(stem/2, stem+(gateHeight-c.box.H)/2)}
		b.outline = append(b.outline, canvas.Rect{X: 0, Y: c.at.Y, W: c.at.X + c.box.W, H: c.box.H})
		bottom = max(bottom, c.at.Y+c.box.H-busDrop/2)
	}
	if len(b.inputs) == 0 {
		return
	}
	levelBoxes(b.inputs)
	var placed []canvas.Rect
	for _, input := range b.inputs {
		input.arrange()
		input.at = canvas.Point{X: clearance(placed, input.outline), Y: bottom + 2*busDrop}
		placed = append(placed, moved(input.outline, canvas.Point{X: input.at.X})...)
	}
	span := b.inputs[len(b.inputs)-1].at.X
	b.outline = append(b.outline, canvas.Rect{X: -span / 2, Y: b.foot(), W: span, H: bottom - b.foot() + 2*busDrop})
	for _, input := range b.inputs {
		input.at.X -= span / 2
		b.outline = append(b.outline, moved(input.outline, input.at)...)
	}
}

func (b *branch) arrangeStack() {
	y := 0.0
	for row := range slices.Chunk(b.inputs, 2) {
		levelBoxes(row)
		height := 0.0
		for side, leaf := range row {
			leaf.at = canvas.Point{X: float64(2*side-1) * (spineGap + leaf.box.W/2), Y: y}
			height = max(height, leaf.foot())
		}
		y += height + siblingGap
	}
	half := spineGap + b.inputs[0].box.W
	b.outline = []canvas.Rect{{X: -half, W: 2 * half, H: y - siblingGap}}
}

// levelBoxes gives the boxes of a row one height, so that their symbols line up.
func levelBoxes(row []*branch) {
	height := 0.0
	for _, b := range row {
		height = max(height, b.box.H)
	}
	for _, b := range row {
		b.box.H = height
	}
}

// clearance is how far right an outline must go to be clear of what is placed.
func clearance(placed, outline []canvas.Rect) float64 {
	shift := 0.0
	for _, left := range placed {
		for _, right := range outline {
			if left.Y < right.Bottom()+siblingGap && right.Y < left.Bottom()+siblingGap {
				shift = max(shift, left.Right()+siblingGap-right.X)
			}
		}
	}
	return shift
}

func moved(outline []canvas.Rect, by canvas.Point) []canvas.Rect {
	outline = slices.Clone(outline)
	for i := range outline {
		outline[i].X += by.X
		outline[i].Y += by.Y
	}
	return outline
}

func (b *branch) draw(c *canvas.Canvas, top canvas.Point) {
	for _, input := range b.inputs {
		at := canvas.Point{X: top.X + input.at.X, Y: top.Y + input.at.Y}
		if b.node == nil {
			c.Path(canvas.Pen{}, "M%s %sV%sh%s", top.X, top.Y, at.Y+input.box.H/2, math.Copysign(spineGap, input.at.X))
		} else {
			c.Path(canvas.Pen{}, "M%s %sV%sH%sV%s", top.X, top.Y+b.foot()-orHollow, at.Y-busDrop, at.X, at.Y)
		}
		input.draw(c, at)
	}
	if b.node == nil {
		return
	}
	symbol := canvas.Point{X: top.X, Y: top.Y + b.box.H + stem}
	if condition := b.condition; condition != nil {
		r := canvas.Rect{X: top.X + condition.at.X, Y: top.Y + condition.at.Y, W: condition.box.W, H: condition.box.H}
		c.Path(canvas.Pen{}, "M%s %sH%sV%sH%s", top.X+hexagonHalfWidth, symbol.Y+gateHeight/2, r.X-symbolWidth/3, r.Center().Y, r.X)
		c.Group(condition.node.tooltip(), func() {
			c.Ellipse(condition.node.Mark.pen(), r)
			c.Centered(condition.label, r.Center())
		})
	}
	if b.node.Tag != "" {
		drawTag(c, b.node.Tag, symbol)
	}
	c.Group(b.node.tooltip(), func() {
		box := canvas.Rect{X: top.X - b.box.W/2, Y: top.Y, W: b.box.W, H: b.box.H}
		c.Box(b.node.Mark.pen(), box, 0)
		c.Centered(b.label, box.Center())
		if b.node.Shape.symbolHeight() > 0 {
			c.Path(canvas.Pen{}, "M%s %sv%s", top.X, box.Bottom(), stem)
			drawSymbol(c, b.node, symbol)
		}
	})
}
