package dd

// The constant functions. In a binary diagram a Ref is a node's number doubled, plus one if the
// node's function is negated.
const (
	False Ref = 0
	True  Ref = 1
)

// Not returns the negation of a function.
func (f Ref) Not() Ref { return f ^ 1 }

// AtRest reports whether a function is true when all its variables are false. Low edges are never
// negated, so the Ref alone tells.
func (f Ref) AtRest() bool { return f&1 == 1 }

// Builder makes reduced ordered binary decision diagrams with complement edges, after Brace, Rudell
// and Bryant, "Efficient implementation of a BDD package" (1990).
type Builder struct{ table }

// NewBuilder returns a builder that holds only the constants.
func NewBuilder(poll Poll) *Builder { return &Builder{newTable(1, poll)} }

// Var returns the function that is the variable at the level.
func (b *Builder) Var(level uint32) Ref { return b.Branch(level, False, True) }

// Level is the first level that the function depends on.
func (b *Builder) Level(f Ref) uint32 { return b.nodes[f>>1].Level }

// Branch returns the function that is high if the variable at the level is true, and otherwise low.
// Both must lie below that level.
func (b *Builder) Branch(level uint32, low, high Ref) Ref {
	if low == high {
		return low
	}
	negated := low & 1
	return Ref(b.intern(Node{level, low ^ negated, high ^ negated}))<<1 | negated
}

// Or returns the disjunction.
func (b *Builder) Or(f, g Ref) Ref { return b.And(f.Not(), g.Not()).Not() }

// And returns the conjunction.
func (b *Builder) And(f, g Ref) Ref {
	if f > g {
		f, g = g, f
	}
	switch {
	case f == True || f == g:
		return g
	case f == False || f == g.Not():
		return False
	}
	return b.and(f, g)
}

// and takes two different nodes in order.
func (b *Builder) and(f, g Ref) Ref {
	x, y := b.nodes[f>>1], b.nodes[g>>1]
	if m := b.memo(f, g); m.f == f && m.g == g {
		return m.result
	}
	if !b.Step() {
		return False
	}
	level := min(x.Level, y.Level)
	f0, f1 := x.cofactors(f, level)
	g0, g1 := y.cofactors(g, level)
	result := b.Branch(level, b.And(f0, g0), b.And(f1, g1))
	*b.memo(f, g) = memo{f, g, result}
	return result
}

// cofactors gives f, whose node is n, with the variable at the level false and true.
func (n Node) cofactors(f Ref, level uint32) (low, high Ref) {
	if n.Level != level {
		return f, f
	}
	return n.Low ^ f&1, n.High ^ f&1
}

// Collect drops every node that the roots do not reach, and updates the roots.
// All other Refs become invalid.
func (b *Builder) Collect(roots []Ref) {
	b.nodes = sweep(b.nodes[:0], b.nodes, roots, 1)
	clear(b.memos)
	b.reindex(len(b.slots))
}

// Function is a finished binary diagram. It holds only nodes that its root reaches.
type Function struct {
	Nodes []Node
	Root  Ref
}

// Extract copies a function out of the builder.
func (b *Builder) Extract(f Ref) Function {
	roots := []Ref{f}
	return Function{sweep(nil, b.nodes, roots, 1), roots[0]}
}
