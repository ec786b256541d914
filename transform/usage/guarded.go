package usage

import (
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/guarded"
)

// The program's variables.
const (
	nodeVariable  = "node"
	chainVariable = "chain"
)

// Guarded is a guarded.Source. The system's program holds the merged chain and that of
// each use case side by side, with one initial state for each, so that all its figures can be repeated.
func (a *Artefact) Guarded() (*guarded.Program, []guarded.Property) {
	graphs := []*Graph{a.Graph}
	for _, share := range a.UseCases {
		graphs = append(graphs, share.graph)
	}
	program, module := declareNodes(graphs)
	reach := func(label string) *guarded.Expr {
		return guarded.Ask(guarded.Query{Measure: guarded.Eventually, Right: guarded.Label(label)})
	}
	if a.UseCases == nil {
		module.Commands = append(module.Commands, a.Graph.commands(nil)...)
		return program, []guarded.Property{
			{Name: string(analysis.Reliability), Formula: reach("ended")}, {Name: string(analysis.Probability), Formula: reach("failed")},
		}
	}
	chain := &guarded.Variable{Name: chainVariable, Low: guarded.Int(0), High: guarded.Int(len(a.UseCases)), Comment: "0 is the merged chain"}
	module.Variables, program.Initial = append(module.Variables, chain), at(startName)
	inChain := func(number int) *guarded.Expr {
		return guarded.Apply(guarded.OpEq, guarded.Name(chainVariable), guarded.Int(number))
	}
	for number, g := range graphs {
		commands := g.commands(inChain(number))
		commands[0].Comment = "The merged chain"
		if number > 0 {
			commands[0].Comment = "The use case " + a.UseCases[number-1].Name
		}
		module.Commands = append(module.Commands, commands...)
	}
	from := func(number int, label string) *guarded.Expr {
		return filter("state", reach(label), guarded.And(guarded.Label("init"), inChain(number)))
	}
	mean := func(label string) *guarded.Expr {
		sum := guarded.Int(0)
		for i, share := range a.UseCases {
			sum = guarded.Apply(guarded.OpAdd, sum, guarded.Apply(guarded.OpMul, guarded.Real(share.Weight), from(i+1, label)))
		}
		return filter("first", sum, guarded.Label("init"))
	}
	return program, []guarded.Property{
		{Name: string(analysis.Reliability), Formula: mean("ended")},
		{Name: string(analysis.Probability), Formula: mean("failed")},
		{Name: string(analysis.MergedReliability), Formula: from(0, "ended")},
	}
}

func filter(name string, value, states *guarded.Expr) *guarded.Expr {
	return &guarded.Expr{Op: guarded.OpFilter, Name: name, Args: []*guarded.Expr{value, states}}
}

func numberOf(node string) string { return "at " + node }

func failureOf(node string) string { return "fails " + node }

func at(node string) *guarded.Expr {
	return guarded.Apply(guarded.OpEq, guarded.Name(nodeVariable), guarded.Name(numberOf(node)))
}

// declareNodes gives each node a number and a chance of failing. One that is not known stays open.
func declareNodes(graphs []*Graph) (*guarded.Program, *guarded.Module) {
	nodes := map[string]*Node{}
	for _, g := range graphs {
		for _, node := range g.Nodes[1:] {
			nodes[node.Name] = node
		}
	}
	program := &guarded.Program{Kind: guarded.DTMC, Comment: "A run goes from node to node, and may fail at each."}
	names := slices.Sorted(maps.Keys(nodes))
	for number, name := range slices.Concat([]string{startName}, names, []string{endName, failedName}) {
		program.Constants = append(program.Constants, &guarded.Constant{Name: numberOf(name), Value: guarded.Int(number)})
	}
	for _, name := range names {
		constant := &guarded.Constant{Name: failureOf(name), Type: guarded.RealType}
		switch failure := nodes[name].Failure.High; {
		case failure.Yes > 0.5:
			constant.Value = guarded.Apply(guarded.OpSub, guarded.Int(1), guarded.Real(failure.No))
		case failure.Known():
			constant.Value = guarded.Real(failure.Yes)
		}
		program.Constants = append(program.Constants, constant)
	}
	program.Labels = []*guarded.Definition{{Name: "ended", Value: at(endName)}, {Name: "failed", Value: at(failedName)}}
	program.Modules = []*guarded.Module{{
		Name:      "run",
		Variables: []*guarded.Variable{{Name: nodeVariable, Low: guarded.Int(0), High: guarded.Int(len(names) + 2)}},
		Commands:  []*guarded.Command{{Guard: guarded.Or(at(endName), at(failedName)), Updates: []guarded.Update{{}}}},
	}}
	return program, program.Modules[0]
}

// commands gives one for each node, under a further condition unless that is nil.
func (g *Graph) commands(condition *guarded.Expr) []*guarded.Command {
	move := func(weight *guarded.Expr, to string) guarded.Update {
		return guarded.Update{Weight: weight, Assignments: []guarded.Assignment{{Variable: nodeVariable, Value: guarded.Name(numberOf(to))}}}
	}
	commands := make([]*guarded.Command, len(g.Nodes))
	for i, node := range g.Nodes {
		commands[i] = (&guarded.Command{Guard: guarded.And(condition, at(node.Name))})
		if i > 0 {
			commands[i].Updates = []guarded.Update{move(guarded.Name(failureOf(node.Name)), failedName)}
		}
	}
	shares := g.shares()
	for i, edge := range g.Edges {
		weight := shares[i]
		if edge.From > 0 {
			survival := guarded.Apply(guarded.OpSub, guarded.Int(1), guarded.Name(failureOf(g.Nodes[edge.From].Name)))
			weight = guarded.Apply(guarded.OpMul, survival, weight)
		}
		commands[edge.From].Updates = append(commands[edge.From].Updates, move(weight, g.StateName(edge.To)))
	}
	return commands
}

// shares gives each edge's probability. A node's likeliest edge is written as the rest, so that its
// edges add up to 1 in exact arithmetic too, which PRISM's exact engine insists on.
func (g *Graph) shares() []*guarded.Expr {
	const longestSum = 100
	shares := make([]*guarded.Expr, len(g.Edges))
	for from, to := 0, 0; from < len(g.Edges); from = to {
		likeliest := from
		for ; to < len(g.Edges) && g.Edges[to].From == g.Edges[from].From; to++ {
			shares[to] = guarded.Real(g.Edges[to].Probability)
			if g.Edges[to].Probability > g.Edges[likeliest].Probability {
				likeliest = to
			}
		}
		if to-from > longestSum {
			continue
		}
		rest := guarded.Int(1)
		for i := from; i < to; i++ {
			if i != likeliest {
				rest = guarded.Apply(guarded.OpSub, rest, shares[i])
			}
		}
		shares[likeliest] = rest
	}
	return shares
}
