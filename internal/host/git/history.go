package git

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
)

// ErrNoCommit says that a name leads to no commit in this repository.
var ErrNoCommit = errors.New("no such commit")

// IsID reports whether text is a commit's full id, and not the zeros that stand for none.
func IsID(text string) bool {
	return (len(text) == 40 || len(text) == 64) && strings.Trim(text, "0123456789abcdef") == "" && strings.Trim(text, "0") != ""
}

// Resolve returns the id of the commit that a revision names.
func (r *Repo) Resolve(ctx context.Context, revision string) (string, error) {
	if revision == "" || strings.HasPrefix(revision, "-") {
		return "", fmt.Errorf("%w: %q", ErrNoCommit, revision)
	}
	id, err := r.line(ctx, "rev-parse", "--quiet", "--verify", revision+"^{commit}")
	if saidNo(err) || err == nil && !IsID(id) {
		return "", fmt.Errorf("%w: %q", ErrNoCommit, revision)
	}
	return id, err
}

// Parents reads a commit's parents from the object itself, which names them even in a shallow clone.
func (r *Repo) Parents(ctx context.Context, id string) ([]string, error) {
	text, err := r.line(ctx, "cat-file", "commit", id)
	header, _, _ := strings.Cut(text, "\n\n")
	var parents []string
	for line := range strings.SplitSeq(header, "\n") {
		if parent, ok := strings.CutPrefix(line, "parent "); ok {
			parents = append(parents, parent)
		}
	}
	return parents, err
}

// Contains reports whether ancestor is in as much of the history of id as is here.
func (r *Repo) Contains(ctx context.Context, id, ancestor string) bool {
	return IsID(ancestor) && r.command(ctx, "merge-base", "--is-ancestor", ancestor, id).Run() == nil
}

// MergeBase returns the last commit that target shares with HEAD and with a merge in progress.
// With a Remote, it deepens a shallow clone until the answer is certain.
func (r *Repo) MergeBase(ctx context.Context, target string) (string, error) {
	head, err := r.Resolve(ctx, "HEAD")
	if err != nil {
		return "", err
	}
	tips := []string{target, head}
	if merging, err := r.Resolve(ctx, "MERGE_HEAD"); err == nil {
		tips = append(tips, merging)
	} else if parents, err := r.Parents(ctx, head); slices.Contains(parents, target) {
		return target, err // which git would not see in a clone of depth 1
	}
	// Few branches are longer than the first step.
	for steps := []int{64, 1024, wholeHistory}; ; steps = steps[1:] {
		base, err := r.line(ctx, append([]string{"merge-base"}, tips...)...)
		if err != nil && !saidNo(err) {
			return "", err
		}
		cut, err := r.historyIsCut(ctx, tips, base)
		switch canDeepen := r.Remote != nil && len(steps) > 0; {
		case err != nil:
			return "", err
		case cut && canDeepen:
			if err := r.deepen(ctx, target, steps[0]); err != nil {
				return "", err
			}
		case base != "":
			return base, nil
		case cut:
			return "", errors.New("this shallow clone does not reach the merge base; run `git fetch --unshallow`")
		default:
			return "", errors.New("it shares no history with HEAD")
		}
	}
}

// historyIsCut reports whether a shallow clone ends between the tips and base, where it may hide a later base.
func (r *Repo) historyIsCut(ctx context.Context, tips []string, base string) (bool, error) {
	ends, err := r.shallowEnds(ctx)
	if err != nil || len(ends) == 0 || slices.Contains(tips, base) {
		return false, err
	}
	args := append([]string{"rev-list", "--max-parents=0"}, tips...)
	if base != "" {
		args = append(args, "^"+base)
	}
	roots, err := r.line(ctx, append(args, "--")...)
	return slices.ContainsFunc(strings.Fields(roots), func(id string) bool { return slices.Contains(ends, id) }), err
}

// shallowEnds lists the commits whose parents a shallow clone lacks.
func (r *Repo) shallowEnds(ctx context.Context) ([]string, error) {
	file, err := r.gitPath(ctx, "shallow")
	if err != nil {
		return nil, err
	}
	list, err := os.ReadFile(file)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return strings.Fields(string(list)), err
}

// DefaultBranch returns origin's default branch. Where that is not recorded, it guesses: main or
// master if there is one, else the current branch. It is empty if there is none of those.
func (r *Repo) DefaultBranch(ctx context.Context) string {
	if ref, err := r.line(ctx, "symbolic-ref", "--quiet", "refs/remotes/origin/HEAD"); err == nil {
		return strings.TrimPrefix(ref, "refs/remotes/origin/")
	}
	for _, prefix := range []string{"refs/remotes/origin/", "refs/heads/"} {
		for _, name := range []string{"main", "master"} {
			if _, err := r.Resolve(ctx, prefix+name); err == nil {
				return name
			}
		}
	}
	ref, _ := r.line(ctx, "symbolic-ref", "--quiet", "HEAD") // a detached HEAD is on no branch
	return strings.TrimPrefix(ref, "refs/heads/")
}
