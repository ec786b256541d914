package git

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Tracked returns the files that git tracks, with the edits and deletions of the work tree.
// A file outside a sparse checkout is as the index has it. The caller closes the tree.
func (r *Repo) Tracked(ctx context.Context) (*Tree, error) {
	lines, err := r.paths(ctx, "ls-files", "--stage", "-z")
	if err != nil {
		return nil, fmt.Errorf("the index cannot be read: %w", err)
	}
	edited, err := r.paths(ctx, "diff-files", "--name-only", "-z", "--ignore-submodules")
	if err != nil {
		return nil, fmt.Errorf("the work tree cannot be compared with the index: %w", err)
	}
	slices.Sort(edited)
	s := r.newStore(ctx)
	s.workTree, err = os.OpenRoot(r.Top)
	if err != nil {
		return nil, err
	}
	var files []*node
	previous := ""
	for _, line := range lines {
		header, name, _ := strings.Cut(line, "\t")
		fields := strings.Fields(header)
		if len(fields) != 3 || name == previous { // an unmerged file has a line for each side
			continue
		}
		previous = name
		if _, isEdited := slices.BinarySearch(edited, name); !isEdited {
			files = append(files, s.entry(fields[0], name, fields[1]))
		} else if file := s.editedFile(name); file != nil {
			files = append(files, file)
		}
	}
	return &Tree{root: s.arrange(files)}, nil
}

// editedFile returns a file that is read from the work tree, or nil if it is deleted there.
func (s *store) editedFile(name string) *node {
	info, err := s.workTree.Lstat(name)
	switch {
	case errors.Is(err, fs.ErrNotExist) || err == nil && info.IsDir():
		return nil
	case err == nil && info.Mode().Type() == fs.ModeSymlink:
		return &node{store: s, path: name, mode: linkMode, edited: true}
	}
	return &node{store: s, path: name, mode: fileMode, edited: true} // reading it reports any other error
}

func (n *node) editedSize() (int64, error) {
	info, err := n.store.workTree.Lstat(n.path)
	if err != nil {
		return 0, err
	}
	return info.Size(), nil
}

func (n *node) editedContents() ([]byte, error) {
	if n.Type() != fs.ModeSymlink {
		return n.store.workTree.ReadFile(n.path)
	}
	target, err := n.store.workTree.Readlink(n.path)
	return []byte(filepath.ToSlash(target)), err
}

// Deleted lists the files of HEAD that the index lacks, and unless staged is set, those that the work tree lacks.
// What a merge in progress brings in is not this commit's doing, and is left out.
func (r *Repo) Deleted(ctx context.Context, staged bool) ([]string, error) {
	deleted, err := r.deletedSince(ctx, "HEAD", staged)
	if len(deleted) == 0 {
		return nil, err
	}
	if _, err := r.Resolve(ctx, "MERGE_HEAD"); err != nil {
		return deleted, nil
	}
	theirs, err := r.deletedSince(ctx, "MERGE_HEAD", staged)
	return slices.DeleteFunc(deleted, func(name string) bool { return !slices.Contains(theirs, name) }), err
}

func (r *Repo) deletedSince(ctx context.Context, revision string, staged bool) ([]string, error) {
	args := []string{"diff-index", "--diff-filter=D", "--name-only", "-z", "--ignore-submodules"}
	if staged {
		args = append(args, "--cached")
	}
	deleted, err := r.paths(ctx, append(args, revision, "--")...)
	if err == nil {
		return deleted, nil
	}
	if _, unborn := r.Resolve(ctx, revision); errors.Is(unborn, ErrNoCommit) {
		return nil, nil
	}
	return nil, err
}
