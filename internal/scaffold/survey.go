package scaffold

import (
	"context"
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/analysis"
	"github.com/modellint/modellint/internal/config"
	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/load"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/project"
)

// otherFormats selects the files that are worth a look; their content decides.
const otherFormats = "**/*.{xml,opsa,mef,xmi,uml,mdzip,puml,plantuml,sysml,prism,pm,sm}"

// inventory is what a project holds.
type inventory struct {
	models     int
	patterns   []string // for `models`, unless the default selects them all
	analyses   []gated
	unfinished []string
}

// gated is an analysis with the name of its model.
type gated struct {
	*analysis.Analysis
	model string
}

// survey analyses the project's models, and the files of other formats that are whole models by themselves.
func survey(ctx context.Context, p *project.Project) (*inventory, error) {
	models, err := p.Models(ctx, nil)
	if err != nil {
		return nil, err
	}
	native := len(models)
	if p.Config.Path == "" {
		others, err := otherModels(ctx, p, models)
		if err != nil {
			return nil, err
		}
		models = append(models, others...)
	}
	outcomes := make([]*engine.Outcome, len(models))
	if err := project.Each(ctx, len(models), func(i int) { outcomes[i] = models[i].Analyze(ctx, load.Overrides{}, nil) }); err != nil {
		return nil, err
	}
	found, names := &inventory{}, map[string]bool{}
	for i, outcome := range outcomes {
		file, name := outcome.Source.Path, outcome.Source.Name
		usable := len(p.Obstacles(outcome)) == 0 && (i < native || !names[name] && slices.ContainsFunc(outcome.Analyses, hasFigure))
		if !usable {
			found.unfinished = append(found.unfinished, file)
		}
		if i >= native && !usable {
			continue
		}
		if found.models++; i >= native {
			found.patterns = append(found.patterns, file)
		}
		names[name] = true
		for _, a := range outcome.Analyses {
			found.analyses = append(found.analyses, gated{a, name})
		}
	}
	if len(found.patterns) > 0 && native > 0 {
		found.patterns = slices.Insert(found.patterns, 0, ".") // a directory stands for the native models under it
	}
	return found, nil
}

// otherModels reads the files that are in a format of another tool, and that no model includes.
func otherModels(ctx context.Context, p *project.Project, models []*project.Model) ([]*project.Model, error) {
	files, err := p.Selected(&config.Config{Models: []model.Text{{Value: otherFormats}}})
	if err != nil {
		return nil, err
	}
	read, included := map[string]*project.Model{}, map[string]bool{}
	for _, file := range files {
		// One at a time, since files of one name would be taken for a clash.
		alone, err := p.Models(ctx, []string{file})
		if err != nil {
			return nil, err
		}
		if m := alone[0]; len(m.Attachments) > 0 || m.Drawn[file] {
			read[file], models = m, append(slices.Clip(models), m)
		}
	}
	for _, m := range models {
		for _, file := range m.Files {
			included[file] = included[file] || file != m.Path
		}
	}
	var others []*project.Model
	for _, file := range slices.Sorted(maps.Keys(read)) {
		if !included[file] {
			others = append(others, read[file])
		}
	}
	return others, nil
}

// hasFigure tells a model from a drawing that only documents something.
func hasFigure(a *analysis.Analysis) bool {
	return slices.ContainsFunc(slices.Collect(maps.Keys(a.Metrics)), func(metric analysis.Metric) bool { return !metric.IsCount() })
}
