package layered

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/modellint/modellint/internal/diagram/canvas"
)

func meet(a, b canvas.Rect) bool {
	return a.X < b.Right() && b.X < a.Right() && a.Y < b.Bottom() && b.Y < a.Bottom()
}

func touches(p canvas.Point, box canvas.Rect) bool {
	return box.X < p.X && p.X < box.Right() && (p.Y == box.Y || p.Y == box.Bottom())
}

func randomGraph(random *rand.Rand) ([]Node, []Edge) {
	size := func(width, height int) canvas.Size {
		return canvas.Size{W: float64(4 + random.IntN(width)), H: float64(4 + random.IntN(height))}
	}
	nodes := make([]Node, 2+random.IntN(12))
	for i := range nodes {
		nodes[i].Size = size(150, 60)
	}
	edges := make([]Edge, random.IntN(25))
	for i := range edges {
		from := random.IntN(len(nodes))
		edges[i] = Edge{From: from, To: (from + 1 + random.IntN(len(nodes)-1)) % len(nodes), Label: size(80, 30)}
	}
	return nodes, edges
}

func TestNothingOverlaps(t *testing.T) {
	for seed := range uint64(60) {
		nodes, edges := randomGraph(rand.New(rand.NewPCG(seed, 1)))
		layout := Arrange(nodes, edges)
		if !reflect.DeepEqual(layout, Arrange(nodes, edges)) {
			t.Fatalf("seed %d: the layout is not repeatable", seed)
		}
		solid := layout.Boxes
		for _, route := range layout.Routes {
			solid = append(solid, route.Label)
		}
		for i, a := range solid {
			for _, b := range solid[:i] {
				if meet(a, b) {
					t.Fatalf("seed %d: %v lies on %v", seed, a, b)
				}
			}
		}
		for i, route := range layout.Routes {
			if !touches(route.Points[0], layout.Boxes[edges[i].From]) || !touches(route.Points[len(route.Points)-1], layout.Boxes[edges[i].To]) {
				t.Fatalf("seed %d: edge %d does not join its nodes", seed, i)
			}
			for j, to := range route.Points[1:] {
				from := route.Points[j]
				hull := canvas.Rect{X: min(from.X, to.X), Y: min(from.Y, to.Y), W: max(from.X-to.X, to.X-from.X), H: max(from.Y-to.Y, to.Y-from.Y)}
				for _, r := range solid {
					if meet(hull, r) {
						t.Fatalf("seed %d: edge %d runs over %v", seed, i, r)
					}
				}
			}
		}
	}
}

func TestAShuffledTreeHasNoCrossings(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	names := random.Perm(30)
	var edges []Edge
	for i := 1; i < len(names); i++ {
		edges = append(edges, Edge{From: names[random.IntN(i)], To: names[i]})
	}
	routes := Arrange(make([]Node, len(names)), edges).Routes
	for i, a := range routes {
		for _, b := range routes[:i] {
			for j := 1; j < min(len(a.Points), len(b.Points)); j++ {
				if a.Points[1].Y == b.Points[1].Y && (a.Points[0].X < b.Points[0].X) != (a.Points[j].X < b.Points[j].X) {
					t.Fatalf("%v crosses %v", a.Points, b.Points)
				}
			}
		}
	}
}
