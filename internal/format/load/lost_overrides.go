package load

import (
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

// element is a name in one map of a model.
type element struct{ place, name string }

// overrideAudit finds the definitions that were meant to override something and do not.
type overrideAudit struct {
	*Source
	meetings   []meeting
	overridden map[element]bool
	references func() *references
}

func (s *Source) audit() *overrideAudit {
	a := &overrideAudit{Source: s, meetings: s.allMeetings(), overridden: map[element]bool{}}
	a.references = sync.OnceValue(func() *references { return referencesOf(s) })
	for _, met := range a.meetings {
		for i, entry := range met.given {
			if met.overrides[i] {
				a.overridden[element{met.place, entry.Key}] = true
			}
		}
	}
	return a
}

// defaults returns the inherited elements that nothing overrides.
func (a *overrideAudit) defaults(met meeting) []document.Entry {
	considered := slices.Clone(met.inherited[:min(len(met.inherited), mostHeirs)])
	return slices.DeleteFunc(considered, func(entry document.Entry) bool {
		return a.overridden[element{met.place, entry.Key}]
	})
}

// reportMisspeltOverrides needs no history, so it reports only what cannot well be a new definition:
// nothing refers to it, and a default of all but the same name is in use.
func (s *Source) reportMisspeltOverrides(findings *rule.Findings) {
	a := s.audit()
	comparisons := 0
	for _, met := range a.meetings {
		for i, entry := range met.given {
			if met.overrides[i] || s.Drawn[entry.Pos.File] || len(met.inherited) == 0 ||
				a.references().hold(met, entry) {
				continue
			}
			comparisons += min(len(met.inherited), mostHeirs)
			if comparisons > mostHeirs*mostHeirs/10 {
				return
			}
			loosely := met.kind == "parameters" && entry.Pos.File == s.Path
			for _, standing := range a.defaults(met) {
				alike := isRespelling(entry.Key, standing.Key) || loosely && resembles(entry.Key, standing.Key)
				if alike && !a.references().isIdle(met, standing) {
					reportLost(findings, met, entry, &standing)
					break
				}
			}
		}
	}
}

// ReportLostOverrides reports what an edit since old has done to the overrides, unseen in the results:
// one that has lost what it overrode, and a drawing's value that was changed beneath one.
func (s *Source) ReportLostOverrides(old *Source, findings *rule.Findings) {
	s.reportMaskedEdits(old, findings)
	before, now := old.audit(), s.audit()
	existed := map[element]bool{}
	for _, met := range before.meetings {
		if len(before.overridden) > 0 && slices.Contains(met.overrides, true) {
			for _, entry := range met.inherited {
				existed[element{met.place, entry.Key}] = true
			}
		}
	}
	// A file's elements are met again wherever it is included, and are reported where they are first met.
	for _, met := range now.meetings {
		for _, entry := range met.given {
			at := element{met.place, entry.Key}
			if !before.overridden[at] || now.overridden[at] || s.Drawn[entry.Pos.File] {
				continue
			}
			heirs := slices.DeleteFunc(now.defaults(met), func(heir document.Entry) bool {
				return existed[element{met.place, heir.Key}]
			})
			likeliest := slices.IndexFunc(heirs, func(heir document.Entry) bool {
				return resembles(entry.Key, heir.Key)
			})
			switch {
			case len(heirs) > 0:
				reportLost(findings, met, entry, &heirs[max(likeliest, 0)])
				delete(before.overridden, at)
			case now.references().isIdle(met, entry) && !before.references().isIdle(met, entry):
				reportLost(findings, met, entry, nil)
				delete(before.overridden, at)
			}
		}
	}
}

func reportLost(findings *rule.Findings, met meeting, entry document.Entry, heir *document.Entry) {
	noun := elementNouns[met.kind]
	if heir == nil {
		findings.Add(rule.OrphanedNumbers, entry.Pos, "the %s %q overrides nothing any more and is never used, "+
			"so what is given for it here counts for nothing; give it where it is defined, or remove it",
			noun, entry.Key)
		return
	}
	findings.Add(rule.OrphanedNumbers, entry.Pos,
		"the %s %q overrides nothing, while %q keeps what %s gives it; did you mean %[3]q?",
		noun, entry.Key, heir.Key, heir.Pos.File)
}

func (s *Source) reportMaskedEdits(old *Source, findings *rule.Findings) {
	if s.overlay == nil || old.overlay == nil {
		return
	}
	was := map[string]*document.Node{}
	for _, value := range old.overlay.drawings {
		was[value.place] = value.drawn
	}
	for _, value := range s.overlay.drawings {
		before := was[value.place]
		if before == nil { // it was either not drawn, or not overridden
			before = old.Document.Get(strings.Split(value.place, "\x00")[1:]...)
		}
		unedited := before != nil && old.Drawn[before.Pos.File] && saysTheSame(before, value.drawn)
		if unedited || !old.Drawn[value.drawn.Pos.File] || saysTheSame(value.drawn, value.given) {
			continue
		}
		shown := "something else"
		if value.drawn.IsScalar() {
			shown = value.drawn.Text
		}
		findings.Add(rule.OverriddenEdit, value.drawn.Pos,
			"the drawing is changed to give %s for %q, but that counts for nothing, "+
				"since %s overrides it; change or remove it there", shown, value.key, value.given.Pos)
	}
}

func saysTheSame(a, b *document.Node) bool {
	if !a.IsScalar() || !b.IsScalar() {
		return a.Equal(b)
	}
	x, xErr := model.ParseConstant(a.Text)
	y, yErr := model.ParseConstant(b.Text)
	if xErr != nil || yErr != nil {
		return a.Text == b.Text
	}
	const rounding = 1e-12
	return max(x.Value-y.Value, y.Value-x.Value) <= rounding*max(x.Value, y.Value, -x.Value)
}

// references are the names that a model may refer to.
type references struct {
	names map[string]bool

	// anywhere holds the words of all values. global lacks those of a component that has a parameter of that name.
	anywhere, global words
}

func referencesOf(s *Source) *references {
	r := &references{names: map[string]bool{}, anywhere: words{}, global: words{}}
	collectMentions(s.Document, "", r.names)
	r.collect(s.Document, nil)
	for _, attachment := range s.Attachments {
		for _, name := range attachment.Parameters() {
			r.collect(document.NewString(s.Document.Pos, name), nil)
		}
	}
	return r
}

func (r *references) collect(node, local *document.Node) {
	if node.Is(document.String) {
		for word := range strings.FieldsFuncSeq(node.Text, endsWord) {
			r.anywhere[word] = true
			r.global[word] = r.global[word] || local.Get(word) == nil
		}
	}
	for _, item := range node.Items {
		r.collect(item, local)
	}
	for _, entry := range node.Entries {
		switch {
		case entry.Key == "label" || entry.Key == "description":
		case entry.Key == "parameters": // a local parameter may be given by the global one of its name
			r.collect(entry.Value, nil)
		case entry.Value.Get("parameters") != nil:
			r.collect(entry.Value, entry.Value.Get("parameters"))
		default:
			r.collect(entry.Value, local)
		}
	}
}

func (r *references) hold(met meeting, entry document.Entry) bool {
	if met.place == "\x00parameters" {
		return r.global.hold(entry.Key)
	}
	return r.names[entry.Key] || r.anywhere.hold(entry.Key)
}

// isIdle reports whether an element counts only where something refers to it, and nothing does.
func (r *references) isIdle(met meeting, entry document.Entry) bool {
	needsReference := met.kind == "parameters" ||
		strings.HasPrefix(met.place, "\x00library\x00") && strings.Count(met.place, "\x00") == 2
	return (needsReference || met.kind == "components" && !standsAlone(entry.Value)) && !r.hold(met, entry)
}

// isRespelling reports whether two names differ only in case, and in how their words are joined.
func isRespelling(a, b string) bool {
	return strings.Join(wordsOfName(a), "") == strings.Join(wordsOfName(b), "")
}

// resembles reports whether heir is name mistyped, or with more words. Names that differ only in a
// number or a letter, as pump_a and pump_b do, are of siblings.
func resembles(name, heir string) bool {
	ours, theirs := wordsOfName(name), wordsOfName(heir)
	isIndex := func(word string) bool { return len(word) == 1 || unicode.IsDigit(rune(word[0])) }
	if slices.Equal(slices.DeleteFunc(slices.Clone(ours), isIndex), slices.DeleteFunc(slices.Clone(theirs), isIndex)) {
		return slices.Equal(ours, theirs)
	}
	if !slices.ContainsFunc(ours, func(word string) bool { return !slices.Contains(theirs, word) }) {
		return true
	}
	differing := slices.DeleteFunc(slices.Clone(ours), func(word string) bool { return slices.Contains(theirs, word) })
	others := slices.DeleteFunc(slices.Clone(theirs), func(word string) bool { return slices.Contains(ours, word) })
	const shortestMistyped = 4
	_, near := phrase.Nearest(differing[0], others)
	return near && len(differing) == 1 && len(others) == 1 && len(differing[0]) >= shortestMistyped
}

// wordsOfName splits pumpRate, pump_rate and "Pump rate" alike. A sign or a point before a digit is part of its number.
func wordsOfName(name string) []string {
	var spaced strings.Builder
	runes := []rune(name)
	for i, r := range runes {
		previous, next := runes[max(i-1, 0)], runes[min(i+1, len(runes)-1)]
		if r == '_' || r == '-' && !unicode.IsDigit(next) {
			r = ' '
		}
		if unicode.IsUpper(r) && unicode.IsLower(previous) || unicode.IsDigit(r) && unicode.IsLetter(previous) {
			spaced.WriteRune(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
	}
	return strings.Fields(spaced.String())
}
