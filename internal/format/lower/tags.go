package lower

import (
	"slices"
	"strings"
	"unicode"
)

// Subject is the kind of element that a tag stands on.
type Subject uint8

// The subjects.
const (
	OnModel Subject = iota
	OnComponent
	OnPart
	OnFailure
	OnAction
	OnBranch // a guard, an operand, an actor, a use case, or an actor's use of one
	OnLoop
	OnTransition
	OnHazard
	OnState // where the names are those of a stereotype
)

// Tag says which key of the native format some tag names stand for.
type Tag struct {
	On    Subject
	Key   string
	Names []string
}

// Tags lists every tag and attribute that is read by its name alone.
func Tags() []Tag { return tags }

var (
	rateNames    = []string{"failureRate", "failRate", "lambda", "occurrenceRate"}
	failureNames = []string{"failureProbability", "failureProb", "probabilityOfFailure", "unreliability", "occurrenceProb", "PFD"}
	repairNames  = []string{"MTTR", "meanTimeToRepair", "repairTime"}
	chanceNames  = []string{"probability", "prob"}
)

var tags = []Tag{
	{OnModel, "mission", []string{"mission", "missionTime"}},
	{OnModel, "step_time", []string{"stepTime"}},
	{OnModel, "effects", []string{"effects"}},
	{OnModel, "hazards", []string{"hazards"}},
	{OnComponent, "rate", rateNames},
	{OnComponent, "rate", []string{"FIT"}},
	{OnComponent, "mtbf", []string{"MTBF", "MTTF", "meanTimeBetweenFailures", "meanTimeToFailure"}},
	{OnComponent, "probability", failureNames},
	{OnComponent, "reliability", []string{"reliability"}},
	{OnComponent, "repair", repairNames},
	{OnComponent, "needs", []string{"needs"}},
	{OnComponent, "top", []string{"top"}},
	{OnComponent, "effects", []string{"effects"}},
	{OnPart, "needs", []string{"needs"}},
	{OnPart, "common_cause", []string{"commonCause", "betaFactor"}},
	{OnPart, "standby", []string{"standby"}},
	{OnPart, "dormancy", []string{"dormancy", "dormancyFactor"}},
	{OnPart, "start_failure", []string{"startFailure"}},
	{OnPart, "crews", []string{"crews", "repairCrews"}},
	{OnFailure, "rate", rateNames},
	{OnFailure, "rate", []string{"rate", "FIT"}},
	{OnFailure, "probability", failureNames},
	{OnFailure, "share", []string{"share"}},
	{OnFailure, "repair", repairNames},
	{OnAction, "probability", failureNames},
	{OnAction, "probability", []string{"reliability"}},
	{OnAction, "external", []string{"external"}},
	{OnAction, "by", []string{"by", "performedBy"}},
	{OnBranch, "probability", chanceNames},
	{OnLoop, "again", chanceNames},
	{OnLoop, "again", []string{"again"}},
	{OnTransition, "rate", []string{"rate"}},
	{OnTransition, "after", []string{"after", "meanTime"}},
	{OnHazard, "within", []string{"within"}},
	{OnState, "failures", []string{"Failure", "FailureState", "QUMFailureState"}},
}

// HoldsText reports whether the tag's value is names or conditions, for ApplyText, and not a number.
func (t Tag) HoldsText() bool {
	return t.Key == "effects" || t.Key == "hazards" || t.Key == "by" || t.On == OnState
}

// KeyOf returns the native key of a tag that holds a number or a truth value. Case, spaces, hyphens
// and underscores do not count.
func KeyOf(on Subject, name string) (string, bool) {
	key := keyOf(on, name, false)
	return key, key != ""
}

// TextKeyOf returns the native key of a tag that holds a text, or nothing.
func TextKeyOf(on Subject, name string) string { return keyOf(on, name, true) }

// MarksFailure reports whether a stereotype makes a state a failure of its component.
func MarksFailure(stereotype string) bool { return TextKeyOf(OnState, stereotype) != "" }

func keyOf(on Subject, name string, holdsText bool) string {
	for _, tag := range tags {
		if tag.On == on && tag.HoldsText() == holdsText && IsWord(name, tag.Names...) {
			return tag.Key
		}
	}
	return ""
}

// IsWord reports whether a name folds to one of the words, which are ASCII letters and digits.
func IsWord(name string, words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool {
		for _, r := range name {
			r = fold(r)
			switch {
			case r < 0:
			case word == "" || r != unicode.ToLower(rune(word[0])):
				return false
			default:
				word = word[1:]
			}
		}
		return word == ""
	})
}

// Fold reduces the name of a tag or a stereotype to its letters and digits, in lower case.
func Fold(name string) string { return strings.Map(fold, name) }

func fold(r rune) rune {
	if unicode.IsLetter(r) || unicode.IsDigit(r) || r > unicode.MaxASCII && unicode.IsMark(r) {
		return unicode.ToLower(r)
	}
	return -1
}
