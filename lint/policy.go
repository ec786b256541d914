package lint

import (
	"slices"
	"time"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/project/config"
	"github.com/modellint/modellint/internal/project/gate"
)

// policy is the settings that a run is held to: the stricter, in each point, of the tree's own
// config and the base's.
type policy struct {
	own       *config.Config
	inherited *config.Config // nil if there is no base, or it has no config
	trusted   bool           // a maintainer accepts the tree's own config, and what the change removes
	gates     []*gate.Gate
	limits    limit.Values
}

// lintLimit is the one limit whose lowering is not stricter: past it, checks are skipped and nothing fails.
var lintLimit = limit.LintedStates

func newPolicy(own, inherited *config.Config, trusted bool) *policy {
	p := &policy{own: own, inherited: inherited, trusted: trusted, gates: own.Gates, limits: own.Limits}
	if !p.inherits() {
		return p
	}
	p.gates, p.limits = nil, limit.Values{}
	dropped := slices.DeleteFunc(slices.Clone(inherited.Gates), func(g *gate.Gate) bool { return g.ImpliedBy(own.Gates) })
	for _, g := range own.Gates {
		if !g.ImpliedBy(dropped) {
			p.gates = append(p.gates, g)
		}
	}
	p.gates = append(p.gates, dropped...)
	for _, name := range limit.Names() {
		p.limits[name] = min(own.Limits.Of(limit.Get(name)), inherited.Limits.Of(limit.Get(name)))
	}
	p.limits[lintLimit.Name] = inherited.Limits.Of(lintLimit)
	return p
}

// inherits reports whether the base's config binds.
func (p *policy) inherits() bool { return p.inherited != nil && !p.trusted }

// allGates returns the gates of both configs, whether or not they bind.
func (p *policy) allGates() []*gate.Gate {
	if p.inherited == nil {
		return p.own.Gates
	}
	return slices.Concat(p.own.Gates, p.inherited.Gates)
}

func (p *policy) level(r *rule.Rule) rule.Level {
	level := p.own.Level(r)
	switch {
	case p.trusted && r == rule.LoosenedCheck:
		return rule.Notice
	case p.inherits() && p.inherited.Level(r).Rank() > level.Rank():
		return p.inherited.Level(r)
	}
	return level
}

// honours reports whether the base agrees to a waiver of that metric of that analysis.
func (p *policy) honours(id string, metric analysis.Metric, now time.Time) bool {
	return !p.inherits() || slices.ContainsFunc(p.inherited.Waivers, func(w *gate.Waiver) bool {
		return w.Covers(id, metric) && !w.Expired(now)
	})
}
