package lower

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/document"
)

// effect is what one transition needs and does. It is all in terms of the values before the transition.
type effect struct {
	*Chart
	guards []string
	values map[string]string
	call   string
	last   source.Pos // of the statements
}

func (c *Chart) newEffect() *effect { return &effect{Chart: c, values: map[string]string{}} }

func (e *effect) isEmpty() bool { return len(e.values) == 0 && e.call == "" }

func (e *effect) write(node *document.Node) {
	if guard := Combine("and", e.guards); guard != "" {
		node.Set("guard", document.NewString(node.Pos, guard))
	}
	for _, name := range slices.Sorted(maps.Keys(e.values)) {
		node.Child("set", node.Pos).Set(name, document.NewString(node.Pos, e.values[name]))
	}
	if e.call != "" {
		node.Set("call", document.NewString(node.Pos, e.call))
	}
}

// effectOf runs a way: the exits, then its moves, each behind its guard, and then the entries.
func (c *Chart) effectOf(way *Way, from, to *Vertex) *effect {
	e := c.newEffect()
	local := way.Moves[0].Local && way.From != to
	stays := func(v *Vertex) bool {
		return v == v.Root || way.isInternal() || v.Contains(way.From) && v.Contains(to) && (v != way.From && v != to || local)
	}
	for i, move := range way.Moves {
		guard := c.guardAt(move)
		if move.From.Kind == Choice {
			guard = e.afterwards(guard)
		}
		e.guards = append(e.guards, guard)
		for v := from; i == 0 && !stays(v); v = v.Parent {
			e.run(v.Exit)
		}
		e.run(move.Actions)
	}
	e.enter(to, stays)
	if !way.isInternal() {
		e.descend(to)
	}
	return e
}

// enter runs the entry actions down to a state, from the first state around it that is not left.
func (e *effect) enter(state *Vertex, stays func(*Vertex) bool) {
	if !stays(state) {
		e.enter(state.Parent, stays)
		e.run(state.Entry)
	}
}

// descend enters the initial states inside a state.
func (e *effect) descend(state *Vertex) {
	for ; state.Initial != nil; state = state.Initial.To {
		for _, move := range state.Initial.Moves {
			e.run(move.Actions)
		}
		e.enter(state.Initial.To, func(v *Vertex) bool { return v == state })
	}
}

func (e *effect) run(actions []Statement) {
	e.Spend(0, len(actions))
	for _, action := range actions {
		e.last = action.Pos
		switch {
		case action.Call == "":
			e.values[action.Variable] = e.afterwards(action.Value)
		case e.call != "":
			const reason = "%s is a second call in one step, and a transition makes only one; put a state between them"
			e.Note(action.Pos, reason, strconv.Quote(action.Call))
		default:
			e.call = action.Call
		}
	}
}

// afterwards replaces the variables that have been assigned by their new values.
func (e *effect) afterwards(expression string) string {
	const longest = 1 << 14 // assignments that feed each other can double a text at each one
	var out strings.Builder
	for rest := expression; rest != ""; {
		word := nextWord(rest)
		rest = rest[len(word):]
		name := strings.TrimPrefix(strings.ReplaceAll(word, "'", ""), e.owner+".")
		if value, assigned := e.values[name]; assigned {
			word = "(" + value + ")"
		}
		out.WriteString(word)
		if len(e.values) > 0 && out.Len() > longest {
			e.note(e.roots()[0], "the assignments of one transition of %s feed each other too often; put a state between them")
			return expression
		}
	}
	e.Spend(0, out.Len())
	return out.String()
}

// guardAt returns a move's guard, working out `else` from the moves beside it.
func (c *Chart) guardAt(move *Move) string {
	if !move.From.IsState() && c.probabilitiesAt(move.From) != nil {
		if move.Guard.Kind == Condition {
			c.note(move.From, "the choice %s has both probabilities and a guard over states or variables; keep one or the other")
		}
		return ""
	}
	if move.Guard.Kind != Else {
		return c.condition(move.Guard)
	}
	var others []string
	for _, other := range move.From.out {
		if c.Spend(1, 0) && other.Guard.Kind != Else && (!move.From.IsState() || slices.Equal(other.events(), move.events())) {
			others = append(others, c.condition(other.Guard))
		}
	}
	if either := Combine("or", others); either != "" {
		return "not (" + either + ")"
	}
	return ""
}

func (c *Chart) condition(guard Guard) string {
	if guard.Kind == Prose {
		c.Note(guard.Pos, "the guard %s is not an expression over states and variables", strconv.Quote(Shorten(guard.Text)))
		return ""
	}
	return guard.Text
}

func (m *Move) events() []string {
	var events []string
	for _, trigger := range m.Triggers {
		events = append(events, trigger.Event)
	}
	slices.Sort(events)
	return events
}
