package rule

// Rules about FMMD groups and their cases.
var (
	UncoveredCase = define(Rule{ID: "uncovered-case", Level: Warning,
		Summary: "A group has no case for a combination of faults that it must analyse",
		Doc:     "Until a case gives it a symptom, it counts as a dangerous, undetected failure here and in every group above. `modellint export ID --to csv` writes the missing cases ready to fill in."})
	UnknownFault = define(Rule{ID: "unknown-fault", Level: Error, Fixed: true,
		Summary: "A case or an `only_if` names a fault that does not exist",
		Doc:     "A fault is written `Member.failure`. The failures of a member that is a group are its symptoms, so renaming a symptom affects the cases above it."})
	ExclusiveFaults = define(Rule{ID: "exclusive-faults", Level: Error, Fixed: true,
		Summary: "A case holds two faults of one member",
		Doc:     "A component is in one failure mode at a time. If two can occur together, mark one `independent` and write the pair as `Member.A+B`."})
	ContradictoryCases = define(Rule{ID: "contradictory-cases", Level: Error, Fixed: true,
		Summary: "Two cases give different symptoms for the same faults in the same state",
		Doc:     "A case with no `state` holds in all of them. Remove one case, or give each its own state."})
	RepeatedCase = define(Rule{ID: "repeated-case", Level: Warning,
		Summary: "A case says what another already does",
		Doc:     "It is counted once. Often it is a copied row whose faults were meant to be changed."})
	ImpossibleCase = define(Rule{ID: "impossible-case", Level: Warning,
		Summary: "A case is for faults that cannot occur together, or for more than the cardinality",
		Doc:     "It covers nothing, and adds nothing to its symptom's figures. Remove it, or change the `only_if` or the `cardinality` that rules it out."})
	UnreachableFault = define(Rule{ID: "unreachable-fault", Level: Warning,
		Summary: "A failure waits for a fault that its group can never hold beside it",
		Doc:     "No case is required for it, so full coverage says nothing about it. Put the two components in one group, with a cardinality that holds both faults."})
	UngroupedComponent = define(Rule{ID: "ungrouped-component", Level: Warning,
		Summary: "A model has groups, and none holds one of its components",
		Doc:     "Its failures are in no coverage figure. Add it to a group, or move it to the `library` if it is only a definition."})
	NoFailureModes = define(Rule{ID: "no-failure-modes", Level: Warning,
		Summary: "A member of a group has no named failures",
		Doc:     "No case is required for it, so full coverage says nothing about it. List its `failures`."})
	UnusedSymptom = define(Rule{ID: "unused-symptom", Level: Warning,
		Summary: "A symptom is classified, and no case produces it",
		Doc:     "If the cases spell it differently, theirs is unclassified and counts as dangerous and undetected."})
	DoubtfulSymptom = define(Rule{ID: "doubtful-symptom", Level: Warning,
		Summary: "A symptom looks like a placeholder, or like another spelling of a different one",
		Doc:     "Any text covers a case and becomes a failure mode, `TBD` and `None` included. Leave the symptom empty while a case is open, and write `none` for no effect."})
	CountedTwice = define(Rule{ID: "counted-twice", Level: Warning,
		Summary: "The copies of a group each have a component that is also elsewhere",
		Doc: "Each copy of a group has its own members, so a result counts them as independent of the component of the " +
			"same name beside them, which flatters redundancy if they are one thing. Then let a member `use` it. " +
			"If there really are several, give the member an instance name."})
	SafeSymptomsCounted = define(Rule{ID: "safe-symptoms-counted", Level: Notice,
		Summary: "A tree counts the safe symptoms of a group as failures",
		Doc: "A group has failed when it shows any symptom. To count only the dangerous ones, name `Group.dangerous` " +
			"in `by`, or in an effect `failed` of its owner."})
	UndefinedMetric = define(Rule{ID: "undefined-metric", Level: Notice,
		Summary: "A group has nothing to take a metric from",
		Doc:     "Coverage needs a required case, `probability` needs failure data, and `sff` and `dc` need `symptoms` and a rate above zero. The metric is left out, and a gate on it fails."})
	AmbiguousSheet = define(Rule{ID: "ambiguous-sheet", Level: Error, Fixed: true,
		Summary: "A CSV file of cases cannot be read in just one way",
		Doc:     "The finding names the cause, such as a repeated column or a row with more cells than the header. Mend it in the spreadsheet, and save it as CSV again."})
	DoubtfulColumn = define(Rule{ID: "doubtful-column", Level: Warning,
		Summary: "An extra column of a CSV file is named almost like one that the file lacks",
		Doc:     "Extra columns are only notes. If this one was meant as `state`, each of its cases is now taken to hold in every state."})
)
