package config

import (
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

// Named is an entry of `models` that makes one model of all its files.
type Named struct {
	Name  model.Text
	Files []model.Text // paths and patterns, as in Config.Models
}

// ListsModels reports whether the config has `models`.
func (c *Config) ListsModels() bool { return len(c.Models)+len(c.Named) > 0 }

// SelectsAs reports whether two configs have the same `models`.
func (c *Config) SelectsAs(other *Config) bool {
	sameEntry := func(a, b Named) bool { return a.Name.Value == b.Name.Value && samePatterns(a.Files, b.Files) }
	return samePatterns(c.Models, other.Models) && slices.EqualFunc(c.Named, other.Named, sameEntry)
}

func samePatterns(one, other []model.Text) bool {
	return slices.EqualFunc(one, other, func(a, b model.Text) bool { return a.Value == b.Value })
}

func (c *Config) decodeModels(findings *rule.Findings) {
	for _, item := range c.root.Get("models").Elements() {
		if item.IsScalar() {
			c.Models = append(c.Models, decodePattern(item, findings))
		} else if item.Get("name").IsScalar() {
			c.decodeNamed(item, findings)
		}
	}
}

func (c *Config) decodeNamed(item *document.Node, findings *rule.Findings) {
	name := item.Get("name")
	entry := Named{Name: model.Text{Value: name.Text, Pos: name.Pos}}
	format.CheckName(name.Text, name.Pos, findings)
	if slices.ContainsFunc(c.Named, func(other Named) bool { return strings.EqualFold(other.Name.Value, name.Text) }) {
		findings.Add(rule.DuplicateModel, name.Pos, "two entries name the model %q; join their files, or rename one", name.Text)
	}
	for _, file := range item.Get("files").Elements() {
		entry.Files = append(entry.Files, decodePattern(file, findings))
	}
	c.Named = append(c.Named, entry)
}

func decodePattern(item *document.Node, findings *rule.Findings) model.Text {
	pattern, negated := strings.CutPrefix(item.Text, "!")
	pattern = path.Clean(pattern)
	if !fs.ValidPath(pattern) || !doublestar.ValidatePattern(pattern) {
		findings.Add(rule.InvalidValue, item.Pos,
			"%q is not a path or a pattern under the root, such as \"models/**/*.model.yaml\"", item.Text)
	}
	if negated {
		pattern = "!" + pattern
	}
	return model.Text{Value: pattern, Pos: item.Pos}
}
