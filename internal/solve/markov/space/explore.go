package space

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/modellint/modellint/internal/algo/parallel"
	"github.com/modellint/modellint/internal/diag/budget"
	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/internal/solve/markov/compile"
)

// explorer searches breadth first. The cores expand a batch of states each and look their targets
// up; new targets are then numbered in the order in which one core alone would have met them.
type explorer struct {
	*Space
	opt     markov.Options
	batches []*batch

	// The finished rows are kept in pieces, so that a growing chain is copied once only.
	targets [][]int32
	rates   [][]float64
	edges   int

	work *budget.Meter
}

type batch struct {
	*stepper
	ends    []int      // by state, one past its last move
	extra   []int      // by state, its work beyond the ordinary
	numbers []int32    // by move
	fresh   []newcomer // the moves whose targets were not yet known
}

const (
	batchStates   = 1024
	batchMoves    = 1 << 18
	batchWords    = 1 << 20
	smallestBatch = 256
	tellEvery     = 1 << 17
)

func (s *Space) explore(opt markov.Options, stop *compile.Term) error {
	e := &explorer{Space: s, opt: opt, work: budget.New(context.Background(), mostWork(opt.Limits))}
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
	s.Chain.To, s.Chain.Rate = slices.Concat(e.targets...), slices.Concat(e.rates...)
	e.targets, e.rates = nil, nil
	return nil
}

// advance adds the rows of some of the states that wait, from the given one on.
func (e *explorer) advance(from int) error {
	waiting := e.table.count - from
	batches := e.batches[:max(1, min(len(e.batches), waiting/smallestBatch))]
	size := min(batchStates, waiting/len(batches))
	if len(batches) == 1 {
		batches[0].fill(e.table, from, size, e.work.Left())
	} else {
		parallel.Each(len(batches), func(i int) { batches[i].fill(e.table, from+i*size, size, e.work.Left()) })
	}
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

func (b *batch) fill(known *table, from, size, workLeft int) {
	b.reset()
	b.ends, b.extra, b.numbers, b.err, b.state.Fault = b.ends[:0], b.extra[:0], b.numbers[:0], nil, nil
	for state := from; state < from+size && len(b.rates) < batchMoves && len(b.targets) < batchWords && workLeft >= 0; state++ {
		b.enter(known.state(state))
		b.allowed = workLeft + ordinaryWork
		b.expand()
		extra := max(0, b.work-ordinaryWork)
		b.extra, workLeft = append(b.extra, extra), workLeft-extra
		if b.err != nil {
			break
		}
		b.merge()
		b.ends = append(b.ends, len(b.rates))
	}
	b.numbers, b.fresh = known.findAll(b.targets, b.numbers, b.fresh[:0])
}

// merge adds up those moves of the latest state that have the same target.
func (b *batch) merge() {
	const longRow = 64
	var seen *table
	if len(b.rates)-b.first > longRow {
		seen = newTable(b.layout.words, b.layout.short)
	}
	var sketch uint64 // of the targets so far; most rows have no two alike, and it soon tells
	end := b.first
	for move := b.first; move < len(b.rates); move++ {
		target, same := b.target(move), end
		bit := uint64(1) << ((target[0] ^ target[0]>>32) * 0x9e3779b97f4a7c15 >> 58)
		if seen != nil {
			same = b.first + int(seen.add(target))
		} else if sketch&bit != 0 {
			for same = b.first; same < end && (b.targets[same*len(target)] != target[0] || !slices.Equal(b.target(same), target)); {
				same++
			}
		}
		sketch |= bit
		if same < end {
			b.rates[same] += b.rates[move]
			continue
		}
		if end != move {
			copy(b.target(end), target)
			b.rates[end] = b.rates[move]
		}
		end++
	}
	b.targets, b.rates = b.targets[:end*b.layout.words], b.rates[:end]
}

func (e *explorer) record(b *batch) error {
	mostStates := min(e.opt.Limits.Of(limit.ChainStates), math.MaxInt32/4)
	mostEdges := min(e.opt.Limits.Of(limit.ChainTransitions), math.MaxInt32/2)
	words := mostWords(e.opt.Limits)
	from, fresh := 0, b.fresh
	for i, extra := range b.extra {
		// This comes before the state's error, which a batch with less work left would not have reached.
		if extra > 0 && !e.work.Spend(extra) {
			return e.tooLarge(limit.ExpressionWork)
		} else if i == len(b.ends) {
			break
		}
		to := b.ends[i]
		for ; len(fresh) > 0 && int(fresh[0].move) < to; fresh = fresh[1:] {
			if len(fresh)%warmedAtOnce == 0 {
				e.table.warm(fresh[:warmedAtOnce])
			}
			b.numbers[fresh[0].move] = e.table.addHashed(b.target(int(fresh[0].move)), fresh[0].hash)
		}
		e.edges, from = e.edges+to-from, to
		e.Chain.Start = append(roomFor(e.Chain.Start, 1), int32(e.edges))
		switch {
		case e.table.count > mostStates:
			return e.tooLarge(limit.ChainStates)
		case e.edges > mostEdges:
			return e.tooLarge(limit.ChainTransitions)
		case len(e.table.packed) > words:
			return e.tooLarge(limit.ChainBytes)
		}
	}
	e.targets, e.rates = addPiece(e.targets, b.numbers[:from]), addPiece(e.rates, b.rates[:from])
	return nil
}

// addPiece keeps a copy, in the last piece if that has room. Pieces double in size, up to a limit.
func addPiece[T any](pieces [][]T, piece []T) [][]T {
	const largestPiece = 1 << 21
	last := len(pieces) - 1
	if last < 0 || len(pieces[last])+len(piece) > cap(pieces[last]) {
		room := min(largestPiece, 64<<min(len(pieces), 20))
		pieces, last = append(pieces, make([]T, 0, max(room, len(piece)))), last+1
	}
	pieces[last] = append(pieces[last], piece...)
	return pieces
}
