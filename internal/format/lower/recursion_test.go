package lower_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/modellint/modellint/internal/format/lower"
)

func TestRecursionAgreesWithASearchFromEachUse(t *testing.T) {
	const size = 8
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		uses := make([][]int, size)
		for range random.IntN(2 * size) {
			user := random.IntN(size)
			uses[user] = append(uses[user], random.IntN(size))
		}
		recursion := lower.NewRecursion(func(diagram int) []int { return uses[diagram] })
		for _, user := range random.Perm(size) {
			for _, used := range uses[user] {
				want := slices.Contains(reachedFrom(used, uses), user)
				if recursion.LeadsBack(user, used) != want {
					t.Fatalf("in %v, %d leads back to %d: want %v", uses, used, user, want)
				}
			}
		}
	}
}

func reachedFrom(start int, uses [][]int) []int {
	reached := []int{start}
	for i := 0; i < len(reached); i++ {
		for _, next := range uses[reached[i]] {
			if !slices.Contains(reached, next) {
				reached = append(reached, next)
			}
		}
	}
	return reached
}
