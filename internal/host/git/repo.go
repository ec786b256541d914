// Package git reads a repository through the git program: commits and the index as file
// systems, merge bases, and what is ignored. It fetches only when it is given a Remote.
package git

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// ErrNoRepository says that a directory lies in no work tree.
var ErrNoRepository = errors.New("not in a git repository")

// Repo is a repository with a work tree.
type Repo struct {
	Top string // absolute, with no symbolic links

	// Remote is where commits that are missing are fetched from, or nil.
	Remote *Remote

	// AnyOwner lets git work in a tree that belongs to another user, as a container's checkout does.
	AnyOwner bool

	nested bool // a submodule, which the variables that git gives a hook do not describe
}

// Find returns the repository that holds dir, an absolute path with no symbolic links.
// It looks for .git itself, since within a hook git takes any working directory for the top.
func Find(ctx context.Context, dir string) (*Repo, error) {
	for at := dir; ; at = filepath.Dir(at) {
		if isTop(at) {
			return &Repo{Top: at}, nil
		}
		if at == filepath.Dir(at) {
			break
		}
	}
	if os.Getenv("GIT_DIR") == "" {
		return nil, ErrNoRepository
	}
	top, err := (&Repo{Top: dir}).line(ctx, "rev-parse", "--show-toplevel")
	if err != nil {
		return nil, ErrNoRepository
	}
	return &Repo{Top: filepath.Clean(top)}, nil
}

func isTop(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, ".git"))
	return err == nil
}

func (r *Repo) command(ctx context.Context, args ...string) *exec.Cmd {
	if r.AnyOwner {
		args = slices.Concat([]string{"-c", "safe.directory=" + filepath.ToSlash(r.Top)}, args)
	}
	cmd := exec.CommandContext(ctx, "git", args...)
	cmd.Dir, cmd.WaitDelay = r.Top, time.Second
	cmd.Env = append(cmd.Environ(), "GIT_TERMINAL_PROMPT=0", "GIT_NO_REPLACE_OBJECTS=1", "GIT_LITERAL_PATHSPECS=1")
	if r.nested {
		cmd.Env = slices.DeleteFunc(cmd.Env, func(variable string) bool {
			name, _, _ := strings.Cut(variable, "=")
			return slices.Contains([]string{"GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR"}, name)
		})
	}
	return cmd
}

// output runs a command, and on failure gives git's own words.
func output(cmd *exec.Cmd) ([]byte, error) {
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if words := strings.TrimSpace(stderr.String()); err != nil && words != "" {
		return nil, fmt.Errorf("git: %s", strings.TrimPrefix(words, "fatal: "))
	}
	return out, err
}

// saidNo reports whether git ended in silence with status 1, which is how it answers "none".
func saidNo(err error) bool {
	var exit *exec.ExitError
	return errors.As(err, &exit) && exit.ExitCode() == 1
}

func (r *Repo) line(ctx context.Context, args ...string) (string, error) {
	out, err := output(r.command(ctx, args...))
	return strings.TrimRight(string(out), "\r\n"), err
}

// paths runs a command that ends each path with a zero byte.
func (r *Repo) paths(ctx context.Context, args ...string) ([]string, error) {
	out, err := output(r.command(ctx, args...))
	return strings.FieldsFunc(string(out), func(c rune) bool { return c == 0 }), err
}

// gitPath returns where git keeps one of its own files.
func (r *Repo) gitPath(ctx context.Context, name string) (string, error) {
	found, err := r.line(ctx, "rev-parse", "--git-path", name)
	if !filepath.IsAbs(found) {
		found = filepath.Join(r.Top, found)
	}
	return found, err
}
