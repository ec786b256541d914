package native

import (
	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/model/document"
)

// builder makes a document from either syntax, within the limits.
type builder struct {
	*format.Session
	file    *format.File
	room    room
	stopped bool
	aliases int        // how many are being expanded
	marks   [][2]int32 // where a YAML file has a "!" that may be a tag, by line and column
}

// room is what is left of the limits, for values and for the bytes that aliases repeat.
type room struct{ values, bytes int }

// admit counts one more node at that depth, and reports whether reading may go on.
func (b *builder) admit(pos source.Pos, depth int) bool {
	b.room.values--
	if b.room.values < 0 {
		b.refuse(pos, limit.Nodes)
	}
	if depth > b.Limits.Of(limit.Nesting) {
		b.refuse(pos, limit.Nesting)
	}
	return !b.stopped
}

func (b *builder) refuse(pos source.Pos, passed *limit.Limit) {
	if !b.stopped {
		b.Refuse(passed, pos)
	}
	b.stopped = true
}

// put adds an entry, keeping the first of two with one key.
func (b *builder) put(parent *document.Node, entry document.Entry) {
	if first, repeated := parent.Entry(entry.Key); repeated {
		b.Findings.Add(rule.RepeatedKey, entry.Pos,
			"%q is already given on line %d; remove one of the two, or rename it", entry.Key, first.Pos.Line)
		return
	}
	parent.Put(entry)
}
