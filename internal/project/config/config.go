// Package config reads .modellint.yaml.
package config

import (
	"errors"
	"io/fs"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/native"
	"github.com/modellint/modellint/internal/format/validate"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
	"github.com/modellint/modellint/internal/project/gate"
)

// FileName is the config's name in the root.
const FileName = ".modellint.yaml"

// Config is a repository's settings. The zero value is that of a repository with no config file.
type Config struct {
	Path    string       // empty if there is no file
	Models  []model.Text // the paths and patterns of `models`
	Named   []Named
	Gates   []*gate.Gate
	Waivers []*gate.Waiver
	Levels  map[*rule.Rule]rule.Level
	Limits  limit.Values

	// IncludePaths are folders under the root, in the order in which they are searched.
	IncludePaths []model.Text

	// Warnings are about settings that were read but cannot work as meant.
	Warnings []rule.Finding

	text []byte
	root *document.Node
}

// Level returns the level of a rule under this config.
func (c *Config) Level(r *rule.Rule) rule.Level {
	if level, ok := c.Levels[r]; ok {
		return level
	}
	return r.Level
}

// IncludeFolders returns the folders of `include_paths`.
func (c *Config) IncludeFolders() []string {
	var folders []string
	for _, folder := range c.IncludePaths {
		folders = append(folders, folder.Value)
	}
	return folders
}

// Text returns the file's content.
func (c *Config) Text() []byte { return c.text }

// PosOf returns the position of the innermost of the keys that the file has.
func (c *Config) PosOf(keys ...string) source.Pos {
	pos, node := source.Pos{File: c.Path}, c.root
	for _, key := range keys {
		if entry, ok := node.Entry(key); ok {
			pos, node = entry.Pos, entry.Value
		}
	}
	return pos
}

// Error is a config that cannot be used, with all that is wrong with it.
type Error struct{ Findings []rule.Finding }

func (e *Error) Error() string {
	lines := []string{"the config cannot be used:"}
	for _, finding := range e.Findings {
		lines = append(lines, finding.Pos.String()+": "+finding.Message+" ["+finding.Rule.ID+"]")
	}
	return strings.Join(lines, "\n")
}

// Read reads the config at name, or the default one if name is empty. Only that one may be absent.
func Read(fsys fs.FS, name string) (*Config, error) {
	findings := &rule.Findings{}
	c := &Config{Path: name}
	if name == "" {
		c.Path = FileName
	}
	file, err := format.ReadFile(fsys, c.Path, nil)
	switch {
	case name == "" && errors.Is(err, format.ErrAbsent):
		return withoutFile(fsys)
	case err != nil:
		format.ReportUnreadable(findings, source.Pos{File: c.Path}, c.Path, err)
	default:
		c.text = file.Data
		if pos, ok := format.ConflictAt(file); ok {
			findings.Add(rule.MergeConflict, pos, "the file holds an unresolved merge conflict; resolve it and remove the markers")
		} else if root := native.Parse(file, nil, findings); root != nil {
			c.root = validate.Config.Check(root, findings)
			c.decode(findings)
		}
	}
	if findings.Errors() > 0 {
		return nil, &Error{Findings: findings.All()}
	}
	c.Warnings = findings.All()
	return c, nil
}

// withoutFile refuses to run with no gates beside a file that was plainly meant to hold them.
func withoutFile(fsys fs.FS) (*Config, error) {
	findings := &rule.Findings{}
	if _, err := fs.Lstat(fsys, FileName); err == nil {
		findings.Add(rule.UnreadableFile, source.Pos{File: FileName}, "the config is a symbolic link to nothing; mend the link")
	}
	if _, err := fs.Lstat(fsys, ".modellint.yml"); err == nil {
		findings.Add(rule.UnreadableFile, source.Pos{File: ".modellint.yml"}, "the config is read only under the name %s; rename it", FileName)
	}
	if findings.Errors() > 0 {
		return nil, &Error{Findings: findings.All()}
	}
	return &Config{}, nil
}

func (c *Config) decode(findings *rule.Findings) {
	c.decodeModels(findings)
	for _, item := range c.root.Get("gates").Elements() {
		c.Gates = append(c.Gates, decodeGate(item, findings))
	}
	for _, item := range c.root.Get("waivers").Elements() {
		c.Waivers = append(c.Waivers, decodeWaiver(item, findings))
	}
	c.decodeIncludePaths(findings)
	c.decodeLevels(findings)
	c.decodeLimits(findings)
}

func (c *Config) decodeIncludePaths(findings *rule.Findings) {
	for _, item := range c.root.Get("include_paths").Elements() {
		folder, err := format.UnderRoot(item.Text)
		if err != nil {
			findings.Add(rule.InvalidValue, item.Pos, "the folder %q %v", item.Text, err)
		}
		c.IncludePaths = append(c.IncludePaths, model.Text{Value: folder, Pos: item.Pos})
	}
}

func (c *Config) decodeLevels(findings *rule.Findings) {
	c.Levels = map[*rule.Rule]rule.Level{}
	for _, entry := range c.root.Get("rules").Fields() {
		switch r, level := rule.Get(entry.Key), rule.Level(entry.Value.Text); {
		case r == nil:
			findings.Add(rule.UnknownName, entry.Pos, "there is no rule %q%s", entry.Key, phrase.Suggest(entry.Key, rule.IDs()))
		case entry.Value.Broken:
		case r.Fixed && level.Rank() < r.Level.Rank():
			findings.Add(rule.IneffectiveSetting, entry.Pos, "%q cannot be lowered below %s, since it means that something went unchecked; remove this", r.ID, r.Level)
		default:
			c.Levels[r] = level
		}
	}
}

func (c *Config) decodeLimits(findings *rule.Findings) {
	c.Limits = limit.Values{}
	for _, entry := range c.root.Get("limits").Fields() {
		if limit.Get(entry.Key) == nil {
			findings.Add(rule.UnknownName, entry.Pos, "there is no limit %q%s", entry.Key, phrase.Suggest(entry.Key, limit.Names()))
		} else if value, err := strconv.ParseFloat(entry.Value.Text, 64); err == nil {
			c.Limits[entry.Key] = int(value)
		}
	}
}
