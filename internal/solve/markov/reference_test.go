package markov

import (
	"math"
	"math/big"
)

// The reference solves by the textbook's dense methods, which subtract freely, in so many bits that
// it does not matter.

const referenceBits = 640

type matrix [][]*big.Float

func number(x float64) *big.Float { return new(big.Float).SetPrec(referenceBits).SetFloat64(x) }

func zeros(rows, columns int) matrix {
	m := make(matrix, rows)
	for i := range m {
		for range columns {
			m[i] = append(m[i], number(0))
		}
	}
	return m
}

func (m matrix) times(other matrix) matrix {
	product, term := zeros(len(m), len(other[0])), number(0)
	for i := range m {
		for k, entry := range m[i] {
			for j := 0; entry.Sign() != 0 && j < len(other[k]); j++ {
				// Adding terms of wildly different size would take as many bits as lie between them.
				term.Mul(entry, other[k][j])
				if term.MantExp(nil) > -4*referenceBits {
					product[i][j].Add(product[i][j], term)
				}
			}
		}
	}
	return product
}

// generator has one more state, whose value is always 1, and from which the earnings come.
func generator(c *Chain, p Problem) matrix {
	n := c.States()
	q := zeros(n+1, n+1)
	for i := range n {
		if p.stops(int32(i)) {
			continue
		}
		q[i][n] = number(p.earn(int32(i)))
		targets, rates := c.Row(i)
		for k, target := range targets {
			q[i][target].Add(q[i][target], number(rates[k]))
			q[i][i].Sub(q[i][i], number(rates[k]))
		}
	}
	return q
}

func payoffs(c *Chain, p Problem, evolution matrix) []float64 {
	final := zeros(c.States()+1, 1)
	for i := range c.States() {
		final[i][0] = number(p.final(int32(i)))
	}
	final[c.States()][0] = number(1)
	values := make([]float64, c.States())
	for i, row := range evolution.times(final)[:c.States()] {
		values[i], _ = row[0].Float64()
	}
	return values
}

// referenceTransient sums the Taylor series of the matrix exponential, and squares.
func referenceTransient(c *Chain, p Problem, time float64) []float64 {
	q := generator(c, p)
	halvings := 16 + max(0, int(math.Log2(float64(c.States())*(largest(c.Rate)+1)*time)))
	sum, term := zeros(len(q), len(q)), zeros(len(q), len(q))
	for i := range q {
		term[i][i] = number(1)
	}
	for k := 1; k < 12+len(q); k++ {
		scale := number(0).Quo(number(math.Ldexp(time, -halvings)), number(float64(k)))
		for i := range q {
			for j := range q {
				sum[i][j].Add(sum[i][j], term[i][j])
				term[i][j].Mul(term[i][j], scale)
			}
		}
		term = q.times(term)
	}
	for range halvings {
		sum = sum.times(sum)
	}
	return payoffs(c, p, sum)
}

// referenceAtRest is Gauss-Jordan elimination. A discount that is far below any rate makes the
// matrix regular; what closed classes earn then comes out as their long-run mean over the discount.
func referenceAtRest(c *Chain, p Problem) []float64 {
	n, q, term := c.States(), generator(c, p), number(0)
	for i := range n {
		q[i][i].Sub(q[i][i], number(discount))
		if p.stops(int32(i)) {
			q[i][i], q[i][n] = number(-1), number(p.final(int32(i)))
		}
	}
	for k := range n {
		for i := range n {
			if i == k || q[i][k].Sign() == 0 {
				continue
			}
			factor := number(0).Quo(q[i][k], q[k][k])
			for j := k; j <= n; j++ {
				q[i][j].Sub(q[i][j], term.Mul(factor, q[k][j]))
			}
		}
	}
	values := make([]float64, n)
	for i := range values {
		values[i], _ = term.Quo(q[i][n], q[i][i]).Neg(term).Float64()
	}
	return values
}

const discount = 0x1p-400

func referenceLongRun(c *Chain, reward []float64) []float64 {
	values := referenceAtRest(c, Problem{Earn: reward})
	for i := range values {
		values[i] *= discount
		if values[i] < 1e-70 { // only what was earned on the way
			values[i] = 0
		}
	}
	return values
}
