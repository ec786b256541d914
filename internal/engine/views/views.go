// Package views folds the views that an analysis offers to what a reader can take in, and compares
// them with those from before a change.
package views

import (
	"context"
	"fmt"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/model/analysis"
)

// Find returns the view of that name, or the first if the name is empty.
func Find(a *analysis.Analysis, name string) (analysis.View, error) {
	var names []string
	for _, view := range a.Offer().Views {
		if name == "" || name == view.Name {
			return view, nil
		}
		names = append(names, view.Name)
	}
	return analysis.View{}, fmt.Errorf("it has no view %q; choose %s", name, phrase.Or(phrase.Quoted(names)))
}

// Draw returns one of an analysis's views, folded if it is large. id is the analysis's, for the title.
func Draw(ctx context.Context, id string, a *analysis.Analysis, view analysis.View) (diagram.Drawing, error) {
	title := view.Kind + " of " + id
	if view.Sequence != nil {
		return view.Sequence(title), nil
	}
	g, err := view.Graph(ctx)
	if err != nil {
		return nil, err
	}
	fold := foldGraph
	if g.Tree {
		fold = foldTree
	}
	d := fold(g)
	d.Title, d.Notes = title, append(d.Notes, g.Notes...)
	if a.Incomplete {
		d.Notes = append(d.Notes,
			"This picture lacks something that could not be translated or is not given; modellint check names it.")
	}
	return d, ctx.Err()
}
