package lower

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/algo/graph"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/document"
)

// UseCase is a use case as drawn.
type UseCase struct {
	Name string
	Pos  source.Pos
	Keys *document.Node // its place in the document, for its tags and what is untranslated

	// Abstract says that it only runs in the use cases that specialise or include it, unless a
	// probability says otherwise.
	Abstract bool

	Runs      Behavior
	Generals  []*UseCase
	Additions []Addition
}

// Addition is a use case that runs as part of another, which includes it or which it extends.
type Addition struct {
	*UseCase
	At source.Pos // of the link
}

// Actor is an actor as drawn.
type Actor struct {
	Name     string
	Keys     *document.Node // as for a use case
	Generals []*Actor
	Uses     []Use
}

// Use is a link between an actor and a use case.
type Use struct {
	*UseCase
	At          source.Pos
	Probability *document.Node // that the actor runs it; nil for a link with no number
}

func (u Use) isWeighed() bool { return u.Probability != nil }

func (u *UseCase) isWeighed() bool { return u.Keys.Get("probability") != nil }

// UseCase returns the use case of a name, and adds it if it is new.
func (s *System) UseCase(name string, pos source.Pos) *UseCase {
	if s.useCaseNamed[name] == nil {
		s.useCaseNamed[name] = &UseCase{Name: name, Pos: pos, Keys: s.element("use_cases", name, pos)}
		s.useCases = append(s.useCases, s.useCaseNamed[name])
	}
	return s.useCaseNamed[name]
}

// UseCases lists those that were added.
func (s *System) UseCases() []*UseCase { return s.useCases }

// Actor returns the actor of a name, and adds it if it is new.
func (s *System) Actor(name string, pos source.Pos) *Actor {
	if s.actorNamed[name] == nil {
		s.actorNamed[name] = &Actor{Name: name, Keys: s.element("actors", name, pos)}
		s.actors = append(s.actors, s.actorNamed[name])
	}
	return s.actorNamed[name]
}

// HasActor reports whether an actor of that name was added.
func (s *System) HasActor(name string) bool { return s.actorNamed[name] != nil }

// WriteUseCases ties the use cases to their behaviours and their actors, once all calls are noted.
// It drops those of the abstract behaviours that no use case runs, and returns them.
func (s *System) WriteUseCases(abstract ...Behavior) (dropped map[Behavior]bool) {
	shelved := s.definitions()
	heirs := map[*UseCase][]*UseCase{}
	dropped = map[Behavior]bool{}
	for _, behavior := range abstract {
		dropped[behavior] = true
	}
	for _, useCase := range s.useCases {
		if shelved[useCase.Name] {
			continue
		}
		line := s.abstractLineage(useCase)
		for _, general := range line[1:] {
			heirs[general] = append(heirs[general], useCase)
		}
		delete(dropped, s.writeBehavior(line))
	}
	s.writeActors(shelved, heirs)
	s.remove("use_cases", shelved)
	sections := map[string]map[string]bool{"activities": {}, "sequences": {}}
	for behavior := range dropped {
		sections[behavior.section()][behavior.Name] = true
	}
	for section, names := range sections {
		s.remove(section, names)
	}
	return dropped
}

// definitions returns the names of the abstract use cases that have no probability of being run.
func (s *System) definitions() map[string]bool {
	names := map[string]bool{}
	for _, useCase := range s.useCases {
		if useCase.Abstract && !useCase.isWeighed() {
			names[useCase.Name] = true
		}
	}
	for _, actor := range s.actors {
		for _, use := range actor.Uses {
			if use.isWeighed() {
				delete(names, use.Name)
			}
		}
	}
	return names
}

// abstractLineage returns a use case, and the abstract ones that hand their behaviour and links down to it.
func (s *System) abstractLineage(heir *UseCase) []*UseCase {
	return graph.Reachable(func(useCase *UseCase) []*UseCase {
		if useCase != heir && !s.spend(1+len(useCase.Generals)+len(useCase.Additions), heir.Pos) {
			return nil
		}
		return slices.DeleteFunc(slices.Clone(useCase.Generals), func(general *UseCase) bool { return !general.Abstract })
	}, heir)
}

