package lint

import (
	"context"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/engine/whatif"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/snapshot"
	"github.com/modellint/modellint/internal/project"
	"github.com/modellint/modellint/internal/project/gate"
)

// remediedGates is how many failed gates of a result get remedies.
const remediedGates = 10

// brokenGate is a gate that a value failed, and where its verdict is kept.
type brokenGate struct {
	gate       *gate.Gate
	comparison comparison
	key        string
	part       *part
	index      int
}

func (b brokenGate) verdict() *Gate { return &b.part.gates[b.index] }

func (r *run) findRemedies(ctx context.Context, parts []*part) error {
	var broken []brokenGate
	for _, p := range parts {
		broken = append(broken, p.broken...)
	}
	slices.SortStableFunc(broken, func(a, b brokenGate) int { return compareGates(*a.verdict(), *b.verdict()) })
	return project.Each(ctx, min(len(broken), remediedGates), func(i int) {
		remedies := &Remedies{}
		if !whatif.Aside(func() { r.remedy(ctx, broken[i], remedies) }) {
			remedies.CutShort = true
		}
		broken[i].verdict().Remedies = remedies
	})
}

func (r *run) remedy(ctx context.Context, b brokenGate, into *Remedies) {
	c, figure, method := b.comparison, whatif.Figure{Key: b.key, Metric: b.gate.Metric}, snapshot.MethodOf(b.key)
	if slices.Contains([]analysis.Metric{analysis.Coverage, analysis.Missing, analysis.Covered}, figure.Metric) {
		for _, missing := range shown(c.after.Get(b.key).Missing) {
			into.Cases = append(into.Cases, Case(missing))
		}
		return
	}
	lab := whatif.NewLab(ctx, r.clock, c.current, method)
	passes := func(g *gate.Gate, value analysis.Value) bool {
		return g.Judge(gate.Reading{Method: method, Before: figure.In(c.before), After: value, Unchanged: func() bool { return false }}) == gate.Holds
	}
	missed := *b.gate
	missed.Thresholds = slices.DeleteFunc(slices.Clone(missed.Thresholds), func(t gate.Threshold) bool {
		return passes(&gate.Gate{Scope: missed.Scope, Thresholds: []gate.Threshold{t}}, *figure.In(c.after))
	})
	goal := whatif.Goal{
		Figure:  figure,
		Reached: func(value analysis.Value) bool { return passes(&missed, value) },
		Met:     func(value analysis.Value) bool { return passes(b.gate, value) },
	}
	goal.Spares, goal.Watched = r.otherGates(c)
	for _, remedy := range lab.Remedies(goal, b.part.edited) {
		into.Numbers = append(into.Numbers, Remedy{
			Subject: remedy.Number.Subject, Now: remedy.Number.Quantity.Text, Value: remedy.Value, Raises: remedy.Raises,
			Gives: numberOf(remedy.Gives), Alone: remedy.Alone, Location: locate(remedy.Number.Quantity.Pos),
		})
	}
	into.CutShort = lab.CutShort
}

// otherGates returns a test that a variant of a model still passes the blocking gates that the model
// passes, and the methods that they are on. The test is nil if there are none.
func (r *run) otherGates(c comparison) (spares func(*snapshot.Snapshot) bool, watched []analysis.Method) {
	type check struct {
		gate *gate.Gate
		key  string
	}
	var passing []check
	for _, key := range snapshot.Keys(c.before, c.after) {
		for _, g := range r.policy.gates {
			if g.Level == rule.Error && g.Covers(c.id(key)) && r.verdict(g, c, key).Passed {
				passing = append(passing, check{g, key})
				watched = append(watched, snapshot.MethodOf(key))
			}
		}
	}
	if passing == nil {
		return nil, nil
	}
	spares = func(variant *snapshot.Snapshot) bool {
		varied := c
		varied.after = variant
		return !slices.ContainsFunc(passing, func(p check) bool { return !r.verdict(p.gate, varied, p.key).Passed })
	}
	slices.Sort(watched)
	return spares, slices.Compact(watched)
}

// trimRemedies makes merged shards, each of which remedied its own first gates, agree with one run.
func (r *Result) trimRemedies() {
	count := 0
	for i := range r.Gates {
		if r.Gates[i].Remedies != nil {
			count++
			if count > remediedGates {
				r.Gates[i].Remedies = nil
			}
		}
	}
}
