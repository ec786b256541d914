package gate

import (
	"math/rand/v2"
	"testing"

	"github.com/modellint/modellint/internal/model/analysis"
)

func TestAScopeWithinOthersCoversNoMore(t *testing.T) {
	random, proved := rand.New(rand.NewPCG(1, 2)), 0
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	name := func() string { return pick("*", "**", "a", "ab", "a*", "*b", "?", "a?", "{a,b}", "{a*,b}") }
	scope := func() Scope {
		return Scope{Metric: analysis.Probability, Pattern: Pattern(name() + pick("/*/", "/**/", "/tree/", "/{tree,hazard}/", "/") + name())}
	}
	names := []string{"a", "b", "c", "ab", "ba", "abb"}
	for range 3000 {
		inner, first, second := scope(), scope(), scope()
		if !inner.within([]Scope{first, second}) {
			continue
		}
		proved++
		for range 60 {
			id := pick(names...) + pick("/tree/", "/hazard/", "/fmmd/") + pick(names...)
			if inner.Pattern.Matches(id) && !first.Pattern.Matches(id) && !second.Pattern.Matches(id) {
				t.Fatalf("%s covers %s, unlike %s and %s", inner.Pattern, id, first.Pattern, second.Pattern)
			}
		}
	}
	if proved < 100 {
		t.Errorf("only %d are proved", proved)
	}
}
