package git_test

import (
	"errors"
	"io/fs"
	"net/http"
	"net/http/cgi"
	"net/http/httptest"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/host/git"
	"github.com/modellint/modellint/internal/testkit/gittest"
)

func TestFind(t *testing.T) {
	r := gittest.New(t)
	r.Write(gittest.Files{"a/b/c": ""})
	t.Setenv("GIT_DIR", r.Path(".git")) // as in a hook
	if repo, err := git.Find(t.Context(), r.Path("a/b")); err != nil || repo.Top != r.Dir {
		t.Errorf("got %v, %v", repo, err)
	}
}

func TestResolveRefusesWhatIsNoCommit(t *testing.T) {
	r := gittest.New(t)
	r.Commit(nil)
	for _, revision := range []string{"", "absent", "--all", "^HEAD", strings.Repeat("a", 40)} {
		if id, err := (&git.Repo{Top: r.Dir}).Resolve(t.Context(), revision); !errors.Is(err, git.ErrNoCommit) {
			t.Errorf("%q gives %q, %v", revision, id, err)
		}
	}
}

func TestShallowCloneKnowsAndObtainsItsParent(t *testing.T) {
	r := gittest.New(t)
	first := r.Commit(gittest.Files{"f": "first"})
	r.Git("commit", "--allow-empty", "--message=subject\n\nparent "+strings.Repeat("a", 40))
	clone := r.Checkout("main")
	repo := &git.Repo{Top: clone.Dir}
	if parents, err := repo.Parents(t.Context(), "HEAD"); err != nil || !slices.Equal(parents, []string{first}) {
		t.Fatalf("parents: %v, %v", parents, err)
	}
	if err := repo.Obtain(t.Context(), first); !errors.Is(err, git.ErrNoCommit) {
		t.Errorf("with no remote: %v", err)
	}
	repo.Remote = &git.Remote{}
	if err := repo.Obtain(t.Context(), first); err != nil {
		t.Fatal(err)
	}
	wantFile(t, treeOf(t, clone, first), "f", "first")
}

func TestMergeBaseDeepensAShallowClone(t *testing.T) {
	r := gittest.New(t)
	r.Commit(nil)
	fork := r.Commit(gittest.Files{"f": "fork"})
	r.Git("branch", "topic")
	r.Commit(gittest.Files{"f": "main"})
	r.Git("switch", "topic")
	for range 70 {
		r.Git("commit", "--allow-empty", "--message=more")
	}
	repo := &git.Repo{Top: r.Checkout("topic").Dir, Remote: &git.Remote{}}
	tip, err := repo.Tip(t.Context(), "refs/heads/main")
	if err != nil {
		t.Fatal(err)
	}
	if base, err := (&git.Repo{Top: repo.Top}).MergeBase(t.Context(), tip); err == nil {
		t.Errorf("with no remote, the base is %s", base)
	}
	if base, err := repo.MergeBase(t.Context(), tip); base != fork {
		t.Errorf("the base is %s (%v), want %s", base, err, fork)
	}
}

func TestMergeBaseCountsAMergeInProgress(t *testing.T) {
	r := gittest.New(t)
	r.Commit(nil)
	r.Git("branch", "topic")
	tip := r.Commit(gittest.Files{"a": ""})
	r.Git("switch", "topic")
	r.Commit(gittest.Files{"b": ""})
	r.Git("merge", "--no-commit", "main")
	if base, err := (&git.Repo{Top: r.Dir}).MergeBase(t.Context(), tip); base != tip {
		t.Errorf("the base is %s (%v), want %s", base, err, tip)
	}
}

func TestFetchKeepsAWholeCloneWhole(t *testing.T) {
	r, clone := gittest.New(t), gittest.New(t)
	r.Commit(nil)
	clone.Git("remote", "add", "origin", "file://"+r.Dir)
	clone.Git("pull", "origin", "main")
	later := r.Commit(gittest.Files{"f": ""})
	r.Git("tag", "--message=release", "v1")
	if tip, err := (&git.Repo{Top: clone.Dir, Remote: &git.Remote{}}).Tip(t.Context(), "refs/tags/v1"); err != nil || tip != later {
		t.Errorf("the tag is at %s (%v), want %s", tip, err, later)
	}
	if clone.Git("rev-parse", "--is-shallow-repository") != "false" {
		t.Error("the clone became shallow")
	}
}

const token = "the-test-token"

// servePrivately serves a repository under /.git, to those who have the token.
func servePrivately(t *testing.T, r *gittest.Repo) *httptest.Server {
	program, _ := exec.LookPath("git")
	backend := &cgi.Handler{Path: program, Args: []string{"http-backend"}, Env: []string{"GIT_PROJECT_ROOT=" + r.Dir, "GIT_HTTP_EXPORT_ALL=1"}}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		if _, password, _ := request.BasicAuth(); password != token || len(request.Header.Values("Authorization")) != 1 {
			http.Error(w, "", http.StatusUnauthorized)
			return
		}
		backend.ServeHTTP(w, request)
	}))
	t.Cleanup(server.Close)
	return server
}

func TestTokenGoesOnlyToItsServerAndInNoArgument(t *testing.T) {
	r := gittest.New(t)
	first := r.Commit(gittest.Files{"f": "1"})
	clone := r.Checkout(r.Commit(gittest.Files{"f": "2"}))
	server := servePrivately(t, r)
	clone.Git("remote", "set-url", "origin", server.URL+"/.git")
	clone.Git("config", "http."+server.URL+"/.extraheader", "Authorization: Basic expired")
	t.Setenv("GIT_TRACE", clone.Path(".git/trace"))

	repo := &git.Repo{Top: clone.Dir, Remote: &git.Remote{Server: server.URL + "/elsewhere", Token: token}}
	if err := repo.Obtain(t.Context(), first); err == nil {
		t.Error("the token went to another address")
	}
	repo.Remote.Server = server.URL
	if err := repo.Obtain(t.Context(), first); err != nil {
		t.Error(err)
	}
	if trace, _ := os.ReadFile(clone.Path(".git/trace")); strings.Contains(string(trace), token) || strings.Contains(string(trace), "Basic") {
		t.Errorf("the token is in a command line:\n%s", trace)
	}
}

func TestPartialCloneFetchesAFileWithTheToken(t *testing.T) {
	r := gittest.New(t)
	first := r.Commit(gittest.Files{"f": "1"})
	r.Commit(gittest.Files{"f": "2"})
	clone, server := r.PartialClone("main"), servePrivately(t, r)
	clone.Git("remote", "set-url", "origin", server.URL+"/.git")
	for _, given := range []string{"", token} {
		tree, err := (&git.Repo{Top: clone.Dir, Remote: &git.Remote{Server: server.URL, Token: given}}).Commit(t.Context(), first)
		if err != nil {
			t.Fatal(err)
		}
		if text, _ := fs.ReadFile(tree, "f"); (string(text) == "1") != (given == token) || (tree.Err() == nil) != (given == token) {
			t.Errorf("with the token %q: %q, %v", given, text, tree.Err())
		}
		tree.Close()
	}
}
