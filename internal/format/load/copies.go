package load

import (
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/model/document"
)

// copiedNumbers returns a document that gives each copy the probability that a file gives its original.
func copiedNumbers(file *document.Node, copies []format.Copy) *document.Node {
	numbers := document.NewMap(file.Pos)
	for _, pair := range copies {
		if probability := file.Get(pair.Original...).Get("probability"); probability.IsScalar() {
			node := numbers
			for _, key := range pair.Copy {
				node = node.Child(key, probability.Pos)
			}
			node.Set("probability", probability)
		}
	}
	return numbers
}
