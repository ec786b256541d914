package load

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
	"github.com/modellint/modellint/internal/rule"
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
			d.findings.Add(rule.UnusedDefinition, entry.Pos, "nothing is like the library's component %q; use it or remove it", entry.Key)
		}
	}
	for _, entry := range root.Get("library", "failures").Fields() {
		if d.isOwn(entry) && !d.copier.copied[entry.Value] {
			d.findings.Add(rule.UnusedDefinition, entry.Pos, "nothing is like the library's failure %q; use it or remove it", entry.Key)
		}
	}
	d.reportUnusedParameters(m)
	d.reportUnusedComponents(m)
}

func (d *decoder) isOwn(entry document.Entry) bool { return entry.Pos.File == d.source.Path }

func (d *decoder) reportUnusedParameters(m *model.Model) {
	var expressions strings.Builder
	collectExpressions(d.source.Document, "", &expressions)
	var filled []string
	for _, attachment := range m.Attachments {
		filled = append(filled, attachment.Parameters()...)
	}
	definitions := slices.Clone(d.source.Document.Get("parameters").Fields())
	for _, component := range d.source.Document.Get("components").Fields() {
		definitions = append(definitions, component.Value.Get("parameters").Fields()...)
	}
	for _, entry := range definitions {
		if d.isOwn(entry) && !d.used[entry.Pos] && !slices.Contains(filled, entry.Key) && !strings.Contains(expressions.String(), entry.Key) {
			d.findings.Add(rule.UnusedParameter, entry.Pos, "the parameter %q is never used, so changing it changes nothing; use it or remove it", entry.Key)
		}
	}
}

// collectExpressions gathers the texts in which a parameter can stand beside other words.
func collectExpressions(node *document.Node, key string, all *strings.Builder) {
	for _, item := range node.Items {
		collectExpressions(item, key, all)
	}
	for _, entry := range node.Entries {
		if key == "set" || key == "properties" || entry.Key == "guard" || entry.Key == "when" || entry.Key == "initial" {
			all.WriteString(entry.Value.Text + "\n")
		}
		collectExpressions(entry.Value, entry.Key, all)
	}
}

func (d *decoder) reportUnusedComponents(m *model.Model) {
	// State machines take in every component, and FMMD has its own rule for one that no group holds.
	if slices.ContainsFunc(m.Components.All(), (*model.Component).HasBehavior) || m.Hazards.Len()+m.Properties.Len()+m.Groups.Len() > 0 {
		return
	}
	mentioned := map[string]bool{}
	collectMentions(d.source.Document, "", mentioned)
	for _, c := range m.Components.All() {
		if c.Pos.File == d.source.Path && !mentioned[c.Name] && !c.Top && !c.IsAssembly() {
			d.findings.Add(rule.UnusedComponent, c.Pos, "no analysis takes in the component %q; "+
				"make it a part, allocate an action to it, give it `top: true`, or remove it", c.Name)
		}
	}
}
