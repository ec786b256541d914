package scaffold

import (
	"context"
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/format/annotate"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/project"
	"github.com/modellint/modellint/internal/solve/guarded"
)

// state is what came of trying a model.
type state int

const (
	checked state = iota
	needsQuestion
	needsProperties
	empty
	broken
	tooLarge
)

// tried is a model that was analysed. It keeps none of the solvers' work.
type tried struct {
	project.Selection
	name     string
	state    state
	native   bool
	drawn    bool
	read     []string // every file that it rests on
	analyses []*analysis.Analysis
	errors   []rule.Finding
}

// inventory is what a project holds.
type inventory struct {
	models  []*tried
	foreign []project.Foreign
	unread  []unreadFile
	nested  []string // the directories that have a config of their own
}

func (v *inventory) in(wanted state) []*tried {
	return slices.DeleteFunc(slices.Clone(v.models), func(m *tried) bool { return m.state != wanted })
}

func (v *inventory) isEmpty() bool { return len(v.models)+len(v.unread)+len(v.nested) == 0 }

func (v *inventory) isNested(file string) bool {
	return slices.ContainsFunc(v.nested, func(dir string) bool { return project.Within(file, dir) })
}

// quickLimits keep the survey short. Past them a tree gives bounds, and so the same gates; a chain gives nothing.
var quickLimits = limit.Values{
	limit.DiagramNodes.Name: 500_000,
	limit.DiagramSteps.Name: 2_000_000,
	limit.ChainStates.Name:  1_000_000,
	limit.ChainWork.Name:    5_000,
}

// survey tries the models that the project selects. Without a config, it also tries all else that can be read.
func survey(ctx context.Context, full *project.Project) (*inventory, error) {
	p := &project.Project{FS: full.FS, Config: full.Config, Ignored: full.Ignored, Limits: maps.Clone(quickLimits)}
	maps.Copy(p.Limits, full.Limits)
	v := &inventory{}
	err := v.findOthers(p)
	if err != nil {
		return nil, err
	}
	selected, err := p.ModelsWithNamesakes(ctx)
	if err != nil {
		return nil, err
	}
	selected = slices.DeleteFunc(selected, func(m *project.Model) bool { return v.isNested(m.Path) })
	v.models = make([]*tried, len(selected))
	err = project.Each(ctx, len(selected), func(i int) { v.models[i] = try(ctx, p, selected[i]) })
	if err != nil {
		return nil, err
	}
	v.foreign, err = p.ForeignFiles(ctx, ".")
	if err != nil {
		return nil, err
	}
	err = v.tryForeign(ctx, p)
	v.dropIncluded()
	return v, err
}

// findOthers notes what this project's config will not be about.
func (v *inventory) findOthers(p *project.Project) error {
	v.nested = p.NestedRoots()
	files, err := p.Files(".", func(file string) bool { return unreadFormat(file) != "" })
	for _, file := range files {
		if name := unreadFormat(file); name != "" && !v.isNested(file) {
			v.unread = append(v.unread, unreadFile{path: file, format: name})
		}
	}
	return err
}

// tryForeign tries the foreign files that no model includes. A project with errors is tried again without their files.
func (v *inventory) tryForeign(ctx context.Context, p *project.Project) error {
	included := map[string]bool{}
	for _, m := range v.models {
		m.native = true
		for _, file := range m.read {
			included[file] = true
		}
	}
	untried := slices.DeleteFunc(slices.Clone(v.foreign), func(f project.Foreign) bool { return included[f.Path] || v.isNested(f.Path) })
	for len(untried) > 0 {
		selections := project.Gather(untried)
		results := make([]*tried, len(selections))
		err := project.Each(ctx, len(selections), func(i int) { results[i] = try(ctx, p, p.Read(ctx, selections[i])) })
		if err != nil {
			return err
		}
		again := map[string]bool{}
		for _, m := range results {
			for _, file := range v.record(m) {
				again[file] = true
			}
		}
		untried = slices.DeleteFunc(untried, func(f project.Foreign) bool { return !again[f.Path] })
	}
	return nil
}

