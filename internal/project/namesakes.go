package project

import (
	"context"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/load"
)

// settleNames tells apart the models that would share a name, as far as their files have no way to.
// Native models that are left with one name are for their author to rename.
func (p *Project) settleNames(ctx context.Context, models []*Model) []*Model {
	byName := map[string][]*Model{}
	for _, m := range models {
		byName[strings.ToLower(m.Name)] = append(byName[strings.ToLower(m.Name)], m)
	}
	var settled []*Model
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		namesakes := p.withoutAnnotated(ctx, byName[name])
		qualify(namesakes)
		settled = append(settled, namesakes...)
	}
	slices.SortStableFunc(settled, func(a, b *Model) int { return strings.Compare(a.Path, b.Path) })
	return settled
}

// withoutAnnotated lets a model that includes its namesake stand for it, as the file of numbers beside a drawing does.
func (p *Project) withoutAnnotated(ctx context.Context, namesakes []*Model) []*Model {
	for i := 0; i < len(namesakes); {
		inner := namesakes[i]
		at := slices.IndexFunc(namesakes, func(outer *Model) bool { return outer != inner && outer.standsFor(inner) })
		if at < 0 {
			i++
			continue
		}
		namesakes[at] = p.widened(ctx, namesakes[at], inner.selection)
		namesakes = slices.Delete(namesakes, i, i+1)
	}
	return namesakes
}

func (m *Model) standsFor(inner *Model) bool {
	includes := func(file string) bool { return slices.Contains(m.Files, file) }
	if m.Path == inner.Path { // as two configs select it
		return m.selection.named && !inner.selection.named
	}
	return slices.ContainsFunc(inner.selection.Files(), includes) && !slices.Contains(inner.Files, m.Path)
}

// widened returns the model with all the files of a selection, so that one which joins a project is not passed over.
func (p *Project) widened(ctx context.Context, m *Model, inner Selection) *Model {
	if len(inner.Also) > 0 {
		wider := m.selection
		wider.add(inner.Files())
		m = p.Read(ctx, wider)
	}
	m.selection.optional = m.selection.optional && inner.optional
	m.selection.context = m.selection.context && inner.context
	return m
}

// NamedByPath reports whether the model has its name from the path of a foreign file, which cannot give another.
func (m *Model) NamedByPath() bool {
	foreign := len(m.Attached) > 0 || slices.Contains(slices.Collect(maps.Values(m.Drawn)), true) || load.MayBeForeign(m.Path)
	return foreign && !m.selection.named && m.Document.Get("name") == nil
}

func qualify(namesakes []*Model) {
	if len(namesakes) < 2 {
		return
	}
	paths := make([]string, len(namesakes))
	for i, m := range namesakes {
		paths[i] = m.Path
	}
	plainIsFree := !slices.ContainsFunc(namesakes, func(m *Model) bool { return !m.NamedByPath() })
	for _, m := range namesakes {
		if !m.NamedByPath() {
			continue
		}
		name := QualifiedName(m.Name, m.Path, paths)
		if name == m.Name && !plainIsFree {
			name = format.CleanName(path.Base(m.Path))
		}
		m.Name = name
	}
}

// QualifiedName tells the model in a file from its namesakes in others by the fewest folders that do so,
// as in "pump.startup". Files in one folder keep their extensions.
func QualifiedName(name, file string, namesakes []string) string {
	depth := 1
	for _, other := range namesakes {
		switch {
		case other == file:
		case path.Dir(other) == path.Dir(file):
			name = path.Base(file)
		default:
			for slices.Equal(lastFolders(file, depth), lastFolders(other, depth)) {
				depth++
			}
		}
	}
	if !slices.ContainsFunc(namesakes, func(other string) bool { return path.Dir(other) != path.Dir(file) }) {
		depth = 0
	}
	return format.CleanName(strings.Join(append(lastFolders(file, depth), name), "."))
}

func lastFolders(file string, count int) []string {
	parts := strings.Split(file, "/")
	folders := parts[:len(parts)-1]
	return folders[max(0, len(folders)-count):]
}
