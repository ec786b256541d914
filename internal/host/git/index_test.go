package git_test

import (
	"io/fs"
	"testing"
	"testing/fstest"

	"github.com/modellint/modellint/internal/host/git"
	"github.com/modellint/modellint/internal/testkit/gittest"
)

func indexOf(t *testing.T, r *gittest.Repo) *git.Tree {
	t.Helper()
	tree, err := (&git.Repo{Top: r.Dir}).Index(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(tree.Close)
	return tree
}

func TestIndexIsWhatWouldBeCommitted(t *testing.T) {
	for _, hash := range []string{"sha1", "sha256"} {
		r := gittest.New(t, "--object-format="+hash)
		r.Commit(gittest.Files{"edited": "old", "deleted": "old", "a/b/same": "same", "a.b": "dot", "a/gone": "gone", "a/link": gittest.Link("b/same")})
		r.Write(gittest.Files{"edited": "staged"})
		r.Git("add", "edited")
		r.Git("rm", "--cached", "deleted")
		r.Git("mv", "a/gone", "a/moved")
		r.Write(gittest.Files{"edited": "STAGED", "untracked": "x", "a/moved": gittest.Link("../a.b")})
		tree := indexOf(t, r)
		want := map[string]string{"edited": "staged", "a/b/same": "same", "a.b": "dot", "a/moved": "gone", "a/link": "same"}
		for name, content := range want {
			wantFile(t, tree, name, content)
		}
		if entries, _ := fs.ReadDir(tree, "."); len(entries) != 3 {
			t.Errorf("%s: the top of the index holds %v, want a, a.b and edited", hash, entries)
		}
		if err := fstest.TestFS(tree, "edited", "a/b/same"); err != nil {
			t.Error(err)
		}
	}
}

func TestIndexTellsAnEmptyFileFromOneThatIsYetToBeAdded(t *testing.T) {
	r := gittest.New(t)
	r.Commit(gittest.Files{"empty": ""})
	r.Write(gittest.Files{"intended": "x"})
	r.Git("add", "--intent-to-add", "intended")
	tree := indexOf(t, r)
	wantFile(t, tree, "empty", "")
	if entries, _ := fs.ReadDir(tree, "."); len(entries) != 1 {
		t.Errorf("the index holds %v, want only the empty file", entries)
	}
}

func TestIndexWithAConflictIsRefused(t *testing.T) {
	r := gittest.New(t)
	base := r.Commit(gittest.Files{"file": "base"})
	theirs := r.Commit(gittest.Files{"file": "theirs"})
	r.Git("reset", "--hard", base)
	ours := r.Commit(gittest.Files{"file": "ours"})
	r.Git("read-tree", "-m", base, ours, theirs)
	if _, err := (&git.Repo{Top: r.Dir}).Index(t.Context()); err == nil {
		t.Error("an index with an unmerged file was read")
	}
}
