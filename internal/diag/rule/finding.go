package rule

import (
	"fmt"

	"github.com/modellint/modellint/internal/diag/budget"
	"github.com/modellint/modellint/internal/diag/source"
)

// Finding is one breach of a rule. Its message quotes the names involved and gives the remedy.
type Finding struct {
	Rule    *Rule
	Pos     source.Pos
	Message string
}

// Findings collects findings, each once. The zero value is ready; it is not safe for concurrent use.
type Findings struct {
	list   []Finding
	seen   map[Finding]bool
	errors int
	room   int // for distinct errors, while UpTo runs
	full   budget.Exit
}

// Add records a finding, unless the same one is already there.
func (f *Findings) Add(r *Rule, pos source.Pos, format string, args ...any) {
	if r.Level == Error {
		f.errors++
	}
	finding := Finding{Rule: r, Pos: pos, Message: fmt.Sprintf(format, args...)}
	if f.seen[finding] {
		return
	}
	if f.seen == nil {
		f.seen = map[Finding]bool{}
	}
	f.seen[finding] = true
	f.list = append(f.list, finding)
	if r.Level == Error && f.room > 0 {
		f.room--
		if f.room == 0 {
			f.full.Take()
		}
	}
}

// Repeat records findings that were made earlier and held back.
func (f *Findings) Repeat(findings ...Finding) {
	for _, finding := range findings {
		f.Add(finding.Rule, finding.Pos, "%s", finding.Message)
	}
}

// UpTo runs work, and abandons it at its most-th error, as go/parser does. Each error may search
// all names for a suggestion, so a file of nothing but errors would otherwise take quadratic time.
func (f *Findings) UpTo(most int, work func()) (finished bool) {
	f.room = most
	defer func() { f.room = 0 }()
	return f.full.Run(work)
}

// All returns the findings in the order in which they were made.
func (f *Findings) All() []Finding { return f.list }

// Errors counts the calls of Add with a rule that is an error by default, repeats included.
// Comparing it before and after a step tells whether that step met an error.
func (f *Findings) Errors() int { return f.errors }
