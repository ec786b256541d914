package rule

import (
	"fmt"

	"github.com/modellint/modellint/internal/model/source"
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
}

// All returns the findings in the order in which they were made.
func (f *Findings) All() []Finding { return f.list }

// Errors counts the calls of Add with a rule that is an error by default, repeats included.
// Comparing it before and after a step tells whether that step met an error.
func (f *Findings) Errors() int { return f.errors }
