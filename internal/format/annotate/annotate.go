// Package annotate writes the native file that includes a drawing and asks for the numbers it lacks.
// It works on the loaded document, so it serves every format of drawing.
//
// A blank can change a result: on an action it asks for an event of the action's own, and on a
// component it makes more than a swimlane of it. So one is written only where a figure is needed.
package annotate

import (
	"io"
	"path"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/format/native"
	"github.com/modellint/modellint/internal/model/document"
)

// Sheet is the file of numbers for one drawing.
type Sheet struct {
	// Path is where it belongs: beside the drawing, under the same model name.
	Path string

	// Blanks counts the numbers that it asks for.
	Blanks int

	root *document.Node
}

// For returns the sheet for a drawing, or nil if nothing in it could ever be analysed.
func For(drawing *load.Source) *Sheet {
	drawn, file := drawing.Document, path.Base(drawing.Path)
	stem, _, _ := strings.Cut(file, ".")
	s := &Sheet{Path: path.Join(path.Dir(drawing.Path), stem+".model.yaml"), root: document.NewMap(nowhere)}
	s.root.Set("version", document.NewInt(nowhere, 1)).Append("include", document.NewString(nowhere, file))

	a := &asker{Sheet: s, drawn: drawn, leaves: map[string]bool{}, copies: map[string]bool{}}
	for _, pair := range drawing.Copies {
		a.copies[strings.Join(pair.Copy, "\n")] = true
	}
	a.findLeaves()
	unrelated := a.asksNothing()
	if unrelated && len(drawn.Get("components").Fields()) == 0 {
		return nil
	}
	timed := unrelated || len(a.leaves) > 0 || usesTime(drawn.Get("components")) || usesTime(drawn.Get("library"))
	if timed && !drawn.Get("mission").IsScalar() {
		a.ask("mission")
	}
	if unrelated {
		a.offerWhole()
	}
	a.askBlanks(drawn.Get("parameters"), "parameters")
	a.askComponents("library", "components")
	a.askComponents("components")
	a.askUsage()
	a.askActivities()
	a.askSequences()
	a.askHazard()
	a.askUntranslated(drawn, nil)
	return s
}

// Widen makes it the sheet of a model with a name of its own, and with more files than the one that it lies beside.
func (s *Sheet) Widen(name string, files []string) {
	s.Path = path.Join(path.Dir(s.Path), name+".model.yaml")
	for _, file := range files {
		s.root.Append("include", document.NewString(nowhere, load.PathFrom(s.Path, file)))
	}
	named := document.NewMap(nowhere).Set("version", s.root.Get("version")).Set("name", document.NewString(nowhere, name))
	for _, entry := range s.root.Without("version").Fields() {
		named.Put(entry)
	}
	s.root = named
}

var nowhere source.Pos

const header = `# The numbers for a drawing, which stays as it is. A blank is never taken as zero.
#
# probability  The chance of failing, or of taking a branch: 1e-3 or 0.1%. For a component you may
#              write rate: 2e-6 /h, mtbf: 5 year or reliability: 0.99 in its place.
#              Of the branches of a decision, the one that is not listed takes the rest.
#              For use cases and actors it is their share of all runs, and the shares add up to 1.
# rate         How often a transition fires: 2 /h. You may write after: 20 ms in its place.
# again        The chance that a loop runs once more.
# activity     The activity that describes a use case. You may write sequence: in its place.
# when         The states that make up a hazard: Pump.Stuck, or Pump.Off and Valve.Open.
# untranslated The drawing says something here that the model cannot hold; "modellint check" names it.
#              Add what it means, such as a guard, or decide that it does not matter. Then write [].
# mission      The time over which rates become probabilities: 1000 h.
`

// Write writes the sheet as YAML.
func (s *Sheet) Write(w io.Writer) error {
	if _, err := io.WriteString(w, header); err != nil {
		return err
	}
	return native.WriteYAML(w, s.root)
}

// asker fills a sheet.
type asker struct {
	*Sheet
	drawn  *document.Node
	leaves map[string]bool // the components that an analysis needs a figure for
	copies map[string]bool // the steps and guards that take their numbers from another, by their keys

	callees map[string][]string // by trigger, once it is needed
}

// at returns the map of the sheet that some keys lead to.
func (a *asker) at(keys ...string) *document.Node {
	node := a.root
	for _, key := range keys {
		node = node.Child(key, nowhere)
	}
	return node
}

func (a *asker) blank() *document.Node {
	a.Blanks++
	return document.NewNull(nowhere)
}

func (a *asker) ask(keys ...string) {
	last := len(keys) - 1
	if owner := a.at(keys[:last]...); owner.Get(keys[last]) == nil {
		owner.Set(keys[last], a.blank())
	}
}

// put writes a value that needs no asking.
func (a *asker) put(value *document.Node, keys ...string) {
	last := len(keys) - 1
	a.at(keys[:last]...).Set(keys[last], value)
}

func (a *asker) give(text string, keys ...string) { a.put(document.NewString(nowhere, text), keys...) }

// askBlanks repeats the blanks of a drawn map under some keys of the sheet.
func (a *asker) askBlanks(drawn *document.Node, keys ...string) {
	for _, entry := range drawn.Fields() {
		if entry.Value.Is(document.Null) {
			a.at(keys...).Set(entry.Key, a.blank())
		}
	}
}

func usesTime(node *document.Node) bool {
	for _, entry := range node.Fields() {
		if entry.Key == "rate" || entry.Key == "mtbf" || entry.Key == "behavior" || usesTime(entry.Value) {
			return true
		}
	}
	return false
}

func textOf(node *document.Node) string {
	if !node.IsScalar() {
		return ""
	}
	return node.Text
}
