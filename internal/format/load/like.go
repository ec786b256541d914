package load

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/model/document"
)

// copier applies `like`.
type copier struct {
	*decoder
	done    map[*document.Node]*document.Node
	within  []document.Entry
	copied  map[*document.Node]bool // the definitions that something is like
	budgets *format.Session         // for what the copies add
}

// component returns a component's definition with all that it and its failures inherit.
func (c *copier) component(entry document.Entry) *document.Node {
	root := c.source.Document
	return c.inherit(entry, "components", []*document.Node{root.Get("library", "components"), root.Get("components")})
}

func (c *copier) failure(entry document.Entry) *document.Node {
	return c.inherit(entry, "failures", []*document.Node{c.source.Document.Get("library", "failures")})
}

func (c *copier) inherit(entry document.Entry, kind string, scopes []*document.Node) *document.Node {
	if !entry.Value.Is(document.Map) {
		return entry.Value
	}
	if done := c.done[entry.Value]; done != nil {
		return done
	}
	if c.budgets.Refused() {
		return &document.Node{Kind: document.Map, Pos: entry.Value.Pos, Broken: true}
	}
	own := c.withFailures(entry.Value)
	if like := own.Get("like"); like.IsScalar() {
		c.within = append(c.within, entry)
		own = own.Without("like")
		if original, ok := c.original(like, entry, kind, scopes); ok {
			own = merger{}.merge(c.inherit(original, kind, scopes), own, kind)
		} else {
			own.Broken = true
		}
		c.within = c.within[:len(c.within)-1]
		if !c.budgets.Budget(limit.Nodes).Spend(own.Size(), entry.Pos) || !c.budgets.Budget(limit.Elements).Spend(elementsIn(own), entry.Pos) {
			own, c.incomplete = &document.Node{Kind: document.Map, Pos: own.Pos, Broken: true}, true
		}
	}
	c.done[entry.Value] = own
	return own
}

func (c *copier) withFailures(component *document.Node) *document.Node {
	failures, ok := component.Entry("failures")
	if !ok || !failures.Value.Is(document.Map) {
		return component
	}
	failures.Value = failures.Value.Without()
	component = component.Without()
	for _, failure := range failures.Value.Entries {
		failure.Value = c.failure(failure)
		failures.Value.Put(failure)
		component.Broken = component.Broken || failure.Value.Broken
	}
	component.Put(failures)
	return component
}

// original finds what a `like` names.
func (c *copier) original(like *document.Node, heir document.Entry, kind string, scopes []*document.Node) (document.Entry, bool) {
	for _, scope := range scopes {
		original, ok := scope.Entry(like.Text)
		if !ok {
			continue
		}
		c.copied[original.Value] = true
		if len(c.within) > c.source.limits.Of(limit.Nesting) {
			c.findings.Add(rule.LimitExceeded, like.Pos, "the chain of `like` is past %s", c.source.limits.Describe(limit.Nesting))
			return original, false
		}
		from := slices.IndexFunc(c.within, func(e document.Entry) bool { return e.Value == original.Value })
		if from < 0 {
			return original, true
		}
		var circle []string
		for _, member := range c.within[from:] {
			circle = append(circle, member.Key)
		}
		c.findings.Add(rule.DefinitionCycle, like.Pos, "`like` forms a cycle: %s → %s; remove one", strings.Join(circle, " → "), like.Text)
		return original, false
	}
	if !c.incomplete {
		var choices []string
		for _, scope := range scopes {
			choices = append(choices, scope.Keys()...)
		}
		choices = slices.DeleteFunc(choices, func(name string) bool { return name == heir.Key })
		c.findings.Add(rule.UnknownName, like.Pos, "%q is like %q, which is not among the %s that it can copy%s",
			heir.Key, like.Text, kind, phrase.Suggest(like.Text, choices))
	}
	return document.Entry{}, false
}
