// Package load turns a file, and all that it includes, into a model.
//
// Read gives the model as one document, and Source.Decode gives it types and numbers.
package load

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/native"
	"github.com/modellint/modellint/internal/format/validate"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

// Source is a model as written.
type Source struct {
	Path string
	Name string

	// Document is valid against the schema, with its includes merged in and `like` not yet applied.
	Document    *document.Node
	Attachments []model.Attachment

	Files    []string        // every file that was read, Path first
	Attached []string        // those that gave attachments
	Drawn    map[string]bool // those that gave system content and are not native
	Copies   []format.Copy
	Digest   [sha256.Size]byte

	// Unreliable says that an error was reported after which no metric can be trusted.
	Unreliable bool

	// Partial says that a whole file or section was lost, so that names may lead nowhere through no fault of their own.
	Partial bool

	limits  limit.Values
	overlay *overlay
}

// Reading is a source with what was found on reading it, and the limits that apply to it.
type Reading struct {
	*Source
	Findings []rule.Finding
	Limits   limit.Values
}

// Options are the settings that decide what is read.
type Options struct {
	Limits limit.Values

	// IncludePaths are folders under the root. A file that is not beside the one that names it is looked for there.
	IncludePaths []string

	// Also lists more files of the model, from the root. They are read as if it included them.
	Also []string

	// Name replaces the name that the files give.
	Name string
}

type reader struct {
	*Source
	options  Options
	fsys     fs.FS
	findings *rule.Findings
	session  *format.Session
	opened   map[string]*format.File
	bytes    int // in the opened files
	merged   map[string]*document.Node
	within   []string         // the chain of includes being read
	listed   []*document.Node // the includes of the native file that is being read
	standIns []string
	searched map[string][]*format.File
}

// Read reads the model in the file at name, which is relative to the root of fsys.
// Whatever goes wrong is a finding, and what could be read is returned.
// If ctx ends first, the source is incomplete and must not be used.
func Read(ctx context.Context, fsys fs.FS, name string, options Options, findings *rule.Findings) *Source {
	name = format.Spelling(fsys, name)
	r := &reader{
		Source:  &Source{Path: name, Drawn: map[string]bool{}, limits: options.Limits},
		options: options, fsys: fsys, findings: findings,
		opened: map[string]*format.File{}, merged: map[string]*document.Node{}, searched: map[string][]*format.File{},
	}
	r.session = &format.Session{Context: ctx, Findings: findings, Limits: options.Limits, Open: r.openIncluded, Claim: r.claim, Search: r.search}
	r.overlay = newOverlay(ctx, r.Drawn, options.Limits)
	start := source.Pos{File: name, Line: 1}
	if file, err := r.open(source.Pos{}, name); err != nil {
		format.ReportUnreadable(findings, start, name, err)
		r.Partial = true
	} else {
		r.Document = r.readTogether(file)
	}
	if r.Document == nil {
		r.Document = document.NewMap(start)
	}
	r.readSheets()
	if r.session.Refused() { // what was read before the limit would only cost time, and echo the error
		r.Document, r.Partial = document.NewMap(start), true
	}
	r.Unreliable = r.Unreliable || r.Partial
	if !r.Unreliable {
		before := findings.Errors()
		r.reportMisspeltOverrides(findings)
		r.Unreliable = findings.Errors() > before
	}
	r.takeName()
	r.takeDigest()
	return r.Source
}

func (r *reader) open(from source.Pos, name string) (*format.File, error) {
	name, err := r.locate(from, name)
	if err != nil {
		return nil, err
	}
	if file := r.opened[name]; file != nil {
		return file, nil
	}
	if len(r.Files) >= r.limits.Of(limit.Files) {
		return nil, format.TooLarge(r.limits.Describe(limit.Files))
	}
	file, err := format.ReadWithin(r.fsys, name, r.limits, r.limits.Of(limit.FileBytes)-r.bytes)
	if err != nil {
		return nil, err
	}
	r.bytes += len(file.Data)
	r.opened[name] = file
	r.Files = append(r.Files, name)
	return file, nil
}

// read returns the system content of a file and of all that it includes, or nil.
func (r *reader) read(file *format.File) *document.Node {
	if done, ok := r.merged[file.Path]; ok {
		return done
	}
	r.within = append(r.within, file.Path)
	defer func() { r.within = r.within[:len(r.within)-1] }()

	own := r.content(file)
	if own != nil {
		own = r.withIncludes(own)
	}
	r.merged[file.Path] = own
	return own
}

// content reads one file, and returns its system content as far as that is valid.
func (r *reader) content(file *format.File) *document.Node {
	kind := r.formatOf(file)
	if kind == nil {
		r.Partial = true
		return nil
	}
	content := kind.Read(file, r.session)
	r.Unreliable = r.Unreliable || content.Unreliable
	if content.Attachment != nil {
		r.Attachments = append(r.Attachments, content.Attachment)
		r.Attached = append(r.Attached, file.Path)
	}
	if content.System == nil {
		r.Partial = r.Partial || content.Unreliable
		return nil
	}
	r.Copies = append(r.Copies, content.Copies...)
	r.standIns = append(r.standIns, content.StandIns...)
	r.Drawn[file.Path] = kind != native.Format
	if kind == native.Format && !r.session.Budget(limit.Elements).Spend(elementsIn(content.System), file.Start()) || r.session.Refused() {
		return nil
	}
	before := r.findings.Errors()
	var valid *document.Node
	if content.Typed && !content.Unreliable {
		valid = validate.Model.CheckKeys(content.System, r.findings)
	} else {
		valid = validate.Model.CheckUntil(r.session.Context, content.System, r.findings)
	}
	if kind == native.Format && file.Path == r.Path && valid != nil && !valid.Broken && valid.Get("version") == nil {
		r.findings.Add(rule.MissingKey, file.Start(), "a model needs \"version\"; add `version: 1`")
	}
	r.Unreliable = r.Unreliable || r.findings.Errors() > before
	r.Partial = r.Partial || valid == nil || lostSection(content.System, valid)
	return valid
}

