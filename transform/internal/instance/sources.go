package instance

import (
	"slices"

	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/solve/prob"
	"github.com/modellint/modellint/transform/failure"
)

// Source is something that fails on behalf of an instance: the instance itself, or the `Part[*]` that
// a common cause makes it share with other copies.
type Source struct {
	Path  string
	Type  *Type
	Share prob.P            // of the type's rates and probabilities; not known if a β is blank
	Betas []*model.Quantity // of the common causes above it
}

// Sources splits an instance by each common cause above it. The instance itself comes first, and the
// source that the most copies share comes last. It returns nil past the limit, which is then reported.
func (t *Tree) Sources(i *Instance) []*Source {
	if i.sources != nil {
		return i.sources
	}
	levels := len(i.couplings)
	if !t.Admit(1<<min(levels, 40) - 1) {
		return nil
	}
	t.run.Spend(i.Type.Pos, (1<<levels-1)*(levels+len(i.Path)/bytesPerStep))
	var betas []*model.Quantity
	for _, c := range i.couplings {
		betas = append(betas, c.beta)
	}
	for starred := range 1 << levels {
		path, share := i.Path, prob.Always
		for level, c := range slices.Backward(i.couplings) {
			beta := failure.ChanceOf(c.beta)
			if starred>>level&1 == 1 {
				path, share = path[:c.from]+"*"+path[c.to:], share.And(beta)
			} else {
				share = share.And(beta.Not())
			}
		}
		source := t.shared[path]
		if source == nil {
			source = &Source{Path: path, Type: i.Type, Share: share, Betas: betas}
		}
		if starred != 0 {
			t.shared[path] = source
		}
		i.sources = append(i.sources, source)
	}
	return i.sources
}
