package project

import (
	"cmp"
	"maps"
	"path"
	"slices"

	"github.com/modellint/modellint/internal/algo/graph"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/load"
)

// Gather sorts foreign files into models. Files that refer to each other are one model, so that nothing is
// analysed twice. Two that define the same name are variants, and each gets a model with what it needs.
func Gather(files []Foreign) []Selection {
	needs := resolveNeeds(files)
	var groups []*gathered
	covered := make([]bool, len(files))
	for _, top := range topsFirst(needs) {
		if covered[top] {
			continue
		}
		group := reach(top, files, needs)
		for i := range group.members {
			covered[i] = true
		}
		groups = slices.DeleteFunc(groups, group.absorb)
		groups = append(groups, group)
	}
	selections := make([]Selection, len(groups))
	for i, group := range groups {
		selections[i] = group.selection(files)
	}
	slices.SortFunc(selections, func(a, b Selection) int { return cmp.Compare(a.Path, b.Path) })
	return selections
}

// symbol is a name within one format.
type symbol struct {
	format *format.Format
	name   string
}

// resolveNeeds returns, for each file, those that define what it needs.
func resolveNeeds(files []Foreign) [][]int {
	definers := map[symbol][]int{}
	for i, file := range files {
		for _, name := range slices.Compact(slices.Sorted(slices.Values(file.Defines))) {
			definers[symbol{file.Format, name}] = append(definers[symbol{file.Format, name}], i)
		}
	}
	needs := make([][]int, len(files))
	for i, file := range files {
		for _, name := range file.Needs {
			nearest, ok := nearestTo(file.Path, definers[symbol{file.Format, name}], files)
			if ok && !slices.Contains(needs[i], nearest) {
				needs[i] = append(needs[i], nearest)
			}
		}
	}
	return needs
}

// nearestTo chooses by folder, and then by how alike the files' names are. A tie is no answer.
func nearestTo(from string, choices []int, files []Foreign) (nearest int, ok bool) {
	compare := func(a, b int) int {
		one, other := files[a].Path, files[b].Path
		return cmp.Or(
			load.Distance(from, one)-load.Distance(from, other),
			likeness(from, other)-likeness(from, one),
		)
	}
	if len(choices) == 0 {
		return 0, false
	}
	ranked := slices.SortedFunc(slices.Values(choices), compare)
	return ranked[0], len(ranked) == 1 || compare(ranked[0], ranked[1]) < 0
}

// likeness counts the bytes with which the names of two files begin alike.
func likeness(one, other string) int {
	one, other = path.Base(one), path.Base(other)
	count := 0
	for count < min(len(one), len(other)) && one[count] == other[count] {
		count++
	}
	return count
}

// topsFirst orders the files so that those which none needs come first. The others start a model only in a cycle.
func topsFirst(needs [][]int) []int {
	needed := make([]bool, len(needs))
	for _, others := range needs {
		for _, i := range others {
			needed[i] = true
		}
	}
	var tops, rest []int
	for i := range needs {
		if needed[i] {
			rest = append(rest, i)
		} else {
			tops = append(tops, i)
		}
	}
	return append(tops, rest...)
}

// gathered is the files of one model, by their indices.
type gathered struct {
	members  map[int]bool
	definers map[string]int
	top      int // the file that needs the most others
	reached  int // how many it needs, with itself
}

func reach(top int, files []Foreign, needs [][]int) *gathered {
	g := &gathered{members: map[int]bool{}, definers: map[string]int{}, top: top}
	for _, member := range graph.Reachable(graph.Graph(needs).Next, top) {
		g.members[member] = true
		for _, name := range files[member].Defines {
			g.definers[name] = member
		}
	}
	g.reached = len(g.members)
	return g
}

// absorb takes in another model if they share a file and define nothing twice, and reports whether it did.
func (g *gathered) absorb(other *gathered) bool {
	shares := false
	for i := range g.members {
		shares = shares || other.members[i]
	}
	if !shares {
		return false
	}
	for name, definer := range g.definers {
		if rival, defined := other.definers[name]; defined && rival != definer {
			return false
		}
	}
	maps.Copy(g.members, other.members)
	maps.Copy(g.definers, other.definers)
	if other.reached >= g.reached {
		g.top, g.reached = other.top, other.reached
	}
	return true
}

// selection names a model after its top file, or after its folder if no file reaches most of it.
func (g *gathered) selection(files []Foreign) Selection {
	s := Selection{Path: files[g.top].Path}
	folder := path.Dir(s.Path)
	for _, i := range slices.Sorted(maps.Keys(g.members)) {
		if i != g.top {
			s.Also = append(s.Also, files[i].Path)
		}
		for !Within(files[i].Path, folder) {
			folder = path.Dir(folder)
		}
	}
	if name := format.CleanName(path.Base(folder)); 2*g.reached <= len(g.members) && name != "" {
		s.Name = name
	}
	return s
}

// Dependants returns the files that need one, directly or through others.
func Dependants(files []Foreign, needed string) []string {
	users := make([][]int, len(files))
	for user, needs := range resolveNeeds(files) {
		for _, i := range needs {
			users[i] = append(users[i], user)
		}
	}
	start := slices.IndexFunc(files, func(file Foreign) bool { return file.Path == needed })
	if start < 0 {
		return nil
	}
	var dependants []string
	for i := range reach(start, files, users).members {
		dependants = append(dependants, files[i].Path)
	}
	return dependants
}
