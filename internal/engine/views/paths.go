package views

import (
	"container/heap"
	"fmt"
	"math"
	"slices"

	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/solve/faulttree"
)

// visit is one way to a vertex.
type visit struct {
	*vertex
	from *visit
	by   *arc
	cost float64 // minus the logarithm of its probability
}

type frontier []*visit

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].cost < f[j].cost }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(v any)        { *f = append(*f, v.(*visit)) }
func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}

// likeliestPaths is Dijkstra's algorithm, from the first so many vertices. It turns the weights
// of the arcs out of each vertex into probabilities, and returns the likeliest visits first.
func (g *graph) likeliestPaths(starts int) []*visit {
	var visits []*visit
	var waiting frontier
	for _, v := range g.vertices[:starts] {
		heap.Push(&waiting, &visit{vertex: v})
	}
	seen := map[*vertex]bool{}
	for len(waiting) > 0 {
		here := heap.Pop(&waiting).(*visit)
		if seen[here.vertex] {
			continue
		}
		seen[here.vertex], visits = true, append(visits, here)
		leaving := math.SmallestNonzeroFloat64
		for _, a := range here.arcs {
			leaving += a.weight
		}
		for i := range here.arcs {
			a := &here.arcs[i]
			a.weight /= leaving
			if !seen[a.to] {
				heap.Push(&waiting, &visit{a.to, here, a, faulttree.Rounded(here.cost - math.Log(a.weight))})
			}
		}
	}
	return visits
}

// favourPaths weighs the vertices: first those on the likeliest paths to the goals, as far as whole
// paths fit, and then the others by how likely the way to them is. The weights of the arcs must be
// their probabilities or rates.
func (g *graph) favourPaths(starts int, goals []*vertex) {
	const favoured = 1
	isGoal := map[*vertex]bool{}
	for _, goal := range goals {
		isGoal[goal] = true
	}
	for _, v := range g.vertices {
		v.weight = math.Inf(-1)
	}
	visits := g.likeliestPaths(starts)
	for i, v := range visits {
		v.weight = -float64(i)
		if v.by != nil {
			v.by.weight++ // so that no vertex loses the arrow that leads to it
		}
	}
	room := g.room
	for _, goal := range visits {
		var path []*vertex
		for v := goal; isGoal[goal.vertex] && v != nil && v.weight < favoured; v = v.from {
			path = append(path, v.vertex)
		}
		switch {
		case len(path) > room && room < g.room:
			return
		case len(path) > room:
			path = bridged(path, room)
		}
		for _, v := range path {
			v.weight = favoured
		}
		room -= len(path)
	}
}

// bridged keeps both ends of a path that is listed backwards, and joins them with a dashed arrow.
func bridged(path []*vertex, room int) []*vertex {
	skipped := len(path) - room
	path = slices.Delete(path, room/2, room/2+skipped)
	before, after := path[room/2], path[room/2-1]
	before.arcs = append(before.arcs, arc{to: after, weight: 2, mark: diagram.Folded, lines: []string{fmt.Sprintf("in %d steps", skipped+1)}, bridge: true})
	return path
}