// record adds a model, or else its files that are to blame for its errors. It returns the rest of them.
func (v *inventory) record(m *tried) (rest []string) {
	blamed := v.blame(m)
	if len(m.Also) == 0 || len(blamed) == 0 {
		v.models = append(v.models, m)
		return nil
	}
	for _, file := range m.Files() {
		if finding, ok := blamed[file]; ok {
			v.models = append(v.models, &tried{Selection: project.Selection{Path: file}, state: broken, errors: []rule.Finding{finding}})
		} else {
			rest = append(rest, file)
		}
	}
	return rest
}

// blame returns the model's files that have errors. If the errors are all in files that it only
// imports, it returns those that import them, at any remove.
func (v *inventory) blame(m *tried) map[string]rule.Finding {
	if m.state != broken {
		return nil
	}
	blamed := map[string]rule.Finding{}
	for _, finding := range slices.Backward(m.errors) {
		if slices.Contains(m.Files(), finding.Pos.File) {
			blamed[finding.Pos.File] = finding
		}
	}
	if len(blamed) > 0 {
		return blamed
	}
	for _, file := range project.Dependants(v.foreign, m.errors[0].Pos.File) {
		if slices.Contains(m.Files(), file) {
			blamed[file] = m.errors[0]
		}
	}
	return blamed
}

// dropIncluded drops the foreign files that a checked model includes, unless they give an analysis that it does not.
func (v *inventory) dropIncluded() {
	includers := map[string][]*tried{}
	for _, m := range v.in(checked) {
		for _, file := range m.read {
			includers[file] = append(includers[file], m)
		}
	}
	v.models = slices.DeleteFunc(v.models, func(inner *tried) bool {
		return !inner.native && len(inner.Also) == 0 && slices.ContainsFunc(includers[inner.Path], inner.isCoveredBy)
	})
}

func (m *tried) isCoveredBy(outer *tried) bool {
	if outer == m || slices.Contains(m.read, outer.Path) {
		return false
	}
	if m.state == broken { // a fragment, unless it was left out of the project that imports it
		return len(m.read) > 0
	}
	return !slices.ContainsFunc(m.analyses, func(a *analysis.Analysis) bool {
		same := func(other *analysis.Analysis) bool {
			return other.Method == a.Method && (other.Name == a.Name || a.Name == m.name) // an unnamed diagram goes by its file
		}
		return !slices.ContainsFunc(outer.analyses, same)
	})
}

func try(ctx context.Context, p *project.Project, m *project.Model) *tried {
	outcome := engine.Run(ctx, m.Reading, load.Overrides{}, nil)
	t := &tried{Selection: m.Selection(), name: m.Name, drawn: m.Drawn[m.Path], read: m.Files, errors: p.Obstacles(outcome.Findings)}
	t.state = stateOf(outcome, t.errors)
	for _, a := range outcome.Analyses {
		t.analyses = append(t.analyses, &analysis.Analysis{Method: a.Method, Name: a.Name, Metrics: a.Metrics, Caveats: a.Caveats})
	}
	return t
}

func stateOf(outcome *engine.Outcome, errors []rule.Finding) state {
	isMistake := func(f rule.Finding) bool { return f.Rule != rule.LimitExceeded }
	src := outcome.Source
	switch {
	case slices.ContainsFunc(errors, isMistake):
		return broken
	case len(errors) > 0:
		return tooLarge
	case len(outcome.Analyses) > 0:
		return checked
	case src.Drawn[src.Path] && annotate.For(src) != nil:
		return needsQuestion
	case slices.ContainsFunc(src.Attachments, isChain):
		return needsProperties
	}
	return empty
}

func isChain(attachment model.Attachment) bool {
	_, ok := attachment.(*guarded.File)
	return ok
}
