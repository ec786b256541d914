package load

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/model/document"
)

// elementNouns names what the maps under these keys hold. Their own keys are names that a user chose.
var elementNouns = map[string]string{
	"parameters": "parameter", "components": "component", "failures": "failure", "parts": "part",
	"activities": "activity", "steps": "step", "decision": "guard", "sequences": "sequence",
	"actors": "actor", "use_cases": "use case", "variables": "variable", "states": "state",
	"hazards": "hazard", "properties": "property", "groups": "group", "members": "member", "symptoms": "symptom",
}

// overlay records what overrides what, which the merged document does not show.
type overlay struct {
	merger
	meetings []meeting
	drawings []drawnValue
}

// meeting is one map of named elements, as a file or a `like` inherits it and as it gives it.
type meeting struct {
	place, kind      string
	inherited, given []document.Entry
	overrides        []bool // for each of given
}

// drawnValue is a value that a native file gives for an element of a drawing.
type drawnValue struct {
	place, key   string
	drawn, given *document.Node
}

// newOverlay has a budget of its own, since the merge itself reports a model that is past the limit.
func newOverlay(ctx context.Context, drawn map[string]bool, limits limit.Values) *overlay {
	session := &format.Session{Context: ctx, Findings: &rule.Findings{}, Limits: limits}
	return &overlay{merger: merger{drawn: drawn, work: session.Budget(limit.Merged)}}
}

// lay records that over is about to be merged onto base. They are elements of a kind, or whole files.
func (o *overlay) lay(base, over *document.Node, place, kind string) {
	if base == nil || base == over {
		return
	}
	for _, entry := range over.Fields() {
		inherited, at := base.Get(entry.Key), place+"\x00"+entry.Key
		switch {
		case entry.Value.Is(document.Map) && elementNouns[entry.Key] != "":
			o.layElements(inherited, entry.Value, at, entry.Key)
		case entry.Value.Is(document.Map):
			o.lay(inherited, entry.Value, at, entry.Key)
		case entry.Value.Is(document.List) && isPatch(entry.Value, entry.Key):
			o.layItems(inherited, entry.Value, at, entry.Key)
		case entry.Key == "label" || entry.Key == "description" || entry.Key == "untranslated":
		case slices.Contains(alternatives[kind], entry.Key):
			for _, key := range alternatives[kind] {
				o.layValue(base.Get(key), entry.Value, place+"\x00"+key, key)
			}
		default:
			o.layValue(inherited, entry.Value, at, entry.Key)
		}
	}
}

func (o *overlay) layElements(base, over *document.Node, place, kind string) {
	if base == over {
		return
	}
	// Later merges only add to base's entries, or replace their values.
	met := meeting{place: place, kind: kind, inherited: base.Fields(), given: slices.Clone(over.Entries)}
	for _, entry := range over.Entries {
		inherited, at := base.Get(entry.Key), place+"\x00"+entry.Key
		met.overrides = append(met.overrides, inherited != nil)
		if entry.Value.Is(document.Map) {
			o.lay(inherited, entry.Value, at, kind)
		} else {
			o.layValue(inherited, entry.Value, at, entry.Key)
		}
	}
	o.meetings = append(o.meetings, met)
}

// layItems knows an item by its place in over, which an edit of the drawing leaves as it is.
func (o *overlay) layItems(base, over *document.Node, place, key string) {
	if !base.Is(document.List) || !o.drawn[base.Pos.File] || o.drawn[over.Pos.File] {
		return
	}
	for i, at := range o.pairUp(base, over, key) {
		item := place + "\x00" + strconv.Itoa(i)
		switch {
		case at < 0:
		case over.Items[i].Is(document.List):
			o.layItems(base.Items[at], over.Items[i], item, "messages")
		default:
			o.lay(base.Items[at], over.Items[i], item, key)
		}
	}
}

func (o *overlay) layValue(base, over *document.Node, place, key string) {
	if base == nil || base.Is(document.Null) || over.Is(document.Null) || key == "trigger" {
		return
	}
	if o.drawn[base.Pos.File] && !o.drawn[over.Pos.File] {
		o.drawings = append(o.drawings, drawnValue{place: place, key: key, drawn: base, given: over})
	}
}

// allMeetings returns those of the includes, of `like`, and of the parameters that attachments take.
func (s *Source) allMeetings() []meeting {
	all := &overlay{}
	if s.overlay != nil {
		all.meetings = slices.Clone(s.overlay.meetings)
	}
	library, components := s.Document.Get("library", "components"), s.Document.Get("components")
	resolved := map[*document.Node]*document.Node{}
	var original func(copy *document.Node, depth int) *document.Node
	original = func(copy *document.Node, depth int) *document.Node {
		name := text(copy.Get("like")).Value
		node := cmp.Or(library.Get(name), components.Get(name))
		if !node.Is(document.Map) || node.Get("like") == nil || depth > s.limits.Of(limit.Nesting) {
			return node
		}
		if resolved[node] == nil {
			resolved[node] = node // which ends a cycle
			resolved[node] = merger{}.merge(original(node, depth+1), node, "components")
		}
		return resolved[node]
	}
	isMap := func(entry document.Entry) bool { return entry.Value.Is(document.Map) }
	for i, scope := range []*document.Node{library, components} {
		for _, entry := range scope.Fields() {
			if entry.Value.Get("like") != nil && slices.ContainsFunc(entry.Value.Entries, isMap) {
				all.lay(original(entry.Value, 0), entry.Value, "like"+strconv.Itoa(i)+"\x00"+entry.Key, "components")
			}
		}
	}
	if parameters := s.Document.Get("parameters"); parameters.Is(document.Map) && len(s.Attachments) > 0 {
		taken := document.NewMap(parameters.Pos)
		for i, attachment := range s.Attachments {
			pos := parameters.Pos
			pos.File = s.Attached[i]
			for _, name := range attachment.Parameters() {
				taken.Set(name, document.NewNull(pos))
			}
		}
		all.layElements(taken, parameters, "attached", "parameters")
	}
	return all.meetings
}
