package rule

// Rules about guarded-command programs and their properties.
var (
	TypeError = define(Rule{ID: "type-error", Level: Error, Fixed: true,
		Summary: "An expression has a number where a condition belongs or the reverse, or can overflow or divide by zero",
		Doc:     "Guards, hazards and labels are conditions, rates are numbers, and an assignment must fit its variable. In PRISM's syntax, division gives a real number, so `floor` or `ceil` must come before it is assigned to an integer."})
	UnsupportedPRISM = define(Rule{ID: "unsupported-prism", Level: Error, Fixed: true,
		Summary: "A PRISM model or property uses something that is not analysed",
		Doc:     "Only `ctmc` and `dtmc` models are read, with CSL and PCTL properties that give one value. The finding says what to write instead."})
)
