package model

// Component is a piece of the system, or the type of a part.
// At most one of Probability, Reliability, Rate and MTBF is set.
type Component struct {
	Element
	Parameters  Set[*Parameter]
	Probability *Quantity
	Reliability *Quantity
	Rate        *Quantity // per hour
	MTBF        *Quantity // hours
	Failures    Set[*Failure]

	Top   bool
	Parts Set[*Part]
	Needs *Quantity // how many of its different parts suffice
	Uses  []Text

	Variables Set[*Variable]
	Behavior  *Behavior
}

// Failure is one way in which a component fails. At most one of Probability, Rate and Share is set.
type Failure struct {
	Element
	Probability *Quantity
	Rate        *Quantity // per hour
	Share       *Quantity // of the component's own figure
	Repair      *Quantity // mean hours
	Guard       Text
	Behavior    *Behavior

	Independent  bool
	Environments []Text // it occurs only in these; none means in any
	AfterFaults  []Text // it occurs only beside all of these
}

// Part is a place in a component that one or more copies of another fill.
type Part struct {
	Element
	Type        Text      // the part's own name unless the file says otherwise
	Count       *Quantity // not Known for "*"
	Needs       *Quantity
	CommonCause *Quantity
}
