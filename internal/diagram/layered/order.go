package layered

import (
	"cmp"
	"slices"
)

const orderSweeps = 16

// order reduces crossings by sweeps of barycentres, each followed by swaps of neighbours, as in
// Gansner, Koutsofios, North and Vo, "A Technique for Drawing Directed Graphs" (1993).
func (g *grid) order() {
	best, fewest := g.snapshot(), g.crossings()
	for sweep := 0; sweep < orderSweeps && fewest > 0; sweep++ {
		g.sweep(sweep%2 == 0, sortByBarycentre)
		for _, row := range g.rows {
			transpose(row, sweep%4 >= 2)
		}
		if count := g.crossings(); count < fewest {
			best, fewest = g.snapshot(), count
		}
	}
	g.rows = best
	for _, row := range g.rows {
		renumber(row)
	}
}

// sweep visits the rows downwards or upwards, with the side of a cell that has been visited.
func (g *grid) sweep(downwards bool, visit func(row []*cell, behind func(*cell) []*cell)) {
	for i := range g.rows {
		if downwards {
			visit(g.rows[i], func(c *cell) []*cell { return c.up })
		} else {
			visit(g.rows[len(g.rows)-1-i], func(c *cell) []*cell { return c.down })
		}
	}
}

// sortByBarycentre leaves a cell with no neighbours behind it where it is.
func sortByBarycentre(row []*cell, behind func(*cell) []*cell) {
	centres := map[*cell]float64{}
	var movable []*cell
	for _, c := range row {
		sum := 0
		for _, neighbour := range behind(c) {
			sum += neighbour.place
		}
		if count := len(behind(c)); count > 0 {
			centres[c], movable = float64(sum)/float64(count), append(movable, c)
		}
	}
	slices.SortStableFunc(movable, func(a, b *cell) int { return cmp.Compare(centres[a], centres[b]) })
	for i, c := range row {
		if len(behind(c)) > 0 {
			row[i], movable = movable[0], movable[1:]
		}
	}
	renumber(row)
}

// transpose swaps neighbours while that helps. Swapping on ties as well gets out of some dead ends.
func transpose(row []*cell, onTies bool) {
	for improved := true; improved; onTies = false {
		improved = false
		for i := 1; i < len(row); i++ {
			now, swapped := crossingsOf(row[i-1], row[i]), crossingsOf(row[i], row[i-1])
			if swapped < now || onTies && swapped == now && now > 0 {
				row[i-1], row[i], improved = row[i], row[i-1], true
			}
		}
	}
	renumber(row)
}

func crossingsOf(left, right *cell) (count int) {
	for _, sides := range [][2][]*cell{{left.up, right.up}, {left.down, right.down}} {
		for _, a := range sides[0] {
			for _, b := range sides[1] {
				if a.place > b.place {
					count++
				}
			}
		}
	}
	return count
}

// crossings counts each crossing twice.
func (g *grid) crossings() (count int) {
	for _, row := range g.rows {
		for i, left := range row {
			for _, right := range row[i+1:] {
				count += crossingsOf(left, right)
			}
		}
	}
	return count
}

func (g *grid) snapshot() [][]*cell {
	rows := make([][]*cell, len(g.rows))
	for i, row := range g.rows {
		rows[i] = slices.Clone(row)
	}
	return rows
}

func renumber(row []*cell) {
	for i, c := range row {
		c.place = i
	}
}
