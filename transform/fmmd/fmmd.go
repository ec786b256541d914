// Package fmmd checks the functional groups of Clark's Failure Mode Modular De-composition: which
// combinations of faults each must analyse, which it does, and how likely its symptoms are.
package fmmd

import (
	"math/big"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/failure"
	"github.com/modellint/modellint/transform/internal/instance"
)

// Analyze gives one analysis for each group of the model.
func Analyze(run *analysis.Run) []*analysis.Analysis {
	if run.Model.Groups.Len() == 0 {
		return nil
	}
	h := analysis.Shared(run, newHierarchy)
	var analyses []*analysis.Analysis
	for _, g := range run.Model.Groups.Sorted() {
		a := analysis.New(analysis.FMMD, g.Name, g.Pos)
		if t := h.tables[g]; t != nil && run.Context.Err() == nil {
			h.describe(t, a)
		}
		analyses = append(analyses, a)
	}
	h.lintComponents()
	h.reportGaps()
	return analyses
}

// Derived returns a group as a component, whose chance is the group's probability. It has no Modes,
// because they would leave out what no case analyses.
func Derived(run *analysis.Run, g *model.Group) *failure.Data {
	h := analysis.Shared(run, newHierarchy)
	if data := h.derived[g]; data != nil {
		return data
	}
	data := &failure.Data{Declared: true, Broken: true}
	if t := h.tables[g]; t != nil && !t.derived.faulty {
		h.solveJointly(t, analysis.New(analysis.FMMD, g.Name, g.Pos))
		data = h.independently(t)
		if j := t.derived.joint; j != nil {
			data.Broken, data.Chance, data.Low = j.broken, j.high, j.low
			data.Reason, data.Gaps = j.doubts.Reason, j.doubts.Gaps
		}
	}
	h.derived[g] = data
	return data
}

// independently returns a group as a component, were its members independent.
func (h *hierarchy) independently(t *Table) *failure.Data {
	c := t.derived
	data := &failure.Data{Declared: true, Chance: c.chance, Low: c.lowerBound(), Reason: c.inexact()}
	if c.hasRates {
		data.FromRates = c.chance
	}
	if c.untranslated != nil {
		data.Elements = []*model.Element{c.untranslated}
	}
	if !c.chance.Known() {
		for base := range h.basesUnder(c) {
			data.Gaps = append(data.Gaps, base.data.Gaps...)
		}
	}
	return data
}

// Holds returns, sorted, the components and groups that are themselves inside a group at any depth,
// rather than as copies with instance names.
func Holds(run *analysis.Run, g *model.Group) []string {
	if analysis.Shared(run, newHierarchy).tables[g] == nil {
		return nil
	}
	instances := instance.Of(run)
	group := instances.Type(g.Name)
	var names []string
	for _, k := range append(instances.Beneath(group), group) {
		for _, m := range k.Members {
			if m.Itself {
				names = append(names, m.Name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (h *hierarchy) describe(t *Table, a *analysis.Analysis) {
	a.Artefact = t
	if t.derived.untranslated != nil {
		a.RestsOn(t.derived.untranslated)
	}
	a.Metrics[analysis.Required] = analysis.BigCount(t.required)
	a.Metrics[analysis.Covered] = analysis.Count(t.covered)
	a.Metrics[analysis.Missing] = analysis.BigCount(t.missingCount())
	a.Metrics[analysis.Level] = analysis.Count(t.derived.level)
	if t.required.Sign() > 0 {
		coverage, _ := new(big.Rat).SetFrac(big.NewInt(int64(t.covered)), t.required).Float64()
		a.Metrics[analysis.Coverage] = analysis.Exactly(coverage)
	} else {
		h.run.Findings.Add(rule.UndefinedMetric, a.Pos, "%q has no `coverage`, because its members have no faults that can occur; list their `failures`", a.Name)
		a.Qualify(analysis.Missing, analysis.Caveat{Text: "no case is required, so none can be missing; list the `failures` of the group's members"})
	}
	h.listUncovered(t, a)
	if t.derived.faulty {
		return
	}
	h.solveJointly(t, a)
	switch j := t.derived.joint; {
	case j == nil:
		h.giveProbability(t, a)
	case j.broken:
		return
	case j.high.Known():
		a.Metrics[analysis.Probability] = analysis.Between(j.low.Yes, j.high.Yes, j.high.Yes).Because(j.doubts.Reason)
		if j.low != j.high {
			j.doubts.ReportBound(h.run, a)
		}
	case t.derived.quantified:
		j.doubts.ReportGaps(h.run, a)
	}
	h.giveFractions(t, a)
}

func (h *hierarchy) giveProbability(t *Table, a *analysis.Analysis) {
	c := t.derived
	if !c.chance.Known() {
		return
	}
	value := analysis.Between(c.lowerBound().Yes, c.chance.Yes, c.chance.Yes).Because(c.reason)
	a.Metrics[analysis.Probability] = value
	if !value.Exact() {
		h.run.Findings.Add(rule.Inexact, a.Pos, "the probability of %q is an upper bound, because %s",
			a.Name, failure.WhyBounded(c.reason, "a component under it"))
	}
}
