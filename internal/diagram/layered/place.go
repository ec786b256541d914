package layered

import (
	"math"
	"slices"
)

const (
	placeSweeps = 80
	nodeGap     = 22
	edgeGap     = 12
)

// place gives each cell its x, by moving one row at a time as near to its neighbours as its order allows.
func (g *grid) place() {
	for sweep := range placeSweeps {
		g.sweep(sweep%2 == 0, func(row []*cell, behind func(*cell) []*cell) {
			if sweep >= 2 {
				behind = func(c *cell) []*cell { return slices.Concat(c.up, c.down) }
			}
			settle(row, behind)
		})
	}
	for _, row := range g.rows {
		for _, c := range row {
			c.x = math.Round(c.x)
		}
	}
}

// pull returns where a cell's neighbours would have it, and how strongly. Long edges pull hardest,
// and a neighbour that is nearly in line harder than one far off, so that lines come out straight.
func (c *cell) pull(neighbours []*cell) (x, strength float64) {
	x, strength = c.x*1e-6, 1e-6
	for _, other := range neighbours {
		weight := 1.0
		if !c.isNode && !other.isNode {
			weight = 4
		}
		weight /= math.Sqrt(4 + math.Abs(other.x-c.x))
		x, strength = x+weight*other.x, strength+weight
	}
	return x / strength, strength
}

// settle is isotonic regression, by pooling adjacent violators (Ayer and others, 1955).
func settle(row []*cell, neighbours func(*cell) []*cell) {
	type pool struct {
		first       int
		x, strength float64 // x is less the cell's offset in the packed row
	}
	var pools []pool
	offsets := make([]float64, len(row))
	for i, c := range row {
		if i > 0 {
			gap := float64(edgeGap)
			if c.isNode || row[i-1].isNode {
				gap = nodeGap
			}
			offsets[i] = offsets[i-1] + row[i-1].right + gap + c.left
		}
		x, strength := c.pull(neighbours(c))
		next := pool{i, x - offsets[i], strength}
		for len(pools) > 0 && pools[len(pools)-1].x > next.x {
			last := pools[len(pools)-1]
			total := last.strength + next.strength
			pools, next = pools[:len(pools)-1], pool{last.first, (last.x*last.strength + next.x*next.strength) / total, total}
		}
		pools = append(pools, next)
	}
	end := len(row)
	for _, p := range slices.Backward(pools) {
		for i := p.first; i < end; i++ {
			row[i].x = p.x + offsets[i]
		}
		end = p.first
	}
}
