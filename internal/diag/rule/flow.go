package rule

// Rules about activities, sequences and use cases.
var (
	UnreachableStep = define(Rule{ID: "unreachable-step", Level: Warning,
		Summary: "No flow reaches a step",
		Doc:     "Its failures count for nothing. Usually the step before it lacks its `next`."})
	EndlessLoop = define(Rule{ID: "endless-loop", Level: Error, Fixed: true,
		Summary: "A loop cannot end",
		Doc:     "A run that never ends has no chance of success to compute. Give the loop a way out, or model one pass of it."})
	ControlLoop = define(Rule{ID: "control-loop", Level: Warning,
		Summary: "A drawn loop never ends, and one pass of it is analysed",
		Doc:     "The results are per pass, not per mission: an action's own `probability` counts once. If the loop does end, draw its way out."})
	UnmatchedJoin = define(Rule{ID: "unmatched-join", Level: Error, Fixed: true,
		Summary: "A join closes no fork",
		Doc:     "It would wait for ever for flows that exclude each other. The branches of a decision merge simply by naming the same `next`."})
	StarvedJoin = define(Rule{ID: "starved-join", Level: Warning,
		Summary: "A branch of a fork may never reach its join",
		Doc: "A join waits for each branch that can reach it, so what follows is skipped when such a branch ends early. " +
			"A branch with no way to the join is not waited for."})
	UncountedRepeat = define(Rule{ID: "uncounted-repeat", Level: Warning,
		Summary: "A use case counts a repeated action or block only once",
		Doc:     "A transition graph has no edge from a node to itself, so a loop around a single node flatters the use case's reliability."})
	TangledFlow = define(Rule{ID: "tangled-flow", Level: Error, Fixed: true,
		Summary: "Forks and joins do not nest",
		Doc:     "In a loop or a use case, each fork with its join must form one block. Restructure the flow so that they nest."})
)
