package load

import (
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

func (d *decoder) group(entry document.Entry) *model.Group {
	node := entry.Value
	group := &model.Group{
		Element:     d.element(entry),
		Members:     each(d, node.Get("members"), d.member),
		Cardinality: d.quantity(node, "cardinality"),
		States:      d.distinct(node.Get("states")),
		Symptoms:    each(d, node.Get("symptoms"), d.symptom),
	}
	if group.Members.Len() == 0 && !node.Broken && !d.incomplete {
		d.findings.Add(rule.MissingKey, entry.Pos, "the group %q needs \"members\"; list its components", entry.Key)
	}
	for _, item := range node.Get("cases").Elements() {
		group.Cases = append(group.Cases, d.analysedCase(item))
	}
	return group
}

func (d *decoder) member(entry document.Entry) *model.Member {
	return &model.Member{Element: d.element(entry), Type: typeOr(entry.Value, entry)}
}

func (d *decoder) symptom(entry document.Entry) *model.Symptom {
	return &model.Symptom{
		Element:   d.element(entry),
		Dangerous: flag(entry.Value.Get("dangerous"), true),
		Detected:  flag(entry.Value.Get("detected"), false),
	}
}

func (d *decoder) analysedCase(item *document.Node) *model.Case {
	analysed := &model.Case{
		Pos:     item.Pos,
		Broken:  item.Broken,
		Faults:  texts(item.Get("faults")),
		State:   text(item.Get("state")),
		Effect:  text(item.Get("effect")).Value,
		Symptom: text(item.Get("symptom")),
	}
	if strings.TrimSpace(analysed.Symptom.Value) == "" {
		analysed.Symptom.Value = "" // spaces say nothing, and must not cover the case
	}
	for _, key := range []string{"label", "description"} {
		if given := text(item.Get(key)); given.Given() {
			analysed.Notes = append(analysed.Notes, model.Note{Column: key, Text: given.Value})
		}
	}
	for _, note := range item.Get("notes").Fields() {
		analysed.Notes = append(analysed.Notes, model.Note{Column: note.Key, Text: text(note.Value).Value})
	}
	if len(analysed.Faults) == 0 && !item.Broken {
		d.findings.Add(rule.MissingKey, item.Pos, "a case needs \"faults\"; list them as member.failure")
		analysed.Broken = true
	}
	return analysed
}
