package git_test

import (
	"io/fs"
	"os"
	"testing"
	"testing/fstest"

	"github.com/modellint/modellint/internal/host/git"
	"github.com/modellint/modellint/internal/testkit/gittest"
)

func TestTrackedIsTheWorkTreeWithoutUntrackedFiles(t *testing.T) {
	r := gittest.New(t)
	files := gittest.Files{"edited": "old", "deleted": "old", "forgotten": "old", "sparse": "old", "unmerged": "base", "a/link": gittest.Link("../sparse")}
	base := r.Commit(files)
	theirs := r.Commit(gittest.Files{"unmerged": "theirs"})
	r.Git("reset", "--hard", base)
	r.Git("read-tree", "-m", base, r.Commit(gittest.Files{"unmerged": "ours"}), theirs)
	r.Write(gittest.Files{"edited": "new", "deleted": gittest.Gone, "untracked": "x", "intended": "new", "unmerged": "resolved", "a/link": gittest.Link("../edited")})
	r.Git("add", "--intent-to-add", "intended")
	r.Git("rm", "--cached", "forgotten")
	r.Git("update-index", "--skip-worktree", "sparse")
	if err := os.Remove(r.Path("sparse")); err != nil {
		t.Fatal(err)
	}
	tree, err := (&git.Repo{Top: r.Dir}).Tracked(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	defer tree.Close()
	want := map[string]string{"edited": "new", "intended": "new", "sparse": "old", "unmerged": "resolved", "a/link": "new"}
	for name, content := range want {
		wantFile(t, tree, name, content)
	}
	if entries, _ := fs.ReadDir(tree, "."); len(entries) != len(want) {
		t.Errorf("the top holds %d entries, want %d", len(entries), len(want))
	}
	if err := fstest.TestFS(tree, "edited", "sparse"); err != nil {
		t.Error(err)
	}
}
