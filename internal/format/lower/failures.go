package lower

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
	"github.com/modellint/modellint/internal/model/expr"
)

// Failure is a state that is marked as one, or the states behind a failure transition, after
// Leitner-Fischer and Leue's QuantUM profile.
type Failure struct {
	Name    string // for the reader to give. With none, the failure is its first state.
	Entry   *Vertex
	Entries []*Way

	states  []*Vertex
	repairs []*Way
	busy    bool // a transition leads on within it
	node    *document.Node
}

// IsOneState reports whether a failure can go by the name of its first state.
func (f *Failure) IsOneState() bool { return f.Entry.IsFailure || len(f.states) == 1 && !f.busy }

func (v *Vertex) isWholeFailure() bool {
	return v.failure != nil && v.failure.Name == "" && v.failure.Entry == v
}

func (v *Vertex) isInMarked() bool { return v.failure != nil && v.failure.Entry.IsFailure }

// markedInside returns the marked states that are drawn inside a normal one.
func (c *Chart) markedInside(v *Vertex) []*Vertex {
	if v.failure != nil || len(v.Children) == 0 {
		return nil
	}
	c.Spend(0, len(c.Failures))
	var marked []*Vertex
	for _, f := range c.Failures {
		if f.Entry.IsFailure && v.Contains(f.Entry) {
			marked = append(marked, f.Entry)
		}
	}
	return marked
}

// needsRate reports whether nothing says when a way into or out of a marked state is taken.
func (w *Way) needsRate() bool {
	first := w.Moves[0]
	crosses := w.From.failure != w.To.failure && (w.From.isInMarked() || w.To.isInMarked())
	return crosses && len(first.Triggers) == 0 && first.Guard.Kind == 0
}

// findFailures tells the states of each failure from those of normal operation.
func (c *Chart) findFailures() {
	from := map[*Vertex][]*Way{}
	for _, way := range c.Ways {
		from[way.From] = append(from[way.From], way)
		way.To.endsRepair = way.To.endsRepair || way.To.Kind == FinalState && way.isRepair()
	}
	for _, root := range c.roots() {
		root.each(c.addIfMarked)
		if root.Initial == nil {
			continue
		}
		root.Initial.To.AnyNormal = root != c.Top
		spread(root.Initial.To, from, (*Way).IsFailure, func(v *Vertex) bool {
			first := !v.reached
			v.reached = true
			return first
		})
	}
	for _, way := range c.Ways {
		if f := way.To.failure; way.To.isInMarked() && way.From.failure != f {
			f.Entries = append(f.Entries, way)
		} else if way.IsFailure() && way.From.reached && !way.To.isInMarked() {
			c.addEntry(way)
		}
	}
	for _, f := range c.Failures {
		spread(f.Entry, from, (*Way).isRepair, func(v *Vertex) bool {
			free := !v.reached && (v.failure == nil || v == f.Entry && len(f.states) == 0) && !v.endsRepair
			if free {
				v.failure, f.states = f, append(f.states, v)
			}
			return free
		})
	}
	for _, root := range c.roots() {
		root.each(c.settle)
	}
	for _, way := range c.Ways {
		if f := way.From.failure; f != nil {
			f.busy = f.busy || way.To.failure == f
			if way.isRepair() || f.Entry.IsFailure && way.To.failure == nil {
				f.repairs = append(f.repairs, way)
			}
		}
		way.written = way.From.AnyNormal && !way.From.reached
	}
}

func (c *Chart) addIfMarked(v *Vertex) {
	v.failure = v.Parent.failure
	if v.IsFailure && v.IsState() && v.failure == nil {
		v.failure = &Failure{Entry: v}
		c.Failures = append(c.Failures, v.failure)
	}
	if v.failure != nil && v.IsState() {
		v.failure.states = append(v.failure.states, v)
	}
}

// settle places a state that no failure leads to. In a pattern, it is never entered.
func (c *Chart) settle(v *Vertex) {
	if f := v.Parent.failure; v.failure == nil && f != nil && v.IsState() {
		v.failure, f.states = f, append(f.states, v)
	}
	v.AnyNormal = v.AnyNormal || v.failure == nil && (v.Root != c.Top || !v.reached && v.endsRepair)
	for outer := v.Parent; v.isInMarked() && outer != nil && outer.failure == nil; outer = outer.Parent {
		if outer.Initial != nil && v.Contains(outer.Initial.To) {
			c.note(v, "%s is both a failure and an initial state; begin in a normal state")
		}
	}
}

// spread visits the states that can follow one, as far as claim accepts them and no barred way is needed.
func spread(start *Vertex, from map[*Vertex][]*Way, barred func(*Way) bool, claim func(*Vertex) bool) {
	for pending := []*Vertex{start}; len(pending) > 0; pending = pending[1:] {
		v := pending[0]
		if v == v.Root || !claim(v) {
			continue
		}
		pending = append(pending, v.Parent)
		if v.Initial != nil {
			pending = append(pending, v.Initial.To)
		}
		for _, way := range from[v] {
			if !barred(way) {
				pending = append(pending, way.To)
			}
		}
	}
}

func (c *Chart) addEntry(way *Way) {
	to := way.To
	if to.reached {
		c.note(to, "a failure transition leads to %s, which normal operation reaches too; lead it to a state of its own")
		return
	}
	if to.failure == nil {
		to.failure = &Failure{Entry: to}
		c.Failures = append(c.Failures, to.failure)
	}
	to.failure.Entries = append(to.failure.Entries, way)
}

