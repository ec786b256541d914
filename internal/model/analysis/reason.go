package analysis

import "slices"

// Reason is a set of the reasons for which a value is not exact. A relative gate compares two
// bounds end by end only if it knows that they are bounds for the same reasons.
type Reason uint16

// The reasons. Join them with |.
const (
	OpenCount    Reason = 1 << iota // a `count` or a `needs` is not given
	OnlyIf                          // a failure may be inhibited by its `only_if`
	Guard                           // a failure may be prevented by its `guard`, or ended by a transition
	CommonCause                     // a common cause is too large to split as a probability
	AssumedRate                     // a constant rate stands in for a probability
	Allocation                      // a component acts inside the branches of a loop
	Untranslated                    // the model says something that is not applied
	SolverLimit                     // a solver stopped short of the value
	MixedData                       // exclusive failures mix probabilities and rates
	Standby                         // a tree takes copies that wait, or wait for repair, as independent
)

// Because returns the value with more reasons for being a bound. An exact value takes none.
// Whoever makes or widens a bound says why, and keeps the reasons of the values that went into it.
// A bound with no reason is judged like one from a solver's limit.
func (v Value) Because(reason Reason) Value {
	if !v.Exact() {
		v.Reason |= reason
	}
	return v
}

var reasonNames = map[Reason]string{
	OpenCount: "open count", OnlyIf: "only_if", Guard: "guard", CommonCause: "common cause", AssumedRate: "assumed rate",
	Allocation: "allocation", Untranslated: "untranslated", SolverLimit: "solver limit", MixedData: "mixed data",
	Standby: "standby",
}

// Names returns the reasons as a baseline records them, sorted.
func (r Reason) Names() []string {
	var names []string
	for reason, name := range reasonNames {
		if r&reason != 0 {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// ReasonNamed is the inverse of Names. A name that is not known counts as a solver's limit.
func ReasonNamed(name string) Reason {
	for reason, known := range reasonNames {
		if known == name {
			return reason
		}
	}
	return SolverLimit
}

// IsLike reports whether the value is in doubt for no reason but those of an earlier bound, and those
// lie in the model. The two then err alike, and can be compared end by end.
func (v Value) IsLike(earlier Value) bool {
	if earlier.Exact() || earlier.Reason == 0 || earlier.Reason&SolverLimit != 0 {
		return false
	}
	return v.Exact() || v.Reason != 0 && v.Reason&^earlier.Reason == 0 && v.Gaps <= earlier.Gaps
}
