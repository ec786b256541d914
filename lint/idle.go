package lint

import (
	"context"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/project"
	"github.com/modellint/modellint/internal/project/gate"
)

// idleSettings finds the gates that covered nothing and the waivers that excused nothing.
func (r *run) idleSettings(ctx context.Context, all *part) (Pending, error) {
	idle, meantForOthers := Pending{Gates: []Gate{}}, r.outsidePaths(ctx)
	var findings rule.Findings
	// A gate that only the base has fails through the analyses that are gone, if it covered any.
	for _, g := range r.policy.own.Gates {
		if err := r.reportIdleAlternatives(g, all, meantForOthers, &findings); err != nil {
			return idle, err
		}
		if all.covering[g] || !slices.Contains(r.policy.gates, g) {
			continue
		}
		if len(r.head.models) == 0 && len(r.head.Border.Nested) > 0 && strings.Trim(g.Pattern.Model(), "*") == "" {
			findings.Add(rule.IneffectiveSetting, g.Pos,
				"the gate on %s applies to nothing, since every model has a nearer config; move it there", g.Scope)
			continue
		}
		if spared, err := meantForOthers(g.Pattern); err != nil {
			return idle, err
		} else if !spared {
			verdict := r.failure(g, string(g.Pattern))
			verdict.Problem = "the gate covers no analysis" + r.hint(g)
			idle.Gates = append(idle.Gates, verdict)
		}
	}
	for _, waiver := range r.policy.own.Waivers {
		if all.waiving[waiver] || waiver.Expired(r.Now) || all.unread {
			continue
		}
		if spared, err := meantForOthers(waiver.Pattern); err != nil {
			return idle, err
		} else if !spared {
			findings.Add(rule.UnusedWaiver, waiver.Pos, "the waiver of %s is unused: it excuses no failed gate; remove it", waiver.Scope)
		}
	}
	idle.Findings = r.publishFindings(findings.All())
	return idle, nil
}

// reportIdleAlternatives reports the arms of {a,b} in a gate's pattern that cover no analysis.
func (r *run) reportIdleAlternatives(g *gate.Gate, all *part, meantForOthers func(gate.Pattern) (bool, error),
	findings *rule.Findings) error {
	if all.unread || !slices.Contains(r.policy.gates, g) {
		return nil
	}
	for _, arm := range gate.Alternatives(string(g.Pattern)) {
		pattern := gate.Pattern(arm.Pattern)
		if slices.ContainsFunc(all.gates, func(verdict Gate) bool {
			// A name may hold braces, and is then matched as it stands.
			return verdict.Location == locate(g.Pos) &&
				(pattern.Matches(verdict.Analysis) || string(g.Pattern) == verdict.Analysis)
		}) {
			continue
		}
		spared, err := meantForOthers(pattern)
		if err != nil {
			return err
		}
		breached := rule.UnmatchedAlternative
		if len(analysis.Method(arm.Text).Metrics()) > 0 && strings.HasSuffix(arm.Before, "/") && arm.After != "" {
			breached = rule.IneffectiveSetting // a list of methods is meant for analyses to come
		}
		if !spared {
			findings.Add(breached, g.Pos, "the alternative %q in %q covers no analysis with a %s; correct it or remove it",
				arm.Text, g.Pattern, g.Metric)
		}
	}
	return nil
}

// outsidePaths returns a test of whether a pattern could match a model that this run's paths leave out.
func (r *run) outsidePaths(ctx context.Context) func(gate.Pattern) (bool, error) {
	unchecked := sync.OnceValues(func() (*project.Others, error) {
		return r.head.Beside(ctx, slices.Collect(maps.Values(r.head.models)))
	})
	return func(pattern gate.Pattern) (bool, error) {
		if r.whole() {
			return false, nil
		}
		others, err := unchecked()
		if err != nil {
			return false, err
		}
		return others.Has(pattern.MayMatchModel)
	}
}

// hint guesses why a gate covers nothing, from what every shard knows alike.
func (r *run) hint(g *gate.Gate) string {
	names := slices.Sorted(maps.Keys(r.head.models))
	if !slices.ContainsFunc(names, g.Pattern.MayMatchModel) {
		if len(r.head.Border.Nested) > 0 {
			return ", since no model has that name under this config; one with a nearer config is judged by that"
		}
		return ", since no model has that name" + phrase.Suggest(g.Pattern.Model(), names)
	}
	if method := analysis.MethodOf(string(g.Pattern)); len(method.Metrics()) > 0 && !method.Has(g.Metric) {
		return ", since " + string(method) + " has no " + string(g.Metric)
	}
	return "; an id is model/method/name"
}
