package main

import (
	"context"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/project"
	"github.com/modellint/modellint/internal/project/gate"
)

// found is an analysis that was asked for by id.
type found struct {
	id       string
	analysis *analysis.Analysis
	outcome  *engine.Outcome
	root     project.Root
}

// candidate is a model in which an analysis is looked for.
type candidate struct {
	model   *project.Model
	root    project.Root
	name    string // as ids have it
	outcome *engine.Outcome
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
	roots, err := w.roots(ctx)
	if err != nil {
		return err
	}
	wanted := format.Normal(args[0])
	models, err := candidateModels(ctx, roots, gate.Pattern(wanted))
	if err != nil {
		return err
	}
	progress, done := p.progress()
	err = project.Each(ctx, len(models), func(i int) {
		models[i].outcome = engine.Run(ctx, models[i].model.Reading, overrides, progress)
	})
	done()
	if err != nil {
		return err
	}
	match, err := pick(wanted, models)
	if err != nil {
		return p.blameErrors(models, err)
	}
	if err := overrides.CheckNames(match.outcome.Settable); err != nil {
		return err
	}
	p.printFindingsOf(match.root, slices.DeleteFunc(slices.Clone(match.outcome.Findings), func(f rule.Finding) bool {
		return f.Rule.Level != rule.Error && f.Rule != rule.Inexact && f.Rule != rule.Untranslated
	}))
	if match.analysis.Artefact == nil && len(match.analysis.Metrics) == 0 {
		fmt.Fprintln(p.stderr, "modellint: the analysis could not be made; `modellint check` says why")
		return errFailed
	}
	return use(match)
}

// candidateModels narrows the models to those that the id names, if it names any.
func candidateModels(ctx context.Context, roots []project.Root, wanted gate.Pattern) ([]candidate, error) {
	var models []candidate
	namesakes, seen := project.Namesakes{}, map[string]bool{}
	for _, root := range slices.Backward(roots) { // a model's nearest root comes first
		own, err := root.Models(ctx, root.Paths)
		if err != nil {
			return nil, project.InFolder(root.Dir, err)
		}
		for _, m := range own {
			namesakes.Add(root.Dir, m)
			if key := path.Join(root.Dir, m.Path, m.Name); !seen[key] {
				seen[key] = true
				models = append(models, candidate{model: m, root: root})
			}
		}
	}
	if len(models) == 0 {
		return nil, roots[0].NoModels(ctx)
	}
	for i, c := range models {
		models[i].name = namesakes.Qualify(c.root.Dir, c.model.Name)
	}
	named := slices.DeleteFunc(slices.Clone(models), func(c candidate) bool {
		return !wanted.MayMatchModel(c.name) && !wanted.MayMatchModel(c.model.Name)
	})
	if len(named) > 0 && strings.Count(string(wanted), "/") >= 2 {
		return named, nil
	}
	return models, nil
}

func pick(wanted string, models []candidate) (found, error) {
	var matches []found
	var all, matched []string
	pattern := gate.Pattern(wanted)
	for _, c := range models {
		for _, a := range c.outcome.Analyses {
			match := found{id: c.name + "/" + a.Key(), analysis: a, outcome: c.outcome, root: c.root}
			if match.id == wanted {
				return match, nil
			}
			all = append(all, match.id)
			if pattern.Matches(match.id) || pattern.Matches(c.outcome.ID(a)) || a.Key() == wanted || a.Name == wanted {
				matches, matched = append(matches, match), append(matched, match.id)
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
func (p *process) blameErrors(models []candidate, absence error) error {
	obstacles := map[*project.Project][]rule.Finding{}
	for _, c := range models {
		if c.outcome.Unread || c.outcome.Crashed {
			obstacles[c.root.Project] = append(obstacles[c.root.Project], c.root.Obstacles(c.outcome.Findings)...)
		}
	}
	for _, c := range models {
		if findings := obstacles[c.root.Project]; len(findings) > 0 {
			p.printFindingsOf(c.root, findings)
			delete(obstacles, c.root.Project)
			absence = errFailed
		}
	}
	return absence
}
