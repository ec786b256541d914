package lower

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

// SoundsLikeFigure recognises names such as MTBF_hours, which are not read but were surely meant to be.
func SoundsLikeFigure(name string) bool {
	return containsAny(Fold(name), "failurerate", "failrate", "failureprob", "mtbf", "mttf", "meantimetofail", "meantimebetweenfail")
}

// MayBeFailureData reports whether a number that is not read deserves a finding, by its name or its unit.
// The value is as written; it is empty for one that has to be worked out.
func MayBeFailureData(name, value string) bool {
	folded := Fold(name)
	amount, err := parseQuantity(value).parsed()
	isSmall := err == nil && amount.Value < 1 && amount.Dimension != model.Time
	switch {
	case SoundsLikeFigure(name), Misspelt(name) != "", isFailureUnit(parseQuantity(value).unit):
		return true
	case containsAny(folded, "probabilit", "reliability", "unavailab", "mttr", "meantimetorepair", "repairtime", "repairrate", "faultrate", "hazardrate",
		"occurrencerate", "occurrenceprob", "failprob", "faultprob", "failurefreq", "failuresper", "timetofail", "commoncause", "betafactor",
		"diagnosticcoverage", "prooftest"), strings.HasPrefix(folded, "missiontime"):
		return true
	case folded == "rate":
		// An interest rate, a baud rate and a sampling rate are all far larger.
		return err != nil || amount.Dimension == model.Bare && amount.Value < 0.01 || IsFailureRate(value) || IsSlowRate(value)
	case folded == "fit", folded == "fits", folded == "lambda":
		return true
	}
	return slices.ContainsFunc(words(name), func(word string) bool {
		switch word {
		case "pfd", "pfh", "pfdavg", "fpmh", "afr", "ccf", "sff", "pmhf", "b10d":
			return true
		case "fit":
			return strings.Contains(name, "FIT") || strings.Contains(folded, "rate")
		case "lambda", "λ", "prob", "pdf", "availability", "likelihood", "failure", "fail", "fault":
			return isSmall
		}
		return false
	})
}

// IsFailureRate reports whether the value of an attribute that is only called `rate` can be nothing
// but a failure rate: its unit makes it a rate, and one of at most one an hour.
func IsFailureRate(value string) bool {
	amount, err := parseQuantity(value).parsed()
	return err == nil && amount.Dimension == model.Rate && amount.Value <= 1
}

// IsSlowRate reports whether a value is in a unit of rate no faster than per hour.
func IsSlowRate(value string) bool {
	unit, err := model.ParseUnit(parseQuantity(value).unit)
	return err == nil && unit.Dimension == model.Rate && unit.Size() <= 1
}

func isFailureUnit(written string) bool {
	unit, err := model.ParseUnit(written)
	return err == nil && unit.Dimension == model.Rate && (unit.Size() <= 1e-6 || containsAny(strings.ToLower(written), "fail", "fault"))
}

// NamesUnit knows an attribute that gives the unit of another, such as `failureRateUnit = FIT`.
func NamesUnit(name, value string) bool {
	value = strings.Trim(value, `"' `)
	stem, isOfUnit := strings.CutSuffix(strings.TrimSuffix(Fold(name), "s"), "unit")
	return isOfUnit && (isFailureUnit(value) || SoundsLikeFigure(stem) && IsUnit(value))
}

var (
	// longNames are the tags that a name can be taken for although it is spelt otherwise.
	longNames = []string{"failureRate", "failRate", "failureProbability", "failureProb", "probability", "reliability", "unreliability",
		"probabilityOfFailure", "occurrenceRate", "occurrenceProb", "meanTimeBetweenFailures", "meanTimeToFailure", "meanTimeToRepair",
		"repairTime", "repairRate", "commonCause", "betaFactor", "missionTime", "lambda", "MTBF", "MTTF", "MTTR"}

	// ownWords make a name that is as near to a tag, but means something else.
	ownWords = []string{"portability", "readability", "liability", "provability", "playability", "pliability", "deniability", "reusability",
		"date", "state", "type", "name", "code", "mode", "case", "cause", "gate", "rule", "note", "path", "data", "rank", "range", "base", "site",
		"fall", "mail", "rail", "tail", "sail", "fill", "line", "item", "prop", "proc", "probe", "feature", "session", "emission", "fission",
		"recurrence", "concurrence", "report", "repeat", "pair", "delta", "theta", "zeta", "eta", "meta", "vector", "sector", "attr", "clause", "pause"}
)

// Misspelt returns the tag from which a name is a letter or two off, or nothing.
func Misspelt(name string) string {
	const longest = 40
	if len(name) > longest {
		return ""
	}
	folded := Fold(name)
	meant, least := "", 3
	for _, tag := range longNames {
		allowed := 1
		if len(tag) > 8 {
			allowed = 2
		}
		if max(len(folded)-len(tag), len(tag)-len(folded)) > allowed {
			continue
		}
		distance := slipsBetween(folded, strings.ToLower(tag))
		if distance == 0 {
			return ""
		}
		if distance <= allowed && distance < least && !meansOtherwise(name, tag) {
			meant, least = tag, distance
		}
	}
	return meant
}

