package tree

import (
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/internal/picture"
)

// Offer gives the tree, its picture, and the test for a minimal cut set.
func (a *Artefact) Offer(of *analysis.Analysis) analysis.Offer {
	return analysis.Offer{
		Views:     []analysis.View{picture.FaultTree(of, a.FaultTree)},
		Problems:  []analysis.Problem{a.FaultTree},
		HasCutSet: a.HasCutSet,
	}
}
