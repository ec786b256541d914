package xmi

import (
	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/xmi/uml"
)

// What the translation spends, in the steps of uml.Element.Spend, beyond searching the elements.
const (
	stepsPerCopy     = 300 // of a part, into one more component
	stepsPerLink     = 20  // between two elements, that is recorded or followed
	stepsPerCodeByte = 10  // of a guard or an effect, each time that it is parsed
)

// spendOnTexts counts texts that are written once more, or built into a name.
func spendOnTexts(e *uml.Element, texts ...string) {
	const bytesPerStep = 2
	for _, text := range texts {
		e.Spend(len(text) / bytesPerStep)
	}
}

// spendOnCopies counts what the lowering inherits.
func (t *translator) spendOnCopies(elements int, pos source.Pos) bool {
	t.session.Budget(limit.XMISteps).Draw(elements*stepsPerCopy, func() source.Pos { return pos })
	return true
}

// expansion counts the nodes and edges of one diagram, since diagrams that call each other can multiply without end.
type expansion int

// grow counts one more node or edge, in the diagram and in the model.
func (t *translator) grow(count *expansion, diagram *uml.Element) {
	*count++
	if int(*count) > t.session.Limits.Of(limit.Expansion) {
		diagram.Refuse(limit.Expansion)
	}
	diagram.Count(limit.ExpandedModel)
}

// nest checks the depth at which a diagram or a fragment stands in others.
func (t *translator) nest(depth int, e *uml.Element) {
	if depth > t.session.Limits.Of(limit.Nesting) {
		e.Refuse(limit.Nesting)
	}
}
