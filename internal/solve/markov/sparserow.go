package markov

import "math/bits"

// sparseRow is a dense row that knows which of its entries are in use.
type sparseRow struct {
	value []float64
	used  bitQueue
}

func (r *sparseRow) add(column int32, value float64) {
	r.used.push(column)
	r.value[column] += value
}

func (r *sparseRow) addScaled(columns []int32, values []float64, scale float64) {
	values = values[:len(columns)]
	row := r.value
	for k, column := range columns {
		before := row[column]
		if before == 0 {
			r.used.push(column)
		}
		row[column] = before + scale*values[k]
	}
}

// bitQueue is a set of numbers that gives them up in ascending order.
type bitQueue struct{ words, summary []uint64 }

func newBitQueue(n int) bitQueue {
	return bitQueue{words: make([]uint64, n>>6+1), summary: make([]uint64, n>>12+1)}
}

func (q *bitQueue) push(number int32) {
	q.words[number>>6] |= 1 << (number & 63)
	q.summary[number>>12] |= 1 << (number >> 6 & 63)
}

// pop removes the smallest number, which is known not to be below from, or returns -1.
func (q *bitQueue) pop(from int32) int32 {
	for s := int(from >> 12); s < len(q.summary); s++ {
		if q.summary[s] == 0 {
			continue
		}
		w := s<<6 + bits.TrailingZeros64(q.summary[s])
		number := w<<6 + bits.TrailingZeros64(q.words[w])
		q.words[w] &= q.words[w] - 1
		if q.words[w] == 0 {
			q.summary[s] &= q.summary[s] - 1
		}
		return int32(number)
	}
	return -1
}
