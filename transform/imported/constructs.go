package imported

import (
	"math"
	"slices"
	"strconv"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/psa"
	"github.com/modellint/modellint/internal/solve/faulttree"
)

// construct is a definition that is not analysed, with the trees that it would change.
type construct struct {
	*psa.Construct
	nodes    []faulttree.Node
	affected []string
}

func (l *linker) linkConstructs(files []*psa.Model) {
	for _, file := range files {
		for _, read := range file.Constructs {
			c := &construct{Construct: read}
			for _, name := range c.Events {
				if s := l.events.find(c.Scope, name, anything); s != nil {
					s.mentioned, c.nodes = true, append(c.nodes, s.node)
				}
			}
			for _, name := range c.Parameters {
				if s := l.parameters.find(c.Scope, name, anything); s != nil {
					s.mentioned = true
				}
			}
			if c.Effect != psa.Builds {
				l.mentions += len(c.nodes)
			}
			l.constructs = append(l.constructs, c)
		}
	}
}

// qualify takes back from an analysis whatever the constructs that touch its tree may change.
func (l *linker) qualify(a *analysis.Analysis, top *symbol) {
	var holds func(faulttree.Node) bool
	for _, c := range l.constructs {
		if c.Effect == psa.Builds {
			continue
		}
		if holds == nil {
			holds = nodesOf(top.node)
		}
		if len(c.Parameters) == 0 && !slices.ContainsFunc(c.nodes, holds) {
			continue
		}
		c.affected = append(c.affected, top.ID())
		a.Incomplete = a.Incomplete || c.Effect == psa.Alters
		for metric, v := range a.Metrics {
			v.Low = 0
			if metric != analysis.Probability {
				v.High = math.Inf(1)
			}
			a.Metrics[metric] = v.Because(analysis.Untranslated)
		}
	}
}

func nodesOf(top faulttree.Node) (holds func(faulttree.Node) bool) {
	nodes := map[faulttree.Node]bool{top: true}
	_, gates := faulttree.Contents(top)
	for _, gate := range gates {
		for _, input := range gate.Inputs {
			nodes[input] = true
		}
	}
	return func(node faulttree.Node) bool { return nodes[node] }
}

func (l *linker) reportConstructs() {
	for _, c := range l.constructs {
		title := "the " + c.Kind
		if c.Name != "" {
			title += " " + strconv.Quote(c.Name)
		}
		trees := phrase.Some(phrase.Quoted(c.affected), 3)
		switch {
		case len(c.affected) == 0:
			l.warn(rule.NotAnalysed, c.Pos, "%s is not analysed; only fault trees are, so write what must be checked as a gate", title)
		case c.Effect == psa.Lowers:
			l.warn(rule.Untranslated, c.Pos, "%s is not applied, so the probability of %s is only an upper bound; write it into the gates", title, trees)
		default:
			l.warn(rule.Untranslated, c.Pos, "%s is not applied, so %s can be given no probability; write it into the gates, or set house events as parameters", title, trees)
		}
	}
}
