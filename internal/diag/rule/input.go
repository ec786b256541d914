package rule

// Rules about files that cannot be read as they stand.
var (
	Syntax = define(Rule{ID: "syntax", Level: Error, Fixed: true,
		Summary: "A file breaks the grammar of its format",
		Doc:     "No number is taken from a file that was read only in part. Mend the place that the finding names."})
	UnreadableFile = define(Rule{ID: "unreadable-file", Level: Error, Fixed: true,
		Summary: "A file is missing, outside the root, or of no known format",
		Doc:     "Models may include only files under the root. A Git LFS pointer must be replaced by its content before the check."})
	MergeConflict = define(Rule{ID: "merge-conflict", Level: Error, Fixed: true,
		Summary: "A file still holds git's conflict markers",
		Doc:     "Finish the merge. For a baseline, `modellint update` writes it afresh."})
	IncludeCycle = define(Rule{ID: "include-cycle", Level: Error, Fixed: true,
		Summary: "Files include each other in a circle",
		Doc:     "Move what they share into a third file that both include."})
	UnknownKey = define(Rule{ID: "unknown-key", Level: Error, Fixed: true,
		Summary: "A key is not part of the format",
		Doc:     "A misspelt key would leave its number out of the analysis, so it is never skipped."})
	RepeatedKey = define(Rule{ID: "repeated-key", Level: Error, Fixed: true,
		Summary: "A key or a name is given twice",
		Doc:     "One of the two would be lost. Remove one, or rename it."})
	MissingKey = define(Rule{ID: "missing-key", Level: Error, Fixed: true,
		Summary: "An element lacks a key that it needs",
		Doc:     "Add the key that the finding names."})
	ConflictingKeys = define(Rule{ID: "conflicting-keys", Level: Error, Fixed: true,
		Summary: "An element has keys that exclude each other",
		Doc:     "For example, a component's failure is given by only one of `probability`, `reliability`, `rate` and `mtbf`."})
	InvalidValue = define(Rule{ID: "invalid-value", Level: Error, Fixed: true,
		Summary: "A value has the wrong type, unit or range",
		Doc:     "Probabilities lie from 0 to 1, times and rates are not negative, and a unit must fit its key."})
	UnknownName = define(Rule{ID: "unknown-name", Level: Error, Fixed: true,
		Summary: "A name refers to nothing",
		Doc:     "Correct the name, or define what it refers to. Names are case-sensitive."})
	DefinitionCycle = define(Rule{ID: "definition-cycle", Level: Error, Fixed: true,
		Summary: "Definitions depend on each other in a circle",
		Doc:     "Parts, `uses`, `like`, parameters, gates and groups must each come to an end. The finding lists the circle."})
	LimitExceeded = define(Rule{ID: "limit-exceeded", Level: Error, Fixed: true,
		Summary: "A size, depth or count is past its limit",
		Doc:     "The finding names the limit. If the model really is that large, raise it under `limits` in the config."})
	InternalError = define(Rule{ID: "internal-error", Level: Error, Fixed: true,
		Summary: "modellint itself failed on a model",
		Doc:     "The model was not checked. Please report this, with the model if you can share it."})
)
