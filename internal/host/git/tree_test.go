package git_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/modellint/modellint/internal/host/git"
	"github.com/modellint/modellint/internal/testkit/gittest"
)

func TestMain(m *testing.M) {
	gittest.Isolate()
	os.Exit(m.Run())
}

func treeOf(t *testing.T, r *gittest.Repo, id string) *git.Tree {
	t.Helper()
	tree, err := (&git.Repo{Top: r.Dir}).Commit(t.Context(), id)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(tree.Close)
	return tree
}

func wantFile(t *testing.T, fsys fs.FS, name, want string) {
	t.Helper()
	if got, err := fs.ReadFile(fsys, name); err != nil || string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", name, got, err, want)
	}
}

func TestCommitIsAFileSystem(t *testing.T) {
	for _, hash := range []string{"sha1", "sha256"} {
		r := gittest.New(t, "--object-format="+hash)
		// Git sorts the directory a after a.b, and fs.FS before it.
		id := r.Commit(gittest.Files{"a/x y.txt": "one", "a.b": "", "a/é\n/z": "two\n\x00", "link": gittest.Link("a/x y.txt")})
		r.Commit(gittest.Files{"a": gittest.Gone})
		tree := treeOf(t, r, id)
		if err := fstest.TestFS(tree, "a/x y.txt", "a.b", "a/é\n/z", "link"); err != nil {
			t.Error(err)
		}
		wantFile(t, tree, "a/é\n/z", "two\n\x00")
		wantFile(t, tree, "link", "one")
		if named, err := tree.Named("z"); err != nil || !slices.Equal(named, []string{"a/é\n/z"}) {
			t.Errorf("named z: %q, %v", named, err)
		}
	}
}

func TestLinksStayInside(t *testing.T) {
	r := gittest.New(t)
	tree := treeOf(t, r, r.Commit(gittest.Files{
		"top": "top", "dir/up": gittest.Link("../top"), "via": gittest.Link("dir"),
		"out": gittest.Link("../top"), "absolute": gittest.Link(r.Path("top")), "circle": gittest.Link("circle"),
	}))
	wantFile(t, tree, "via/up", "top")
	if target, err := tree.ReadLink("via/up"); target != "../top" {
		t.Errorf("the link leads to %q (%v)", target, err)
	}
	for _, name := range []string{"out", "absolute", "circle"} {
		if _, err := tree.Open(name); err == nil {
			t.Errorf("%s opens", name)
		}
	}
	dir, _ := tree.Within("via")
	if _, err := dir.Open("up"); err == nil {
		t.Error("a link leaves a subtree")
	}
	nothing, _ := tree.Within("absent")
	if entries, err := fs.ReadDir(nothing, "."); err != nil || len(entries) > 0 {
		t.Errorf("an absent directory holds %v (%v)", entries, err)
	}
}

func TestConcurrentReadsShareTheirProcesses(t *testing.T) {
	r, files := gittest.New(t), gittest.Files{}
	for i := range 200 {
		files[fmt.Sprintf("d%d/f%d", i%7, i)] = strings.Repeat(fmt.Sprint(i), 50*i)
	}
	id, trace := r.Commit(files), r.Path(".git/trace")
	t.Setenv("GIT_TRACE", trace)
	tree := treeOf(t, r, id)
	var readers sync.WaitGroup
	for name, content := range files {
		readers.Go(func() {
			if info, err := tree.Lstat(name); err != nil || info.Size() != int64(len(content)) {
				t.Errorf("%s: %v, %v", name, info, err)
			}
			wantFile(t, tree, name, content)
		})
	}
	readers.Wait()
	if log, _ := os.ReadFile(trace); strings.Count(string(log), "built-in: git") != 2 {
		t.Errorf("want one process for contents and one for sizes:\n%s", log)
	}
}

func TestLostObjectIsNotAnAbsentFile(t *testing.T) {
	r := gittest.New(t)
	id := r.Commit(gittest.Files{"lost": "lost", "kept": "kept"})
	blob := r.Git("rev-parse", "HEAD:lost")
	r.Write(gittest.Files{".git/objects/" + blob[:2] + "/" + blob[2:]: gittest.Gone})
	tree := treeOf(t, r, id)
	if _, err := fs.ReadFile(tree, "lost"); err == nil || errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
	wantFile(t, tree, "kept", "kept")
	if tree.Err() == nil {
		t.Error("the loss is forgotten")
	}
}

func TestSubmoduleIsReadAtItsCommit(t *testing.T) {
	library, r := gittest.New(t), gittest.New(t)
	library.Commit(gittest.Files{"part": "old"})
	r.Git("-c", "protocol.file.allow=always", "submodule", "add", library.Dir, "lib")
	id := r.Commit(nil)
	r.Write(gittest.Files{"lib/part": "new"})
	r.Git("-C", "lib", "commit", "--all", "--message=new")
	wantFile(t, treeOf(t, r, id), "lib/part", "old")

	if entries, err := fs.ReadDir(treeOf(t, r.Checkout(id), id), "lib"); err != nil || len(entries) > 0 {
		t.Errorf("a submodule that is not checked out holds %v (%v)", entries, err)
	}
}

func TestLFSPointerGivesTheDownloadedFile(t *testing.T) {
	pointer := func(oid string) string {
		return "version https://git-lfs.github.com/spec/v1\noid sha256:" + oid + "\nsize 5\n"
	}
	here, absent := strings.Repeat("ab", 32), strings.Repeat("cd", 32)
	r := gittest.New(t)
	tree := treeOf(t, r, r.Commit(gittest.Files{"here": pointer(here), "absent": pointer(absent), ".git/lfs/objects/ab/ab/" + here: "large"}))
	wantFile(t, tree, "here", "large")
	wantFile(t, tree, "absent", pointer(absent))
}

func TestIgnored(t *testing.T) {
	r := gittest.New(t)
	r.Commit(gittest.Files{"sub/tracked.tmp": "", "sub/vendor/tracked": ""})
	r.Write(gittest.Files{
		".gitignore": "*.tmp\nbuild/\nvendor/\n", "sub/a.tmp": "", "sub/build/deep/b": "", "sub/new/c.tmp": "", "sub/new/d": "", "sub/vendor/e": "",
	})
	ignored, err := (&git.Repo{Top: r.Dir}).Ignored(t.Context(), "sub")
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]bool{
		"a.tmp": true, "build": true, "build/deep/b": true, "new/c.tmp": true, "vendor/e": true,
		".": false, "tracked.tmp": false, "new": false, "new/d": false, "vendor": false, "vendor/tracked": false,
	} {
		if ignored(name) != want {
			t.Errorf("%s: ignored is %t", name, !want)
		}
	}
}
