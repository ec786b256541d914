// Package syntax parses the textual notation of SysML v2, after clause 8.2.2 of the OMG Systems
// Modeling Language specification, version 2.0. It resolves no names.
package syntax

import (
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
)

// Kind says what an element declares. Most kinds are spelt as their keyword.
type Kind string

// The kinds that a reader of reliability models tells apart. Other declarations carry their keyword.
const (
	Package    Kind = "package"
	Import     Kind = "import"
	Alias      Kind = "alias"
	Plain      Kind = "" // a usage with no keyword, which is of the kind of what it redefines
	Attribute  Kind = "attribute"
	Part       Kind = "part"
	Item       Kind = "item"
	Occurrence Kind = "occurrence"
	Event      Kind = "event"
	Metadata   Kind = "metadata"
	Actor      Kind = "actor"
	Allocation Kind = "allocation"
	Message    Kind = "message"
	Flow       Kind = "flow"

	Action       Kind = "action"
	UseCase      Kind = "use case"
	Case         Kind = "case"
	Analysis     Kind = "analysis"
	Verification Kind = "verification"

	Send      Kind = "send"
	Accept    Kind = "accept"
	Assign    Kind = "assign"
	Terminate Kind = "terminate"
	Decide    Kind = "decide"
	Merge     Kind = "merge"
	Fork      Kind = "fork"
	Join      Kind = "join"
	If        Kind = "if"
	While     Kind = "while" // also `loop`, which has no Guard
	For       Kind = "for"

	First      Kind = "first" // names the initial node
	Succession Kind = "succession"
	State      Kind = "state"
	Transition Kind = "transition"
)

// Flags are the keywords that qualify a declaration.
type Flags uint32

// The flags.
const (
	Def Flags = 1 << iota
	Abstract
	Variation
	Variant
	Referential // `ref`, a direction or `end`: the usage is not owned
	Portion     // a snapshot or a timeslice
	Private
	Parallel
	Performed // by `perform`, `exhibit` or `include`
	Then      // it follows the element before it
	Else      // the succession that is taken when no other is
	Ordering  // a `succession flow`
	Result    // what a calculation or a case returns
	Entry
	Do
	Exit
	AllMembers // an import of `::*`
	Recursive  // an import of `::**`
)

// Element is one declaration, with whatever its kind allows.
type Element struct {
	Kind      Kind
	Flags     Flags
	Name      string
	ShortName string
	Keywords  []*Reference // those of the user's own, as in #Failure
	Pos       source.Pos   // of the name, or else of the first word
	Owner     *Element
	Members   []*Element

	Types     []*Reference
	Subsets   []*Reference // for a definition, what it specialises
	Redefines []*Reference
	Target    *Reference // what it references, performs, imports, assigns or is an alias for

	Lower, Upper *Expr // both are nil without a multiplicity
	Value        *Expr

	*Link
}

// Link holds what only connectors, transitions and action nodes have.
type Link struct {
	From, To *Reference // From is nil where the source is the element before
	Guard    *Expr
	Until    *Expr
	Payload  *Reference // the type of what is accepted or carried
	When     string     // "at", "after" or "when", with Moment as its argument
	Moment   *Expr
	Receiver *Expr // of a send
	Effect   *Element
	Body     *Element // of an if or a loop
	Other    *Element // what follows `else`
}

// Has reports whether the element has any of the flags.
func (e *Element) Has(flags Flags) bool { return e.Flags&flags != 0 }

// Reference is a qualified name or a feature chain.
type Reference struct {
	Names []string
	Dots  []int // the indices of the names that follow a dot
	Pos   source.Pos
}

// Last returns the name of the element that is referred to.
func (r *Reference) Last() string { return r.Names[len(r.Names)-1] }

// String spells the reference without quotes.
func (r *Reference) String() string {
	var text strings.Builder
	dots := r.Dots
	for i, name := range r.Names {
		if len(dots) > 0 && dots[0] == i {
			text.WriteByte('.')
			dots = dots[1:]
		} else if i > 0 {
			text.WriteString("::")
		}
		text.WriteString(name)
	}
	return text.String()
}

// Expr is an expression. Op is an operator or one of the constants below.
type Expr struct {
	Op   string
	Text string     // of a literal; for a whole expression, its source with plain spacing
	Ref  *Reference // of a Name or a Call
	Args []*Expr
	Pos  source.Pos
}

// The expressions that are not operators.
const (
	Number    = "number"
	Literal   = "literal" // a string, a truth value or null
	Unbounded = "unbounded"
	Name      = "name"
	Call      = "call"
	Unit      = "["
	Sequence  = ","
	Opaque    = "opaque" // a body, a cast or the like, which has no value that can be worked out
)

// Problem is a breach of the grammar.
type Problem struct {
	Pos     source.Pos
	Message string
	TooDeep bool
	Skipped bool // it is confined to a requirement, a calculation or the like, which no analysis reads
}
