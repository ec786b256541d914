package lint

import (
	"context"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/model/snapshot"
	"github.com/modellint/modellint/internal/project/baseline"
	"github.com/modellint/modellint/internal/project/gate"
)

// part is one model's share of the result.
type part struct {
	analyses []Analysis
	findings rule.Findings
	changes  []Change
	gates    []Gate
	settable []string
	unread   bool
	covering map[*gate.Gate]bool
	waiving  map[*gate.Waiver]bool
	broken   []brokenGate
	edited   []source.Pos
}

// comparison is one model before and after.
type comparison struct {
	name          string
	before, after *snapshot.Snapshot // nil where there is no such model
	old, current  *engine.Outcome    // nil where nothing was analysed
	recorded      *snapshot.Snapshot // as committed at the base, or without one in the tree; may be nil

	// incomplete says that errors may have kept analyses from being made, so one that is absent is not gone.
	incomplete bool
}

func (r *run) check(ctx context.Context, s subject) *part {
	p := &part{covering: map[*gate.Gate]bool{}, waiving: map[*gate.Waiver]bool{}}
	start := source.Pos{File: baseline.Path(s.name)}
	if s.head != nil {
		start = source.Pos{File: s.head.Path, Line: 1}
	}
	rule.Contain(&p.findings, start, func() {
		c := r.compare(ctx, s, p)
		if r.base != nil || len(r.head.baselines) > 0 {
			p.changes = c.changes()
		}
		r.judge(c, p)
		if c.old != nil && c.current != nil && c.old != c.current && !c.old.Unread && !c.current.Unread {
			r.reportNarrowedQuestions(versionsOf(ctx, c.old, c.current), &p.findings)
			r.explainChanges(ctx, c, p)
			c.sketchChanges(ctx, p)
		}
		if r.Detail && c.current != nil {
			c.addDetail(ctx, r.detailClock, p)
		}
	})
	return p
}

func (r *run) compare(ctx context.Context, s subject, p *part) comparison {
	c := comparison{name: s.name}
	var asWritten *engine.Outcome // without the overrides
	if s.head != nil {
		c.current = engine.Run(ctx, s.head.Reading, r.overrides, r.Progress)
		p.take(c.current)
		c.after = snapshot.Of(s.name, c.current.Analyses)
		c.incomplete = c.current.Unread || c.current.Crashed
		asWritten = c.current
		if r.overrides.Any() && (s.base != nil || len(r.head.baselines) > 0) {
			asWritten = engine.Run(ctx, s.head.Reading, load.Overrides{}, r.Progress)
		}
	}
	if r.base == nil {
		c.recorded, c.before = r.checkBaseline(s.name, asWritten, nil, &p.findings)
		return c
	}
	c.recorded = r.base.committed(s.name)
	switch {
	case s.base == nil:
		c.before = r.recordWithoutModel(s).Upgraded(c.after)
	case s.head != nil && s.head.SameInputs(s.base):
		c.old = asWritten
	default:
		c.old = engine.Run(ctx, s.base.Reading, load.Overrides{}, r.Progress)
	}
	if c.old != nil && c.old == c.current {
		c.before = c.after
	} else if c.old != nil {
		c.before = r.recordOfBase(s, c.old, &p.findings)
	}
	r.checkBaseline(s.name, asWritten, &c, &p.findings)
	return c
}

// take copies an outcome into the part.
func (p *part) take(outcome *engine.Outcome) {
	p.settable, p.unread = outcome.Settable, outcome.Unread
	for _, finding := range outcome.Findings {
		p.findings.Add(finding.Rule, finding.Pos, "%s", finding.Message)
	}
	for _, a := range outcome.Analyses {
		p.analyses = append(p.analyses, publish(outcome.ID(a), a))
	}
}

func (c comparison) id(key string) string { return c.name + "/" + key }
