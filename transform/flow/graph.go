// Package flow is the control flow of an activity or a sequence, checked and ready for the
// methods that turn it into a fault tree or a Markov chain.
package flow

import (
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/prob"
	"github.com/modellint/modellint/transform/structure"
)

// Kind says what a node does.
type Kind uint8

// The kinds of node.
const (
	Action Kind = iota
	Decision
	Fork
	Join
	Merge
	End
	Block // a fork with its branches up to their join, as one node; see Graph.Folded
)

// Node is one step.
type Node struct {
	Name  string
	Label string
	Pos   source.Pos
	Kind  Kind
	Edges []Edge // one, but for a decision, a fork and the end

	// An action fails when its performer does, or by itself.
	Performer     structure.Performer
	FailsByItself bool
	Own           prob.P
	External      bool

	// In a sequence, an action that Continues is one visit with the one before it, if that has
	// the same performer and KeepsControl.
	Continues, KeepsControl bool

	// A block runs its branches, each up to Join or the end. It takes its edge unless an awaited one ends first.
	Branches []Branch
	Join     *Node // nil if they all run to the end

	order int // in reverse postorder; a block has its fork's
}

// Edge leads to the next node.
type Edge struct {
	To     *Node
	Guard  string // out of a decision
	Chance prob.P // the zero value if it is not known
}

// Branch is one concurrent flow of a block.
type Branch struct {
	Entry   *Node
	Awaited bool
}

// Graph is a flow in which every node is reachable and can end. Nothing in it depends on the order of the file.
type Graph struct {
	Element *model.Element
	Start   *Node
	End     *Node
	Nodes   []*Node // in reverse postorder

	// Gaps ask for the numbers that its guards and its actions' own failures lack.
	Gaps       []rule.Finding
	HasNumbers bool

	run       *analysis.Run
	dominator map[*Node]*Node
	blocks    *nesting
}

func newGraph(run *analysis.Run, element *model.Element) *Graph {
	return &Graph{Element: element, End: &Node{Name: "end", Kind: End}, run: run}
}

// VisitSteps is the work of visiting one node in a search.
const VisitSteps = 4

// Spend counts work on the flow against the run's limit; see analysis.Run.Spend.
func (g *Graph) Spend(steps int) { g.run.Spend(g.Element.Pos, steps) }

func onward(to *Node) Edge { return Edge{To: to, Chance: prob.Always} }

// GuardName names the condition that a decision takes an edge.
func GuardName(decision *Node, edge Edge) string { return decision.Name + "=" + edge.Guard }
