package model

// Key is all that the rest of the program knows of a key of the native format, wherever it stands.
type Key struct {
	Name string

	// Dimension is that of its number. It is Bare for a key that holds no number.
	Dimension Dimension
	Positive  bool // it cannot be 0

	// Worse is the way in which its number makes a component, a part or a step worse.
	Worse Direction

	// Question marks a key that says what is asked, and not what the system is. Changing it can improve a
	// value with no better system, so the loosening check looks at it, and no remedy does.
	Question bool
	Easier   Direction // for such a key with a number

	// Holds names the elements of its map, if the model chooses their keys.
	Holds string

	Ordered bool // the order of its list matters
	Prose   bool // it has no bearing on any result
}

// FailureKeys are the ways to say how a component fails, of which it has one.
var FailureKeys = []string{"probability", "reliability", "rate", "mtbf"}

var keys = []Key{
	// Failure data
	{Name: "probability", Dimension: Fraction, Worse: Up},
	{Name: "reliability", Dimension: Fraction, Worse: Down},
	{Name: "rate", Dimension: Rate, Worse: Up},
	{Name: "mtbf", Dimension: Time, Positive: true, Worse: Down},
	{Name: "share", Dimension: Fraction},
	{Name: "repair", Dimension: Time, Positive: true, Worse: Up},
	{Name: "failures", Holds: "failure"},
	{Name: "independent", Question: true},
	{Name: "only_if", Question: true},
	{Name: "environment", Question: true},
	{Name: "faults"},

	// The model as a whole
	{Name: "mission", Dimension: Time, Positive: true, Question: true, Easier: Down},
	{Name: "step_time", Dimension: Time, Positive: true},
	{Name: "parameters", Holds: "parameter"},
	{Name: "version"}, {Name: "name"}, {Name: "include"}, {Name: "library"}, {Name: "like"}, {Name: "untranslated"},
	{Name: "label", Prose: true},
	{Name: "description", Prose: true},

	// Structure
	{Name: "components", Holds: "component"},
	{Name: "parts", Holds: "part"},
	{Name: "uses", Holds: "use"},
	{Name: "count", Dimension: Whole, Worse: Down},
	{Name: "needs", Dimension: Whole, Positive: true, Worse: Up},
	{Name: "crews", Dimension: Whole, Positive: true, Worse: Down},
	{Name: "common_cause", Dimension: Fraction, Worse: Up},
	{Name: "dormancy", Dimension: Fraction, Worse: Up},
	{Name: "start_failure", Dimension: Fraction, Worse: Up},
	{Name: "standby"}, {Name: "type"}, {Name: "top"},

	// Behaviour
	{Name: "states", Holds: "state", Question: true},
	{Name: "variables", Holds: "variable"},
	{Name: "set", Holds: "assignment"},
	{Name: "after", Dimension: Time, Positive: true},
	{Name: "range", Ordered: true},
	{Name: "behavior"}, {Name: "transitions"}, {Name: "initial"}, {Name: "from"}, {Name: "to"},
	{Name: "trigger"}, {Name: "guard"}, {Name: "call"},

	// Hazards
	{Name: "hazards", Holds: "hazard"},
	{Name: "effects", Holds: "effect", Question: true},
	{Name: "properties", Holds: "property", Question: true},
	{Name: "when", Question: true},
	{Name: "within", Dimension: Time, Positive: true, Question: true, Easier: Down},

	// Activities, sequences and usage
	{Name: "activities", Holds: "activity"},
	{Name: "steps", Holds: "step"},
	{Name: "decision", Holds: "guard"},
	{Name: "start"}, {Name: "next"}, {Name: "by"}, {Name: "external"}, {Name: "fork"}, {Name: "join"}, {Name: "merge"},
	{Name: "sequences", Holds: "sequence"},
	{Name: "messages", Ordered: true},
	{Name: "alt", Holds: "guard"},
	{Name: "again", Dimension: Fraction},
	{Name: "opt"}, {Name: "loop"}, {Name: "par"},
	{Name: "actors", Holds: "actor"},
	{Name: "use_cases", Holds: "use case"},
	{Name: "activity"}, {Name: "sequence"},

	// FMMD
	{Name: "groups", Holds: "group"},
	{Name: "members", Holds: "member", Question: true},
	{Name: "symptoms", Holds: "symptom"},
	{Name: "cardinality", Dimension: Whole, Positive: true, Question: true, Easier: Down},
	{Name: "environments", Question: true},
	{Name: "dangerous", Question: true},
	{Name: "detected", Question: true},
	{Name: "cases"}, {Name: "state"}, {Name: "symptom"}, {Name: "notes"},
	{Name: "effect", Prose: true},
}

var keysByName = func() map[string]*Key {
	byName := make(map[string]*Key, len(keys))
	for i := range keys {
		byName[keys[i].Name] = &keys[i]
	}
	return byName
}()

// Keys returns the table of keys.
func Keys() []Key { return keys }

// KeyNamed describes a key. A name that is none has the zero Key.
func KeyNamed(name string) Key {
	if key := keysByName[name]; key != nil {
		return *key
	}
	return Key{}
}

// IsNumber reports whether the key holds a quantity.
func (k Key) IsNumber() bool { return k.Dimension != Bare }

// NumberKeys returns the names of the keys that hold a quantity.
func NumberKeys() []string {
	var names []string
	for _, key := range keys {
		if key.IsNumber() {
			names = append(names, key.Name)
		}
	}
	return names
}
