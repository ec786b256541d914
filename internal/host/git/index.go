package git

import (
	"context"
	"crypto/sha1"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
)

// largestCopy bounds what is read from the work tree on the chance that it is what the index holds.
const largestCopy = 1 << 20

// Index returns the files that a commit made now would hold. The caller closes the tree.
//
// A hook must be quick, and starting git takes longer than checking a small model. So one process
// lists the index, and a file comes from the work tree wherever its contents have the listed id.
func (r *Repo) Index(ctx context.Context) (*Tree, error) {
	lines, err := r.paths(ctx, "ls-files", "--stage", "-z")
	if err != nil {
		return nil, fmt.Errorf("the index cannot be read: %w", err)
	}
	s := r.newStore(ctx)
	s.workTree, _ = os.OpenRoot(r.Top) // without it, git gives every file
	if root, sure := s.listed(lines); sure {
		return &Tree{root: root}, nil
	}
	id, err := r.line(ctx, "write-tree")
	if err != nil {
		s.close()
		return nil, fmt.Errorf("the index cannot be read: %w", err)
	}
	return &Tree{root: s.directory(".", id)}, nil
}

// listed makes a tree from lines of a mode, an id, a stage and a path. It is not sure if a file is
// unmerged, or empty: git lists one that is only intended to be added as empty too.
func (s *store) listed(lines []string) (root *node, sure bool) {
	var files []*node
	var emptyID string
	for _, line := range lines {
		header, name, _ := strings.Cut(line, "\t")
		fields := strings.Fields(header)
		if len(fields) != 3 || fields[2] != "0" || !fs.ValidPath(strings.ToValidUTF8(name, "?")) {
			return nil, false
		}
		if emptyID == "" {
			emptyID = blobID(nil, len(fields[1]))
		}
		if fields[1] == emptyID {
			return nil, false
		}
		files = append(files, s.entry(fields[0], name, fields[1]))
	}
	return s.arrange(files), true
}

// arrange puts files into their directories, and returns the top one.
func (s *store) arrange(files []*node) *node {
	held := map[string][]*node{}
	directory := func(name string) *node {
		return &node{store: s, path: name, mode: directoryMode, children: func() ([]*node, error) { return held[name], nil }}
	}
	for _, file := range files {
		for n := file; ; n = directory(path.Dir(n.path)) {
			dir := path.Dir(n.path)
			held[dir] = append(held[dir], n)
			if len(held[dir]) > 1 || dir == "." {
				break
			}
		}
	}
	for _, children := range held {
		slices.SortFunc(children, byPath)
	}
	return directory(".")
}

// checkedOut returns the work tree's copy of a file, if that is the very same.
func (n *node) checkedOut() (data []byte, same bool) {
	n.compared.Do(func() {
		root := n.store.workTree
		if root == nil || !n.mode.IsRegular() {
			return
		}
		if info, err := root.Lstat(n.path); err != nil || !info.Mode().IsRegular() || info.Size() > largestCopy {
			return
		}
		if data, err := root.ReadFile(n.path); err == nil && blobID(data, len(n.id)) == n.id {
			n.copied = data
		}
	})
	return n.copied, n.copied != nil
}

// blobID is the id of so many digits that git gives to a file with these contents.
func blobID(data []byte, digits int) string {
	hash := sha1.New()
	if digits == hex.EncodedLen(sha256.Size) {
		hash = sha256.New()
	}
	fmt.Fprintf(hash, "blob %d\x00", len(data))
	hash.Write(data)
	return hex.EncodeToString(hash.Sum(nil))
}