// meansOtherwise knows a name that differs from a tag by a word of its own, or by what it adds
// to it, as failureDate, MTBF2 and lambdaD do.
func meansOtherwise(name, tag string) bool {
	tagWords, nameWords := words(tag), words(name)
	if len(nameWords) > len(tagWords) && strings.Contains(Fold(name), Fold(tag)) {
		return true
	}
	return slices.ContainsFunc(nameWords, func(word string) bool { return slices.Contains(ownWords, word) && !slices.Contains(tagWords, word) })
}

// slipsBetween counts the letters to add, drop, change or swap with a neighbour: the optimal string alignment distance.
func slipsBetween(a, b string) int {
	const room = 32
	var beforeLast, last, row [room]int
	for j := range len(b) + 1 {
		last[j] = j
	}
	for i := 1; i <= len(a); i++ {
		row[0] = i
		for j := 1; j <= len(b); j++ {
			changed := last[j-1]
			if a[i-1] != b[j-1] {
				changed++
			}
			row[j] = min(changed, last[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], beforeLast[j-2]+1)
			}
		}
		beforeLast, last = last, row
	}
	return last[len(b)]
}

// words splits a name at its punctuation and where a capital follows a small letter, and before a last
// number. They are in lower case.
func words(name string) []string {
	var spaced strings.Builder
	var before rune
	for _, r := range name {
		if unicode.IsUpper(r) && unicode.IsLower(before) || fold(r) < 0 {
			spaced.WriteByte(' ')
		}
		if fold(r) >= 0 {
			spaced.WriteRune(fold(r))
		}
		before = r
	}
	return strings.Fields(numberSuffix().ReplaceAllString(spaced.String(), "$1 $2"))
}

func containsAny(text string, pieces ...string) bool {
	return slices.ContainsFunc(pieces, func(piece string) bool { return strings.Contains(text, piece) })
}

var (
	numberSuffix = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(\pL)(\d+)$`) })

	// givenNumber has the groups: the word before a name, the name, its type, and a number with what may be its unit.
	givenNumber = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?:(\pL+) )?(\pL[\pL\d_]*)"?\s*(?::\s*(\w+)\s*=|=>|:=|[=:≈])\s*"?(\.?\d[\d.]*(?:[eE][-+]?\d+)?(?: ?(?:%|/ ?\pL+|per \pL+|\pL+))?)`)
	})
)

// NumberIn finds in a free text what gives failure data, such as `MTBF = 5 years`, and returns its name or nothing.
func NumberIn(text string) string {
	const longest = 2000
	if !strings.ContainsAny(text, "=:≈") || !strings.ContainsAny(text, "0123456789") {
		return ""
	}
	for _, m := range givenNumber().FindAllStringSubmatch(strings.ReplaceAll(text[:min(len(text), longest)], `\n`, "\n"), -1) {
		before, name, value := m[1], m[2], m[4]
		isData := func(name string) bool {
			return MayBeFailureData(name, value) && (!IsWord(name, "rate") || IsFailureRate(value))
		}
		switch {
		case m[3] != "" && isData(m[3]) && !isData(name): // what seemed a type follows the colon of a label
			return m[3]
		case SoundsLikeFigure(before+name) && !SoundsLikeFigure(name):
			return before + " " + name
		case isData(name):
			return name
		}
	}
	return ""
}

// SlipReason words what is wrong with an attribute that is Misspelt.
func SlipReason(name string) string {
	return fmt.Sprintf("the attribute %q is not read; did you mean %q?", name, Misspelt(name))
}

// ReportUnread speaks of an attribute of a component or an action that is no tag, if it may be failure data.
// A slip for a tag spoils the holder, whose result would otherwise lack that number or keep an inherited one.
func ReportUnread(findings *rule.Findings, holder *document.Node, on Subject, name, value string, pos source.Pos) {
	if Misspelt(name) != "" {
		Untranslated(holder, pos, "%s", SlipReason(name))
		return
	}
	remedy := "call it `failureRate`, `MTBF` or `failureProbability`, with the unit in its value"
	if on == OnAction {
		remedy = "an action takes a `failureProbability`, and a rate belongs on the part that performs it"
	}
	if MayBeFailureData(name, value) || NamesUnit(name, value) {
		findings.Add(rule.UnreadNumber, pos, "the attribute %q is not read; if it says how this fails, %s", name, remedy)
	}
}

// ReportMisplaced warns of failure data in a place where none is read, such as "a note".
func ReportMisplaced(findings *rule.Findings, name, place string, pos source.Pos) {
	findings.Add(rule.UnreadNumber, pos, "%q is not read in %s; if it is failure data, give it to a component or an action", name, place)
}
