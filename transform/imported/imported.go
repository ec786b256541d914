// Package imported analyses the fault trees that a model holds in the Open-PSA format.
package imported

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/algo/slab"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/psa"
	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/transform/tree"
)

// Analyze gives tree/<gate> for each gate that no other gate uses.
func Analyze(run *analysis.Run) []*analysis.Analysis {
	files := model.Attached[*psa.Model](run.Model)
	if len(files) == 0 {
		return nil
	}
	l := link(run, files)
	var analyses []*analysis.Analysis
	tops := l.tops()
	l.spendOn(tops)
	for _, top := range tops {
		a := analysis.New(analysis.Tree, top.ID(), top.Pos)
		analyses = append(analyses, a)
		if top.node == nil || run.Context.Err() != nil {
			continue
		}
		tree.Solve(run, a, top.node)
		if _, given := a.Metrics[analysis.Probability]; !given {
			l.reportMissing(top)
		}
		l.qualify(a, top)
		l.qualifySampled(a, top)
	}
	l.reportConstructs()
	if slices.ContainsFunc(files, func(file *psa.Model) bool { return len(file.Gates) > 0 }) { // a file of data alone is not faulted for each of its events
		l.reportUnused()
	}
	l.reportUnlisted()
	return analyses
}

// linker joins the definitions of all files into fault trees.
type linker struct {
	*analysis.Run
	events, parameters namespace
	constructs         []*construct
	mentions           int // of events, by those constructs that bear on trees

	// sketch says that no basic event is defined anywhere. The format lets such a tree only name them.
	sketch bool

	path          []*symbol // the definitions being worked out, outermost first
	depth         int       // of formulas
	commonCauses  int       // events made so far
	compared      int       // names searched for hints so far
	warnings      map[*rule.Rule]tally
	withoutNumber map[*faulttree.Event]*psa.Definition
	sampled       map[*faulttree.Event]bool // those whose probability rests on a periodic test

	symbols    slab.Slab[symbol]
	treeGates  slab.Slab[faulttree.Gate]
	treeEvents slab.Slab[faulttree.Event]
	inputs     slab.Slab[faulttree.Node]
}

func link(run *analysis.Run, files []*psa.Model) *linker {
	l := &linker{Run: run, sketch: true, warnings: map[*rule.Rule]tally{}, withoutNumber: map[*faulttree.Event]*psa.Definition{}, sampled: map[*faulttree.Event]bool{}}
	l.declare(files)
	// What nothing uses is worked out too, so that its faults are found now.
	for _, parameter := range l.parameters.all {
		l.parameterValue(parameter)
	}
	for _, event := range l.events.all {
		l.build(event)
	}
	l.linkConstructs(files)
	return l
}

func (l *linker) tops() []*symbol {
	var tops []*symbol
	for _, s := range l.events.all {
		if s.gate != nil && !s.used {
			tops = append(tops, s)
		}
	}
	slices.SortFunc(tops, func(a, b *symbol) int { return cmp.Compare(a.ID(), b.ID()) })
	return tops
}

// spendOn counts the trees before any is solved, since each is solved with all that it shares with the others.
func (l *linker) spendOn(tops []*symbol) {
	const stepsPerTree, stepsPerInput = 250, 4
	for i, top := range tops {
		l.Spend(top.Pos, stepsPerTree+len(l.constructs)+l.mentions)
		if i == 0 || top.node == nil {
			continue
		}
		_, gates := faulttree.Contents(top.node)
		for _, gate := range gates {
			l.Spend(top.Pos, stepsPerInput*len(gate.Inputs))
		}
	}
}

func (l *linker) reportMissing(top *symbol) {
	events, _ := faulttree.Contents(top.node)
	var names []string
	var first source.Pos
	for _, event := range events {
		if d := l.withoutNumber[event]; d != nil {
			names = append(names, d.ID())
			if len(names) == 1 || d.Pos.Compare(first) < 0 {
				first = d.Pos
			}
		}
	}
	slices.Sort(names)
	if len(names) > 0 {
		l.warn(rule.MissingNumber, first, "the tree %q has no probability, because none is known for %s; give the number, or include the file that does",
			top.ID(), phrase.Some(phrase.Quoted(slices.Compact(names)), 5))
	}
}

func (l *linker) reportUnused() {
	for _, all := range [][]*symbol{l.events.all, l.parameters.all} {
		for _, s := range all {
			if !s.used && !s.mentioned && s.gate == nil {
				l.warn(rule.UnusedEvent, s.Pos, "nothing uses the %s %q; use it, or remove it", s.kind(), s.ID())
			}
		}
	}
}
