package dd

// The terminals of a zero-suppressed diagram, in which a Ref is a node's number.
const (
	NoSets   Ref = 0 // the family with no sets
	EmptySet Ref = 1 // the family that holds only the empty set
)

// Family is a finished zero-suppressed diagram, after Minato, "Zero-suppressed BDDs for set
// manipulation in combinatorial problems" (1993). Each path to EmptySet is one set: that of the
// levels at which it takes the high edge.
type Family struct {
	Nodes []Node
	Root  Ref
}

// Minimal returns the minimal sets of variables that make the function true while all others are
// false, after Rauzy, "New algorithms for fault trees analysis" (1993). monotone promises that no
// variable can turn the function false, which allows a quicker way. ok is false if poll halted it.
func (f Function) Minimal(monotone bool, poll Poll) (family Family, ok bool) {
	m := minimiser{table: newTable(2, poll), function: f.Nodes, monotone: monotone, done: make([]Ref, 2*len(f.Nodes))}
	roots := []Ref{m.minimal(f.Root)}
	if m.halted {
		return Family{}, false
	}
	return Family{sweep(nil, m.nodes, roots, 0), roots[0]}, true
}

type minimiser struct {
	table
	function []Node
	monotone bool
	done     []Ref // by a function's Ref; only False has no sets, so zero means not yet
}

func (m *minimiser) branch(level uint32, low, high Ref) Ref {
	if high == NoSets {
		return low
	}
	return Ref(m.intern(Node{level, low, high}))
}

func (m *minimiser) minimal(f Ref) Ref {
	switch {
	case f == False:
		return NoSets
	case f.AtRest():
		return EmptySet
	case m.done[f] != NoSets || !m.Step():
		return m.done[f]
	}
	n := m.function[f>>1]
	low, high := m.minimal(n.Low), m.minimal(n.High)
	m.done[f] = m.branch(n.Level, low, m.without(high, low))
	return m.done[f]
}

// without returns the sets of f that contain no set of g. Both hold only minimal sets.
func (m *minimiser) without(f, g Ref) Ref {
	switch {
	case f == NoSets || g == EmptySet:
		return NoSets
	case f == EmptySet:
		return f
	}
	x := m.nodes[f]
	g = m.skipTo(g, x.Level)
	if g == f {
		return NoSets
	} else if g == NoSets {
		return f
	}
	if known := m.memo(f, g); known.f == f && known.g == g {
		return known.result
	}
	if !m.Step() {
		return NoSets
	}
	lacking, having := g, NoSets // the sets of g, by x's variable
	if y := m.nodes[g]; y.Level == x.Level {
		lacking, having = y.Low, y.High
	}
	low, high := m.without(x.Low, lacking), x.High
	if having != NoSets {
		high = m.without(high, having)
	}
	// In a monotone function, what satisfies a low branch satisfies the high one too. So a minimal
	// set of the high branch may equal one of the low branch, but cannot strictly contain it.
	if !m.monotone {
		high = m.without(high, lacking)
	}
	result := f
	if low != x.Low || high != x.High {
		result = m.branch(x.Level, low, high)
	}
	*m.memo(f, g) = memo{f, g, result}
	return result
}

// skipTo drops the sets of g that have a variable above the level.
func (m *minimiser) skipTo(g Ref, level uint32) Ref {
	const perStep = 32 // skipping is quick, but a long run of it must count as work
	for skipped := 1; m.nodes[g].Level < level; skipped++ {
		g = m.nodes[g].Low
		if skipped%perStep == 0 && !m.Step() {
			return NoSets
		}
	}
	return g
}
