package load

import (
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

// reportUnused warns of definitions that no analysis reads. Those of included files are left
// alone, since other models may use them, and so are a drawing's, which serves other ends too.
func (d *decoder) reportUnused(m *model.Model) {
	if d.source.Drawn[d.source.Path] {
		return
	}
	root := d.source.Document
	for _, entry := range root.Get("library", "components").Fields() {
		if d.isOwn(entry) && !d.copier.copied[entry.Value] && m.Library.Get(entry.Key) == nil {
			d.warnUnused(rule.UnusedDefinition, entry.Pos, "nothing is like the library's component %q; use it or remove it", entry.Key)
		}
	}
	for _, entry := range root.Get("library", "failures").Fields() {
		if d.isOwn(entry) && !d.copier.copied[entry.Value] {
			d.warnUnused(rule.UnusedDefinition, entry.Pos, "nothing is like the library's failure %q; use it or remove it", entry.Key)
		}
	}
	d.reportUnusedParameters(m)
	d.reportUnusedComponents(m)
}

// warnUnused leaves it at the first of very many, where the report would cost more than the analyses.
func (d *decoder) warnUnused(unused *rule.Rule, pos source.Pos, message string, name string) {
	const mostNamed = 1000
	d.unused[unused]++
	if d.unused[unused] == mostNamed {
		message += " (any more like it are not named)"
	}
	if d.unused[unused] <= mostNamed {
		d.findings.Add(unused, pos, message, name)
	}
}

func (d *decoder) isOwn(entry document.Entry) bool { return entry.Pos.File == d.source.Path }

func (d *decoder) reportUnusedParameters(m *model.Model) {
	inExpressions := wordsOfExpressions(d.source.Document)
	filled := map[string]bool{}
	for _, attachment := range m.Attachments {
		for _, name := range attachment.Parameters() {
			filled[name] = true
		}
	}
	definitions := slices.Clone(d.source.Document.Get("parameters").Fields())
	for _, component := range d.source.Document.Get("components").Fields() {
		definitions = append(definitions, component.Value.Get("parameters").Fields()...)
	}
	for _, entry := range definitions {
		if d.isOwn(entry) && !d.used[entry.Pos] && !filled[entry.Key] && !inExpressions.hold(entry.Key) {
			d.warnUnused(rule.UnusedParameter, entry.Pos, "the parameter %q is never used, so changing it changes nothing; use it or remove it", entry.Key)
		}
	}
}

func (d *decoder) reportUnusedComponents(m *model.Model) {
	// State machines take in every component, and FMMD has its own rule for one that no group holds.
	if slices.ContainsFunc(m.Components.All(), (*model.Component).HasBehavior) || m.Hazards.Len()+m.Properties.Len()+m.Groups.Len() > 0 {
		return
	}
	mentioned := map[string]bool{}
	collectMentions(d.source.Document, "", mentioned)
	inExpressions := wordsOfExpressions(d.source.Document)
	for _, c := range m.Components.All() {
		if c.Pos.File == d.source.Path && !mentioned[c.Name] && !inExpressions.hold(c.Name) && !c.Top && !c.IsAssembly() {
			d.warnUnused(rule.UnusedComponent, c.Pos, "no analysis takes in the component %q; "+
				"make it a part, allocate an action to it, give it `top: true`, or remove it", c.Name)
		}
	}
}
