package export

import (
	"context"
	"errors"
	"io"

	"github.com/modellint/modellint/internal/format/mef"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/faulttree"
)

// staticTree is an artefact that is, or has, a static fault tree.
type staticTree interface{ FaultTree() faulttree.Node }

// openPSA writes a fault tree in the Open-PSA format.
var openPSA = Target{
	Name: "mef",
	Accepts: func(a *analysis.Analysis) bool {
		_, ok := a.Artefact.(staticTree)
		return ok
	},
	Write: writeOpenPSA,
	Holds: "static fault trees, with no order of events, no repair and no states",
}

func writeOpenPSA(_ context.Context, w io.Writer, request Request) error {
	a := request.Analysis
	top := a.Artefact.(staticTree).FaultTree()
	switch {
	case top == nil:
		return errors.New("it has no fault tree; `modellint check` says why")
	case a.Incomplete:
		return errors.New("its tree lacks something that could not be translated, and the file would not show that; `modellint check` names it")
	}
	problem, err := faulttree.Compile(top, nil)
	if err != nil {
		return err
	}
	return mef.Write(w, a.Name, top, problem.Draws())
}
