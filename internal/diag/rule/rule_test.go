package rule

import "testing"

// The methods give no figure after an error of theirs, so one that a config could lower would let
// an analysis that was never computed pass.
func TestOnlyErrorsThatWithholdNothingCanBeLowered(t *testing.T) {
	for _, id := range IDs() {
		if r := Get(id); r.Level == Error && !r.Fixed && r != StaleBaseline && r != NoSuchModel {
			t.Errorf("a config can lower %s", id)
		}
	}
}
