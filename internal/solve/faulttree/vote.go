package faulttree

// algebra makes Boolean functions of some representation.
type algebra[F any] interface {
	constant(value bool) F
	and(f, g F) F
	or(f, g F) F
	halted() bool
}

// vote builds "at least needed of the inputs" by dynamic programming, never listing combinations.
// Where all are needed, it comes down to one conjunction for each input.
func vote[F any](a algebra[F], needed int, inputs []F) F {
	atLeast := make([]F, needed+1) // among the inputs taken so far
	for k := range atLeast {
		atLeast[k] = a.constant(k == 0)
	}
	for i, input := range inputs {
		least := max(1, needed-(len(inputs)-1-i)) // with fewer, the inputs left could not make up the rest
		for k := min(needed, i+1); k >= least && !a.halted(); k-- {
			atLeast[k] = a.or(atLeast[k], a.and(input, atLeast[k-1]))
		}
		if least > 1 {
			atLeast[least-1] = a.constant(false)
		}
	}
	return atLeast[needed]
}
