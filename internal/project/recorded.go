package project

import (
	"context"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/model/snapshot"
	"github.com/modellint/modellint/internal/project/baseline"
)

// RecordedIDs lists the ids in the baselines of the scope's roots, with no analysis. It passes over
// what cannot be read, and the models whose ids cannot start with prefix.
func (s Scope) RecordedIDs(ctx context.Context, prefix string) (ids []string) {
	roots, err := s.Roots(ctx)
	if err != nil { // a config cannot be used, but the outermost baselines need none
		roots = []Root{{Project: &Project{FS: s.FS}, Dir: s.Dir}}
	}
	naming := namingOfBaselines(ctx, roots)
	for _, root := range roots {
		for model, file := range root.baselines() {
			name := naming.Qualify(root.Dir, model)
			if !strings.HasPrefix(name, prefix) && !strings.HasPrefix(prefix, name+"/") {
				continue
			}
			recorded, _ := baseline.Read(root.FS, file, root.Limits)
			for _, key := range snapshot.Keys(recorded) {
				ids = append(ids, name+"/"+key)
			}
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// namingOfBaselines reads the models only if two roots have a baseline of one name.
func namingOfBaselines(ctx context.Context, roots []Root) Naming {
	seen := map[string]bool{}
	for _, root := range roots {
		for model := range root.baselines() {
			if seen[model] {
				models, _ := Find(ctx, roots)
				return models.Naming()
			}
			seen[model] = true
		}
	}
	return Naming{}
}
