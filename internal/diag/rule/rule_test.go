package rule

import (
	"slices"
	"testing"
)

// The methods give no figure after an error of theirs, so one that a config could lower would let
// an analysis that was never computed pass.
func TestOnlyErrorsThatWithholdNothingCanBeLowered(t *testing.T) {
	aboutSettings := []*Rule{StaleBaseline, NoSuchModel, MisnamedConfig, UnmatchedAlternative}
	for _, id := range IDs() {
		if r := Get(id); r.Level == Error && !r.Fixed && !slices.Contains(aboutSettings, r) {
			t.Errorf("a config can lower %s", id)
		}
	}
}
