// Package source locates things in the files that a model was read from.
package source

import (
	"cmp"
	"fmt"
	"unique"
)

// Pos is a span within one line of a file. Fields that are not known are zero.
type Pos struct {
	File   string // relative to the root, with forward slashes
	Member Member // if the file is a zip, the member that the line is in
	Line   int    // from 1
	Column int    // from 1, in characters
	Width  int    // in characters
}

// Member names a file in a zip, in half the room of a string. The zero value is none.
type Member struct{ name unique.Handle[string] }

// MemberNamed returns the member of that name.
func MemberNamed(name string) Member { return Member{unique.Make(name)} }

// String gives the name, or nothing.
func (m Member) String() string {
	if m == (Member{}) {
		return ""
	}
	return m.name.Value()
}

// InZip reports whether the line is one of a member, so that the file itself has none to show or to link to.
func (p Pos) InZip() bool { return p.Member != Member{} }

// String gives file:line:column, as far as they are known, and file(member) for a file in a zip.
func (p Pos) String() string {
	file := p.File
	if p.InZip() {
		file += "(" + p.Member.String() + ")"
	}
	switch {
	case p.Line == 0:
		return file
	case p.Column == 0:
		return fmt.Sprintf("%s:%d", file, p.Line)
	}
	return fmt.Sprintf("%s:%d:%d", file, p.Line, p.Column)
}

// Compare orders positions by file, member, line and column.
func (p Pos) Compare(q Pos) int {
	if p.File != q.File || p.Member != q.Member {
		return cmp.Or(cmp.Compare(p.File, q.File), cmp.Compare(p.Member.String(), q.Member.String()))
	}
	return cmp.Or(cmp.Compare(p.Line, q.Line), cmp.Compare(p.Column, q.Column))
}

// Or returns p, or fallback when p names no file.
func (p Pos) Or(fallback Pos) Pos {
	if p.File == "" {
		return fallback
	}
	return p
}