// writeBehavior gives a use case the nearest behaviour of its lineage, and returns that. It has to
// call the additions: nothing else shows where, or how often, their steps run.
func (s *System) writeBehavior(line []*UseCase) Behavior {
	useCase, runs := line[0], behaviorOf(line)
	if runs.Name == "" {
		return runs
	}
	useCase.Keys.Set(runs.Noun(), document.NewString(useCase.Pos, runs.Name))
	for _, base := range line {
		for _, addition := range s.additionsTo(base) {
			added := behaviorOf(s.abstractLineage(addition.UseCase))
			if added.Name != "" && added != runs && !s.calls[runs][added] {
				Untranslated(useCase.Keys, addition.At,
					"the use case %q is part of this one, whose behaviour does not call it; add the call where it belongs", addition.Name)
			}
		}
	}
	return runs
}

// additionsTo returns the additions to a use case, and those to each addition that is abstract or has no
// behaviour, and so is not checked for itself.
func (s *System) additionsTo(base *UseCase) []Addition {
	line := graph.Reachable(func(each Addition) []Addition {
		isChecked := !each.Abstract && each.Runs.Name != ""
		if each.UseCase != base && (isChecked || !s.spend(len(each.Additions), each.At)) {
			return nil
		}
		return each.Additions
	}, Addition{UseCase: base})
	return line[1:]
}

func behaviorOf(line []*UseCase) Behavior {
	for _, useCase := range line {
		if useCase.Runs.Name != "" {
			return useCase.Runs
		}
	}
	return Behavior{}
}

// writeActors gives each actor its uses. Where use cases have probabilities of their own, a link
// with no number only shows who takes part.
func (s *System) writeActors(shelved map[string]bool, heirs map[*UseCase][]*UseCase) {
	areWeighed := slices.ContainsFunc(s.useCases, (*UseCase).isWeighed)
	for _, actor := range s.actors {
		var uses []Use
		for _, use := range actor.Uses {
			switch {
			case areWeighed && !use.isWeighed():
			case !shelved[use.Name]:
				uses = append(uses, use)
			case s.spend(len(heirs[use.UseCase]), use.At):
				for _, heir := range heirs[use.UseCase] {
					uses = append(uses, Use{UseCase: heir, At: use.At})
				}
			}
		}
		actor.Uses = uses
	}
	for _, actor := range s.actors {
		for _, use := range actor.Uses {
			writeUse(actor, use)
		}
		if !slices.ContainsFunc(actor.Uses, Use.isWeighed) {
			s.inheritUses(actor)
		}
	}
}

// writeUse merges a link with another between the same two.
func writeUse(actor *Actor, use Use) {
	uses := actor.Keys.Child("uses", use.At)
	known := uses.Get(use.Name)
	if use.isWeighed() && known.IsScalar() && !known.Equal(use.Probability) {
		Untranslated(use.Keys, use.At, "%q has two links to this use case, with different probabilities; keep one", actor.Name)
	}
	uses.Set(use.Name, cmp.Or(use.Probability, known, document.NewNull(use.At)))
}

// inheritUses gives an actor the use cases of its generals. Their probabilities hold for it only if it
// adds none, and then those of the nearest general that has any are complete.
func (s *System) inheritUses(heir *Actor) {
	addsNone := len(heir.Uses) == 0
	line := graph.Reachable(func(actor *Actor) []*Actor {
		if actor != heir && !s.spend(len(actor.Uses)+len(actor.Generals), heir.Keys.Pos) {
			return nil
		}
		if addsNone && slices.ContainsFunc(actor.Uses, Use.isWeighed) {
			return nil
		}
		return actor.Generals
	}, heir)
	for _, general := range line[1:] {
		for _, use := range general.Uses {
			if !addsNone {
				use.Probability = nil
			}
			writeUse(heir, use)
		}
	}
}
