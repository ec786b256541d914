// Package model is the system model that every file format is read into and every method reads.
//
// Includes and `like` are already applied and parameters replaced by their values. Names that refer
// to other elements are kept as written: the method that follows one reports it if it leads nowhere.
// Lists keep the order of the file, which no result may depend on. A model is not changed once read.
package model

import "github.com/modellint/modellint/internal/diag/source"

// Model is one system.
type Model struct {
	Element
	Mission      *Quantity // hours
	StepTime     *Quantity // hours
	Parameters   Set[*Parameter]
	Components   Set[*Component]
	Library      Set[*Component] // definitions only; usable as the type of a part or a member
	Effects      Set[*Effect]
	Activities   Set[*Activity]
	Sequences    Set[*Sequence]
	Actors       Set[*Actor]
	UseCases     Set[*UseCase]
	Hazards      Set[*Hazard]
	Properties   Set[*Property]
	Groups       Set[*Group]
	Environments []Text
	Attachments  []Attachment
}

// Element is what all named things have.
type Element struct {
	Name        string
	Label       string
	Description string
	Pos         source.Pos

	// Broken says that reading the element gave an error. Methods pass over it without a finding
	// of their own, so that each problem is reported once, and give no metric that rests on it.
	Broken bool

	// Untranslated lists what a drawing says about the element that the model cannot hold.
	// An analysis that rests on the element must pass it to Analysis.RestsOn.
	Untranslated []Text
}

// Base returns the element itself, so that code can take any type that embeds it.
func (e *Element) Base() *Element { return e }

// Text is a name or an expression as written. The zero value means that it is absent.
type Text struct {
	Value string
	Pos   source.Pos
}

// Given reports whether the text is present.
func (t Text) Given() bool { return t.Value != "" }

// Parameter is a named quantity.
type Parameter struct {
	Element
	Quantity Quantity
}

// Attachment is the content of a file that is already an analysis model, such as an Open-PSA
// fault tree or a PRISM chain. The method that analyses it knows its type, which is registered
// in package modeldiff.
type Attachment interface {
	// Parameters names the constants that the model's parameters may fill or replace.
	Parameters() []string
}

// Attached returns the attachments of one type, in the order in which they were included.
func Attached[T Attachment](m *Model) []T {
	var found []T
	for _, attachment := range m.Attachments {
		if typed, ok := attachment.(T); ok {
			found = append(found, typed)
		}
	}
	return found
}

// Type finds the component that a part or a member names, in the model or else in its library.
func (m *Model) Type(name string) *Component {
	if component := m.Components.Get(name); component != nil {
		return component
	}
	return m.Library.Get(name)
}
