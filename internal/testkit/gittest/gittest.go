// Package gittest makes real git repositories for tests.
package gittest

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Isolate shuts the user's own git settings, and those of a surrounding hook, out of the process.
// Call it from TestMain.
func Isolate() {
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "GIT_") {
			os.Unsetenv(name)
		}
	}
	os.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	os.Setenv("GIT_CONFIG_NOSYSTEM", "1")
	for _, role := range []string{"AUTHOR", "COMMITTER"} {
		os.Setenv("GIT_"+role+"_NAME", "test")
		os.Setenv("GIT_"+role+"_EMAIL", "test@example.invalid")
	}
}

// Files maps paths to contents. Gone removes a file or directory, and Link makes a symbolic link.
type Files map[string]string

// Gone is the content of a path that is to be removed.
const Gone = "\x00gone"

const linkPrefix = "\x00link "

// Link is the content of a path that is to be a symbolic link.
func Link(target string) string { return linkPrefix + target }

// Repo is a repository in a temporary directory.
type Repo struct {
	Dir string
	t   testing.TB
}

// New makes an empty repository on the branch main.
func New(t testing.TB, options ...string) *Repo {
	t.Helper()
	dir, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	r := &Repo{Dir: dir, t: t}
	r.Git(append([]string{"init", "--quiet", "--template=", "--initial-branch=main"}, options...)...)
	return r
}

// Git runs a command that must succeed, and returns its output.
func (r *Repo) Git(args ...string) string {
	r.t.Helper()
	cmd := exec.Command("git", append([]string{"-c", "gc.auto=0", "-c", "maintenance.auto=false"}, args...)...)
	var stderr strings.Builder
	cmd.Dir, cmd.Stderr = r.Dir, &stderr
	out, err := cmd.Output()
	if err != nil {
		r.t.Fatalf("git %s: %v\n%s%s", strings.Join(args, " "), err, out, &stderr)
	}
	return strings.TrimSpace(string(out))
}

// Write changes the work tree.
func (r *Repo) Write(files Files) {
	r.t.Helper()
	for name, content := range files {
		if err := write(r.Path(name), content); err != nil {
			r.t.Fatal(err)
		}
	}
}

func write(file, content string) error {
	if err := os.RemoveAll(file); err != nil || content == Gone {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(file), 0o755); err != nil {
		return err
	}
	if target, ok := strings.CutPrefix(content, linkPrefix); ok {
		return os.Symlink(target, file)
	}
	return os.WriteFile(file, []byte(content), 0o644)
}

// Path returns where a file of the work tree lies.
func (r *Repo) Path(name string) string { return filepath.Join(r.Dir, filepath.FromSlash(name)) }

// Commit writes the files, commits the whole work tree, and returns the commit's id.
func (r *Repo) Commit(files Files) string {
	r.t.Helper()
	r.Write(files)
	r.Git("add", "--all")
	r.Git("commit", "--quiet", "--allow-empty", "--message=change")
	return r.Git("rev-parse", "HEAD")
}

// Checkout clones one commit with no history and no branches, as actions/checkout does.
func (r *Repo) Checkout(revision string) *Repo {
	r.t.Helper()
	clone := New(r.t)
	clone.Git("remote", "add", "origin", "file://"+filepath.ToSlash(r.Dir))
	clone.Git("fetch", "--quiet", "--no-tags", "--depth=1", "origin", revision)
	clone.Git("checkout", "--quiet", "--detach", "FETCH_HEAD")
	return clone
}

// PartialClone clones the history with only the files of one branch's last commit, as a sparse checkout does.
func (r *Repo) PartialClone(branch string) *Repo {
	r.t.Helper()
	r.Git("config", "uploadpack.allowFilter", "true")
	clone := &Repo{t: r.t, Dir: r.t.TempDir()}
	clone.Git("clone", "--quiet", "--filter=blob:none", "--branch", branch, "file://"+filepath.ToSlash(r.Dir), ".")
	return clone
}
