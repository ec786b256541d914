package lint

import (
	"context"
	"slices"
	"sync"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/engine/meaning"
	"github.com/modellint/modellint/internal/engine/modeldiff"
	"github.com/modellint/modellint/internal/model"
)

// versions is a model as the base has it and as the change does.
type versions struct {
	written      *model.Model // the base's
	old, current *model.Model // old is the base's under the present names
	meanings     func() *meaning.Versions
}

func versionsOf(ctx context.Context, old, current *engine.Outcome) *versions {
	v := &versions{written: old.Model, old: old.Model, current: current.Model}
	if renamed := modeldiff.Rename(old.Source, current.Source); renamed != old.Source {
		if decoded := renamed.Decode(old.Options.Overrides, &rule.Findings{}); !decoded.Model.Broken {
			v.old = decoded.Model
		}
	}
	v.meanings = sync.OnceValue(func() *meaning.Versions { return meaning.Of(ctx, v.old, v.current, current.Options.Limits) })
	return v
}

// allowed returns the environments in which a failure of the old version can occur, under their present names.
func (v *versions) allowed(failure *model.Failure) []string {
	was, is := values(v.old.Environments), values(v.current.Environments)
	allowed := values(failure.Environments)
	if len(allowed) == 0 {
		return is
	}
	lost, gained := lacking(slices.Clone(was), is), lacking(is, was)
	for i, name := range allowed {
		if at := slices.Index(lost, name); at >= 0 && at < len(gained) {
			allowed[i] = gained[at]
		}
	}
	return allowed
}
