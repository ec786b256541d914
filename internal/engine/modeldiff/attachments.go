package modeldiff

import (
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/psa"
	"github.com/modellint/modellint/internal/solve/guarded"
)

// attachments compares imported fault trees as a whole, since definitions move between files,
// and chains file by file.
func (c *Comparison) attachments(before, after []model.Attachment) (variant[[]model.Attachment], bool) {
	old, current := &model.Model{Attachments: before}, &model.Model{Attachments: after}
	oldTrees, trees := model.Attached[*psa.Model](old), model.Attached[*psa.Model](current)
	oldChains, chains := model.Attached[*guarded.File](old), model.Attached[*guarded.File](current)
	if len(oldTrees)+len(oldChains) != len(before) || len(trees)+len(chains) != len(after) ||
		len(oldChains) != len(chains) || (len(oldTrees) == 0) != (len(trees) == 0) {
		return nil, false
	}
	var parts []variant[model.Attachment]
	if len(trees) > 0 {
		parts = append(parts, c.faultTrees(joined(oldTrees), joined(trees)))
	}
	for i, chain := range chains {
		if chain.IsModel != oldChains[i].IsModel || chain.Program.Kind != oldChains[i].Program.Kind {
			return nil, false
		}
		parts = append(parts, c.chain(oldChains[i], chain))
	}
	return func(undone Set) []model.Attachment {
		var built []model.Attachment
		for _, part := range parts {
			built = append(built, part(undone))
		}
		return built
	}, true
}
