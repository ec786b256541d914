package limit

// Limits on analysing again to explain a result. Past them an explanation is cut short; no verdict depends on them.
var (
	Trials       = define("trials", 400, "analyses to find the causes of one model's changes, one gate's remedies, or one analysis's sensitivities")
	TrialSeconds = define("trial_seconds", 10, "seconds that one run spends on causes and remedies, or on sensitivities")
)
