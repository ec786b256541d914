package instance

import "github.com/modellint/modellint/internal/model"

// Situation evaluates conditions while one fault is present and nothing else has happened.
type Situation struct {
	tree     *Tree
	instance *Instance
	failure  *model.Failure
	known    map[*Condition]bool
}

// Alone returns the situation in which only one failure of one instance is present.
// It is nil for a component that names none.
func (t *Tree) Alone(i *Instance, f *model.Failure) *Situation {
	return &Situation{tree: t, instance: i, failure: f, known: map[*Condition]bool{}}
}

// Holds evaluates a condition. One on a state or a variable does not hold.
func (s *Situation) Holds(c *Condition) bool {
	switch {
	case c == nil:
		return false
	case c.Op == Fault:
		return c.Instance == s.instance && (c.Failure == nil || c.Failure == s.failure)
	case c.Op == Derived:
		return s.Holds(s.tree.Open(c))
	case c.Op >= Formula:
		return false
	}
	if holds, done := s.known[c]; done {
		return holds
	}
	s.tree.run.Spend(s.instance.Type.Pos, 1+len(c.Args)/8)
	count := 0
	for _, arg := range c.Args {
		if s.Holds(arg) {
			count++
		}
	}
	s.known[c] = c.Op == Or && count > 0 || c.Op == And && count == len(c.Args) ||
		c.Op == AtLeast && count >= c.Min || c.Op == Not && count == 0
	return s.known[c]
}
