package load

import (
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
)

// locate returns the path of the file that a reference at from names: the one beside from's file,
// or else the first in a folder of the include paths. If there is none, it returns where the first would be.
func (r *reader) locate(from source.Pos, name string) (string, error) {
	beside, err := format.RelativeTo(from.File, name)
	if err != nil {
		return "", err
	}
	beside = format.Spelling(r.fsys, beside)
	if from.File == "" || len(r.options.IncludePaths) == 0 || !r.isAbsent(beside) {
		return beside, nil
	}
	for _, folder := range r.options.IncludePaths {
		inFolder, err := format.UnderRoot(folder + "/" + name)
		if err != nil {
			continue
		}
		inFolder = format.Spelling(r.fsys, inFolder)
		if inFolder != from.File && !r.isAbsent(inFolder) {
			return inFolder, nil
		}
	}
	return beside, nil
}

func (r *reader) isAbsent(name string) bool {
	_, _, err := format.Follow(r.fsys, name)
	return errors.Is(err, format.ErrAbsent)
}

// CheckFolder returns why a path cannot be an include path, as the end of a sentence about it, or nil.
func CheckFolder(fsys fs.FS, folder string) error {
	_, info, err := format.Follow(fsys, format.Spelling(fsys, folder))
	if err == nil && !info.IsDir() {
		return errors.New("is a file; name its folder")
	}
	return err
}

// claim is Session.Claim. A file that cannot be read is left to be reported in its turn.
func (r *reader) claim(fits func(*format.File) bool) []*format.File {
	var claimed []*format.File
	for _, entry := range r.listed {
		file, err := r.open(entry.Pos, entry.Text)
		if err != nil || slices.Contains(r.within, file.Path) || !fits(file) {
			continue
		}
		_, isRead := r.merged[file.Path]
		if _, conflicted := format.ConflictAt(file); !isRead && !conflicted {
			r.merged[file.Path], r.Drawn[file.Path] = nil, true
			claimed = append(claimed, file)
		}
	}
	return claimed
}

// search is Session.Search.
func (r *reader) search(from source.Pos, extension string, wanted func(*format.File) bool) ([]*format.File, error) {
	files, err := r.filesEnding(extension)
	var nearest []*format.File
	best := 0
	for _, file := range files {
		away := Distance(from.File, file.Path, r.options.IncludePaths...)
		if nearest != nil && away > best || !wanted(file) {
			continue
		}
		if nearest == nil || away < best {
			nearest, best = nil, away
		}
		nearest = append(nearest, file)
	}
	for _, file := range nearest {
		if _, err := r.openIncluded(source.Pos{}, file.Path); err != nil {
			return nil, err
		}
	}
	return nearest, err
}

// Distance is 0 within one directory. Then come the include paths in their order, and after them it
// grows with each level that the way goes up.
func Distance(from, to string, includePaths ...string) int {
	dir := path.Dir(from)
	if dir == path.Dir(to) {
		return 0
	}
	for i, folder := range includePaths {
		if folder == "." || strings.HasPrefix(format.Normal(to), folder+"/") {
			return 1 + i
		}
	}
	levels := 1 + len(includePaths)
	for ; dir != "." && !strings.HasPrefix(to, dir+"/"); dir = path.Dir(dir) {
		levels++
	}
	return levels
}

// filesEnding reads, once, the files with an extension. It passes over hidden directories and
// node_modules, unless they are include paths, and over files that cannot be read, which then define nothing.
func (r *reader) filesEnding(extension string) ([]*format.File, error) {
	if files, done := r.searched[extension]; done {
		return files, nil
	}
	var files []*format.File
	entries, bytes := 0, 0
	walked := map[string]bool{}
	start := ""
	visit := func(name string, entry fs.DirEntry, err error) error {
		entries++
		switch {
		case r.session.Cancelled():
			return fs.SkipAll
		case entries > r.limits.Of(limit.SearchedFor):
			return format.TooLarge(r.limits.Describe(limit.SearchedFor))
		case bytes > r.limits.Of(limit.FileBytes):
			return format.TooLarge(r.limits.Describe(limit.FileBytes))
		case err != nil:
		case entry.IsDir() && (walked[name] || name != start && (entry.Name()[0] == '.' || entry.Name() == "node_modules")):
			return fs.SkipDir
		case entry.IsDir():
			walked[name] = true
		case strings.EqualFold(path.Ext(name), extension):
			if file, err := format.ReadFile(r.fsys, name, r.limits); err == nil {
				files, bytes = append(files, file), bytes+len(file.Data)
			}
		}
		return nil
	}
	var err error
	for _, folder := range append([]string{"."}, r.options.IncludePaths...) {
		if err == nil && CheckFolder(r.fsys, folder) == nil {
			start = format.Spelling(r.fsys, folder)
			err = fs.WalkDir(r.fsys, start, visit)
		}
	}
	r.searched[extension] = files
	return files, err
}

// openIncluded is Session.Open. What a reader opens is no native file, and is part of its drawing.
func (r *reader) openIncluded(from source.Pos, name string) (*format.File, error) {
	file, err := r.open(from, name)
	if err == nil && !slices.Contains(r.within, file.Path) {
		r.Drawn[file.Path] = true
	}
	return file, err
}
