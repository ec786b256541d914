package analysis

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
