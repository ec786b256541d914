package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/load"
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
	wanted := format.Normal(args[0])
	models, err := p.analyseFor(ctx, w.Scope, gate.Pattern(wanted), overrides)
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
	p.printFindings(match.root, slices.DeleteFunc(slices.Clone(match.outcome.Findings), func(f rule.Finding) bool {
		return f.Rule.Level != rule.Error && f.Rule != rule.Inexact && f.Rule != rule.Untranslated
	}))
	if match.analysis.Artefact == nil && len(match.analysis.Metrics) == 0 {
		fmt.Fprintln(p.stderr, "modellint: the analysis could not be made; `modellint check` says why")
		return errFailed
	}
	return use(match)
}

// analyseFor analyses the models that an id names, or all if it names none.
func (p *process) analyseFor(ctx context.Context, scope project.Scope, id gate.Pattern, overrides load.Overrides) (
	[]candidate, error,
) {
	roots, err := scope.Roots(ctx)
	if err != nil {
		return nil, err
	}
	models, err := project.Find(ctx, roots)
	if err != nil {
		return nil, err
	}
	if len(models) == 0 {
		return nil, roots[0].NoModels(ctx)
	}
	naming := models.Naming()
	models = slices.DeleteFunc(models, func(m project.Entry) bool { return !naming.IsListed(m) })
	named := slices.DeleteFunc(slices.Clone(models), func(m project.Entry) bool {
		return !id.MayMatchModel(naming.Qualify(m.Root.Dir, m.Name)) && !id.MayMatchModel(m.Name)
	})
	if len(named) > 0 && strings.Count(string(id), "/") >= 2 {
		models = named
	}
	progress, done := p.progress()
	defer done()
	return project.Analyze(ctx, models, func(m project.Entry) candidate {
		return candidate{m.Root, naming.Qualify(m.Root.Dir, m.Name), engine.Run(ctx, m.Reading, overrides, progress)}
	})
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
			p.printFindings(c.root, findings)
			delete(obstacles, c.root.Project)
			absence = errFailed
		}
	}
	return absence
}
