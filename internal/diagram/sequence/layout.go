package sequence

import (
	"math"

	"github.com/modellint/modellint/internal/diagram/canvas"
)

// Distances in a drawn diagram.
const (
	textRoom  = 190
	mostLines = 4
	padding   = 6
	inset     = 8 // of a fragment in the one around it
	selfReach = 18
	tabWidth  = 30
)

// scene is a diagram reduced to what both SVG and DOT can place.
type scene struct {
	boxes  []box
	lines  []line
	labels []label
	bounds canvas.Rect

	columns []float64 // the x of each lifeline
	y       float64   // how far down it is filled
}

type box struct {
	canvas.Rect
	text canvas.Block // none in a frame, which is not filled
}

type line struct {
	points        []canvas.Point
	dashed, arrow bool
}

type label struct {
	text canvas.Block
	at   canvas.Point // its top left corner
}

func (d *Diagram) arrange() *scene {
	s := &scene{}
	names := make([]canvas.Block, len(d.Lifelines))
	head := canvas.Size{W: 60}
	for i, name := range d.Lifelines {
		names[i] = canvas.Normal.Wrap(name, textRoom, mostLines)
		head = canvas.Size{W: max(head.W, names[i].Size().W+2*padding), H: max(head.H, names[i].Size().H+2*padding)}
	}
	widest, depth := measure(d.Items)
	pitch, frames := max(head.W+2*padding, widest+selfReach+3*padding), float64(depth*inset)
	for i := range d.Lifelines {
		s.columns = append(s.columns, frames+max(head.W/2, tabWidth+padding)+float64(i)*pitch)
		s.boxes = append(s.boxes, box{canvas.Rect{X: s.columns[i] - head.W/2, W: head.W, H: head.H}, names[i]})
	}
	s.bounds.W = max(2*textRoom, 2*frames+max(head.W/2, tabWidth+padding)+float64(len(d.Lifelines))*pitch)
	s.y = head.H + 2*padding
	s.add(d.Items, 0, s.bounds.W)
	for _, x := range s.columns {
		s.lines = append(s.lines, line{points: []canvas.Point{{X: x, Y: head.H}, {X: x, Y: s.y}}, dashed: true})
	}
	s.bounds.H = s.y
	return s
}

// measure returns the width of the widest message, and how deep the fragments nest.
func measure(items []Item) (widest float64, depth int) {
	for _, item := range items {
		switch item := item.(type) {
		case Message:
			widest = max(widest, item.block().Size().W)
		case Fragment:
			for _, operand := range item.Operands {
				inner, levels := measure(operand.Items)
				widest, depth = max(widest, inner), max(depth, levels+1)
			}
		}
	}
	return widest, depth
}

func (m Message) block() canvas.Block { return canvas.Normal.Wrap(m.Text, textRoom, mostLines) }

func (s *scene) add(items []Item, left, right float64) {
	for _, item := range items {
		switch item := item.(type) {
		case Message:
			s.addMessage(item)
		case Fragment:
			s.addFragment(item, left, right)
		}
	}
}

func (s *scene) addMessage(m Message) {
	text, from, to := m.block(), s.columns[m.From], s.columns[m.To]
	size := text.Size()
	if m.From == m.To {
		bottom := s.y + max(size.H, 14)
		s.labels = append(s.labels, label{text, canvas.Point{X: from + selfReach + padding, Y: s.y}})
		s.lines = append(s.lines, line{arrow: true, points: []canvas.Point{
			{X: from, Y: s.y + 2}, {X: from + selfReach, Y: s.y + 2}, {X: from + selfReach, Y: bottom}, {X: from, Y: bottom}}})
		s.y = bottom + 2*padding
		return
	}
	s.labels = append(s.labels, label{text, canvas.Point{X: from + math.Copysign(padding+size.W/2, to-from) - size.W/2, Y: s.y}})
	s.y += size.H + 3
	s.lines = append(s.lines, line{arrow: true, points: []canvas.Point{{X: from, Y: s.y}, {X: to, Y: s.y}}})
	s.y += 2 * padding
}

func (s *scene) addFragment(f Fragment, left, right float64) {
	top := s.y
	name := canvas.Small.Wrap(string(f.Operator), tabWidth, 1)
	s.boxes = append(s.boxes, box{canvas.Rect{X: left, Y: top, W: tabWidth, H: name.Size().H + 4}, name})
	for i, operand := range f.Operands {
		if i > 0 {
			s.lines = append(s.lines, line{points: []canvas.Point{{X: left, Y: s.y}, {X: right, Y: s.y}}, dashed: true})
		}
		s.y += padding
		if operand.Guard != "" {
			guard := canvas.Small.Wrap("["+operand.Guard+"]", right-left-tabWidth-2*padding, mostLines)
			s.labels = append(s.labels, label{guard, canvas.Point{X: left + tabWidth + padding, Y: s.y - 2}})
			s.y += guard.Size().H + padding
		}
		s.add(operand.Items, left+inset, right-inset)
	}
	s.y = max(s.y, top+4*padding)
	s.boxes = append(s.boxes, box{Rect: canvas.Rect{X: left, Y: top, W: right - left, H: s.y - top}})
	s.y += padding
}

func (l label) rect() canvas.Rect {
	size := l.text.Size()
	return canvas.Rect{X: l.at.X, Y: l.at.Y, W: size.W, H: size.H}
}
