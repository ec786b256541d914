package dd

import "container/heap"

// Ranking lists the sets of a family in order, working out only as many as are asked for. It follows
// the lazy algorithm of Huang and Chiang, "Better k-best parsing" (2005).
type Ranking struct {
	single *Set
	family *ranker
	node   Ref
}

// Single returns the ranking whose only set is the one member.
func Single(member int32, cost int64) Ranking {
	return Ranking{single: &Set{key: key{cost, 1, member}}}
}

// Rank returns the ranking of the family when the variable at each level stands for any one set of
// that level's ranking. Different levels must have no member in common, and none the empty set.
func (f Family) Rank(levels []Ranking) Ranking {
	r := &ranker{nodes: f.Nodes, levels: levels, best: make([]key, len(f.Nodes))}
	r.best[NoSets], r.best[EmptySet] = noKey, emptySet.key
	for i := 2; i < len(f.Nodes); i++ {
		n := f.Nodes[i]
		r.best[i] = r.bestWith(n)
		if r.best[n.Low].compare(r.best[i]) < 0 {
			r.best[i] = r.best[n.Low]
		}
	}
	return Ranking{family: r, node: f.Root}
}

// At returns the set at a place counted from 0, or nil if there are not that many.
func (r Ranking) At(place int) *Set {
	switch {
	case r.family != nil:
		return r.family.at(r.node, place)
	case place == 0:
		return r.single
	}
	return nil
}

func (r Ranking) best() key {
	if r.family != nil {
		return r.family.best[r.node]
	}
	return r.single.key
}

type ranker struct {
	nodes   []Node
	levels  []Ranking
	best    []key // of each node's first set; it lets most nodes go unvisited
	streams map[Ref]*stream
}

// bestWith is the key of the node's first set that holds its variable.
func (r *ranker) bestWith(n Node) key { return r.levels[n.Level].best().join(r.best[n.High]) }

// stream is the state of one node's ranking: a merge of the sets of its low edge with the pairs of
// a set of its variable and a set of its high edge.
type stream struct {
	found   []*Set
	fromLow int
	pairs   pairs
	started bool  // whether pairs has been given the first pair
	taken   *pair // the pair last found, if its successors are yet to be added
}

func (r *ranker) at(node Ref, place int) *Set {
	if node <= EmptySet {
		if node == EmptySet && place == 0 {
			return &emptySet
		}
		return nil
	}
	s := r.streams[node]
	if s == nil {
		s = new(stream)
		if r.streams == nil {
			r.streams = map[Ref]*stream{}
		}
		r.streams[node] = s
	}
	for len(s.found) <= place {
		next := r.next(r.nodes[node], s)
		if next == nil {
			return nil
		}
		s.found = append(s.found, next)
	}
	return s.found[place]
}

func (r *ranker) next(n Node, s *stream) *Set {
	if !s.started {
		if bound := r.bestWith(n); r.best[n.Low].compare(bound) < 0 {
			if low := r.at(n.Low, s.fromLow); low != nil && low.key.compare(bound) < 0 {
				s.fromLow++
				return low
			}
		}
		s.started = true
		r.offer(n, s, 0, 0)
	}
	if p := s.taken; p != nil {
		s.taken = nil
		r.offer(n, s, p.own, p.high+1)
		if p.high == 0 {
			r.offer(n, s, p.own+1, 0)
		}
	}
	if len(s.pairs) == 0 || r.best[n.Low].compare(s.pairs[0].key) <= 0 {
		if low := r.at(n.Low, s.fromLow); low != nil && (len(s.pairs) == 0 || low.before(s.pairs[0].Set)) {
			s.fromLow++
			return low
		}
	}
	if len(s.pairs) == 0 {
		return nil
	}
	s.taken = heap.Pop(&s.pairs).(*pair)
	return s.taken.Set
}

func (r *ranker) offer(n Node, s *stream, own, high int) {
	if a := r.levels[n.Level].At(own); a != nil {
		if b := r.at(n.High, high); b != nil {
			heap.Push(&s.pairs, &pair{union(a, b), own, high})
		}
	}
}

// pair is the union of the sets at two places.
type pair struct {
	*Set
	own, high int
}

// pairs is a heap.
type pairs []*pair

func (p pairs) Len() int           { return len(p) }
func (p pairs) Less(i, j int) bool { return p[i].before(p[j].Set) }
func (p pairs) Swap(i, j int)      { p[i], p[j] = p[j], p[i] }
func (p *pairs) Push(x any)        { *p = append(*p, x.(*pair)) }
func (p *pairs) Pop() any {
	last := (*p)[len(*p)-1]
	*p = (*p)[:len(*p)-1]
	return last
}
