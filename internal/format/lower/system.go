package lower

import (
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/model/document"
)

// System builds the document of one drawing. A reader adds what is drawn, and then calls Finish.
type System struct {
	model   *document.Node
	session *format.Session
	spend   Spend

	components     []*Component
	componentNamed map[string]*Component
	useCases       []*UseCase
	useCaseNamed   map[string]*UseCase
	actors         []*Actor
	actorNamed     map[string]*Actor
	calls          map[Behavior]map[Behavior]bool
	borrowings     []borrowing
}

// borrowing says that one element holds a copy of what another says, and so is no better translated.
type borrowing struct{ by, from *document.Node }

// Spend counts the elements that inheritance searches or copies, and reports whether there was room.
type Spend func(elements int, pos source.Pos) bool

// NewSystem returns a system that writes into a model.
func NewSystem(model *document.Node, session *format.Session, spend Spend) *System {
	return &System{
		model: model, session: session, spend: spend, componentNamed: map[string]*Component{},
		useCaseNamed: map[string]*UseCase{}, actorNamed: map[string]*Actor{}, calls: map[Behavior]map[Behavior]bool{},
	}
}

// Behavior names an activity or a sequence of the model. The zero value is none.
type Behavior struct {
	Name       string
	IsSequence bool
}

// Noun is "activity" or "sequence", as is the key by which a use case runs it.
func (b Behavior) Noun() string {
	if b.IsSequence {
		return "sequence"
	}
	return "activity"
}

func (b Behavior) section() string {
	if b.IsSequence {
		return "sequences"
	}
	return "activities"
}

// Call notes that all the steps of one behaviour are among those of another.
func (s *System) Call(caller, called Behavior) {
	if s.calls[caller] == nil {
		s.calls[caller] = map[Behavior]bool{}
	}
	s.calls[caller][called] = true
}

// CalledBy returns the set of the behaviours that one holds, however deep.
func (s *System) CalledBy(caller Behavior) map[Behavior]bool { return s.calls[caller] }

// AddActivity puts what Flow.Activity returned into the model.
func (s *System) AddActivity(name string, activity *document.Node) {
	s.model.Child("activities", activity.Pos).Set(name, activity)
}

// Activity returns the activity of a name, for a reader that marks it while it is still being drawn.
func (s *System) Activity(name string, pos source.Pos) *document.Node {
	return s.element("activities", name, pos)
}

// Hazard returns the hazard of a name, and adds it if it is new.
func (s *System) Hazard(name string, pos source.Pos) *document.Node {
	return s.element("hazards", name, pos)
}

// SetPerformer names the component that carries out an action.
func SetPerformer(action, name *document.Node) { action.Set("by", name) }

// CopyReasons marks an element with what is untranslated in another.
func CopyReasons(element, from *document.Node) {
	for _, reason := range from.Get("untranslated").Elements() {
		element.Append("untranslated", reason)
	}
}

func (s *System) element(section, name string, pos source.Pos) *document.Node {
	return s.model.Child(section, pos).Child(name, pos)
}

// remove takes elements out of a section, and the section out of the model once it is empty.
func (s *System) remove(section string, names map[string]bool) {
	if len(names) == 0 {
		return
	}
	kept := document.NewMap(s.model.Get(section).Pos)
	for _, entry := range s.model.Get(section).Fields() {
		if !names[entry.Key] {
			kept.Put(entry)
		}
	}
	s.model.Set(section, kept)
	if len(kept.Entries) == 0 {
		*s.model = *s.model.Without(section)
	}
}

// Finish marks each element with what is untranslated in those that it holds a copy of, and shelves
// the abstract components.
func (s *System) Finish() {
	const mostReasons = 10
	reasons := map[*document.Node][]*document.Node{}
	for _, each := range s.borrowings {
		own := each.from.Get("untranslated").Elements()
		reasons[each.from] = own[:min(len(own), mostReasons)]
	}
	for _, each := range s.borrowings {
		for _, reason := range reasons[each.from] {
			Untranslated(each.by, reason.Pos, "%s", reason.Text)
		}
	}
	abstract := map[string]bool{}
	for _, c := range s.components {
		if c.Abstract {
			abstract[c.Name] = true
		}
	}
	if len(abstract) > 0 {
		shelveDefinitions(s.model, abstract)
	}
}
