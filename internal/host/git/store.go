package git

import (
	"bytes"
	"cmp"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// store reads the objects of one repository. Sizes have a process of their own, so that a file can
// be refused as too large without being read.
type store struct {
	ctx             context.Context // fs.FS has no place for one
	repo            *Repo
	contents, sizes *batch
	objectsDir      func() (string, error)
	workTree        *os.Root // set if it is likely to hold the same files

	mu         sync.Mutex
	submodules []*store
	lost       error // the first failure to give what the repository should have
}

func (r *Repo) newStore(ctx context.Context) *store {
	credentials := r.credentialsForObjects(ctx)
	return &store{
		ctx: ctx, repo: r, contents: r.newBatch(ctx, true, credentials), sizes: r.newBatch(ctx, false, credentials),
		objectsDir: sync.OnceValues(func() (string, error) { return r.gitPath(ctx, "objects") }),
	}
}

func (s *store) close() {
	s.contents.close()
	s.sizes.close()
	if s.workTree != nil {
		_ = s.workTree.Close() // it was only read
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, submodule := range s.submodules {
		submodule.close()
	}
}

// note keeps a failure to read the file at name, and returns it.
func (s *store) note(name string, err error) error {
	if err == nil {
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.lost = cmp.Or(s.lost, fmt.Errorf("git cannot give %s: %w", name, err))
	return err
}

func (s *store) firstLost() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	lost := s.lost
	for _, submodule := range s.submodules {
		lost = cmp.Or(lost, submodule.firstLost())
	}
	return lost
}

// node is a file, a link or a directory. It is its own fs.DirEntry.
type node struct {
	store    *store
	path, id string // the path is from the top of its repository
	mode     fs.FileMode
	children func() ([]*node, error) // sorted by name; nil unless it is a directory

	edited   bool // it is read from the work tree, and has no id
	compared sync.Once
	copied   []byte // the work tree's copy, if that has the same id
}

const (
	directoryMode = fs.ModeDir | 0o555
	linkMode      = fs.ModeSymlink | 0o777
	fileMode      = fs.FileMode(0o444)
)

func byPath(a, b *node) int { return strings.Compare(a.path, b.path) }

func (s *store) directory(name, id string) *node {
	n := &node{store: s, path: name, id: id, mode: directoryMode}
	n.children = sync.OnceValues(func() ([]*node, error) { return s.readTree(name, id) })
	return n
}

// readTree parses a tree object: for each entry a mode, a space, a name, a zero and an id in binary.
func (s *store) readTree(dir, id string) ([]*node, error) {
	_, data, err := s.contents.ask(id + "^{tree}")
	var children []*node
	for idBytes := len(id) / 2; err == nil && len(data) > 0; {
		header, rest, _ := bytes.Cut(data, []byte{0})
		mode, name, _ := strings.Cut(string(header), " ")
		if len(rest) < idBytes || !fs.ValidPath(strings.ToValidUTF8(name, "?")) || name == "." || strings.Contains(name, "/") {
			return nil, s.note(dir, fmt.Errorf("the tree %.12s is damaged", id))
		}
		children = append(children, s.entry(mode, path.Join(dir, name), hex.EncodeToString(rest[:idBytes])))
		data = rest[idBytes:]
	}
	slices.SortFunc(children, byPath)
	return children, s.note(dir, err)
}

func (s *store) entry(mode, name, id string) *node {
	switch strings.TrimLeft(mode, "0") {
	case "40000":
		return s.directory(name, id)
	case "160000":
		n := s.directory(name, id)
		n.children = sync.OnceValues(func() ([]*node, error) { return s.readSubmodule(name, id) })
		return n
	case "120000":
		return &node{store: s, path: name, id: id, mode: linkMode}
	}
	return &node{store: s, path: name, id: id, mode: fileMode}
}

// readSubmodule lists a submodule's commit. One that is not checked out is empty, as in the work tree.
func (s *store) readSubmodule(name, id string) ([]*node, error) {
	repo := *s.repo
	repo.Top, repo.nested = filepath.Join(s.repo.Top, filepath.FromSlash(name)), true
	if !isTop(repo.Top) {
		return nil, nil
	}
	if repo.Remote != nil {
		repo.Remote = &Remote{Server: repo.Remote.Server, Token: repo.Remote.Token} // it has an origin of its own
	}
	if err := repo.Obtain(s.ctx, id); err != nil {
		return nil, s.note(name, fmt.Errorf("in the submodule: %w; fetch it there, or keep `models` out of it", err))
	}
	submodule := repo.newStore(s.ctx)
	s.mu.Lock()
	s.submodules = append(s.submodules, submodule)
	s.mu.Unlock()
	return submodule.readTree(".", id)
}

func (s *store) size(n *node) (int64, error) {
	if n.edited {
		return n.editedSize()
	}
	if data, same := n.checkedOut(); same {
		return int64(len(data)), nil
	}
	size, _, err := s.sizes.ask(n.id)
	return size, s.note(n.path, err)
}

func (s *store) blob(n *node) ([]byte, error) {
	if n.edited {
		return n.editedContents()
	}
	if data, same := n.checkedOut(); same {
		return data, nil
	}
	_, data, err := s.contents.ask(n.id)
	return data, s.note(n.path, err)
}

// read returns a file's contents. A Git LFS pointer gives the file that it stands for, if that has been downloaded.
func (s *store) read(n *node) ([]byte, error) {
	data, err := s.blob(n)
	if err != nil || !bytes.HasPrefix(data, []byte("version https://git-lfs.github.com/spec/")) {
		return data, err
	}
	_, rest, _ := strings.Cut(string(data), "\noid sha256:")
	oid, _, _ := strings.Cut(rest, "\n")
	objects, err := s.objectsDir()
	if err != nil || !IsID(oid) {
		return data, err
	}
	large, err := os.ReadFile(filepath.Join(objects, "..", "lfs", "objects", oid[:2], oid[2:4], oid))
	if errors.Is(err, fs.ErrNotExist) {
		return data, nil
	}
	return large, err
}
