package project

import (
	"context"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/project/config"
)

// CheckIncludePaths reports the folders that cannot be searched. A later one might stand in for them unseen.
func (p *Project) CheckIncludePaths(findings *rule.Findings) {
	for _, folder := range p.Config.IncludePaths {
		if err := load.CheckFolder(p.FS, folder.Value); err != nil {
			findings.Add(rule.UnreadableFile, folder.Pos, "`include_paths` lists %q, which %v", folder.Value, err)
		}
	}
}

// Displaced returns the files that a model would be read from under another config's include paths, and is not.
func (p *Project) Displaced(ctx context.Context, m *Model, other *config.Config) []string {
	under := &Project{FS: p.FS, Config: other, Limits: p.Limits}
	return slices.DeleteFunc(under.Read(ctx, m.selection).Files, func(file string) bool { return slices.Contains(m.Files, file) })
}
