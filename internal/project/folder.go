package project

import (
	"io/fs"
	"path"
	"strings"

	"github.com/modellint/modellint/internal/format"
)

// Folder is the files of one directory of a larger tree. If there is no such directory, it is empty.
type Folder struct {
	files fs.FS // nil if it is empty
	whole fs.FS
	dir   string
}

// FolderOf returns the folder dir of whole.
func FolderOf(whole fs.FS, dir string) Folder {
	folder := Folder{whole: whole, dir: dir}
	target, err := format.Resolve(whole, dir)
	if err != nil {
		return folder
	}
	info, err := fs.Lstat(whole, target)
	if err == nil && info.IsDir() {
		folder.files, _ = fs.Sub(whole, target) // a resolved path is valid
	}
	return folder
}

// Placed returns files, with the knowledge that they are the folder dir of whole.
func Placed(files, whole fs.FS, dir string) Folder {
	return Folder{files: files, whole: whole, dir: dir}
}

func absent(op, name string) error { return &fs.PathError{Op: op, Path: name, Err: fs.ErrNotExist} }

// Open implements fs.FS.
func (f Folder) Open(name string) (fs.File, error) {
	if f.files == nil {
		return nil, absent("open", name)
	}
	return f.files.Open(name)
}

// ReadDir implements fs.ReadDirFS.
func (f Folder) ReadDir(name string) ([]fs.DirEntry, error) {
	switch {
	case f.files != nil:
		return fs.ReadDir(f.files, name)
	case name == ".":
		return nil, nil
	}
	return nil, absent("readdir", name)
}

// ReadFile implements fs.ReadFileFS.
func (f Folder) ReadFile(name string) ([]byte, error) {
	if f.files == nil {
		return nil, absent("read", name)
	}
	return fs.ReadFile(f.files, name)
}

// Stat implements fs.StatFS.
func (f Folder) Stat(name string) (fs.FileInfo, error) {
	if f.files == nil {
		return f.Lstat(name)
	}
	return fs.Stat(f.files, name)
}

// Lstat implements fs.ReadLinkFS.
func (f Folder) Lstat(name string) (fs.FileInfo, error) {
	if f.files == nil {
		return nil, absent("lstat", name)
	}
	return fs.Lstat(f.files, name)
}

// ReadLink implements fs.ReadLinkFS.
func (f Folder) ReadLink(name string) (string, error) {
	if f.files == nil {
		return "", absent("readlink", name)
	}
	return fs.ReadLink(f.files, name)
}

// submodulesAbove returns the submodules in fsys that the folders around it list.
func submodulesAbove(fsys fs.FS) []string {
	folder, ok := fsys.(Folder)
	if !ok || folder.whole == nil {
		return nil
	}
	listed := submodulesAbove(folder.whole)
	if folder.dir == "." {
		return listed
	}
	for dir := folder.dir; dir != "."; {
		dir = path.Dir(dir)
		listed = append(listed, submodulesListedIn(folder.whole, dir)...)
	}
	var inside []string
	for _, name := range listed {
		if rest, ok := strings.CutPrefix(name, folder.dir+"/"); ok {
			inside = append(inside, rest)
		}
	}
	return inside
}

func submodulesListedIn(fsys fs.FS, dir string) (paths []string) {
	file, err := format.ReadFile(fsys, path.Join(dir, ".gitmodules"), nil)
	if err != nil {
		return nil
	}
	for line := range strings.Lines(string(file.Data)) {
		key, value, _ := strings.Cut(line, "=")
		if strings.EqualFold(strings.TrimSpace(key), "path") {
			paths = append(paths, path.Join(dir, strings.Trim(strings.TrimSpace(value), `"`)))
		}
	}
	return paths
}

// SharedFiles counts the files and folders of one tree whose paths another has too.
func SharedFiles(one, other fs.FS) (count int) {
	_ = fs.WalkDir(one, ".", func(name string, _ fs.DirEntry, _ error) error { // what cannot be read is not shared
		if _, err := fs.Lstat(other, name); err == nil {
			count++
		}
		return nil
	})
	return count
}
