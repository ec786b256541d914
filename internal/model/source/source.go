// Package source locates things in the files that a model was read from.
package source

import (
	"cmp"
	"fmt"
)

// Pos is a span within one line of a file. Fields that are not known are zero.
type Pos struct {
	File   string // relative to the root, with forward slashes
	Line   int    // from 1
	Column int    // from 1, in characters
	Width  int    // in characters
}

// String gives file:line:column, as far as they are known.
func (p Pos) String() string {
	switch {
	case p.Line == 0:
		return p.File
	case p.Column == 0:
		return fmt.Sprintf("%s:%d", p.File, p.Line)
	}
	return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
}

// Compare orders positions by file, line and column.
func (p Pos) Compare(q Pos) int {
	return cmp.Or(cmp.Compare(p.File, q.File), cmp.Compare(p.Line, q.Line), cmp.Compare(p.Column, q.Column))
}

// Or returns p, or fallback when p names no file.
func (p Pos) Or(fallback Pos) Pos {
	if p.File == "" {
		return fallback
	}
	return p
}
