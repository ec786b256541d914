package uml

import (
	"cmp"
	"net/url"
	"slices"
	"strconv"
	"strings"
)

// step is one segment of a path, from the element before it.
type step struct {
	from *Element
	role string // empty for the contents in any role
	name string // empty for any name
}

// find returns the element with an id, or at a path as Eclipse's EMF writes where there are no ids:
// `/1`, `//@packagedElement.0/@ownedAttribute.2`, `//@packagedElement[name='Pump']` or `//Plant/Pump`.
func (f *file) find(id string) *Element {
	if own := f.byID[id]; own != nil {
		return own
	}
	id = strings.TrimPrefix(id, "#")
	if target := f.byID[id]; target != nil || !strings.HasPrefix(id, "/") {
		return target
	}
	root, rest, _ := strings.Cut(id[1:], "/")
	target := f.nth(step{from: f.root}, cmp.Or(root, "0"))
	for segment := range strings.SplitSeq(rest, "/") {
		if target != nil && segment != "" {
			target = f.descend(target, segment)
		}
	}
	return target
}

func (f *file) descend(from *Element, segment string) *Element {
	if unescaped, err := url.PathUnescape(segment); err == nil {
		segment = unescaped
	}
	feature, isFeature := strings.CutPrefix(segment, "@")
	if !isFeature {
		if named := f.nth(step{from: from, name: segment}, "0"); named != nil {
			return named
		}
		// The later ones of several with one name are counted.
		dot := strings.LastIndexByte(segment, '.')
		if dot < 1 {
			return nil
		}
		return f.nth(step{from: from, name: segment[:dot]}, segment[dot+1:])
	}
	if role, key, ok := strings.Cut(feature, "[name="); ok {
		return f.nth(step{from: from, role: role, name: strings.Trim(key, `'"]`)}, "0")
	}
	role, index, _ := strings.Cut(feature, ".")
	return f.nth(step{from: from, role: role}, cmp.Or(index, "0"))
}

// nth returns one of the elements that a step leads to, or nil if it is not there or was not read.
func (f *file) nth(s step, index string) *Element {
	listed, known := f.steps[s]
	if !known {
		s.from.searched()
		listed = slices.DeleteFunc(slices.Concat(s.from.Children, f.passedOver[s.from]), func(e *Element) bool {
			return s.role != "" && e.Role != s.role || s.name != "" && e.Name != s.name
		})
		slices.SortStableFunc(listed, func(a, b *Element) int { return cmp.Compare(a.offset, b.offset) })
		listed = slices.Clone(listed)
		f.steps[s] = listed
	}
	n, err := strconv.Atoi(index)
	if err != nil || n < 0 || n >= len(listed) || listed[n].link || listed[n].Kind == "Profile" {
		return nil
	}
	return listed[n]
}
