package statemachine

import (
	"fmt"
	"math/big"

	"github.com/modellint/modellint/internal/diagram/sequence"
)

const shownMessages = 48

// foldedSequence keeps the likeliest causes, and the lifelines that take part in them.
func (h *hazardArtefact) foldedSequence(title string) *sequence.Diagram {
	whole := h.Sequence()
	f := &sequenceFolder{whole: whole, columns: map[int]int{}, Diagram: sequence.Diagram{Title: title}}
	listed, count := h.causes.listed, h.causes.count
	if len(listed) == 0 {
		f.Title += ", which cannot be reached"
		return &f.Diagram
	}
	all, alt := whole.Items[0].(sequence.Fragment).Operands, sequence.Fragment{Operator: sequence.Alt}
	for _, operand := range all[:min(len(all), len(listed), shownMessages)] {
		if f.messages < shownMessages {
			alt.Operands = append(alt.Operands, sequence.Operand{Guard: operand.Guard, Items: f.copy(operand.Items)})
		}
	}
	if rest := new(big.Int).Sub(count, big.NewInt(int64(len(alt.Operands)))); rest.Sign() > 0 {
		alt.Operands = append(alt.Operands, sequence.Operand{Guard: fmt.Sprintf("and %v more, not shown", rest)})
	}
	f.Items = []sequence.Item{alt}
	if len(f.Lifelines) == 0 {
		f.Lifelines = []string{"system"}
	}
	return &f.Diagram
}

type sequenceFolder struct {
	sequence.Diagram
	whole    *sequence.Diagram
	columns  map[int]int // by the lifeline's index in the whole
	messages int
}

func (f *sequenceFolder) copy(items []sequence.Item) (copies []sequence.Item) {
	for _, item := range items {
		switch item := item.(type) {
		case sequence.Message:
			f.messages++
			copies = append(copies, sequence.Message{From: f.column(item.From), To: f.column(item.To), Text: item.Text})
		case sequence.Fragment:
			fragment := sequence.Fragment{Operator: item.Operator}
			for _, operand := range item.Operands {
				fragment.Operands = append(fragment.Operands, sequence.Operand{Guard: operand.Guard, Items: f.copy(operand.Items)})
			}
			copies = append(copies, fragment)
		}
	}
	return copies
}

func (f *sequenceFolder) column(lifeline int) int {
	if _, has := f.columns[lifeline]; !has {
		f.columns[lifeline], f.Lifelines = len(f.Lifelines), append(f.Lifelines, f.whole.Lifelines[lifeline])
	}
	return f.columns[lifeline]
}