// elementsIn counts what may become an element of the model, each of which costs far more than a value.
func elementsIn(node *document.Node) int {
	count := len(node.Items)
	for _, item := range node.Items {
		count += elementsIn(item)
	}
	for _, entry := range node.Entries {
		if entry.Key != "cases" || !entry.Value.Is(document.List) {
			count += elementsIn(entry.Value)
		}
		if !entry.Value.IsScalar() || len(node.Entries) > mostKeys {
			count++
		}
	}
	return count
}

// mostKeys is more than any element has, so a larger map is one of names.
const mostKeys = 20

// lostSection reports whether validation cut out a whole section, such as a misspelt "components".
func lostSection(written, valid *document.Node) bool {
	return slices.ContainsFunc(written.Entries, func(entry document.Entry) bool {
		kept := valid.Get(entry.Key)
		return !entry.Value.IsScalar() && (kept == nil || kept.Kind == document.Null && kept.Broken)
	})
}

func (r *reader) reportConflict(file *format.File) bool {
	pos, conflicted := format.ConflictAt(file)
	if conflicted {
		r.findings.Add(rule.MergeConflict, pos, "the file holds an unresolved merge conflict; resolve it and remove the markers")
	}
	return conflicted
}

func (r *reader) formatOf(file *format.File) *format.Format {
	if r.reportConflict(file) {
		return nil
	}
	if len(bytes.TrimSpace(file.Data)) == 0 && !native.Format.Recognises(file) {
		r.findings.Add(rule.UnreadableFile, file.Start(), "%q is empty, as a failed export leaves a file; save it again, or leave it out", file.Path)
		return nil
	}
	if kind := FormatOf(file); kind != nil {
		return kind
	}
	var names []string
	for _, kind := range formats() {
		names = append(names, kind.Name)
	}
	r.findings.Add(rule.UnreadableFile, file.Start(), "%q is not a model in a format that modellint reads: %s",
		file.Path, strings.Join(names, "; "))
	return nil
}

func (r *reader) withIncludes(own *document.Node) *document.Node {
	if own.Get("include") == nil {
		return own
	}
	base := document.NewMap(own.Pos)
	m := merger{drawn: r.Drawn, work: r.session.Budget(limit.Merged), made: map[*document.Node]bool{}}
	for _, entry := range own.Get("include").Elements() {
		r.listed = own.Get("include").Elements()
		if included := r.include(entry); included != nil && m.work.Spend(included.Size(), entry.Pos) {
			included = included.Without("version", "name", "label", "description")
			r.overlay.lay(base, included, "", "")
			base = m.merge(base, included, "")
		}
	}
	if r.session.Refused() {
		return nil
	}
	own = intoLibrary(own.Without("include"), base, r.Drawn)
	if len(base.Entries) > 0 && !r.Unreliable && !r.Partial {
		before := r.findings.Errors()
		own = orphans{merger: m, findings: r.findings}.drop(base, own)
		r.Unreliable = r.findings.Errors() > before
	}
	base = m.merge(base, definedStandIns(own, base, r.standIns), "")
	r.overlay.lay(base, own, "", "")
	return m.merge(m.merge(base, copiedNumbers(own, r.Copies), ""), own, "")
}

func (r *reader) include(entry *document.Node) *document.Node {
	file := r.openNamed(entry)
	if file == nil {
		r.Partial = true
		return nil
	}
	if from := slices.Index(r.within, file.Path); from >= 0 {
		r.findings.Add(rule.IncludeCycle, entry.Pos, "the includes form a cycle: %s → %s; remove one",
			strings.Join(r.within[from:], " → "), file.Path)
		r.Partial = true
		return nil
	}
	return r.read(file)
}

// openNamed opens the file that a value names. It returns nil after an error.
func (r *reader) openNamed(name *document.Node) *format.File {
	if r.session.Refused() {
		return nil
	}
	file, err := r.open(name.Pos, name.Text)
	if errors.Is(err, format.ErrAbsent) {
		err = fmt.Errorf("%w%s", err, r.suggestFile(name))
	}
	if err != nil {
		format.ReportUnreadable(r.findings, name.Pos, name.Text, err)
	}
	return file
}

func (r *reader) suggestFile(entry *document.Node) string {
	name, _ := format.RelativeTo(entry.Pos.File, entry.Text)
	if nearest, ok := phrase.Nearest(path.Base(name), format.NamesIn(r.fsys, path.Dir(name))); ok {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	return "; the path is taken from the including file's directory, and then from each folder of `include_paths`"
}

func (r *reader) takeDigest() {
	hash := sha256.New()
	fmt.Fprintf(hash, "%q\n", r.options.Also) // a file that is only imported gives less than one that is listed
	for _, name := range r.Files {
		fmt.Fprintf(hash, "%q %d\n", name, len(r.opened[name].Data))
		hash.Write(r.opened[name].Data)
	}
	hash.Sum(r.Digest[:0])
}
