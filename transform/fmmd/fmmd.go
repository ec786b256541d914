// Package fmmd checks the functional groups of Clark's Failure Mode Modular De-composition: which
// combinations of faults each must analyse, which it does, and how likely its symptoms are.
package fmmd

import (
	"math/big"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/failure"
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
		c := t.derived
		data = &failure.Data{Declared: true, Chance: c.chance, Low: c.lowerBound(), Reason: c.inexact()}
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
	}
	h.derived[g] = data
	return data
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
	if !t.derived.faulty {
		h.giveProbability(t, a)
		h.giveFractions(t, a)
	}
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
