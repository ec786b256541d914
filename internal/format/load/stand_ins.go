package load

import (
	"slices"

	"github.com/modellint/modellint/internal/model/document"
)

// definedStandIns returns a document that clears `untranslated` on the stand-ins in base of which
// the including file says how they fail. It then has the definition that the drawing lacks.
func definedStandIns(own, base *document.Node, standIns []string) *document.Node {
	cleared := document.NewMap(own.Pos)
	defining := append([]string{"like", "parts", "failures"}, alternatives["components"]...)
	for _, name := range standIns {
		given := own.Get("components", name)
		isGiven := func(key string) bool { return given.Get(key) != nil && !given.Get(key).Is(document.Null) }
		if base.Get("components", name) != nil && slices.ContainsFunc(defining, isGiven) {
			cleared.Child("components", given.Pos).Child(name, given.Pos).Set("untranslated", document.NewList(given.Pos))
		}
	}
	return cleared
}
