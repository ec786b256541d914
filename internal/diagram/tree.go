package diagram

import (
	"math"
	"slices"

	"github.com/modellint/modellint/internal/diagram/canvas"
)

// Distances in a tree.
const (
	narrowBox    = 116 // the usual room for text
	narrowestBox = 76
	stem         = 10 // from a box to its symbol
	busDrop      = 12 // from a gate to the line that joins its inputs, and from that to them
	siblingGap   = 12
	spineGap     = 10 // from the spine of a stack to its boxes
)

// pageWidth is the width past which a tree is set more densely.
const pageWidth = 1000

// setting is a way to set a tree.
type setting struct {
	inputs map[*Node][]*Node
	room   float64 // for a line of text
	inRow  int     // a gate with more inputs puts its leaves in stacks
	rows   int     // of a stack
	paired bool    // a stack has leaves on both sides of its spine
}

// branch is a subtree, laid out around the middle of its top. Subtrees are pushed together until
// their outlines meet, after Reingold and Tilford, "Tidier Drawings of Trees" (1981).
type branch struct {
	node      *Node // nil for a stack of leaves
	label     canvas.Block
	box       canvas.Size
	condition *branch // beside an INHIBIT gate
	inputs    []*branch
	columns   int          // of a stack
	at        canvas.Point // relative to its parent
	outline   []canvas.Rect
}

func (d *Diagram) drawTree(c *canvas.Canvas) canvas.Rect {
	s := setting{inputs: map[*Node][]*Node{}, room: narrowBox, inRow: 4, rows: 4, paired: true}
	for _, edge := range d.Edges {
		s.inputs[edge.From] = append(s.inputs[edge.From], edge.To)
	}
	if slices.ContainsFunc(d.Nodes, func(n *Node) bool { return len(canvas.Normal.Wrap(n.Name, narrowBox, mostLines)) > 3 }) {
		s.room = nodeRoom
	}
	root := s.grow(d.Nodes[0])
	if root.bounds().W > pageWidth {
		s.inRow, s.rows, s.paired = 1, 6, false
		root = s.grow(d.Nodes[0])
	}
	root.draw(c, canvas.Point{})
	return root.bounds()
}

func (b *branch) bounds() canvas.Rect {
	var left, right, bottom float64
	for _, r := range b.outline {
		left, right, bottom = min(left, r.X), max(right, r.Right()), max(bottom, r.Bottom())
	}
	return canvas.Rect{X: left, W: right - left, H: bottom}
}

func (s setting) grow(top *Node) *branch {
	root := s.branch(top)
	root.arrange()
	return root
}

func (s setting) branch(node *Node) *branch {
	b := &branch{node: node, label: node.label(s.room)}
	b.box = canvas.Size{W: max(narrowestBox, b.label.Size().W+2*padding), H: b.label.Size().H + 2*padding}
	below := s.inputs[node]
	if last := len(below) - 1; node.Shape == Inhibit && last > 0 && below[last].Shape == Condition {
		b.condition, below = oval(below[last]), below[:last]
	}
	for _, input := range below {
		b.inputs = append(b.inputs, s.branch(input))
	}
	if len(b.inputs) > s.inRow && node.Shape != PriorityAnd {
		b.inputs = s.stacked(b.inputs)
	}
	return b
}

func oval(node *Node) *branch {
	label := node.label(narrowBox)
	size := label.Size()
	return &branch{node: node, label: label, box: canvas.Size{W: math.Ceil(size.W*math.Sqrt2) + 4, H: math.Ceil(size.H*math.Sqrt2) + 4}}
}

// stacked gathers the leaves in stacks of even height, which take the place of the first one.
func (s setting) stacked(inputs []*branch) []*branch {
	isLeaf := func(input *branch) bool { return len(input.inputs) == 0 }
	leaves := slices.DeleteFunc(slices.Clone(inputs), func(input *branch) bool { return !isLeaf(input) })
	columns := 1
	if s.paired {
		columns = 2
	}
	if len(leaves) <= columns {
		return inputs
	}
	var stacks []*branch
	count := (len(leaves)-1)/(s.rows*columns) + 1
	rows := (len(leaves)-1)/(count*columns) + 1
	for part := range slices.Chunk(leaves, rows*columns) {
		stacks = append(stacks, &branch{inputs: part, columns: columns})
	}
	first := slices.IndexFunc(inputs, isLeaf)
	return slices.Insert(slices.DeleteFunc(inputs, isLeaf), first, stacks...)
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
	if b.node.Tag != "" {
		b.outline = append(b.outline, canvas.Rect{X: -symbolWidth - tagWidth/2, Y: b.box.H, W: tagWidth, H: gateHeight})
	}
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
	middle := span / 2
	for _, input := range b.inputs {
		if math.Abs(input.at.X-span/2) < 2*siblingGap { // a straight line looks better than a small step
			middle = input.at.X
		}
	}
	b.outline = append(b.outline, canvas.Rect{X: -middle, Y: b.foot(), W: span, H: bottom - b.foot() + 2*busDrop})
	for _, input := range b.inputs {
		input.at.X -= middle
		b.outline = append(b.outline, moved(input.outline, input.at)...)
	}
}

func (b *branch) arrangeStack() {
	var y, width float64
	for _, leaf := range b.inputs {
		width = max(width, leaf.box.W)
	}
	for row := range slices.Chunk(b.inputs, b.columns) {
		levelBoxes(row)
		height := 0.0
		for i, leaf := range row {
			side := float64(2*(i-b.columns) + 3) // a single column is on the right
			leaf.box.W, leaf.at = width, canvas.Point{X: side * (spineGap + width/2), Y: y}
			height = max(height, leaf.foot())
		}
		y += height + siblingGap
	}
	column := spineGap + width
	b.outline = []canvas.Rect{{X: -column * float64(b.columns-1), W: column * float64(b.columns), H: y - siblingGap}}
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

// drawLinks joins a gate, or the spine of a stack, to its inputs.
func (b *branch) drawLinks(c *canvas.Canvas, top canvas.Point) {
	first, last := b.inputs[0], b.inputs[len(b.inputs)-1]
	var data string
	if b.node == nil {
		data = canvas.Numbers("M%s %sv%s", top.X, top.Y, last.at.Y+last.box.H/2)
		for _, leaf := range b.inputs {
			data += canvas.Numbers("M%s %sh%s", top.X, top.Y+leaf.at.Y+leaf.box.H/2, math.Copysign(spineGap, leaf.at.X))
		}
	} else {
		bus := top.Y + first.at.Y - busDrop
		data = canvas.Numbers("M%s %sV%sM%s %sH%s", top.X, top.Y+b.foot()-orHollow, bus, top.X+first.at.X, bus, top.X+last.at.X)
		for _, input := range b.inputs {
			data += canvas.Numbers("M%s %sv%s", top.X+input.at.X, bus, busDrop)
		}
	}
	c.Path(canvas.Pen{}, data)
}

func (b *branch) draw(c *canvas.Canvas, top canvas.Point) {
	if len(b.inputs) > 0 {
		b.drawLinks(c, top)
	}
	for _, input := range b.inputs {
		input.draw(c, canvas.Point{X: top.X + input.at.X, Y: top.Y + input.at.Y})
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
