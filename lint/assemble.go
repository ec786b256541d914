package lint

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/project/baseline"
	"github.com/modellint/modellint/internal/project/gate"
)

const resultVersion = 1

// assemble joins the models' parts, and adds what concerns the run as a whole.
func (r *run) assemble(ctx context.Context, parts []*part) (*Result, error) {
	result := &Result{}
	all := &part{covering: map[*gate.Gate]bool{}, waiving: map[*gate.Waiver]bool{}}
	var findings []rule.Finding
	for _, p := range parts {
		result.Analyses = append(result.Analyses, p.analyses...)
		result.Changes = append(result.Changes, p.changes...)
		result.Gates = append(result.Gates, p.gates...)
		findings = append(findings, p.findings.All()...)
		all.gates, all.unread = append(all.gates, p.gates...), all.unread || p.unread
		maps.Copy(all.covering, p.covering)
		maps.Copy(all.waiving, p.waiving)
	}
	findings = slices.DeleteFunc(findings, r.asksForNestedBaseline)
	if err := r.reportOnSettings(&all.findings); err != nil {
		return nil, err
	}
	r.head.CheckIncludePaths(&all.findings)
	r.reportDisplacedFiles(ctx, &all.findings)
	idle, err := r.idleSettings(ctx, all)
	if err != nil {
		return nil, err
	}
	result.Findings = r.publishFindings(slices.Concat(findings, all.findings.All(), r.policy.own.Warnings, r.head.Findings.All()))
	if r.Base != nil {
		result.Base = r.Base.Name
	}
	if r.Shard == (Shard{}) {
		result.adopt(idle)
	} else {
		result.Shard = &ShardResult{Shard: r.Shard, Run: r.fingerprint(), Pending: idle}
	}
	result.settle()
	return result, nil
}

// checkOverrides refuses a parameter that no model has. A shard looks at the other shards' models for it.
func checkOverrides(runs []*run, parts []*part) error {
	first := runs[0]
	if len(first.Set) == 0 || slices.ContainsFunc(parts, func(p *part) bool { return p.unread }) {
		return nil
	}
	var settable []string
	for _, p := range parts {
		settable = append(settable, p.settable...)
	}
	if first.Shard != (Shard{}) {
		for _, r := range runs {
			for _, m := range r.head.models {
				settable = append(settable, m.Decode(r.overrides, &rule.Findings{}).Settable...)
			}
		}
	}
	return first.overrides.CheckNames(settable)
}

func (r *run) reportOnSettings(findings *rule.Findings) error {
	for _, waiver := range r.policy.own.Waivers {
		if waiver.Expired(r.Now) {
			findings.Add(rule.ExpiredWaiver, waiver.Pos, "the waiver of %s expired on %s; remove it, or agree on a new date",
				waiver.Scope, waiver.Until.Format(time.DateOnly))
		}
	}
	nowhere := source.Pos{File: baseline.Dir}
	if err := r.head.unlisted; err != nil {
		findings.Add(rule.UnreadableBaseline, nowhere, "the directory of the baselines %v", err)
	} else if len(r.head.baselines) == 0 && r.base != nil && len(r.base.baselines) > 0 {
		findings.Add(rule.LoosenedCheck, nowhere, "all baselines are removed")
	} else if len(r.head.baselines) == 0 && len(r.head.models) > len(r.leaving) {
		findings.Add(rule.NoBaseline, nowhere, "there are no baselines yet; run `modellint update` and commit them")
	}
	r.reportRemovedCheck(findings)
	r.policy.reportLoosenedConfig(findings)
	return r.reportNarrowedModels(findings)
}

func (r *Result) adopt(pending Pending) {
	r.Gates = append(r.Gates, pending.Gates...)
	r.Findings = append(r.Findings, pending.Findings...)
}

// settle puts the result in its one order, and draws the verdict.
func (r *Result) settle() {
	slices.SortStableFunc(r.Analyses, func(a, b Analysis) int { return cmp.Compare(a.ID, b.ID) })
	slices.SortStableFunc(r.Changes, func(a, b Change) int { return cmp.Compare(a.Analysis, b.Analysis) })
	slices.SortStableFunc(r.Gates, compareGates)
	r.trimRemedies()
	slices.SortFunc(r.Findings, func(a, b Finding) int {
		return cmp.Or(compareLocations(a.Location, b.Location), cmp.Compare(a.Rule, b.Rule), cmp.Compare(a.Message, b.Message))
	})
	// Models that include one file meet its problems alike.
	r.Findings = slices.Compact(r.Findings)

	r.Version, r.Status = resultVersion, Pass
	r.Analyses, r.Findings, r.Changes, r.Gates = nonNil(r.Analyses), nonNil(r.Findings), nonNil(r.Changes), nonNil(r.Gates)
	if slices.ContainsFunc(r.Findings, func(f Finding) bool { return f.Severity == Error }) ||
		slices.ContainsFunc(r.Gates, func(g Gate) bool { return !g.Passed && g.Severity == Error }) {
		r.Status = Fail
	}
}

func compareLocations(a, b Location) int {
	return cmp.Or(cmp.Compare(a.Path, b.Path), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
}

func compareGates(a, b Gate) int {
	rank := func(g Gate) int {
		switch {
		case g.Passed:
			return 2
		case g.Severity != Error:
			return 1
		}
		return 0
	}
	return cmp.Or(rank(a)-rank(b), cmp.Compare(a.Analysis, b.Analysis), compareLocations(a.Location, b.Location))
}

// nonNil makes an empty list [] in JSON, not null.
func nonNil[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}
