package git

import (
	"context"
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"
)

const mostLinks = 40

// Tree is the files of a commit or of the index. It implements fs.FS and fs.ReadLinkFS, is safe
// for concurrent use, and starts no process for a file. No link leads out of it.
type Tree struct{ root *node }

// Commit returns the files of the commit with that id. The caller closes the tree.
func (r *Repo) Commit(ctx context.Context, id string) (*Tree, error) {
	tree := &Tree{root: r.newStore(ctx).directory(".", id)}
	if _, err := tree.root.children(); err != nil {
		tree.Close()
		return nil, err
	}
	return tree, nil
}

// Close ends the processes behind the tree and its subtrees.
func (t *Tree) Close() { t.root.store.close() }

// Err returns the first failure to read something that the commit has, such as a file that a partial
// clone could not fetch. That is no fault of the file, so nothing may be concluded from it.
func (t *Tree) Err() error { return t.root.store.firstLost() }

// Named lists the paths of all files with that base name, but for those in submodules.
func (t *Tree) Named(name string) ([]string, error) {
	s := t.root.store
	files, err := s.repo.paths(s.ctx, "ls-tree", "-r", "-z", "--name-only", t.root.id)
	return slices.DeleteFunc(files, func(file string) bool { return path.Base(file) != name }), err
}

// Within returns the files under dir, which are none if there is no such directory.
func (t *Tree) Within(dir string) (fs.FS, error) {
	n, err := t.find("open", dir, true)
	if errors.Is(err, fs.ErrNotExist) || err == nil && !n.IsDir() {
		n, err = &node{path: ".", mode: t.root.mode, children: func() ([]*node, error) { return nil, nil }}, nil
	}
	if err != nil {
		return nil, err
	}
	return &Tree{root: n}, nil
}

// find looks a path up, through the links on the way and, if follow is set, at its end.
func (t *Tree) find(op, name string, follow bool) (*node, error) {
	if !fs.ValidPath(name) {
		return nil, &fs.PathError{Op: op, Path: name, Err: fs.ErrInvalid}
	}
	n, err := t.descend(strings.Split(name, "/"), follow)
	if err != nil {
		return nil, &fs.PathError{Op: op, Path: name, Err: err}
	}
	return n, nil
}

var errEscapes = errors.New("a symbolic link leads out of the tree, or in a circle")

func (t *Tree) descend(rest []string, follow bool) (*node, error) {
	trail := []*node{t.root}
	for links := 0; len(rest) > 0; {
		step := rest[0]
		rest = rest[1:]
		switch {
		case step == "." || step == "":
			continue
		case step == ".." && len(trail) == 1:
			return nil, errEscapes
		case step == "..":
			trail = trail[:len(trail)-1]
			continue
		}
		n, err := trail[len(trail)-1].child(step)
		if err != nil {
			return nil, err
		}
		if n.Type() != fs.ModeSymlink || len(rest) == 0 && !follow {
			trail = append(trail, n)
			continue
		}
		target, err := n.store.read(n)
		if err != nil {
			return nil, err
		}
		links++
		if links > mostLinks || path.IsAbs(string(target)) {
			return nil, errEscapes
		}
		rest = append(strings.Split(string(target), "/"), rest...)
	}
	return trail[len(trail)-1], nil
}

func (n *node) child(name string) (*node, error) {
	if !n.IsDir() {
		return nil, fs.ErrNotExist
	}
	children, err := n.children()
	if err != nil {
		return nil, err
	}
	at, found := slices.BinarySearchFunc(children, name, func(c *node, name string) int { return strings.Compare(c.Name(), name) })
	if !found {
		return nil, fs.ErrNotExist
	}
	return children[at], nil
}

// Open implements fs.FS.
func (t *Tree) Open(name string) (fs.File, error) {
	n, err := t.find("open", name, true)
	if err != nil {
		return nil, err
	}
	file, err := n.open(path.Base(name))
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: name, Err: err}
	}
	return file, nil
}

// Stat implements fs.StatFS.
func (t *Tree) Stat(name string) (fs.FileInfo, error) { return t.stat("stat", name, true) }

// Lstat implements fs.ReadLinkFS.
func (t *Tree) Lstat(name string) (fs.FileInfo, error) { return t.stat("lstat", name, false) }

func (t *Tree) stat(op, name string, follow bool) (fs.FileInfo, error) {
	n, err := t.find(op, name, follow)
	if err != nil {
		return nil, err
	}
	return n.describe(path.Base(name))
}

// ReadLink implements fs.ReadLinkFS.
func (t *Tree) ReadLink(name string) (string, error) {
	n, err := t.find("readlink", name, false)
	if err != nil {
		return "", err
	}
	if n.Type() != fs.ModeSymlink {
		return "", &fs.PathError{Op: "readlink", Path: name, Err: fs.ErrInvalid}
	}
	target, err := n.store.read(n)
	return string(target), err
}
