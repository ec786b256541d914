package lint

import (
	"slices"

	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/snapshot"
	"github.com/modellint/modellint/internal/project/gate"
)

// newlyBound is the problem of a gate that fails, with a warning, only because of an upgrade.
const newlyBound = "this release gives the value anew, so the gate blocks only once the baseline records it"

// isNewlyBound reports whether a gate fails on a value that the release which wrote the baseline did
// not give, or gave by another solver, while neither the gate nor the value is the change's doing.
func (r *run) isNewlyBound(g *gate.Gate, c comparison, key string) bool {
	method := snapshot.MethodOf(key)
	if !c.recorded.IsOld() || c.after.Get(key) == nil || !c.isNoWorse(g, key) {
		return false
	}
	if r.policy.inherited != nil && !g.ImpliedBy(r.policy.inherited.Gates) {
		return false
	}
	revision := c.recorded.Revision
	if revision.Has(method, g.Metric) {
		was := c.recorded.Get(key).Value(g.Metric)
		return g.Metric.Info().Size && was != nil && g.Judge(gate.Reading{Method: method, After: *was}) == gate.Holds
	}
	// A gate that could cover nothing then was written for this release.
	return slices.ContainsFunc(g.Methods(), func(other analysis.Method) bool { return revision.Has(other, g.Metric) })
}

// isNoWorse reports whether a gated value is as it was before the change, or better by the gate's measure.
func (c comparison) isNoWorse(g *gate.Gate, key string) bool {
	before, after, method := c.before.Get(key), c.after.Get(key), snapshot.MethodOf(key)
	if before.Same(after, method) {
		return true
	}
	old, current := before.Value(g.Metric), after.Value(g.Metric)
	if old == nil || current == nil {
		return before != nil && old == current
	}
	return g.Ratchet().Judge(gate.Reading{Method: method, Before: old, After: *current, Unchanged: func() bool { return false }}) == gate.Holds
}

// blame divides the analyses in which a baseline is out of date into those that the change must
// answer for, and those that an upgrade alone altered. Without a base, c is nil and none can be told apart.
func (c *comparison) blame(committed, fresh *snapshot.Snapshot, keys []string) (stale, corrected []string) {
	if c == nil || c.old == nil || !committed.IsOld() || !c.recorded.IsOld() {
		return keys, nil
	}
	for _, key := range keys {
		method := snapshot.MethodOf(key)
		if c.before.Get(key).Same(fresh.Get(key), method) && c.recorded.Get(key).Same(committed.Get(key), method) {
			corrected = append(corrected, key)
		} else {
			stale = append(stale, key)
		}
	}
	return stale, corrected
}

func isNative(src *load.Source) bool {
	return !slices.ContainsFunc(src.Files, func(file string) bool { return src.Drawn[file] })
}

// shelved returns the analyses that an earlier release gave for the definitions which a drawing calls abstract.
func shelved(outcome *engine.Outcome, fresh *snapshot.Snapshot) []string {
	var keys []string
	for _, name := range outcome.Source.Document.Get("library", "components").Keys() {
		keys = append(keys, string(analysis.Structure)+"/"+name, string(analysis.Failure)+"/"+name)
	}
	return slices.DeleteFunc(keys, func(key string) bool { return fresh.Get(key) != nil })
}
