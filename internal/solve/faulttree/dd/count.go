package dd

import (
	"math/big"
	"math/bits"
)

// Count returns the number of sets when the variable at each level stands for any one of so many.
func (f Family) Count(ways []*big.Int) *big.Int {
	if count, fits := f.countInWords(ways); fits {
		return new(big.Int).SetUint64(count)
	}
	// Counts can have as many digits as there are levels, so each is dropped after its last use.
	lastUse := make([]int32, len(f.Nodes))
	for i, n := range f.Nodes {
		lastUse[n.Low], lastUse[n.High] = int32(i), int32(i)
	}
	counts := make([]*big.Int, len(f.Nodes))
	counts[NoSets], counts[EmptySet] = big.NewInt(0), big.NewInt(1)
	for i := 2; i < len(f.Nodes); i++ {
		n := f.Nodes[i]
		count := new(big.Int).Mul(ways[n.Level], counts[n.High])
		counts[i] = count.Add(count, counts[n.Low])
		for _, child := range [...]Ref{n.Low, n.High} {
			if int(lastUse[child]) == i {
				counts[child] = nil
			}
		}
	}
	return counts[f.Root]
}

func (f Family) countInWords(ways []*big.Int) (count uint64, fits bool) {
	counts := make([]uint64, len(f.Nodes))
	counts[EmptySet] = 1
	for i := 2; i < len(f.Nodes); i++ {
		n := f.Nodes[i]
		over, product := bits.Mul64(ways[n.Level].Uint64(), counts[n.High])
		sum, carry := bits.Add64(product, counts[n.Low], 0)
		if over != 0 || carry != 0 || !ways[n.Level].IsUint64() {
			return 0, false
		}
		counts[i] = sum
	}
	return counts[f.Root], true
}
