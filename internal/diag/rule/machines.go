package rule

// Rules about state machines and hazards.
var (
	AmbiguousState = define(Rule{ID: "ambiguous-state", Level: Error, Fixed: true,
		Summary: "A name in a state machine or a hazard fits several things",
		Doc:     "Write the path through the enclosing states, such as `Monitoring.Idle`, or rename one of them."})
	AmbiguousTrigger = define(Rule{ID: "ambiguous-trigger", Level: Error, Fixed: true,
		Summary: "A call can fire either of two transitions from the same state",
		Doc:     "The chain cannot choose between them, and the order of the file does not count. Give them guards that exclude each other."})
	CallCycle = define(Rule{ID: "call-cycle", Level: Error, Fixed: true,
		Summary: "A call comes back to a component that moves in the same step",
		Doc:     "A component takes one transition a step. Let the callee go to a state of its own first, and reply from there after a time."})
	VariableRange = define(Rule{ID: "variable-range", Level: Error, Fixed: true,
		Summary: "An assignment takes a variable out of its range",
		Doc:     "It does so in a state that can be reached. Guard the transition, cap the value with `min` or `max`, or widen the range."})
	PartsInHazard = define(Rule{ID: "parts-in-hazard", Level: Error, Fixed: true,
		Summary: "Never raised: hazards follow the parts of every assembly",
		Doc:     "The id is kept so that a config which names it still opens."})
	UnreachableHazard = define(Rule{ID: "unreachable-hazard", Level: Warning,
		Summary: "No run reaches a hazard",
		Doc:     "Its probability is 0, which a slip in `when`, a guard or a call would give as well. If the design does rule it out, lower this rule."})
	InitialHazard = define(Rule{ID: "initial-hazard", Level: Warning,
		Summary: "A hazard holds in the initial state",
		Doc:     "Its probability is 1. `when` describes what must not happen; check it for a missing `not`."})
	FaultFreeHazard = define(Rule{ID: "fault-free-hazard", Level: Notice,
		Summary: "Normal operation can reach a hazard with no fault at all",
		Doc:     "`single_points` counts faults, so it does not show this. A failure that only transitions enter is induced, and is no fault. If a transition stands for one, make it a failure with a `rate` of its own."})
	UnreachableState = define(Rule{ID: "unreachable-state", Level: Warning,
		Summary: "No transition leads to a state, or an expression tests for a failure that does not exist",
		Doc:     "What follows the state is left out of every figure. Add the transition or the failure, or remove the state."})
	StateNeverEntered = define(Rule{ID: "state-never-entered", Level: Notice,
		Summary: "Transitions lead to a state, but none of them ever fires",
		Doc:     "Their guards never hold, or their triggers are never called. That may be meant, as for a crash in a model of driving without one."})
	UncalledTrigger = define(Rule{ID: "uncalled-trigger", Level: Warning,
		Summary: "Nothing calls a trigger",
		Doc:     "Its transitions never fire. Call it from another component, or give them a `rate` if the event comes from outside."})
	LostCall = define(Rule{ID: "lost-call", Level: Warning,
		Summary: "No transition ever takes a call",
		Doc:     "The callee has no such trigger, or is never in a state that takes it when the call comes. The caller moves all the same."})
	UnratedMachine = define(Rule{ID: "unrated-machine", Level: Notice,
		Summary: "A state machine lacks rates, and nothing is asked of it",
		Doc:     "It is neither analysed nor linted. Add `hazards` that name its states, and rates or a `step_time`."})
	MachineScope = define(Rule{ID: "machine-scope", Level: Notice,
		Summary: "A result or a check of the state machines covers less than it might seem to",
		Doc:     "The finding says what is left out: the parts of an assembly, the probabilities of very many causes, or the lint of a very large state space."})
)
