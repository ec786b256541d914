package rule

// Rules about a model as a whole.
var (
	UnusedComponent = define(Rule{ID: "unused-component", Level: Warning,
		Summary: "No analysis takes in a component",
		Doc:     "Its failures count for nothing. Make it a part, allocate an action to it, give it `top: true`, or remove it."})
	UnusedParameter = define(Rule{ID: "unused-parameter", Level: Warning,
		Summary: "Nothing uses a parameter",
		Doc:     "Someone who edits it would expect the results to move. Use it or remove it."})
	UnusedDefinition = define(Rule{ID: "unused-definition", Level: Warning,
		Summary: "Nothing uses a definition",
		Doc:     "Use it or remove it. The library of an included file is exempt, since other models may use it."})
	OrphanedNumbers = define(Rule{ID: "orphaned-numbers", Level: Error, Fixed: true,
		Summary: "Numbers are given for an element that the included file does not have",
		Doc: "The element was renamed or removed in the drawing or the library, whose own numbers then apply. " +
			"Follow the new name, or remove the numbers."})
	OverriddenEdit = define(Rule{ID: "overridden-edit", Level: Warning,
		Summary: "A change edits a value in a drawing that another file overrides",
		Doc: "The drawing and the analysed model disagree, and no result moves. " +
			"Change the override too, or remove it."})
	NothingToAnalyse = define(Rule{ID: "nothing-to-analyse", Level: Warning,
		Summary: "A model gives no analysis",
		Doc:     "It has no parts, activities, use cases, hazards, properties, groups or fault trees, so a pass says nothing about it."})
)
