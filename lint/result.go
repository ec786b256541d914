package lint

// Result is all that one run found. Its JSON form is what `--format json` writes;
// fields may be added to it, but none is ever removed or changed.
type Result struct {
	Version  int        `json:"version"`
	Status   Status     `json:"status"`
	Base     string     `json:"base,omitempty"` // names the commit compared with, if there was one
	Analyses []Analysis `json:"analyses"`       // sorted by id
	Findings []Finding  `json:"findings"`       // sorted by position
	Changes  []Change   `json:"changes"`        // sorted by analysis
	Gates    []Gate     `json:"gates"`          // the failed ones first

	// Directory is the root's path in its repository, if it is not the top. Check leaves it to
	// its caller; links, annotations and SARIF need it.
	Directory string `json:"directory,omitempty"`

	// Shard is set in the result of one shard, which is not the verdict on the whole.
	Shard *ShardResult `json:"shard,omitempty"`
}

// Status is a run's verdict.
type Status string

// The verdicts. A run fails on an error finding, or on a failed gate whose severity is error.
const (
	Pass Status = "pass"
	Fail Status = "fail"
)

// Severity is how much a finding or a failed gate matters.
type Severity string

// The severities.
const (
	Notice  Severity = "notice"
	Warning Severity = "warning"
	Error   Severity = "error"
)

// Location is a place in a file. What is not known is zero.
type Location struct {
	Path   string `json:"path"` // relative to the root, with forward slashes
	Line   int    `json:"line"`
	Column int    `json:"column"` // in characters, from 1
}

// Analysis is the outcome of one method on one element of a model.
type Analysis struct {
	ID      string            `json:"id"`
	Exact   bool              `json:"exact"`
	Metrics map[string]Number `json:"metrics"` // without those that could not be computed

	// Bounds holds the lowest and the highest possible value of each metric that is not exact.
	Bounds map[string][2]Number `json:"bounds,omitempty"`

	CutSets      []CutSet `json:"cut_sets,omitempty"`      // the 100 likeliest
	SinglePoints []string `json:"single_points,omitempty"` // the first 100
	Missing      []Case   `json:"missing,omitempty"`       // the first 100

	// Sketch is set for a few of the analyses that moved since a base.
	Sketch *Sketch `json:"sketch,omitempty"`

	Location
	detail
}

// CutSet is a minimal set of events that causes the top event.
type CutSet struct {
	Events      []string `json:"events"`
	Ordered     bool     `json:"ordered,omitempty"` // only in this order
	Probability *float64 `json:"probability,omitempty"`
}

// Case is a combination of faults that a group has not analysed.
type Case struct {
	Faults []string `json:"faults"`
	State  string   `json:"state,omitempty"`
}

// Finding is one breach of a rule.
type Finding struct {
	Rule     string   `json:"rule"`
	Severity Severity `json:"severity"`
	Message  string   `json:"message"`
	Location
	EndColumn int    `json:"end_column,omitempty"` // just past the text at fault
	Source    string `json:"source,omitempty"`     // the line itself, unless it is very long
}

// ChangeKind says what happened to an analysis.
type ChangeKind string

// The kinds of change. A whole analysis that is added or removed gives a change for each of its metrics.
const (
	Moved   ChangeKind = "moved"
	Added   ChangeKind = "added"
	Removed ChangeKind = "removed"
)

// Change is a metric that is not what it was.
type Change struct {
	Analysis string     `json:"analysis"`
	Metric   string     `json:"metric"`
	Kind     ChangeKind `json:"kind"`
	Before   *Number    `json:"before"` // nil where there was no value
	After    *Number    `json:"after"`

	// BeforeBounds holds the lowest and the highest possible value before, if that was not exact.
	BeforeBounds *[2]Number `json:"before_bounds,omitempty"`

	// Added and Removed list up to 100 of the cut sets, single points or missing cases that the
	// metric counts. They can differ although the count does not.
	Added   []Entry `json:"added,omitempty"`
	Removed []Entry `json:"removed,omitempty"`

	// Renamed lists up to 100 events that were renamed or moved. An entry that differs only by these
	// is neither added nor removed.
	Renamed []Rename `json:"renamed,omitempty"`

	// Causes are the edits behind the change, the greatest first. They are found only against a base.
	Causes []Cause `json:"causes,omitempty"`

	// Interact says that the causes' shares do not add up to the whole change.
	Interact bool `json:"interact,omitempty"`

	// CutShort says that the search for causes met its limit, so some may be absent.
	CutShort bool `json:"cut_short,omitempty"`
}

// Rename is the old and the new name of an event.
type Rename struct {
	From string `json:"from"`
	To   string `json:"to"`
}

// Cause is an edit behind a change, or several that cannot be undone apart.
type Cause struct {
	Edits   []Edit   `json:"edits"`
	Without *Number  `json:"without,omitempty"` // the metric with these edits undone
	Share   *float64 `json:"share,omitempty"`   // how much of the change that takes back; 1 is all
}

// Edit is one difference between the base's model and the present one.
type Edit struct {
	Kind    string `json:"kind"`    // changed, added, removed or renamed
	Summary string `json:"summary"` // a clause, with names in backticks
	Before  string `json:"before,omitempty"`
	After   string `json:"after,omitempty"`
	Location
}

// Remedies are the ways to make a failed gate pass. With neither numbers nor cases, no single
// number can, unless the search was cut short.
type Remedies struct {
	Numbers  []Remedy `json:"numbers,omitempty"` // any one of them
	Cases    []Case   `json:"cases,omitempty"`   // the first 100 that are missing
	CutShort bool     `json:"cut_short,omitempty"`
}

// Remedy is a value for one number of a model, with which the model was analysed and passed the gate.
type Remedy struct {
	Subject string `json:"subject"` // with names in backticks
	Now     string `json:"now"`
	Value   string `json:"value"`  // as it can be written in the model
	Raises  bool   `json:"raises"` // whether Value is above Now
	Gives   Number `json:"gives"`

	// Alone says that only Value is known to pass. Otherwise so do the values beyond it.
	Alone bool `json:"alone,omitempty"`
	Location
}

// Entry is a cut set, a single point or a missing case.
type Entry struct {
	Names []string `json:"names"`
	State string   `json:"state,omitempty"`

	// NewSymptoms names, as group.symptom, the new symptoms of lower groups that left a case owed.
	NewSymptoms []string `json:"new_symptoms,omitempty"`
}

// Gate is the verdict of one gate on one analysis. Its location is the gate's, in the config.
type Gate struct {
	Analysis string   `json:"analysis"` // the gate's pattern, if it covers none
	Metric   string   `json:"metric"`
	Passed   bool     `json:"passed"` // also when it is waived
	Severity Severity `json:"severity"`
	Limit    string   `json:"limit"` // in words, such as "at most +10%"
	Before   *Number  `json:"before,omitempty"`
	After    *Number  `json:"after,omitempty"`

	// BeforeBounds holds the lowest and the highest possible value before, if that was not exact.
	BeforeBounds *[2]Number `json:"before_bounds,omitempty"`

	// Problem says why the gate could not be evaluated, if that is why it failed, or why its failure does not block.
	Problem string `json:"problem,omitempty"`

	// Waiver is the reason for which a gate that would have failed is let pass.
	Waiver string `json:"waiver,omitempty"`

	// Remedies is set for the first ten gates that a value broke.
	Remedies *Remedies `json:"remedies,omitempty"`

	// FromBase says that only the base's config has the gate.
	FromBase bool `json:"from_base,omitempty"`
	Location
}
