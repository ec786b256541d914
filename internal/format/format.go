// Package format is the contract between the loader and the readers below this package.
package format

import (
	"context"

	"github.com/modellint/modellint/internal/diag/budget"
	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

// Format is one kind of file.
type Format struct {
	Name string // as a user would call it

	// Extensions are those of the files that are worth a look in a search for models, in lower case.
	Extensions []string

	// Links is set for a format whose models may lie in several files that do not name each other.
	Links func(*File, *Session) Links

	// Recognises tells by content, and by extension only where content cannot. It must be quick.
	Recognises func(*File) bool

	// Read reports every problem to the session. It never panics or hangs, whatever the input.
	Read func(*File, *Session) Content
}

// File is the content of one file under the root.
type File struct {
	Path string // relative to the root, with forward slashes

	// Data is UTF-8 in normal form C with \n line ends and no byte-order mark, whatever was saved
	// and whatever an XML declaration still says. Only a binary file is as it was on disk.
	Data   []byte
	Binary bool
}

// Start is the position of the file's first line.
func (f *File) Start() source.Pos { return source.Pos{File: f.Path, Line: 1} }

// Session is what a reader may use besides its file.
type Session struct {
	// Context ends the reading early; see Refused. It may be nil.
	Context context.Context

	Findings *rule.Findings
	Limits   limit.Values

	// Open reads the file that a reference at from names, relative to from's own file or else to
	// one of the include paths.
	// It refuses what lies outside the root. The error reads as the end of a sentence about the
	// file, such as "does not exist"; the caller makes the finding.
	Open func(from source.Pos, name string) (*File, error)

	// Claim returns the other files that fit, of those that the including file lists. The caller
	// reads them with its own, and the loader does not read them again.
	Claim func(fits func(*File) bool) []*File

	// Search returns the wanted files of an extension that lie nearest to from: those in its
	// directory, or else in the first include path that has any, or else those below its directory,
	// and so on up to the root. The error is as for Open.
	Search func(from source.Pos, extension string, wanted func(*File) bool) ([]*File, error)

	budgets map[*limit.Limit]*Budget
	refused bool

	// Exit is for a reader that abandons its work at the first limit, once that is reported.
	Exit budget.Exit
}

// Copy says that a probability which an including file gives to one element holds for another too.
// Each is named by the keys that lead to it.
type Copy struct{ Original, Copy []string }

// Content is what one file adds to a model.
type Content struct {
	// System is a system model in the shape of the native format, or nil.
	System *document.Node

	// Typed says that the reader builds each value with the type that the schema asks for, and that
	// its tests hold it to that. Only the keys are then validated, which takes a third off the time.
	Typed bool

	// Copies lists the elements of System that repeat another, as the steps of a called activity do.
	Copies []Copy

	// StandIns names the components of System that stand for a type which was not found. Each is
	// untranslated until an including file says how it fails.
	StandIns []string

	// Attachment is an analysis model, or nil.
	Attachment model.Attachment

	// Unreliable says that an error was reported whose effect is not confined to elements marked
	// `untranslated`. No metric of the model is then given, and its baseline is left alone.
	Unreliable bool
}
