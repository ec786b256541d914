package rule

// Rules about fault trees in the Open-PSA format.
var (
	NotAnalysed = define(Rule{ID: "not-analysed", Level: Warning,
		Summary: "An Open-PSA file holds something that is not analysed, such as an event tree",
		Doc:     "Only fault trees are solved. Their results stand, but nothing is said of what builds on them."})
	UnusedEvent = define(Rule{ID: "unused-event", Level: Warning,
		Summary: "An Open-PSA event, parameter or common-cause member is defined and never used",
		Doc:     "It may have been dropped from a gate by mistake. Use it, or remove it."})
	RepeatedInput = define(Rule{ID: "repeated-input", Level: Warning,
		Summary: "A gate has the same input twice",
		Doc:     "It is one event, not two alike. A vote counts it twice. Most often the second was meant to be another event."})
	AmbiguousHistogram = define(Rule{ID: "ambiguous-histogram", Level: Warning,
		Summary: "An Open-PSA histogram has two readings",
		Doc:     "SCRAM takes a bin's second number as its weight, and so does modellint. Version 2.0 of the specification takes it as the bin's value. Switch this rule off if your files follow SCRAM."})
	MixedUnits = define(Rule{ID: "mixed-units", Level: Warning,
		Summary: "An Open-PSA quantity in years or FIT meets a number whose unit is not known",
		Doc:     "Built-ins convert their arguments to hours and take bare numbers as hours. Arithmetic takes every number as it is written. Giving all times and rates in hours settles it."})
)
