package space

import (
	"fmt"
	"math"
	"slices"

	"github.com/modellint/modellint/internal/limit"
	"github.com/modellint/modellint/internal/markov"
	"github.com/modellint/modellint/internal/markov/compile"
	"github.com/modellint/modellint/internal/markov/parallel"
)

// explorer searches breadth first. The cores expand a batch of states each and look their targets
// up; new targets are then numbered in the order in which one core alone would have met them.
type explorer struct {
	*Space
	opt     markov.Options
	batches []*batch
	blocks  []block // the finished rows
	edges   int
}

type batch struct {
	*stepper
	ends    []int   // by state, one past its last move
	numbers []int32 // by move; -1 for a target that was not yet known
}

// block holds rows in pieces, so that a growing chain is copied once only.
type block struct {
	to   []int32
	rate []float64
}

const (
	batchStates   = 2048
	batchMoves    = 1 << 18
	smallestBatch = 256
	largestBlock  = 1 << 18
	tellEvery     = 1 << 17
)

func (s *Space) explore(opt markov.Options, stop *compile.Term) error {
	e := &explorer{Space: s, opt: opt, blocks: []block{{}}}
	for range parallel.Workers() {
		e.batches = append(e.batches, &batch{stepper: s.machine.newStepper(stop)})
	}
	s.Chain = &markov.Chain{Discrete: s.machine.discrete, Start: []int32{0}}
	s.Chain.Key = s.table.firstWord
	for done := 0; done < s.table.count; done = s.Chain.States() {
		if err := opt.Err(); err != nil {
			return err
		}
		if err := e.advance(done); err != nil {
			return err
		}
		if done/tellEvery != s.Chain.States()/tellEvery {
			opt.Tell(fmt.Sprintf("building the chain: %d states", s.table.count))
		}
	}
	s.Chain.To, s.Chain.Rate = make([]int32, 0, e.edges), make([]float64, 0, e.edges)
	for _, b := range e.blocks {
		s.Chain.To, s.Chain.Rate = append(s.Chain.To, b.to...), append(s.Chain.Rate, b.rate...)
	}
	return nil
}

// advance adds the rows of some of the states that wait, from the given one on.
func (e *explorer) advance(from int) error {
	waiting := e.table.count - from
	batches := e.batches[:max(1, min(len(e.batches), waiting/smallestBatch))]
	size := min(batchStates, waiting/len(batches))
	parallel.Each(len(batches), func(i int) { batches[i].fill(e.table, from+i*size, size) })
	for _, b := range batches {
		if err := e.record(b); err != nil {
			return err
		}
		if len(b.ends) < size {
			return b.err // without one, the batch was full, and those after it are done again
		}
	}
	return nil
}

func (b *batch) fill(known *table, from, size int) {
	b.reset()
	b.ends, b.numbers, b.err, b.state.Fault = b.ends[:0], b.numbers[:0], nil, nil
	for state := from; state < from+size && len(b.rates) < batchMoves; state++ {
		if b.expand(known.state(state)); b.err != nil {
			break
		}
		b.ends = append(b.ends, len(b.rates))
	}
	for move := range b.rates {
		b.numbers = append(b.numbers, known.find(b.target(move)))
	}
}

func (e *explorer) record(b *batch) error {
	mostStates := min(e.opt.Limits.Of(limit.ChainStates), math.MaxInt32/4)
	mostEdges := min(e.opt.Limits.Of(limit.ChainTransitions), math.MaxInt32/2)
	from := 0
	for _, to := range b.ends {
		for move := from; move < to; move++ {
			if b.numbers[move] < 0 {
				b.numbers[move] = e.table.add(b.target(move))
			}
		}
		e.addRow(b.numbers[from:to], b.rates[from:to])
		from = to
		// A wide state takes the room of many, so it counts towards the limit on transitions.
		switch {
		case e.table.count > mostStates:
			return e.tooLarge(limit.ChainStates)
		case e.edges > mostEdges, len(e.table.packed) > mostEdges:
			return e.tooLarge(limit.ChainTransitions)
		}
	}
	return nil
}

// addRow adds up the moves that have the same target.
func (e *explorer) addRow(to []int32, rate []float64) {
	b := &e.blocks[len(e.blocks)-1]
	if len(b.to)+len(to) > cap(b.to) {
		size := max(len(to), min(largestBlock, e.edges+64))
		e.blocks = append(e.blocks, block{make([]int32, 0, size), make([]float64, 0, size)})
		b = &e.blocks[len(e.blocks)-1]
	}
	const longRow = 64
	var places map[int32]int
	if len(to) > longRow {
		places = make(map[int32]int, len(to))
	}
	first := len(b.to)
	for i, target := range to {
		place := -1
		if places == nil {
			place = slices.Index(b.to[first:], target)
		} else if known, seen := places[target]; seen {
			place = known
		} else {
			places[target] = len(b.to) - first
		}
		if place >= 0 {
			b.rate[first+place] += rate[i]
		} else {
			b.to, b.rate = append(b.to, target), append(b.rate, rate[i])
		}
	}
	e.edges += len(b.to) - first
	e.Chain.Start = append(roomFor(e.Chain.Start, 1), int32(e.edges))
}
