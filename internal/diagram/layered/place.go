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

// distance is how near two neighbours in a row may come.
func distance(left, right *cell) float64 {
	if left.isNode || right.isNode {
		return left.right + nodeGap + right.left
	}
	return left.right + edgeGap + right.left
}

// straighten puts as long runs of an edge's cells in line as their neighbours leave room for.
func (g *grid) straighten(cells []*cell) {
	for len(cells) > 0 {
		low, high, sum, run := math.Inf(-1), math.Inf(1), 0.0, 0
		for _, c := range cells {
			from, to := g.slack(c)
			if run > 0 && max(low, from) > min(high, to) {
				break
			}
			low, high, sum, run = max(low, from), min(high, to), sum+c.x, run+1
		}
		for _, c := range cells[:run] {
			c.x = max(low, min(high, math.Round(sum/float64(run))))
		}
		cells = cells[run:]
	}
}

func (g *grid) slack(c *cell) (low, high float64) {
	row := g.rows[c.row]
	low, high = math.Inf(-1), math.Inf(1)
	if c.place > 0 {
		low = row[c.place-1].x + distance(row[c.place-1], c)
	}
	if c.place < len(row)-1 {
		high = row[c.place+1].x - distance(c, row[c.place+1])
	}
	return low, high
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
			offsets[i] = offsets[i-1] + distance(row[i-1], c)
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
