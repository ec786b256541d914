package limit

// Limits on state machines and their causes.
var (
	MachineSteps = define("machine_steps", 100_000, "ways in which transitions and their calls combine")
	LintedStates = define("linted_states", 200_000, "states searched for the lint of state machines")
	CauseSets    = define("cause_sets", 5_000_000, "sets of events kept in the search for a hazard's causes")
	CauseWork    = define("cause_work", 20_000_000, "transitions followed to order and value a hazard's causes")
)
