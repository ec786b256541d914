package limit

// Limits on structures.
var (
	Instances = define("instances", 500_000, "instances of parts in one model")
	PartDepth = define("part_depth", 1000, "levels of parts within parts")
)
