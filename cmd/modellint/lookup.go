package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/analysis"
	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/gate"
	"github.com/modellint/modellint/internal/phrase"
	"github.com/modellint/modellint/internal/project"
	"github.com/modellint/modellint/internal/rule"
)

// found is an analysis that was asked for by id.
type found struct {
	id       string
	analysis *analysis.Analysis
	outcome  *engine.Outcome
}

// withAnalysis finds the one analysis that args[0] names, among the models in the other arguments,
// and hands it to use. The id may be a pattern, or leave out its leading parts.
func (p *process) withAnalysis(ctx context.Context, flags modelFlags, args []string, use func(found) error) error {
	overrides, err := flags.overrides()
	if err != nil {
		return err
	}
	w, err := p.openWorkspace(ctx, flags.config, args[1:])
	if err != nil {
		return err
	}
	defer w.close()
	files, err := w.project()
	if err != nil {
		return err
	}
	wanted := format.Normal(args[0])
	models, err := candidateModels(ctx, files, w.paths, gate.Pattern(wanted))
	if err != nil {
		return err
	}
	outcomes := make([]*engine.Outcome, len(models))
	progress, done := p.progress()
	err = project.Each(ctx, len(models), func(i int) { outcomes[i] = models[i].Analyze(ctx, overrides, progress) })
	if done(); err != nil {
		return err
	}
	match, err := pick(wanted, outcomes)
	if err != nil {
		return p.blameErrors(files, outcomes, err)
	}
	if err := overrides.CheckNames(match.outcome.Settable); err != nil {
		return err
	}
	p.printFindings(files, slices.DeleteFunc(slices.Clone(match.outcome.Findings), func(f rule.Finding) bool {
		return f.Rule.Level != rule.Error && f.Rule != rule.Inexact && f.Rule != rule.Untranslated
	}))
	if match.analysis.Artefact == nil && len(match.analysis.Metrics) == 0 {
		fmt.Fprintln(p.stderr, "modellint: the analysis could not be made; `modellint check` says why")
		return errFailed
	}
	return use(match)
}

// candidateModels narrows the models to those that the id names, if it names any.
func candidateModels(ctx context.Context, files *project.Project, paths []string, wanted gate.Pattern) ([]*project.Model, error) {
	models, err := files.Models(ctx, paths)
	if err == nil && len(models) == 0 {
		err = files.NoModels(ctx)
	}
	named := slices.DeleteFunc(slices.Clone(models), func(m *project.Model) bool { return !wanted.MayMatchModel(m.Name) })
	if len(named) > 0 && strings.Count(string(wanted), "/") >= 2 {
		return named, err
	}
	return models, err
}

func pick(wanted string, outcomes []*engine.Outcome) (found, error) {
	var matches []found
	var all, matched []string
	for _, outcome := range outcomes {
		for _, a := range outcome.Analyses {
			candidate := found{id: outcome.ID(a), analysis: a, outcome: outcome}
			if candidate.id == wanted {
				return candidate, nil
			}
			if all = append(all, candidate.id); gate.Pattern(wanted).Matches(candidate.id) || a.Key() == wanted || a.Name == wanted {
				matches, matched = append(matches, candidate), append(matched, candidate.id)
			}
		}
	}
	switch len(matches) {
	case 0:
		return found{}, fmt.Errorf("there is no analysis %q%s", wanted, phrase.Suggest(wanted, all))
	case 1:
		return matches[0], nil
	}
	return found{}, fmt.Errorf("%q fits %s; name one", wanted, phrase.Some(matched, 8))
}

// blameErrors shows why an analysis may be absent, if some model could not be read.
func (p *process) blameErrors(files *project.Project, outcomes []*engine.Outcome, absence error) error {
	var errors []rule.Finding
	for _, outcome := range outcomes {
		if outcome.Unread || outcome.Crashed {
			errors = append(errors, files.Obstacles(outcome)...)
		}
	}
	if len(errors) == 0 {
		return absence
	}
	p.printFindings(files, errors)
	return errFailed
}
