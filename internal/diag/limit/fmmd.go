package limit

// Limits on FMMD. The number of required cases has none, because they are counted without listing.
var (
	GroupFaults    = define("group_faults", 500_000, "faults in the groups of one model, with the combinations of independent failures")
	GroupSteps     = define("group_steps", 50_000_000, "steps to count, list or weigh the cases of one group")
	WorksheetCases = define("worksheet_cases", 200_000, "missing cases in one worksheet")
)
