package imported

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/psa"
	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/solve/prob"
)

// group is a common-cause group. Each member becomes an OR of its own failure and of one event for
// every combination of members that can fail with it, after the Open-PSA specification.
type group struct {
	*psa.Group
	members  []*symbol
	expanded bool
	causes   map[*symbol][]faulttree.Node // nil after an error
}

func (l *linker) declareMembers(g *group) {
	for i := range g.Members {
		d := &g.Members[i]
		s := l.events.find(d.Scope, d.Name, func(s *symbol) bool { return s.basic != nil || s.group != nil })
		switch {
		case s == nil || d.Private && s.Scope != d.Scope:
			s = (&symbol{Definition: d})
			if !l.define(&l.events, s) {
				continue
			}
		case s.group != nil:
			s.ambiguous = true
			l.Findings.Add(rule.RepeatedKey, d.Pos, "%q is already a member of the common-cause group %q; an event can be in only one, once", d.Name, s.group.Name)
			continue
		case s.basic.Probability != nil:
			s.ambiguous = true
			l.Findings.Add(rule.ConflictingKeys, d.Pos, "%q gets its probability from the common-cause group %q and also at %s; remove that definition", d.Name, g.Name, s.Pos)
		}
		s.group, g.members = g, append(g.members, s)
	}
	slices.SortFunc(g.members, func(a, b *symbol) int { return cmp.Compare(a.ID(), b.ID()) })
}

func (l *linker) member(s *symbol) faulttree.Node {
	if g := s.group; !g.expanded {
		g.expanded = true
		l.expand(g)
	}
	if s.group.causes == nil {
		return nil
	}
	return gate(faulttree.Or, s.group.causes[s]...)
}

func (l *linker) expand(g *group) {
	total, ok := l.probability(&g.Distribution, &g.Definition, "distribution")
	if g.Broken || len(g.members) < len(g.Members) {
		return
	}
	factors := l.factors(g)
	if !ok || factors == nil {
		return
	}
	shares, ok := l.shares(g, factors)
	if !ok || !l.affordable(g, shares) {
		return
	}
	g.causes = map[*symbol][]faulttree.Node{}
	for _, share := range shares {
		for failed := range combinations(g.members, share.size) {
			event := &faulttree.Event{Name: g.nameOf(failed), Label: g.Label}
			if share.size == 1 {
				event.Label = failed[0].Label
			}
			if total.state == known && !math.IsNaN(share.part) {
				event.Chance = prob.Of(share.part * total.Number)
			} else {
				l.withoutNumber[event] = &g.Definition
			}
			if total.sampled {
				l.sampled[event] = true
			}
			for _, member := range failed {
				g.causes[member] = append(g.causes[member], event)
			}
		}
	}
}

// nameOf calls a member's own failure as the member, and others "Pumps[A+B]" or, for all, "Pumps[*]".
func (g *group) nameOf(failed []*symbol) string {
	switch len(failed) {
	case 1:
		return failed[0].ID()
	case len(g.members):
		return g.ID() + "[*]"
	}
	names := make([]string, len(failed))
	for i, member := range failed {
		names[i] = member.Name
	}
	return g.ID() + "[" + strings.Join(names, "+") + "]"
}

// factors returns the factors by level, from the model's first level up, or nil after an error.
// A missing number is NaN.
func (l *linker) factors(g *group) []prob.P {
	first := map[psa.GroupModel]int{psa.BetaFactor: len(g.members), psa.MGL: 2, psa.AlphaFactor: 1, psa.PhiFactor: 1}[g.Model]
	factors := make([]prob.P, len(g.Factors))
	level, sound := first-1, true
	for _, factor := range g.Factors {
		level = cmp.Or(factor.Level, level+1)
		given, ok := l.probability(&factor.Value, &g.Definition, "factor")
		value := given.chance()
		if !value.Known() {
			value = prob.Of(math.NaN())
		}
		if g.Model == psa.BetaFactor && level == 2 && len(g.Factors) == 1 {
			level = first // β is also written as the first of the Greek letters
		}
		if at := level - first; at < 0 || at >= len(factors) || level > len(g.members) || factors[at].Known() {
			l.Findings.Add(rule.InvalidValue, factor.Pos, "the %s group %q of %s cannot have this factor at level %d; give one for each level from %d up to at most %d, with no gaps",
				g.Model, g.Name, phrase.Count(len(g.members), "member"), level, first, len(g.members))
			return nil
		}
		factors[level-first], sound = value, sound && ok
	}
	if !sound {
		return nil
	}
	return factors
}

// share is the part of a member's probability that goes to each event in which so many members fail.
type share struct {
	size int
	part float64
}

func (l *linker) shares(g *group, factors []prob.P) (shares []share, ok bool) {
	n := len(g.members)
	switch g.Model {
	case psa.BetaFactor:
		return []share{{1, factors[0].No}, {n, factors[0].Yes}}, true
	case psa.MGL:
		reached := 1.0
		for i, next := range append(factors, prob.Never) {
			shares = append(shares, share{i + 1, reached * next.No / choose(n-1, i)})
			reached *= next.Yes
		}
		return shares, true
	}
	sum, weighted := 0.0, 0.0
	for i, factor := range factors {
		sum, weighted = sum+factor.Yes, weighted+float64(i+1)*factor.Yes
	}
	// Published factors are rounded. Alpha factors only enter as ratios, so they may be further off.
	if tolerance := map[psa.GroupModel]float64{psa.PhiFactor: 1e-4, psa.AlphaFactor: 1e-2}[g.Model]; math.Abs(sum-1) > tolerance {
		if g.Model == psa.PhiFactor || sum == 0 {
			l.Findings.Add(rule.SumNotOne, g.Pos, "the factors of the common-cause group %q sum to %s; make them sum to 1", g.Name, phrase.Number(sum))
			return nil, false
		}
		l.warn(rule.ImplausibleValue, g.Pos, "the alpha factors of the common-cause group %q sum to %s and are taken as ratios; make them sum to 1", g.Name, phrase.Number(sum))
	}
	for i, factor := range factors {
		part := factor.Yes
		if g.Model == psa.AlphaFactor { // with tests that are not staggered
			part *= float64(i+1) / choose(n-1, i) / weighted
		}
		shares = append(shares, share{i + 1, part})
	}
	return shares, true
}

func (l *linker) affordable(g *group, shares []share) bool {
	count := float64(l.commonCauses)
	for _, share := range shares {
		count += choose(len(g.members), share.size)
		if count > float64(l.Limits.Of(limit.CommonCauseEvents)) {
			l.Findings.Add(rule.LimitExceeded, g.Pos, "the common-cause group %q of %d members is past %s", g.Name, len(g.members), l.Limits.Describe(limit.CommonCauseEvents))
			return false
		}
	}
	l.commonCauses = int(count)
	return true
}

func choose(n, k int) float64 {
	ways := 1.0
	for i := 0; i < min(k, n-k) && !math.IsInf(ways, 1); i++ {
		ways = ways * float64(n-i) / float64(i+1)
	}
	return ways
}

// combinations yields every choice of size members, in a slice that it reuses.
func combinations(members []*symbol, size int) iter.Seq[[]*symbol] {
	return func(yield func([]*symbol) bool) {
		var extend func(chosen, rest []*symbol) bool
		extend = func(chosen, rest []*symbol) bool {
			if len(chosen) == size {
				return yield(chosen)
			}
			for i := 0; len(chosen)+len(rest)-i >= size; i++ {
				if !extend(append(chosen, rest[i]), rest[i+1:]) {
					return false
				}
			}
			return true
		}
		extend(make([]*symbol, 0, size), members)
	}
}
