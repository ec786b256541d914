package lint

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/snapshot"
	"github.com/modellint/modellint/internal/project/baseline"
	"github.com/modellint/modellint/internal/project/gate"
)

// judge applies the gates to one model's analyses, those that are gone included.
func (r *run) judge(c comparison, p *part) {
	for _, key := range snapshot.Keys(c.before, c.after) {
		id := c.id(key)
		gone := c.after.Get(key) == nil && !c.incomplete
		if covers := func(g *gate.Gate) bool { return g.Covers(id) }; gone && r.base != nil && slices.ContainsFunc(r.policy.allGates(), covers) {
			p.findings.Add(rule.LoosenedCheck, c.whereGone(), "the gated analysis %q is removed or renamed", id)
		}
		if gone && r.policy.trusted {
			continue
		}
		for _, g := range r.policy.gates {
			if g.Covers(id) {
				p.covering[g] = true
				verdict := r.waive(r.verdict(g, c, key), p.waiving)
				if !verdict.Passed && r.isNewlyBound(g, c, key) {
					verdict.Severity, verdict.Problem = Warning, newlyBound
				}
				caveat := c.after.Get(key).Caveat(g.Metric)
				if caveat.Text != "" && !caveat.Voids && verdict.After != nil {
					p.findings.Add(rule.DoubtfulGate, g.Pos, "the gate on the %s of %s may show less than it seems to: %s", g.Metric, id, caveat.Text)
				}
				if !verdict.Passed && verdict.After != nil && !caveat.Voids {
					p.broken = append(p.broken, brokenGate{gate: g, comparison: c, key: key, part: p, index: len(p.gates)})
				}
				p.gates = append(p.gates, verdict)
			}
		}
	}
}

func (c comparison) whereGone() source.Pos {
	if outcome := cmp.Or(c.current, c.old); outcome != nil {
		return source.Pos{File: outcome.Source.Path}
	}
	return source.Pos{File: baseline.Path(c.name)}
}

func (r *run) verdict(g *gate.Gate, c comparison, key string) Gate {
	before, after, method := c.before.Get(key), c.after.Get(key), snapshot.MethodOf(key)
	old, current := before.Value(g.Metric), after.Value(g.Metric)
	verdict := r.failure(g, c.id(key))
	verdict.Before, verdict.After = optional(old), optional(current)
	verdict.BeforeBounds = boundsOf(old)
	switch {
	case after == nil && c.incomplete:
		verdict.Problem = "the model has errors"
	case after == nil:
		verdict.Problem = "the analysis is gone"
	case current == nil:
		verdict.Problem = "the metric could not be computed"
	case after.Caveat(g.Metric).Voids:
		verdict.Problem = "it cannot be evaluated, because " + after.Caveat(g.Metric).Text
	default:
		unchanged := func() bool { return before.Same(after, method) }
		outcome := g.Judge(gate.Reading{Method: method, Before: old, After: *current, Unchanged: unchanged})
		verdict.Passed = outcome == gate.Holds
		if outcome == gate.Unproven {
			verdict.Problem = "the value is only a bound, which does not prove it"
		}
	}
	return verdict
}

// failure describes a gate as failed on an analysis.
func (r *run) failure(g *gate.Gate, id string) Gate {
	return Gate{
		Analysis: id, Metric: string(g.Metric), Severity: Severity(g.Level), Limit: g.Limit(),
		FromBase: !slices.Contains(r.policy.own.Gates, g), Location: locate(g.Pos),
	}
}

// waive lets a failed gate pass if a waiver in force covers it. It notes the tree's own waivers
// that cover it, in force or not, since those are not unused.
func (r *run) waive(verdict Gate, waiving map[*gate.Waiver]bool) Gate {
	if verdict.Passed {
		return verdict
	}
	metric := analysis.Metric(verdict.Metric)
	for _, waiver := range r.policy.own.Waivers {
		if !waiver.Covers(verdict.Analysis, metric) {
			continue
		}
		waiving[waiver] = true
		if !verdict.Passed && !waiver.Expired(r.Now) && r.policy.honours(verdict.Analysis, metric, r.Now) {
			verdict.Passed, verdict.Waiver = true, waiver.Reason
		}
	}
	return verdict
}
