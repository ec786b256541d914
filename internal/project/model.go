package project

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/model/document"
)

// Model is a model that has been read and not yet analysed.
type Model struct {
	load.Reading
	selection Selection
}

// ReadOptions returns the settings under which a model is read.
func (p *Project) ReadOptions(s Selection) load.Options {
	return load.Options{Limits: p.Limits, IncludePaths: p.Config.IncludeFolders(), Also: s.Also, Name: s.Name}
}

// Read reads one model, whether or not the project selects it.
func (p *Project) Read(ctx context.Context, s Selection) *Model {
	findings, start := &rule.Findings{}, source.Pos{File: s.Path, Line: 1}
	name := cmp.Or(s.Name, format.NameOf(s.Path))
	src := &load.Source{Path: s.Path, Name: name, Document: document.NewMap(start), Unreliable: true, Partial: true}
	rule.Guard(findings, p.Limits, start, func() { src = load.Read(ctx, p.FS, s.Path, p.ReadOptions(s), findings) })
	return &Model{Reading: load.Reading{Source: src, Findings: findings.All(), Limits: p.Limits}, selection: s}
}

// Selection returns the files that were read as the model.
func (m *Model) Selection() Selection { return m.selection }

// clashWith makes the model fail, with a finding at the other of its name.
func (m *Model) clashWith(other *Model) {
	pos := source.Pos{File: other.Path, Line: 1}
	if name := other.Document.Get("name"); name != nil {
		pos = name.Pos
	}
	m.Unreliable = true
	m.Findings = append(m.Findings, rule.Finding{Rule: rule.DuplicateModel, Pos: pos, Message: fmt.Sprintf(
		"the model %q has the same name as %q in %s, so they would share a baseline; give one a \"name\" of its own", other.Name, m.Name, m.Path)})
}

// SameInputs reports whether analysing the two models must give the same.
func (m *Model) SameInputs(other *Model) bool {
	return m.Digest == other.Digest && m.Unreliable == other.Unreliable && !slices.ContainsFunc(limit.Names(), func(name string) bool {
		return m.Limits.Of(limit.Get(name)) != other.Limits.Of(limit.Get(name))
	})
}
