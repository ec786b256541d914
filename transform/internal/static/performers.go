package static

import (
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/transform/internal/instance"
)

// Performers resolves the names in a `by`, or the one on a lifeline. It gives their paths, and the event that any
// of them fails, which is nil for mere swimlanes. If it is not ok, an error has been reported.
func (f *Forest) Performers(names []model.Text) (paths string, failure Node, ok bool) {
	tree := instance.Of(f.run)
	var lanes, failing []string
	conditions := map[string]*instance.Condition{}
	ok = true
	for _, name := range names {
		path, condition, resolved := tree.Performer(name)
		ok = ok && resolved
		if condition == nil {
			lanes = append(lanes, path)
		} else if conditions[path] == nil {
			conditions[path], failing = condition, append(failing, path)
		}
	}
	if !ok {
		return "", nil, false
	}
	if len(failing) == 0 {
		return strings.Join(slices.Sorted(slices.Values(lanes)), ", "), nil, true
	}
	slices.Sort(failing)
	paths = strings.Join(failing, ", ")
	if f.performers[paths] == nil {
		terms := make([]*instance.Condition, len(failing))
		for n, path := range failing {
			terms[n] = conditions[path]
		}
		f.performers[paths] = f.Lower(tree, instance.AnyOf(terms...))
	}
	return paths, f.performers[paths], f.performers[paths] != nil
}
