// Package diagram draws boxes, gates and arrows as SVG, DOT or Mermaid. It lays SVG out itself.
// Every string in a diagram is plain text, and stays so in what is written.
package diagram

import (
	"io"
	"strings"

	"github.com/modellint/modellint/internal/diagram/canvas"
)

// Drawing is anything that can be written in all three formats.
type Drawing interface {
	WriteSVG(io.Writer) error
	WriteDOT(io.Writer) error
	WriteMermaid(io.Writer) error
}

// Diagram is nodes and the edges between them. Layout takes time in the square of its size, so
// whoever makes one folds it to what a reader can take in.
type Diagram struct {
	Title string
	Notes []string
	Nodes []*Node
	Edges []Edge

	// Tree says that the edges lead from each gate to its inputs, from left to right, and that every
	// node but the first is the input of one gate. Only a tree is drawn with the symbols.
	Tree bool
}

// Node is a box with a name, and under it a symbol if its shape has one.
type Node struct {
	Name    string
	Details []string // in smaller type
	Shape   Shape
	Mark    Mark
	Sign    string // written in the symbol, such as "2/3" in a vote
	Tag     string // names the gate for the transfers that stand for it
}

// Edge is an arrow, which may lead back to its own node.
type Edge struct {
	From, To   *Node
	Lines      []string
	Mark       Mark
	Undirected bool
}

// Shape is how a node is drawn.
type Shape uint8

// The shapes. Those from And on are the symbols of fault trees, after IEC 61025.
const (
	Box   Shape = iota
	State       // rounded
	Final       // rounded, with a double border
	And
	Or
	Vote
	Inhibit // its last input, if that is a Condition, is drawn beside it
	PriorityAnd
	Xor
	Not
	Basic
	External
	Undeveloped
	Condition
	Transfer
)

// IsGate reports whether the shape combines inputs.
func (s Shape) IsGate() bool { return s >= And && s <= Not }

// Kind words the node's symbol, for where that cannot be drawn. It is empty for the commonest.
func (n *Node) Kind() string {
	words := [...]string{
		And: "AND", Or: "OR", Vote: "VOTE", Inhibit: "INHIBIT", PriorityAnd: "PAND", Xor: "XOR", Not: "NOT",
		External: "external", Undeveloped: "undeveloped", Condition: "condition", Transfer: "transfer",
	}
	return strings.TrimSpace(words[n.Shape] + " " + n.Sign)
}

// Mark sets a node or an edge apart, by its line as well as by its colour.
type Mark uint8

// The marks.
const (
	Unmarked Mark = iota
	Added
	Removed
	Changed
	Alert
	Folded // stands for what is left out
)

func (m Mark) pen() canvas.Pen {
	return [...]canvas.Pen{
		Unmarked: {Color: canvas.Ink, Fill: canvas.Tint},
		Added:    {Color: "#1a7f37", Fill: "#dafbe1", Bold: true},
		Removed:  {Color: "#cf222e", Fill: "#ffebe9", Bold: true, Dashed: true},
		Changed:  {Color: "#9a6700", Fill: "#fff8c5", Bold: true},
		Alert:    {Color: "#cf222e", Fill: "#ffebe9", Bold: true},
		Folded:   {Color: canvas.Grey, Fill: canvas.Paper, Dashed: true},
	}[m]
}

// How text is wrapped.
const (
	nodeRoom  = 170
	edgeRoom  = 130
	mostLines = 5
	padding   = 7
)

func (n *Node) label(room float64) canvas.Block {
	return append(canvas.Normal.Wrap(n.Name, room, mostLines), small(n.Details, room)...)
}

func small(texts []string, room float64) canvas.Block {
	var block canvas.Block
	for _, text := range texts {
		block = append(block, canvas.Small.Wrap(text, room, mostLines)...)
	}
	return block
}

func (n *Node) tooltip() string {
	if kind := n.Kind(); kind != "" {
		return strings.TrimSpace(n.Name + " (" + kind + ")")
	}
	return n.Name
}

func (d *Diagram) numbers() map[*Node]int {
	numbers := make(map[*Node]int, len(d.Nodes))
	for i, node := range d.Nodes {
		numbers[node] = i
	}
	return numbers
}

// WriteSVG lays the diagram out and writes it.
func (d *Diagram) WriteSVG(w io.Writer) error {
	var c canvas.Canvas
	var bounds canvas.Rect
	switch {
	case len(d.Nodes) == 0:
	case d.Tree:
		bounds = d.drawTree(&c)
	default:
		bounds = d.drawGraph(&c)
	}
	return c.WriteSVG(w, bounds, d.Title, d.Notes)
}
