package rule

// OptimisticUsage is about the limits of the usage method.
var OptimisticUsage = define(Rule{ID: "optimistic-usage", Level: Warning,
	Summary: "A use case is over 10% worse when its flow is followed step by step",
	Doc: "The usage method merges all the visits to one component and drops its repeats, " +
		"so its chain has runs that skip a step or a loop. The method's value is still the one that is reported and gated."})
