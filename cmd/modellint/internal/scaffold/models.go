package scaffold

import (
	"context"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/project"
	"github.com/modellint/modellint/internal/project/config"
)

// selecting returns a config whose `models` selects the checked models, and every native one that is added later.
func (v *inventory) selecting(p *project.Project) (*config.Config, error) {
	extensions := map[string]bool{}
	for _, file := range v.foreign {
		extensions[path.Ext(file.Path)] = true
	}
	lookalikes, err := p.Matching(func(file string) bool { return extensions[path.Ext(file)] })
	if err != nil {
		return nil, err
	}
	c, plain := &config.Config{}, wishesFor(lookalikes, nil)
	names := v.namesToGive()
	var excluded []string
	for _, m := range v.models {
		switch name, isNamed := names[m]; {
		case m.native && m.state > empty:
			excluded = append(excluded, "!"+literal(format.Normal(m.Path)))
		case m.state != checked && !m.native:
		case isNamed:
			files := patternsOf(wishesFor(lookalikes, m.Files()))
			c.Named = append(c.Named, config.Named{Name: model.Text{Value: name}, Files: texts(files)})
			setWishes(plain, m.Files(), either)
		case !m.native:
			setWishes(plain, m.Files(), take)
		}
	}
	patterns := append(patternsOf(plain), excluded...)
	if len(patterns)+len(c.Named) > 0 {
		c.Models = texts(append([]string{"."}, patterns...))
	}
	return c, nil
}

func wishesFor(all, taken []string) map[string]wish {
	wishes := map[string]wish{}
	setWishes(wishes, all, leaveOut)
	setWishes(wishes, taken, take)
	return wishes
}

func setWishes(wishes map[string]wish, files []string, w wish) {
	for _, file := range files {
		wishes[format.Normal(file)] = w
	}
}

func texts(values []string) []model.Text {
	list := make([]model.Text, len(values))
	for i, value := range values {
		list[i].Value = value
	}
	return list
}

// namesToGive names the models of several files, and the native ones that would share a name.
// Other namesakes are told apart as they are read.
func (v *inventory) namesToGive() map[*tried]string {
	byName := map[string][]*tried{}
	for _, m := range v.models {
		if m.state == checked || m.native && m.state <= empty {
			byName[strings.ToLower(m.name)] = append(byName[strings.ToLower(m.name)], m)
		}
	}
	names := map[*tried]string{}
	for _, namesakes := range byName {
		var paths []string
		natives := 0
		for _, m := range namesakes {
			paths = append(paths, m.Path)
			if m.native {
				natives++
			}
		}
		for _, m := range namesakes {
			if len(m.Also) > 0 || m.native && natives > 1 {
				names[m] = project.QualifiedName(m.name, m.Path, paths)
			}
		}
	}
	return names
}

// takeNames gives the models the names that they have under a config.
func (v *inventory) takeNames(ctx context.Context, p *project.Project, c *config.Config) error {
	models, err := (&project.Project{FS: p.FS, Config: c, Ignored: p.Ignored}).Models(ctx, nil)
	names := map[string]string{}
	for _, m := range models {
		names[filesKey(m.Selection())] = m.Name
	}
	for _, m := range v.models {
		if name, ok := names[filesKey(m.Selection)]; ok {
			m.name = name
		}
	}
	return err
}

func filesKey(s project.Selection) string {
	return strings.Join(slices.Sorted(slices.Values(s.Files())), "\n")
}

// modelEntries writes the entries of `models`.
func modelEntries(c *config.Config) []string {
	entries := phrase.Quoted(values(c.Models))
	for _, named := range c.Named {
		files := phrase.Quoted(values(named.Files))
		entry := fmt.Sprintf("name: %s\n    files:\n      - %s", strconv.Quote(named.Name.Value), strings.Join(files, "\n      - "))
		entries = append(entries, entry)
	}
	return entries
}

func values(list []model.Text) []string {
	plain := make([]string, len(list))
	for i, text := range list {
		plain[i] = text.Value
	}
	return plain
}
