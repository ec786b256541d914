package limit

// Limits on fault trees. Past DiagramNodes or DiagramSteps, a tree gets bounds instead of an error.
var (
	TreeSize     = define("tree_size", 1_000_000, "events and gates in one fault tree")
	TreeDepth    = define("tree_depth", 250_000, "levels of gates in one fault tree")
	VoteSize     = define("vote_size", 10_000_000, "failures that one vote asks for times the survivors that prevent it")
	DiagramNodes = define("diagram_nodes", 30_000_000, "decision-diagram nodes for one fault tree")
	DiagramSteps = define("diagram_steps", 120_000_000, "decision-diagram steps for one fault tree")
)

// Limits on Open-PSA files.
var (
	PSADefinitions    = define("psa_definitions", 1_000_000, "gates, events, parameters and other definitions in the Open-PSA files of one model")
	CommonCauseEvents = define("common_cause_events", 100_000, "events that the Open-PSA common-cause groups of one model expand to")
	ParameterDepth    = define("parameter_depth", 1000, "Open-PSA parameters that each rest on the next")
)
