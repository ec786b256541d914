package rule

// Rules about baselines, the config, and what a change does to its own check.
var (
	StaleBaseline = define(Rule{ID: "stale-baseline", Level: Error,
		Summary: "The committed baseline is not what the models give",
		Doc:     "Run `modellint update` and commit the result, so that reviewers see the new figures beside the edit."})
	NoBaseline = define(Rule{ID: "no-baseline", Level: Notice,
		Summary: "The repository has no baselines yet",
		Doc:     "Run `modellint update` and commit `.modellint/baseline`. Until then only `--against` has a \"before\"."})
	UnreadableBaseline = define(Rule{ID: "unreadable-baseline", Level: Error, Fixed: true,
		Summary: "A baseline is damaged, or is from a newer modellint",
		Doc:     "`modellint update` writes a damaged one afresh. It leaves one of a newer format alone: upgrade modellint."})
	DuplicateModel = define(Rule{ID: "duplicate-model", Level: Error, Fixed: true,
		Summary: "Two models have one name, or names that differ only in case",
		Doc:     "They would share ids and a baseline. Give one a `name` of its own."})
	NoSuchModel = define(Rule{ID: "no-such-model", Level: Error,
		Summary: "An entry of `models`, or an alternative of {a,b} in one, matches no file",
		Doc:     "What it was meant to match is not being checked. Correct the entry or remove it."})
	UnsearchedFolder = define(Rule{ID: "unsearched-folder", Level: Warning,
		Summary: "A folder that may hold models cannot be searched",
		Doc: "It is a submodule that is not checked out, or a link that leads out of the root. " +
			"Check it out, or exclude it in `models`. Raise this rule to `error` if you keep models in submodules."})
	MisnamedConfig = define(Rule{ID: "misnamed-config", Level: Error,
		Summary: "A file looks like a config, and is not read as one",
		Doc: "Its gates do not apply. Rename it to `.modellint.yaml`, name it with `--config`, " +
			"or exclude it in `models`."})
	UnmatchedAlternative = define(Rule{ID: "unmatched-alternative", Level: Error,
		Summary: "An alternative of {a,b} in a gate's pattern covers no analysis",
		Doc:     "What it was meant to cover is not gated, although the others are. Correct it or remove it."})
	ExpiredWaiver = define(Rule{ID: "expired-waiver", Level: Warning,
		Summary: "A waiver is past its date",
		Doc:     "It no longer excuses anything. Remove it, or agree on a new date."})
	UnusedWaiver = define(Rule{ID: "unused-waiver", Level: Warning,
		Summary: "A waiver excuses no failed gate",
		Doc:     "Left in place, it would hide the next failure. Remove it."})
	IneffectiveSetting = define(Rule{ID: "ineffective-setting", Level: Warning,
		Summary: "A setting in the config cannot do what it seems to",
		Doc:     "Examples are a gate that no value could break, and a lower level for a fixed rule."})
	LoosenedCheck = define(Rule{ID: "loosened-check", Level: Warning, Fixed: true,
		Summary: "A change loosens its own check",
		Doc: "The base's gates, waivers, rule levels, limits and models still apply unless a maintainer accepts the loosening. " +
			"Raise this rule to `error` to block every loosening that is not accepted, a shorter mission included."})
	RemovedCheck = define(Rule{ID: "removed-check", Level: Error, Fixed: true,
		Summary: "A change deletes the config that holds the gates, or every model",
		Doc:     "Later changes would pass unchecked. Restore what was deleted, or have a maintainer accept the change."})
	UnreadableBase = define(Rule{ID: "unreadable-base", Level: Warning, Fixed: true,
		Summary: "A model cannot be analysed at the base commit",
		Doc:     "Its committed baseline stands in as \"before\". Without one it counts as new, so only `max` and `min` bind it."})
)
