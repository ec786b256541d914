package static

import (
	"slices"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/transform/internal/instance"
)

// refine returns a tree in which nothing is two events: a component that has a failure named in it is split into
// its failures, and a group that shares anything is opened. It returns nil if an error has been reported.
func (f *Forest) refine(a *analysis.Analysis, root Node, s *Spread) Node {
	if !f.mayMeet {
		return root
	}
	tree, conditions := f.conditionsIn(root)
	if tree == nil {
		return root
	}
	p := &planner{Forest: f, tree: tree, detail: detail{}, seen: map[*instance.Condition]bool{}, present: map[family]bool{}}
	p.plan(a, conditions)
	if a.Method != analysis.FMMD {
		p.noteSafeSymptoms(a)
	}
	if len(p.detail) == 0 {
		return root
	}
	fine, copies := f.newLowering(tree, p.detail), map[Node]Node{}
	var rebuild func(Node) Node
	rebuild = func(node Node) Node {
		if from, isLowered := f.tops[node]; isLowered {
			return fine.node(from.condition)
		}
		gate, isGate := node.(*faulttree.Gate)
		if !isGate {
			return node
		}
		if copied, done := copies[node]; done {
			return copied
		}
		rebuilt := *gate
		rebuilt.Inputs = make([]Node, len(gate.Inputs))
		for n, input := range gate.Inputs {
			rebuilt.Inputs[n] = rebuild(input)
		}
		copies[node] = nil
		if !slices.Contains(rebuilt.Inputs, nil) {
			copies[node] = &rebuilt
		}
		if s.overstated[node] {
			s.overstated[&rebuilt] = true
		}
		return copies[node]
	}
	return rebuild(root)
}

// conditionsIn finds the conditions that a tree was put together from.
func (f *Forest) conditionsIn(root Node) (tree *instance.Tree, conditions []*instance.Condition) {
	seen := map[Node]bool{}
	var visit func(Node)
	visit = func(node Node) {
		if seen[node] {
			return
		}
		seen[node] = true
		if from, isLowered := f.tops[node]; isLowered {
			tree, conditions = from.tree, append(conditions, from.condition)
		} else if gate, isGate := node.(*faulttree.Gate); isGate {
			for _, input := range gate.Inputs {
				visit(input)
			}
		}
	}
	visit(root)
	return tree, conditions
}

// planner finds the detail that one tree needs.
type planner struct {
	*Forest
	tree    *instance.Tree
	detail  detail
	seen    map[*instance.Condition]bool
	present map[family]bool
	leaves  []*instance.Instance  // the components in the tree
	groups  []*instance.Condition // all its groups
	closed  []*instance.Condition // those that are still one event
}

func (p *planner) plan(a *analysis.Analysis, conditions []*instance.Condition) {
	for _, c := range conditions {
		p.visit(c)
	}
	for {
		held := p.markShared()
		opened := slices.DeleteFunc(slices.Clone(p.closed), p.staysClosed)
		if len(opened) == 0 {
			p.tree.WarnOfNamesakes(a.Pos, a.Key(), append(held, p.leaves...))
			return
		}
		p.closed = slices.DeleteFunc(p.closed, func(c *instance.Condition) bool { return !p.staysClosed(c) })
		for _, c := range opened {
			p.visit(p.tree.Open(c))
		}
	}
}

func (p *planner) staysClosed(group *instance.Condition) bool {
	return !p.detail[familyOf(p.tree, group.Instance)]
}

func (p *planner) visit(c *instance.Condition) {
	if c == nil || p.seen[c] {
		return
	}
	p.seen[c] = true
	p.run.Spend(p.run.Model.Pos, 2+len(c.Args))
	switch c.Op {
	case instance.Fault:
		kin := familyOf(p.tree, c.Instance)
		p.present[kin], p.leaves = true, append(p.leaves, c.Instance)
		if c.Failure != nil {
			p.detail[kin] = true
		}
	case instance.Derived:
		p.groups, p.closed = append(p.groups, c), append(p.closed, c)
	case instance.Formula:
		return // it is one event of unknown probability
	}
	for _, arg := range c.Args {
		p.visit(arg)
	}
}

// markShared marks each closed group that holds something which is in the tree by another route too.
// It returns the instances that it found in the groups.
func (p *planner) markShared() (held []*instance.Instance) {
	suspects, holders := p.suspects(), map[*instance.Instance]family{}
	closed := map[family]bool{}
	for _, c := range p.closed {
		closed[familyOf(p.tree, c.Instance)] = true
	}
	for _, c := range p.closed {
		group, kin := c.Instance, familyOf(p.tree, c.Instance)
		if p.tree.Entangled(group.Type) || p.hasPools && isInPool(group) {
			p.detail[kin] = true
			continue
		}
		if !suspects[group.Type] {
			continue
		}
		p.tree.Holdings(group, func(i *instance.Instance) {
			if other, taken := holders[i]; taken {
				p.detail[kin], p.detail[other] = true, true
			}
			if its := familyOf(p.tree, i); p.present[its] || closed[its] {
				p.detail[kin] = true
			}
			holders[i], held = kin, append(held, i)
		})
	}
	return held
}

// suspects finds the types of the closed groups that may share something, so that the others need not be expanded.
func (p *planner) suspects() map[*instance.Type]bool {
	inTree, suspects := map[*instance.Type]bool{}, map[*instance.Type]bool{}
	for _, i := range p.leaves {
		inTree[i.Type] = true
	}
	var groups []*instance.Type
	for _, c := range p.closed {
		if k := c.Instance.Type; !inTree[k] {
			inTree[k], groups = true, append(groups, k)
		}
	}
	holder := map[*instance.Type]*instance.Type{}
	for _, group := range groups {
		for _, k := range p.tree.Beneath(group) {
			if other := holder[k]; other != nil {
				suspects[other], suspects[group] = true, true
			}
			if inTree[k] || len(k.Uses) > 0 {
				suspects[group] = true
			}
			holder[k] = group
		}
	}
	return suspects
}

// noteSafeSymptoms tells of each group whose failure in the tree includes symptoms that are classed as safe.
func (p *planner) noteSafeSymptoms(a *analysis.Analysis) {
	told := map[*instance.Type]bool{}
	for _, c := range p.groups {
		k := c.Instance.Type
		cases := p.tree.Cases(k)
		if told[k] || cases == nil {
			continue
		}
		told[k] = true
		safe := slices.DeleteFunc(slices.Clone(cases.Symptoms), func(name string) bool { return instance.IsDangerous(k.Group, name) })
		if len(safe) > 0 {
			p.run.Findings.Add(rule.SafeSymptomsCounted, a.Pos,
				"%s counts every symptom of %q as a failure, also %s, classed as safe; to leave that out, name %q in `by` "+
					"or in an effect `failed`", a.Key(), k.Name, phrase.Some(phrase.Quoted(safe), 3), c.Instance.Path+".dangerous")
		}
	}
}
