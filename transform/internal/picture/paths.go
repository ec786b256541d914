package picture

import (
	"container/heap"
	"fmt"
	"math"
	"slices"

	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/diagram/unfolded"
	"github.com/modellint/modellint/internal/solve/faulttree"
)

// visit is one way to a vertex.
type visit struct {
	*unfolded.Vertex
	from *visit
	by   *unfolded.Arc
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
func likeliestPaths(g *unfolded.Graph, starts int) []*visit {
	var visits []*visit
	var waiting frontier
	for _, v := range g.Vertices[:starts] {
		heap.Push(&waiting, &visit{Vertex: v})
	}
	seen := map[*unfolded.Vertex]bool{}
	for len(waiting) > 0 {
		here := heap.Pop(&waiting).(*visit)
		if seen[here.Vertex] {
			continue
		}
		seen[here.Vertex], visits = true, append(visits, here)
		leaving := math.SmallestNonzeroFloat64
		for _, a := range here.Arcs {
			leaving += a.Weight
		}
		for i := range here.Arcs {
			a := &here.Arcs[i]
			a.Weight /= leaving
			if !seen[a.To] {
				heap.Push(&waiting, &visit{a.To, here, a, faulttree.Rounded(here.cost - math.Log(a.Weight))})
			}
		}
	}
	return visits
}

// FavourPaths weighs the vertices: first those on the likeliest paths to the goals, as far as whole
// paths fit, and then the others by how likely the way to them is. The weights of the arcs must be
// their probabilities or rates.
func FavourPaths(g *unfolded.Graph, starts int, goals []*unfolded.Vertex) {
	const favoured = 1
	isGoal := map[*unfolded.Vertex]bool{}
	for _, goal := range goals {
		isGoal[goal] = true
	}
	for _, v := range g.Vertices {
		v.Weight = math.Inf(-1)
	}
	visits := likeliestPaths(g, starts)
	for i, v := range visits {
		v.Weight = -float64(i)
		if v.by != nil {
			v.by.Weight++ // so that no vertex loses the arrow that leads to it
		}
	}
	room := g.Room
	for _, goal := range visits {
		var path []*unfolded.Vertex
		for v := goal; isGoal[goal.Vertex] && v != nil && v.Weight < favoured; v = v.from {
			path = append(path, v.Vertex)
		}
		switch {
		case len(path) > room && room < g.Room:
			return
		case len(path) > room:
			path = bridged(path, room)
		}
		for _, v := range path {
			v.Weight = favoured
		}
		room -= len(path)
	}
}

// bridged keeps both ends of a path that is listed backwards, and joins them with a dashed arrow.
func bridged(path []*unfolded.Vertex, room int) []*unfolded.Vertex {
	skipped := len(path) - room
	path = slices.Delete(path, room/2, room/2+skipped)
	before, after := path[room/2], path[room/2-1]
	before.Arcs = append(before.Arcs, unfolded.Arc{To: after, Weight: 2, Mark: diagram.Folded, Lines: []string{fmt.Sprintf("in %d steps", skipped+1)}, Bridge: true})
	return path
}
