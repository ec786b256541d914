package rule

// Rules about parts and dependencies.
var (
	AmbiguousName = define(Rule{ID: "ambiguous-name", Level: Error, Fixed: true,
		Summary: "A name fits several instances",
		Doc:     "`uses`, `by` and lifelines each mean one instance. Give its path, such as `Station.Channel[1]`."})
	ImpossibleVote = define(Rule{ID: "impossible-vote", Level: Error, Fixed: true,
		Summary: "`needs` asks for more than there are",
		Doc:     "On a part, `needs` counts its copies. On a component, it counts its different parts."})
	UnboundedCount = define(Rule{ID: "unbounded-count", Level: Warning, Fixed: true,
		Summary: "A part has any number of copies",
		Doc:     "The tree then holds one copy, gives no probability, and is not exact. Give the real `count`; for a drawing, in a file that includes it."})
	LoneCommonCause = define(Rule{ID: "lone-common-cause", Level: Warning,
		Summary: "A part with one copy has a common cause",
		Doc:     "`common_cause` couples the copies of one part, so here it does nothing. For different parts, let them `use` one component."})
)
