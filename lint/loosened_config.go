package lint

import (
	"cmp"
	"slices"
	"time"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/project/gate"
)

// reportLoosenedConfig names each point in which the tree's config asks less than the base's.
func (p *policy) reportLoosenedConfig(findings *rule.Findings) {
	if p.inherited == nil {
		return
	}
	own, inherited := p.own, p.inherited
	report := func(pos source.Pos, format string, args ...any) {
		findings.Add(rule.LoosenedCheck, pos.Or(source.Pos{File: inherited.Path}), format, args...)
	}
	if own.Path == "" {
		report(source.Pos{}, "the config is removed or moved")
	}
	for _, g := range inherited.Gates {
		if g.ImpliedBy(own.Gates) {
			continue
		}
		if at := slices.IndexFunc(own.Gates, func(other *gate.Gate) bool {
			return other.Scope == g.Scope && !other.ImpliedBy(inherited.Gates) || weakens(other, g)
		}); at >= 0 {
			report(own.Gates[at].Pos, "the gate on %s is weakened from %s to %s", g.Scope, terms(g), terms(own.Gates[at]))
		} else {
			report(own.PosOf("gates"), "the gate on %s (%s) is removed", g.Scope, terms(g))
		}
	}
	for _, waiver := range own.Waivers {
		if !waiver.Within(inherited.Waivers...) {
			report(waiver.Pos, "a waiver of %s is added or extended, %s: %s", waiver.Scope, duration(waiver), waiver.Reason)
		}
	}
	for _, id := range rule.IDs() {
		if was, is := inherited.Level(rule.Get(id)), own.Level(rule.Get(id)); is.Rank() < was.Rank() {
			report(own.PosOf("rules", id), "the rule %q is lowered from %s to %s", id, was, is)
		}
	}
	for _, name := range limit.Names() {
		if was, is := inherited.Limits.Of(limit.Get(name)), own.Limits.Of(limit.Get(name)); is > was {
			report(own.PosOf("limits", name), "the limit %q is raised from %d to %d", name, was, is)
		} else if is < was && limit.Get(name) == lintLimit {
			report(own.PosOf("limits", name), "the limit %q is lowered from %d to %d, so less is linted", name, was, is)
		}
	}
}

// weakens reports whether g looks like old with a lower demand: the same scope and kinds of threshold.
func weakens(g, old *gate.Gate) bool {
	return g.Scope == old.Scope && slices.ContainsFunc(g.Thresholds, func(t gate.Threshold) bool {
		return slices.ContainsFunc(old.Thresholds, func(u gate.Threshold) bool { return u.Kind == t.Kind })
	})
}

func terms(g *gate.Gate) string {
	if g.Level != rule.Error {
		return g.Limit() + " as a " + string(g.Level)
	}
	return g.Limit()
}

func duration(waiver *gate.Waiver) string {
	if waiver.Until.IsZero() {
		return "with no end"
	}
	return "until " + waiver.Until.Format(time.DateOnly)
}

// reportNarrowedModels names the files that the base's `models` selects and the tree's own does not.
func (r *run) reportNarrowedModels(findings *rule.Findings) error {
	own, inherited := r.policy.own, r.policy.inherited
	if inherited == nil || own.SelectsAs(inherited) {
		return nil
	}
	was, wasErr := r.head.Selected(inherited)
	is, isErr := r.head.Selected(own)
	for _, file := range was {
		if _, kept := slices.BinarySearch(is, file); !kept {
			findings.Add(rule.LoosenedCheck, own.PosOf("models").Or(source.Pos{File: inherited.Path}), "`models` no longer selects %s", file)
		}
	}
	return cmp.Or(wasErr, isErr)
}
