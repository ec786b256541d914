package imported

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/psa"
	"github.com/modellint/modellint/internal/solve/faulttree"
)

// symbol is a definition with what it has been worked out to.
type symbol struct {
	*psa.Definition

	// One of these is set. A member of a group may also have basic, for its label.
	gate      *psa.Gate
	basic     *psa.BasicEvent
	house     *psa.HouseEvent
	group     *group
	parameter *psa.Parameter

	progress  progress
	ambiguous bool           // it is defined twice
	used      bool           // by a gate or an expression
	mentioned bool           // by a construct that is not analysed
	node      faulttree.Node // nil if the event rests on an error
	value     *value         // of a parameter, once it is worked out
}

type progress uint8

const (
	waiting progress = iota
	started
	finished
)

func (s *symbol) kind() string {
	switch {
	case s.gate != nil:
		return "gate"
	case s.house != nil:
		return "house event"
	case s.parameter != nil:
		return "parameter"
	}
	return "basic event"
}

// namespace holds all events, or all parameters.
type namespace struct {
	all    []*symbol
	public map[string]*symbol
	byPath map[string]*symbol // nil while every definition is public and no reference has a dot
	names  []string
	spend  func(steps int)
}

func (n *namespace) paths() map[string]*symbol {
	if n.byPath == nil {
		n.byPath = make(map[string]*symbol, len(n.all))
		for _, s := range n.all {
			n.byPath[s.Path()] = s
		}
	}
	return n.byPath
}

// add returns the earlier symbol that the new one clashes with, or else adds it.
func (n *namespace) add(s *symbol) (earlier *symbol) {
	earlier = n.public[s.Name]
	if earlier != nil && !s.Private {
		return earlier
	}
	if s.Private || n.byPath != nil {
		earlier = n.paths()[s.Path()]
		if earlier != nil {
			return earlier
		}
		n.byPath[s.Path()] = s
	}
	if !s.Private {
		n.public[s.Name] = s
	}
	n.all = append(n.all, s)
	return nil
}

// find looks for a name in the scope itself, among the public names, and then in each scope further out.
func (n *namespace) find(scope, name string, fits func(*symbol) bool) *symbol {
	within := func(scope string) *symbol {
		const bytesPerStep = 200
		n.spend(len(scope) / bytesPerStep)
		return n.byPath[scope+"."+name]
	}
	if n.byPath != nil {
		if s := within(scope); s != nil && fits(s) {
			return s
		}
	}
	if s := n.public[name]; s != nil && fits(s) {
		return s
	}
	if s := n.paths()[name]; s != nil && fits(s) {
		return s
	}
	for ; scope != ""; scope = scope[:max(0, strings.LastIndexByte(scope, '.'))] {
		n.spend(1)
		if s := within(scope); s != nil && fits(s) {
			return s
		}
	}
	return nil
}

func anything(*symbol) bool { return true }

// These bound the work of searching for what wrong names meant.
const mostHints, mostCompared = 200, 1_000_000

// hint ends the message about a name that was not found.
func (l *linker) hint(n *namespace, name string) string {
	if l.Findings.Errors() > mostHints || l.compared > mostCompared {
		return ""
	}
	l.compared += len(n.all)
	if i := slices.IndexFunc(n.all, func(s *symbol) bool { return s.Name == name }); i >= 0 {
		return "; the one in " + n.all[i].Scope + " is private, so write " + n.all[i].Path()
	}
	for _, s := range n.all[len(n.names):] {
		n.names = append(n.names, s.ID())
	}
	if _, close := phrase.Nearest(name, n.names); close {
		return phrase.Suggest(name, n.names)
	}
	return "; define it, or include the file that does"
}

func (l *linker) declare(files []*psa.Model) {
	expected := len(files[0].Gates) + len(files[0].BasicEvents)
	spend := func(steps int) { l.Spend(files[0].Pos, steps) }
	l.events = namespace{spend: spend, all: make([]*symbol, 0, expected), public: make(map[string]*symbol, expected)}
	l.parameters = namespace{spend: spend, public: map[string]*symbol{}}
	for _, file := range files {
		for _, gate := range file.Gates {
			l.define(&l.events, l.symbols.New(symbol{Definition: &gate.Definition, gate: gate}))
		}
		for _, event := range file.BasicEvents {
			l.define(&l.events, l.symbols.New(symbol{Definition: &event.Definition, basic: event}))
			l.sketch = false
		}
		for _, house := range file.HouseEvents {
			l.define(&l.events, l.symbols.New(symbol{Definition: &house.Definition, house: house}))
		}
		for _, parameter := range file.Params {
			l.define(&l.parameters, l.symbols.New(symbol{Definition: &parameter.Definition, parameter: parameter}))
		}
	}
	// A file that is included twice gives its groups twice only if each time they are private to another scope.
	type written struct {
		pos source.Pos
		id  string
	}
	seen := map[written]bool{}
	for _, file := range files {
		for _, g := range file.Groups {
			if key := (written{g.Pos, g.ID()}); !seen[key] {
				seen[key] = true
				l.declareMembers(&group{Group: g})
			}
		}
	}
}

// define reports whether the symbol is new. A file that is included twice defines nothing twice.
func (l *linker) define(n *namespace, s *symbol) bool {
	if s.Name == "" {
		return false // the reader has reported it
	}
	earlier := n.add(s)
	if earlier != nil && earlier.Pos != s.Pos {
		earlier.ambiguous = true
		first, second := earlier.Pos, s.Pos
		if first.File == second.File && first.Line > second.Line {
			first, second = second, first
		}
		l.Findings.Add(rule.RepeatedKey, second, "%q is already defined at %s; remove one, rename it, or make it private to a component", s.ID(), first)
	}
	return earlier == nil
}

// enter starts work on a definition, unless that has been done or would go round in a circle.
func (l *linker) enter(s *symbol) bool {
	if s.progress == waiting {
		s.progress, l.path = started, append(l.path, s)
		return true
	}
	if s.progress == started && l.Findings.Errors() <= mostHints {
		const shown = 12
		circle := l.path[slices.Index(l.path, s):]
		var names []string
		for _, member := range circle[:min(len(circle), shown)] {
			names = append(names, member.ID())
		}
		if len(circle) > shown {
			names = append(names, "…")
		}
		l.Findings.Add(rule.DefinitionCycle, s.Pos, "the %s %q depends on itself, in the cycle %s → %s; remove one of these references",
			s.kind(), s.ID(), strings.Join(names, " → "), s.ID())
	}
	return false
}

func (l *linker) leave(s *symbol) { s.progress, l.path = finished, l.path[:len(l.path)-1] }
