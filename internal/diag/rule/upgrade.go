package rule

// CorrectedResult is about a baseline that an earlier release wrote.
var CorrectedResult = define(Rule{ID: "corrected-result", Level: Warning,
	Summary: "This release gives another result than the earlier one that wrote the baseline",
	Doc: "The base's models give the same result as the change's, so the change is not the cause. " +
		"Run `modellint update` and commit the result, best in a change of its own."})
