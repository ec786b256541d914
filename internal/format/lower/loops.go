package lower

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
)

// AlwaysHolds knows the conditions with which a loop is drawn that is never to end.
func AlwaysHolds(condition string) bool {
	condition = strings.ToLower(strings.Trim(condition, " ?!.()"))
	return slices.Contains([]string{"true", "1", "forever", "for ever", "always", "loop forever", "repeat forever", "endless", "endless loop", "infinite loop"}, condition)
}

// openControlLoops ends the flow of each loop that has no way out where it would begin its next
// pass. Opening a loop may give the loops around it a way out, so the innermost come first.
// It reports whether there was any.
func (f *Flow) openControlLoops() (opened bool) {
	for !f.outOfSteps() {
		loops := closedLoops(f.stuckNodes())
		if len(loops) == 0 {
			break
		}
		for _, loop := range loops {
			f.open(loop)
		}
		f.joinSteps += len(f.nodes)
		opened = true
	}
	return opened
}

// isPossible reports whether a flow can take an edge, as far as the drawing tells.
func (e *Edge) isPossible() bool {
	switch {
	case e.From.Kind != Decision:
		return true
	case e.Probability != nil:
		return e.Probability.Text != "0"
	case e.From.certain:
		return false
	}
	return !e.Never || e.From.weighed
}

// stuckNodes returns, in order, the nodes from which the flow cannot come to an end.
// A decision can end if any of its ways can, and a fork only if all of them can.
func (f *Flow) stuckNodes() []*Node {
	awaited := make(map[*Node]int, len(f.nodes))
	var ending []*Node
	for _, node := range f.nodes {
		node.noteProbabilities()
		awaited[node] = len(node.out)
		if node.Kind == Decision {
			awaited[node] = min(1, len(node.out))
		}
		if !slices.ContainsFunc(node.out, (*Edge).isPossible) {
			awaited[node] = 0
			ending = append(ending, node)
		}
	}
	for ; len(ending) > 0; ending = ending[1:] {
		for _, edge := range ending[0].in {
			if !edge.isPossible() {
				continue
			}
			awaited[edge.From]--
			if awaited[edge.From] == 0 {
				ending = append(ending, edge.From)
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(f.nodes), func(n *Node) bool { return n.order == 0 || awaited[n] <= 0 })
}

func (n *Node) noteProbabilities() {
	for _, edge := range n.out {
		n.weighed = n.weighed || edge.Probability != nil
		n.certain = n.certain || edge.Probability != nil && edge.Probability.Text == "1"
	}
}

// closedLoops returns the loops among stuck nodes that lead to no other, each with its head first.
// They are found as by Kosaraju and Sharir: each node takes all that lead to it and are still free.
func closedLoops(stuck []*Node) [][]*Node {
	headOf := make(map[*Node]*Node, len(stuck))
	for _, node := range stuck {
		headOf[node] = nil
	}
	var loops [][]*Node
	for _, head := range stuck {
		if headOf[head] != nil {
			continue
		}
		headOf[head] = head
		loop := []*Node{head}
		for i := 0; i < len(loop); i++ {
			for _, edge := range loop[i].in {
				if taker, isStuck := headOf[edge.From]; isStuck && taker == nil && edge.isPossible() {
					headOf[edge.From] = head
					loop = append(loop, edge.From)
				}
			}
		}
		loops = append(loops, loop)
	}
	leadsOn := func(node *Node) bool {
		return slices.ContainsFunc(node.out, func(e *Edge) bool { return e.isPossible() && headOf[e.To] != nil && headOf[e.To] != headOf[node] })
	}
	return slices.DeleteFunc(loops, func(loop []*Node) bool { return slices.ContainsFunc(loop, leadsOn) })
}

// open cuts the edges back to the head of a loop, and takes out the ways out that were only drawn.
func (f *Flow) open(loop []*Node) {
	head := loop[0]
	var actions []string
	for _, node := range loop {
		if node.Kind == Action && node.Name != "" {
			actions = append(actions, node.Name)
		}
		for _, edge := range slices.Clone(node.out) {
			if edge.Never && !node.weighed {
				edge.remove()
			}
		}
		if node.Kind == Decision && len(node.out) < 2 {
			node.Kind = Merge
		}
		for _, edge := range slices.Clone(node.out) {
			if edge.To == head {
				f.cut(edge)
			}
		}
	}
	if f.findings == nil {
		return
	}
	through := ""
	if len(actions) > 0 {
		slices.Sort(actions)
		through = " through " + phrase.Some(phrase.Quoted(actions), 4)
	}
	f.findings.Add(rule.ControlLoop, head.Pos, "the loop%s never ends, so it is taken for a control loop and the results are those of one pass; "+
		"if it does end, draw its way out", through)
}
