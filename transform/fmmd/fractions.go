package fmmd

import (
	"math"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
)

// class is what a symptom means for safety, from the best to the worst.
type class int

const (
	safe class = iota
	detected
	undetected
)

func (c class) String() string {
	return [...]string{"safe", "dangerous detected", "dangerous undetected"}[c]
}

func (t *Table) classOf(symptom string) class {
	switch s := t.group.Symptoms.Get(symptom); {
	case s != nil && !s.Dangerous:
		return safe
	case s != nil && s.Detected:
		return detected
	}
	return undetected
}

// ratesByClass gives a fault whose symptom depends on the state the worst class of any.
func (t *Table) ratesByClass() [undetected + 1]splitRate {
	c := t.derived
	if c.joint != nil {
		return c.joint.rates
	}
	rates := [...]splitRate{safe: {}, detected: {}, undetected: {}}
	rates[undetected].add(c.rateOf(len(c.outcomes)))
	for i, o := range c.outcomes {
		worst := safe
		if o.unanalysed {
			worst = undetected
		}
		for _, m := range o.modes {
			worst = max(worst, t.classOf(c.modes[m].name))
		}
		rates[worst].add(c.rateOf(i))
	}
	return rates
}

// giveFractions adds the safe failure fraction and the diagnostic coverage of a group that classifies its
// symptoms. The others are left to reportGaps.
func (h *hierarchy) giveFractions(t *Table, a *analysis.Analysis) {
	if t.group.Symptoms.Len() == 0 {
		return
	}
	for _, s := range t.group.Symptoms.All() {
		if s.Broken {
			return
		}
	}
	rates := t.ratesByClass()
	sff, dc := noFraction(), noFraction()
	for environment := range max(1, len(h.run.Model.Environments)) {
		h.run.Spend(a.Pos, len(rates[safe])+len(rates[detected])+len(rates[undetected]))
		safeRate, guardedSafe := rates[safe].in(environment)
		found, guardedFound := rates[detected].in(environment)
		hidden, guardedHidden := rates[undetected].in(environment)
		if !known(safeRate + guardedSafe + found + guardedFound + hidden + guardedHidden) {
			h.reportMissingRates(t)
			return
		}
		sff.admit(safeRate+found, guardedSafe+guardedFound, hidden, guardedHidden)
		dc.admit(found, guardedFound, hidden, guardedHidden)
	}
	switch {
	case !sff.defined():
		h.run.Findings.Add(rule.UndefinedMetric, a.Pos, "%q has no `sff` or `dc`, because no single fault with an effect has a rate above zero; check the rates, and the cases whose symptom is `none`", a.Name)
	case !dc.defined():
		h.giveFraction(a, analysis.SFF, sff)
		h.run.Findings.Add(rule.UndefinedMetric, a.Pos, "%q has no `dc`, because no single fault is dangerous; if one is, say so under `symptoms`", a.Name)
	default:
		h.giveFraction(a, analysis.SFF, sff)
		h.giveFraction(a, analysis.DC, dc)
	}
}

func (h *hierarchy) giveFraction(a *analysis.Analysis, metric analysis.Metric, f fraction) {
	value := analysis.Between(f.low, f.low, f.high()).Because(analysis.Guard)
	a.Metrics[metric] = value
	if !value.Exact() {
		h.run.Findings.Add(rule.Inexact, a.Pos, "the `%s` of %q is a lower bound, "+
			"because a failure under it has a `guard`, and counts only where it makes the value worse", metric, a.Name)
	}
}

// fraction bounds good / (good + bad) in the worst of the environments in which some rate applies.
type fraction struct {
	low float64

	// The best that the guards allow: in the worst environment that is sure to have a rate, and in the best of all.
	certainHigh, highest float64
}

func noFraction() fraction { return fraction{low: math.Inf(1), certainHigh: math.Inf(1)} }

func (f fraction) defined() bool { return f.low <= 1 }

func (f fraction) high() float64 { return min(f.certainHigh, f.highest) }

// admit takes in one environment's rates: those that apply for certain, and those that a guard may prevent.
func (f *fraction) admit(good, guardedGood, bad, guardedBad float64) {
	if good+guardedGood+bad+guardedBad == 0 {
		return
	}
	low, high := 1.0, 0.0
	if bad+guardedBad > 0 {
		low = good / (good + bad + guardedBad)
	}
	if good+guardedGood > 0 {
		high = (good + guardedGood) / (good + guardedGood + bad)
	}
	f.low, f.highest = min(f.low, low), max(f.highest, high)
	if good+bad > 0 {
		f.certainHigh = min(f.certainHigh, high)
	}
}