// writeFailure gives a failure a rate and a repair time where they say it all. The ways that they
// do not cover are written as transitions.
func (c *Chart) writeFailure(f *Failure) {
	pos := f.Entry.Node.Pos
	at := pos
	if len(f.Entries) > 0 {
		at = f.Entries[0].Moves[0].Pos
	}
	f.node = c.component.Child("failures", at).Child(cmp.Or(f.Name, f.Entry.Name), at)
	if f.Name != "" {
		behavior := f.node.Child("behavior", pos).Set("initial", document.NewString(pos, f.top(f.Entry).Name))
		tops := slices.DeleteFunc(slices.Clone(f.states), func(v *Vertex) bool { return f.top(v) != v })
		slices.SortFunc(tops, func(a, b *Vertex) int { return cmp.Compare(a.Name, b.Name) })
		c.writeEach(behavior, tops, f)
	} else {
		for _, entry := range f.Entry.Node.Entries {
			f.node.Put(entry)
		}
		if len(f.states) > 1 {
			c.writeStates(f.node.Child("behavior", pos), f.Entry, f)
		}
	}
	if len(f.Entries) == 1 {
		c.writeEntry(f, f.Entries[0])
	}
	if len(f.repairs) == 1 {
		c.writeRepair(f, f.repairs[0])
	}
}

// top returns the outermost state of the failure that holds a state.
func (f *Failure) top(v *Vertex) *Vertex {
	for v.Parent.failure == f {
		v = v.Parent
	}
	return v
}

// timing returns the keys of a way into or out of a failure, which may say how long it takes.
func (c *Chart) timing(f *Failure, way *Way) *document.Node {
	whole := c.fold(way)
	switch {
	case timed(whole.Keys) && slices.ContainsFunc(whole.Triggers, func(t Trigger) bool { return t.When != "" }):
		return nil
	case timed(whole.Keys):
	case way.needsRate():
		whole.Keys.Set("rate", document.NewNull(whole.Pos))
	case f.Entry.IsFailure && len(whole.Triggers) == 1 && whole.Triggers[0].After != nil:
		whole.Keys.Set("after", whole.Triggers[0].After)
	}
	return whole.Keys
}

func (c *Chart) writeEntry(f *Failure, way *Way) {
	keys, effect := c.timing(f, way), c.effectOf(way, way.From, way.To)
	rate := cmp.Or(keys.Get("rate"), f.reciprocal(keys.Get("after"), "rate"))
	if rate == nil || !effect.isEmpty() || f.top(way.To) != way.To || way.From.failure != nil || c.hasOtherSources(way) {
		return
	}
	f.node.Set("rate", rate)
	if !way.From.AnyNormal && !c.isAllOfNormal(way.From) {
		effect.guards = append(effect.guards, c.reference(way.From))
	}
	effect.write(f.node)
	way.written = true
}

// hasOtherSources reports whether a way into a failure also leaves another, or runs actions inside its source.
func (c *Chart) hasOtherSources(way *Way) bool {
	return way.To.isInMarked() && !way.From.AnyNormal && !slices.Equal(c.sourcesOf(way, false), []*Vertex{way.From})
}

// reference returns the expression that tests for a state.
func (c *Chart) reference(v *Vertex) string {
	if c.namesakes[v.Name] < 2 || v.Parent == v.Root {
		return expr.Quote(v.Name)
	}
	return c.reference(v.Parent) + "." + expr.Quote(v.Name)
}

// isAllOfNormal reports whether a state is the only normal one that the component can be in.
func (c *Chart) isAllOfNormal(v *Vertex) bool {
	for ; v != v.Root; v = v.Parent {
		if slices.ContainsFunc(c.substates(v.Parent, nil), func(other *Vertex) bool { return other != v }) {
			return false
		}
	}
	return v == c.Top
}

func (c *Chart) writeRepair(f *Failure, way *Way) {
	move := way.Moves[0]
	everywhere := !slices.ContainsFunc(f.states, func(v *Vertex) bool { return !way.From.Contains(v) })
	toStart := way.To.AnyNormal
	for v := c.Top; v != nil && v.Initial != nil; v = v.Initial.To {
		toStart = toStart || v.Initial.To == way.To
	}
	if !everywhere || !toStart || len(way.Moves) > 1 || move.Guard.Kind != 0 || !c.effectOf(way, way.From, way.To).isEmpty() {
		return
	}
	if slices.ContainsFunc(f.states, func(v *Vertex) bool { return len(v.Exit) > 0 }) {
		return
	}
	keys := c.timing(f, way)
	repair := cmp.Or(move.MeanTime, keys.Get("after"), f.reciprocal(keys.Get("rate"), "after"))
	if repair != nil {
		f.node.Set("repair", repair)
		way.written, move.IsRepairTime = true, true
	}
}

// reciprocal also takes the parameters and the arithmetic of a marked state.
func (f *Failure) reciprocal(value *document.Node, key string) *document.Node {
	if f.Entry.IsFailure && value.Is(document.String) && Reciprocal(value, key) == nil && !strings.HasPrefix(value.Text, "0 /") {
		return document.NewString(value.Pos, "1 / ("+value.Text+")")
	}
	return Reciprocal(value, key)
}

// Reciprocal turns a mean time into a "rate", or a rate into the mean time "after". It returns nil
// for what is neither a number nor a blank.
func Reciprocal(value *document.Node, key string) *document.Node {
	if value == nil || value.Is(document.Null) {
		return value
	}
	amount, unit, ok := Amount(value)
	exact, err := model.ParseQuantity(value.Text)
	if !ok || err != nil || math.IsInf(1/amount, 0) {
		return nil
	}
	per, isRate := strings.CutPrefix(unit, "/")
	switch {
	case key == "rate":
		return NewQuantity(value.Pos, 1/amount, "/"+cmp.Or(unit, "h"))
	case isRate && !strings.Contains(per, " "):
		return NewQuantity(value.Pos, 1/amount, per)
	}
	return NewQuantity(value.Pos, 1/exact.Value, "h")
}
