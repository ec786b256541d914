package modeldiff

import (
	"slices"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/psa"
	"github.com/modellint/modellint/internal/solve/guarded"
)

// kinds registers each type of attachment, with all that causes, sensitivities and the loosening check need of it.
var kinds = []attachmentKind{
	kind[*psa.Model]{(*Comparison).faultTrees, treeNumbers, asksNothing[*psa.Model]},
	kind[*guarded.File]{(*Comparison).chains, chainNumbers, chainWording},
}

type kind[T model.Attachment] struct {
	// compare records the edits between the files of two versions, or reports that they cannot be compared.
	compare func(c *Comparison, before, after []T) ([]variant[model.Attachment], bool)

	// numbers lists those of the source's attachment at an index.
	numbers func(at int, file T) []*Number

	wording func(file T, into Wording)
}

func asksNothing[T model.Attachment](T, Wording) {}

// attachmentKind is a kind, whatever its type.
type attachmentKind interface {
	holds(model.Attachment) bool
	compareOwn(c *Comparison, before, after []model.Attachment) ([]variant[model.Attachment], bool)
	numbersOf(at int, file model.Attachment) []*Number
	addWording(file model.Attachment, into Wording)
}

func (k kind[T]) holds(file model.Attachment) bool {
	_, ok := file.(T)
	return ok
}

func (k kind[T]) compareOwn(c *Comparison, before, after []model.Attachment) ([]variant[model.Attachment], bool) {
	own := func(files []model.Attachment) []T { return model.Attached[T](&model.Model{Attachments: files}) }
	return k.compare(c, own(before), own(after))
}

func (k kind[T]) numbersOf(at int, file model.Attachment) []*Number { return k.numbers(at, file.(T)) }

func (k kind[T]) addWording(file model.Attachment, into Wording) { k.wording(file.(T), into) }

// kindOf returns nil for a type that is not registered.
func kindOf(file model.Attachment) attachmentKind {
	for _, kind := range kinds {
		if kind.holds(file) {
			return kind
		}
	}
	return nil
}

// Unknown reports whether an attachment is of a type that is not registered. The engine fails such a model.
func Unknown(file model.Attachment) bool { return kindOf(file) == nil }

func (c *Comparison) attachments(before, after []model.Attachment) (variant[[]model.Attachment], bool) {
	if slices.ContainsFunc(slices.Concat(before, after), Unknown) {
		return nil, false
	}
	var parts []variant[model.Attachment]
	for _, kind := range kinds {
		own, ok := kind.compareOwn(c, before, after)
		if !ok {
			return nil, false
		}
		parts = append(parts, own...)
	}
	return func(undone Set) []model.Attachment {
		var built []model.Attachment
		for _, part := range parts {
			built = append(built, part(undone))
		}
		return built
	}, true
}

// Wording is the questions that a model's attachments ask, and what the names in them stand for.
type Wording struct {
	Properties  map[string]model.Text
	Definitions map[string]model.Text // a label's name is in quotes
}

// WordingOf gathers that of a model's attachments. A later file's name replaces an earlier one's.
func WordingOf(m *model.Model) Wording {
	w := Wording{Properties: map[string]model.Text{}, Definitions: map[string]model.Text{}}
	for _, file := range m.Attachments {
		if kind := kindOf(file); kind != nil {
			kind.addWording(file, w)
		}
	}
	return w
}
