package load

import (
	"fmt"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

func (d *decoder) activity(entry document.Entry) *model.Activity {
	activity := &model.Activity{Element: d.element(entry), Steps: each(d, entry.Value.Get("steps"), d.step)}
	activity.Start = text(entry.Value.Get("start"))
	if len(activity.Untranslated) == 0 {
		activity.Start = d.required(entry, "start", fmt.Sprintf("the activity %q", entry.Key))
	}
	return activity
}

var controlKeys = map[string]model.StepKind{
	"decision": model.Decision, "fork": model.Fork, "join": model.Join, "merge": model.Merge,
}

func (d *decoder) step(entry document.Entry) *model.Step {
	node := entry.Value
	step := &model.Step{Element: d.element(entry)}
	at := slices.IndexFunc(node.Entries, func(field document.Entry) bool { return controlKeys[field.Key] != model.Action })
	if at < 0 {
		step.Next = text(node.Get("next"))
		step.Probability = d.quantity(node, "probability")
		step.By = d.distinct(node.Get("by"))
		step.External = flag(node.Get("external"), false)
		return step
	}
	control := node.Entries[at]
	for _, field := range node.Entries {
		if field.Key != control.Key && field.Key != "label" && field.Key != "description" {
			d.findings.Add(rule.ConflictingKeys, field.Pos, "the step %q is a %s, which cannot also have %q; move that to a step of its own",
				entry.Key, control.Key, field.Key)
		}
	}
	step.Kind = controlKeys[control.Key]
	switch step.Kind {
	case model.Decision:
		step.Guards = each(d, control.Value, d.guard)
	case model.Fork:
		step.Branches = texts(control.Value)
	default:
		step.Next = text(control.Value)
		return step
	}
	if step.Guards.Len()+len(step.Branches) == 0 && !node.Broken {
		d.findings.Add(rule.InvalidValue, control.Pos, "the %s %q leads nowhere; give it its branches", control.Key, entry.Key)
	}
	return step
}

func (d *decoder) guard(entry document.Entry) *model.Guard {
	return &model.Guard{
		Element:     d.element(entry),
		Probability: d.quantity(entry.Value, "probability"),
		Next:        text(entry.Value.Get("next")),
	}
}

func (d *decoder) sequence(entry document.Entry) *model.Sequence {
	return &model.Sequence{Element: d.element(entry), Messages: d.messages(entry.Value.Get("messages"))}
}

func (d *decoder) messages(list *document.Node) []*model.Message {
	var messages []*model.Message
	for _, item := range list.Elements() {
		messages = append(messages, watched(d, listed(item), d.message))
	}
	return messages
}

func (d *decoder) message(entry document.Entry) *model.Message {
	message := &model.Message{Element: d.element(entry)}
	key := fragmentKey(entry.Value)
	if key == "" {
		message.From, message.To = text(entry.Value.Get("from")), text(entry.Value.Get("to"))
		if !d.source.Drawn[entry.Pos.File] || !message.From.Given() && !message.To.Given() {
			d.required(entry, "from", "a message")
			d.required(entry, "to", "a message")
		}
		return message
	}
	d.onlyOne(entry.Value, "an entry of a sequence", append([]string{"from"}, fragmentKeys...)...)
	d.onlyOne(entry.Value, "an entry of a sequence", "to", key)
	fragment, _ := entry.Value.Entry(key)
	switch key {
	case "alt":
		message.Kind = model.Alt
		for _, operand := range fragment.Value.Fields() {
			message.Operands = append(message.Operands, d.operand(operand, "probability"))
		}
	case "opt":
		message.Kind, message.Operands = model.Opt, []*model.Operand{d.operand(fragment, "probability")}
	case "loop":
		message.Kind, message.Operands = model.Loop, []*model.Operand{d.operand(fragment, "again")}
	case "par":
		message.Kind = model.Par
		for _, branch := range fragment.Value.Elements() {
			message.Operands = append(message.Operands, &model.Operand{Element: model.Element{Pos: branch.Pos}, Messages: d.messages(branch)})
		}
	}
	return message
}

func (d *decoder) operand(entry document.Entry, chanceKey string) *model.Operand {
	return &model.Operand{
		Element:     d.element(entry),
		Probability: d.quantity(entry.Value, chanceKey),
		Messages:    d.messages(entry.Value.Get("messages")),
	}
}

func (d *decoder) actor(entry document.Entry) *model.Actor {
	actor := &model.Actor{Element: d.element(entry), Probability: d.quantity(entry.Value, "probability")}
	for _, use := range entry.Value.Get("uses").Fields() {
		actor.Uses = append(actor.Uses, model.Use{
			UseCase: use.Key, Pos: use.Pos, Probability: d.quantityOf(use.Value, "probability", model.Fraction),
		})
	}
	return actor
}

func (d *decoder) useCase(entry document.Entry) *model.UseCase {
	d.onlyOne(entry.Value, fmt.Sprintf("the use case %q", entry.Key), alternatives["use_cases"]...)
	return &model.UseCase{
		Element:     d.element(entry),
		Probability: d.quantity(entry.Value, "probability"),
		Activity:    text(entry.Value.Get("activity")),
		Sequence:    text(entry.Value.Get("sequence")),
	}
}
