package limit

// Limits on structures and flows.
var (
	Instances = define("instances", 500_000, "instances of parts in one model")
	PartDepth = define("part_depth", 1000, "levels of parts within parts")
	FlowWork  = define("flow_work", 20_000_000, "steps of elimination in one loop or usage chain")
)
