package rule

// Rules about the numbers that analyses rest on, and the ones that they give.
var (
	MissingNumber = define(Rule{ID: "missing-number", Level: Warning, Fixed: true,
		Summary: "A metric is left out because a number is missing",
		Doc:     "A missing number is never taken as zero. Cut sets are still given, and a gate on the metric fails."})
	MissingMission = define(Rule{ID: "missing-mission", Level: Warning, Fixed: true,
		Summary: "A rate has to become a probability, and there is no mission time",
		Doc:     "Add `mission` to the model, or pass `--mission`. Until then the probability is left out, and a gate on it fails."})
	SumNotOne = define(Rule{ID: "sum-not-one", Level: Error, Fixed: true,
		Summary: "Probabilities or shares of exclusive outcomes do not add up to 1",
		Doc:     "This covers guards, alternatives, actors, use cases and shares. Sums within 1e-6 of 1 are accepted."})
	ImplausibleValue = define(Rule{ID: "implausible-value", Level: Warning,
		Summary: "A number is valid but was probably meant otherwise",
		Doc:     "For example, a bare `rate: 250` is 250 failures an hour, where `250 FIT` was surely meant. Writing the unit settles it."})
	Inexact = define(Rule{ID: "inexact-result", Level: Warning, Fixed: true,
		Summary: "A metric is a bound or an estimate",
		Doc:     "The analysis is marked `exact: false`. It passes a gate only if its bounds prove it."})
	DoubtfulGate = define(Rule{ID: "doubtful-gate", Level: Warning,
		Summary: "A gated value may not show what the gate is there to check",
		Doc:     "The value is right by its definition, and the gate is judged. An example is the `probability` of an Open-PSA tree with a `periodic-test`, which is one point of a sawtooth."})
	Untranslated = define(Rule{ID: "untranslated", Level: Warning, Fixed: true,
		Summary: "A file says something that bears on a result and cannot be analysed",
		Doc:     "The analyses that it touches give no exact number. Redraw that part with constructs that are read."})
)
