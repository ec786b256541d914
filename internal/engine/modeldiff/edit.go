// Package modeldiff compares two versions of a model as models, not as text, and makes variants of a
// model: with some edits undone, or with other numbers.
package modeldiff

import (
	"fmt"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/algo/graph"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/load"
)

// Kind says what an edit did.
type Kind string

// The kinds of edit.
const (
	Changed Kind = "changed"
	Added   Kind = "added"
	Removed Kind = "removed"
	Renamed Kind = "renamed"
)

// Edit is one difference between two versions of a model.
type Edit struct {
	Kind          Kind
	Subject       string // such as "`needs` of `Channel` in `Station`", with names in backticks
	Before, After string // empty for what is absent, or too large to show
	Pos           source.Pos

	// Path leads to the edited place. Edits that share much of it are near each other.
	Path []string

	defines  string   // the name that it adds or removes
	mentions []string // the names that it begins or ceases to refer to
}

// String says what happened, as a clause.
func (e *Edit) String() string {
	switch {
	case e.Kind == Renamed:
		return fmt.Sprintf("%s was renamed from %s", e.Subject, tick(e.Before))
	case e.Kind == Changed && e.Before != "" && e.After != "":
		return fmt.Sprintf("%s went from %s to %s", e.Subject, e.Before, e.After)
	case e.Kind == Changed:
		return e.Subject + " was changed"
	case e.Kind == Added && e.After != "":
		return fmt.Sprintf("%s was added, as %s", e.Subject, e.After)
	case e.Kind == Removed && e.Before != "":
		return fmt.Sprintf("%s was removed; it was %s", e.Subject, e.Before)
	}
	return e.Subject + " was " + string(e.Kind)
}

// Set is some of a comparison's edits.
type Set map[*Edit]bool

// variant builds a piece of the new model with some edits undone.
type variant[T any] func(undone Set) T

// Comparison holds the edits that lead from one version of a model to another.
type Comparison struct {
	// Edits are those that can be undone, in the order of the new model.
	Edits []*Edit

	// Renames change no figure. Every variant has the new names.
	Renames []*Edit

	build variant[*load.Source]
}

// Compare finds the edits. Layout, order, comments, labels and the spelling of numbers make none.
// It returns nil if the two are of kinds that cannot be compared, such as a fault tree and a chain.
func Compare(before, after *load.Source) *Comparison {
	c := &Comparison{}
	system := c.node(nil, c.followRenames(before.Document, after.Document), after.Document)
	attachments, comparable := c.attachments(before.Attachments, after.Attachments)
	if !comparable {
		return nil
	}
	c.build = func(undone Set) *load.Source {
		mixed := *after
		mixed.Document, mixed.Attachments = system(undone), attachments(undone)
		return &mixed
	}
	return c
}

// Rename returns the old version with the names that its elements have in the new one.
// It returns before itself if none is renamed.
func Rename(before, after *load.Source) *load.Source {
	c, renamed := &Comparison{}, *before
	renamed.Document = c.followRenames(before.Document, after.Document)
	if len(c.Renames) == 0 {
		return before
	}
	return &renamed
}

// Undo returns the new version with some edits undone.
func (c *Comparison) Undo(undone Set) *load.Source { return c.build(undone) }

func (c *Comparison) record(e Edit) *Edit {
	e.Path = slices.Clone(e.Path)
	c.Edits = append(c.Edits, &e)
	return &e
}

// choose returns the variant that one edit decides.
func choose[T any](e *Edit, before, after T) variant[T] {
	return func(undone Set) T {
		if undone[e] {
			return before
		}
		return after
	}
}

func fixed[T any](value T) variant[T] { return func(Set) T { return value } }

// Groups returns the edits in groups that make sense only together: an added or removed
// definition goes with the edits that begin or cease to refer to it.
func (c *Comparison) Groups() [][]*Edit {
	together := graph.NewSets(len(c.Edits))
	definers := map[string][]int{}
	for i, e := range c.Edits {
		if e.defines != "" {
			definers[e.defines] = append(definers[e.defines], i)
		}
	}
	for i, e := range c.Edits {
		for _, name := range e.mentions {
			for _, definer := range definers[name] {
				if c.Edits[definer].isVisibleFrom(e) {
					together.Join(i, definer)
				}
			}
		}
	}
	return graph.Groups(together, c.Edits)
}

// isVisibleFrom keeps a step from being tied to a step of the same name in another activity.
func (e *Edit) isVisibleFrom(other *Edit) bool {
	return e.Path[0] != "activities" || len(e.Path) < 4 || Nearness(e, other) >= 2
}

// Nearness is the length of the path that two edits share.
func Nearness(a, b *Edit) int {
	shared := 0
	for shared < min(len(a.Path), len(b.Path)) && a.Path[shared] == b.Path[shared] {
		shared++
	}
	return shared
}

// longestShown is the most characters of a value that a clause quotes.
const longestShown = 80

func tick(name string) string { return "`" + strings.ReplaceAll(name, "`", "'") + "`" }

// shown quotes an expression, if it is short enough to help.
func shown(text string) string {
	if text == "" || len(text) > longestShown {
		return ""
	}
	return tick(text)
}
