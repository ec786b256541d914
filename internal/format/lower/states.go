package lower

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/model/document"
)

// IsState reports whether the component can be in a vertex.
func (v *Vertex) IsState() bool { return v.Kind == State || v.Kind == FinalState }

// Contains reports whether a vertex is v, or lies inside it.
func (v *Vertex) Contains(inner *Vertex) bool {
	for inner != nil && inner != v {
		inner = inner.Parent
	}
	return inner != nil
}

// each visits the vertices inside v, the outer ones first.
func (v *Vertex) each(visit func(*Vertex)) {
	for _, child := range v.Children {
		visit(child)
		child.each(visit)
	}
}

func (c *Chart) roots() []*Vertex {
	if c.Top == nil {
		return c.Patterns
	}
	return append([]*Vertex{c.Top}, c.Patterns...)
}

// belongsTo reports whether a vertex is a state of a failure or, for nil, of normal operation.
func (v *Vertex) belongsTo(f *Failure) bool { return v.IsState() && !v.AnyNormal && v.failure == f }

// substates returns the states directly inside a vertex that belong to one failure, or to none.
func (c *Chart) substates(v *Vertex, of *Failure) []*Vertex {
	c.Spend(0, len(v.Children))
	return slices.DeleteFunc(slices.Clone(v.Children), func(child *Vertex) bool { return !child.belongsTo(of) })
}

// leaves returns the innermost states in a state, or the state itself.
func (c *Chart) leaves(v *Vertex) []*Vertex {
	var leaves []*Vertex
	for _, child := range c.substates(v, v.failure) {
		leaves = append(leaves, c.leaves(child)...)
	}
	if leaves == nil {
		return []*Vertex{v}
	}
	return leaves
}

// spell returns a state's name or, if it has namesakes, its path from a vertex around it.
func (c *Chart) spell(v, outer *Vertex) string {
	if c.namesakes[v.Name] < 2 {
		return v.Name
	}
	var names []string
	for ; v != outer && v != v.Root; v = v.Parent {
		names = append(names, v.Name)
		if v.isWholeFailure() {
			break
		}
	}
	slices.Reverse(names)
	return strings.Join(names, ".")
}

// countNamesakes also tells apart the marked states, which leave their parents to become failures.
func (c *Chart) countNamesakes() {
	c.namesakes = map[string]int{}
	for _, root := range c.roots() {
		root.each(func(v *Vertex) {
			if v.IsState() {
				c.namesakes[v.Name]++
			}
		})
	}
	for _, f := range c.Failures {
		if v := f.Entry; v.IsFailure && c.namesakes[v.Name] > 1 && v.Parent != v.Root {
			v.Name += " (" + strings.ReplaceAll(c.spell(v.Parent, nil), ".", ", ") + ")"
		}
	}
}

// writeStates writes what is inside a vertex, as far as it belongs to one failure or to none.
func (c *Chart) writeStates(node *document.Node, parent *Vertex, of *Failure) {
	states := c.substates(parent, of)
	if len(states) > 0 && parent.Initial != nil {
		initial := states[0]
		if parent.Initial.To.belongsTo(of) {
			initial = parent.Initial.To
		}
		node.Set("initial", document.NewString(initial.Node.Pos, c.spell(initial, parent)))
	}
	c.writeEach(node, states, of)
}

func (c *Chart) writeEach(node *document.Node, states []*Vertex, of *Failure) {
	for _, state := range states {
		node.Child("states", state.Node.Pos).Set(state.Name, state.Node)
		c.writeStates(state.Node, state, of)
	}
}

// behaviorOf returns the behaviour that holds the transitions from a state.
func (c *Chart) behaviorOf(state *Vertex) *document.Node {
	if state.failure != nil && !state.isWholeFailure() {
		return state.failure.node.Get("behavior")
	}
	return c.normal().Node
}

// normal returns the top of the normal states, and adds one to a component that draws only its failures.
func (c *Chart) normal() *Vertex {
	if c.Top == nil || !slices.ContainsFunc(c.Top.Children, func(v *Vertex) bool { return v.belongsTo(nil) }) {
		pos := c.roots()[0].Node.Pos
		name := "Normal"
		for c.namesakes[name] > 0 {
			name += "'"
		}
		c.Top = NewRoot(c.component.Child("behavior", pos))
		c.Top.Initial = &Way{To: c.Top.Add(State, name, pos)}
		c.writeStates(c.Top.Node, c.Top, nil)
	}
	return c.Top
}
