package mef

import (
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format"
)

func isInclude(e *element) bool { return e.name == "include" }

// expand replaces each <include file> and <xi:include href>, among the elements and below them, by what it names.
func (r *reader) expand(elements []*element) []*element {
	includes := false
	for _, e := range elements {
		if isInclude(e) {
			includes = true
		} else if len(e.children) > 0 {
			e.children = r.expand(e.children)
		}
	}
	if !includes {
		return elements
	}
	var expanded []*element
	for _, e := range elements {
		if isInclude(e) {
			expanded = append(expanded, r.include(e)...)
		} else {
			expanded = append(expanded, e)
		}
	}
	return expanded
}

func (r *reader) include(e *element) []*element {
	var root *element
	file := r.open(e)
	if file == nil || !r.parse(file, func(top *element) {
		top.fill()
		root, top.children = top, r.expand(top.children)
	}) {
		return nil
	}
	switch pointer := e.get("xpointer"); {
	case pointer != "":
		found := follow(root, pointer)
		if len(found) == 0 {
			r.Findings.Add(rule.InvalidValue, e.posOf("xpointer"),
				"%q selects nothing in %s, or is more than a plain path; write one such as xpointer(/opsa-mef/*)", pointer, file.Path)
		}
		return found
	case isRoot(root.name):
		return slices.DeleteFunc(root.children, isAnnotation)
	}
	return []*element{root}
}

func (r *reader) open(e *element) *format.File {
	r.allow(e, "file", "href", "xpointer", "parse")
	r.oneOf(e, "parse", "xml")
	key, name := "href", e.get("href")
	if name == "" {
		key, name = "file", r.need(e, "file")
	} else if plain, err := url.PathUnescape(name); err == nil {
		name = plain
	}
	if name == "" {
		return nil
	}
	pos := e.posOf(key)
	if r.Refused() || !r.files.Spend(1, pos) {
		return nil
	}
	file, err := r.Open(pos, name)
	switch {
	case err != nil:
		r.Findings.Add(rule.UnreadableFile, pos, "the included file %q %v", name, err)
	case slices.Contains(r.including, file.Path):
		circle := r.including[slices.Index(r.including, file.Path):]
		r.Findings.Add(rule.IncludeCycle, pos, "these files include each other: %s → %s; remove one of the includes", strings.Join(circle, " → "), file.Path)
	case r.bytes.Spend(len(file.Data), pos):
		return file
	}
	return nil
}

// follow selects by an XPointer that is a path of names, stars or places counted from 1.
func follow(root *element, pointer string) []*element {
	scheme, path, _ := strings.Cut(pointer, "(/")
	path, closed := strings.CutSuffix(path, ")")
	if !closed || scheme != "xpointer" && scheme != "element" {
		return nil
	}
	found := []*element{{children: []*element{root}}}
	for step := range strings.SplitSeq(path, "/") {
		var below []*element
		for _, parent := range found {
			for i, child := range parent.children {
				if step == "*" || step == "node()" || step == child.name || scheme == "element" && step == strconv.Itoa(i+1) {
					below = append(below, child)
				}
			}
		}
		found = below
	}
	return found
}
