package model

import "github.com/modellint/modellint/internal/diag/source"

// Group is a functional group of FMMD. It defines a derived component of its own name.
type Group struct {
	Element
	Members     Set[*Member]
	Cardinality *Quantity
	States      []Text
	Cases       []*Case
	Symptoms    Set[*Symptom]
}

// Member is one instance of a component or of another group.
type Member struct {
	Element
	Type Text
}

// Case is one row of a group's analysis.
type Case struct {
	Pos     source.Pos
	Broken  bool
	Faults  []Text // each as member.failure
	State   Text
	Effect  string
	Symptom Text // absent in a row that is still to be filled in
	Notes   []Note
}

// Note is text beside a case that no analysis reads, such as a cell of an extra column.
type Note struct{ Column, Text string }

// Symptom classifies one way in which a group fails.
type Symptom struct {
	Element
	Dangerous bool // true unless the file says otherwise
	Detected  bool
}
