package native

import (
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/limit"
	"github.com/modellint/modellint/internal/model/document"
	"github.com/modellint/modellint/internal/model/source"
	"github.com/modellint/modellint/internal/rule"
)

// builder makes a document from either syntax, within the limits.
type builder struct {
	file     *format.File
	limits   limit.Values
	findings *rule.Findings
	nodes    int
	stopped  bool
	runs     map[source.Pos]*run // by the position of their first rows
	marks    map[[2]int]bool     // where a YAML file has a "!", by line and column
}

// admit counts one more node at that depth, and reports whether reading may go on.
func (b *builder) admit(pos source.Pos, depth int) bool {
	b.nodes++
	if b.nodes > b.limits.Of(limit.Nodes) {
		b.refuse(pos, limit.Nodes)
	}
	if depth > b.limits.Of(limit.Nesting) {
		b.refuse(pos, limit.Nesting)
	}
	return !b.stopped
}

func (b *builder) refuse(pos source.Pos, passed *limit.Limit) {
	if !b.stopped {
		b.findings.Add(rule.LimitExceeded, pos, "the file is past %s", b.limits.Describe(passed))
	}
	b.stopped = true
}

// put adds an entry, keeping the first of two with one key.
func (b *builder) put(parent *document.Node, entry document.Entry) {
	if first, repeated := parent.Entry(entry.Key); repeated {
		b.findings.Add(rule.RepeatedKey, entry.Pos,
			"%q is already given on line %d; remove one of the two, or rename it", entry.Key, first.Pos.Line)
		return
	}
	parent.Put(entry)
}
