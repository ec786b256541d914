package format

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
)

const mostLinks = 40

// Errors of ReadFile. Each reads as the end of a sentence about the file.
var (
	ErrAbsent      = errors.New("does not exist")
	ErrOutsideRoot = errors.New("lies outside the root; move it into the repository")
	errLFSPointer  = errors.New("is a Git LFS pointer, not the file itself; run `git lfs pull`, or check out with `lfs: true`")
)

// ReadFile reads and decodes a file under the root. Its error reads as the end of a sentence about the file.
// The file's path is spelt as fsys has it.
func ReadFile(fsys fs.FS, name string, limits limit.Values) (*File, error) {
	return ReadWithin(fsys, Spelling(fsys, name), limits, limits.Of(limit.FileBytes))
}

// ReadWithin is ReadFile for a name as it is spelt on disk, and a file of at most room bytes.
func ReadWithin(fsys fs.FS, name string, limits limit.Values, room int) (*File, error) {
	target, info, err := Follow(fsys, name)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("is a directory or a device, not a file")
	case info.Size() > int64(room):
		return nil, TooLarge(limits.Describe(limit.FileBytes))
	}
	saved, err := fs.ReadFile(fsys, target)
	if err != nil {
		return nil, describe(err)
	}
	if bytes.HasPrefix(saved, []byte("version https://git-lfs.github.com/spec/")) {
		return nil, errLFSPointer
	}
	return NewFileWithin(name, saved, limits)
}

// Spelling returns a path in the Unicode normal form that each of its parts has in fsys. macOS takes
// either form for the same file and Linux does not, and a path that a file holds is always composed.
func Spelling(fsys fs.FS, name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return r >= utf8.RuneSelf }) || !fs.ValidPath(name) {
		return name
	}
	parts := strings.Split(name, "/")
	for i, part := range parts {
		if _, _, err := Follow(fsys, path.Join(parts[:i+1]...)); err == nil {
			continue
		} else if !errors.Is(err, ErrAbsent) {
			break
		}
		siblings := NamesIn(fsys, path.Join(append([]string{"."}, parts[:i]...)...))
		at := slices.IndexFunc(siblings, func(sibling string) bool { return Normal(sibling) == Normal(part) })
		if at < 0 {
			break
		}
		parts[i] = siblings[at]
	}
	return path.Join(parts...)
}

// NamesIn lists a directory under the root. One that cannot be listed holds nothing.
func NamesIn(fsys fs.FS, dir string) []string {
	var names []string
	if dir, _, err := Follow(fsys, dir); err == nil {
		entries, _ := fs.ReadDir(fsys, dir)
		for _, entry := range entries {
			names = append(names, entry.Name())
		}
	}
	return names
}

// Follow follows symbolic links itself, so that none leads out of the root whatever fsys allows.
// Git's own directory counts as outside: it may hold a token, and findings quote what they read.
func Follow(fsys fs.FS, name string) (string, fs.FileInfo, error) {
	var info fs.FileInfo
	done, rest := ".", strings.Split(name, "/")
	for links := 0; len(rest) > 0; {
		next := path.Join(done, rest[0])
		if !fs.ValidPath(next) || strings.EqualFold(strings.TrimRight(rest[0], ". "), ".git") {
			return "", nil, ErrOutsideRoot
		}
		var err error
		info, err = fs.Lstat(fsys, next)
		if err != nil {
			return "", nil, describe(err)
		}
		rest = rest[1:]
		if info.Mode()&fs.ModeSymlink == 0 {
			done = next
			continue
		}
		target, err := fs.ReadLink(fsys, next)
		links++
		switch {
		case err != nil:
			return "", nil, describe(err)
		case links > mostLinks:
			return "", nil, errors.New("is a circle of symbolic links")
		case isAbsolute(target):
			return "", nil, ErrOutsideRoot
		}
		rest = append(strings.Split(strings.ReplaceAll(target, `\`, "/"), "/"), rest...)
	}
	return done, info, nil
}

func describe(err error) error {
	var pathError *fs.PathError
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return ErrAbsent
	case errors.As(err, &pathError):
		err = pathError.Err
	}
	return fmt.Errorf("cannot be read: %w", err)
}

// isAbsolute knows rooted paths, drive letters and URLs.
func isAbsolute(name string) bool {
	return strings.HasPrefix(name, "/") || strings.HasPrefix(name, `\`) ||
		len(name) > 1 && name[1] == ':' || strings.Contains(name, "://")
}

// RelativeTo returns the path that name, written in the file from, stands for.
func RelativeTo(from, name string) (string, error) {
	joined := path.Join(path.Dir(from), strings.ReplaceAll(name, `\`, "/"))
	if isAbsolute(name) || !fs.ValidPath(joined) {
		return "", ErrOutsideRoot
	}
	return joined, nil
}

// UnderRoot returns the clean form of a path that is written relative to the root, or ErrOutsideRoot.
func UnderRoot(name string) (string, error) { return RelativeTo("", name) }

// ReportUnreadable makes the finding for an error of ReadFile.
func ReportUnreadable(findings *rule.Findings, pos source.Pos, name string, err error) {
	breached := rule.UnreadableFile
	if errors.As(err, new(TooLarge)) {
		breached = rule.LimitExceeded
	}
	if undecodable, ok := errors.AsType[*EncodingError](err); ok && pos.File == name {
		pos.Line = undecodable.Line
	}
	findings.Add(breached, pos, "%q %v", name, err)
}

// ConflictAt finds the marker that opens a merge conflict.
func ConflictAt(file *File) (source.Pos, bool) {
	const opening = "<<<<<<<"
	at := 0
	if !bytes.HasPrefix(file.Data, []byte(opening)) {
		at = bytes.Index(file.Data, []byte("\n"+opening)) + 1
		if at == 0 {
			return source.Pos{}, false
		}
	}
	pos := source.Pos{File: file.Path, Line: 1 + bytes.Count(file.Data[:at], []byte("\n")), Column: 1, Width: len(opening)}
	return pos, !file.Binary && bytes.Contains(file.Data[at:], []byte("\n>>>>>>>"))
}

// Resolve returns the path that name leads to through any symbolic links, none of which may leave the root.
func Resolve(fsys fs.FS, name string) (string, error) {
	target, _, err := Follow(fsys, name)
	return target, err
}
