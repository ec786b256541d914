package main

import (
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/testkit/githubtest"
	"github.com/modellint/modellint/internal/testkit/gittest"
)

func othersChange() gittest.Files {
	return gittest.Files{"models/spare.model.yaml": strings.Replace(spareModel, "0.5", "0.9", 1)}
}

func TestPullRequestWhosePayloadIsStale(t *testing.T) {
	t.Parallel()
	h := newHub(t, gatedPlant(), ".").propose(weakening(), othersChange())
	h.wantBase(h.run(exitFailed), h.origin.Git("rev-parse", "main"))
}

func TestPullRequestWhoseHeadIsCheckedOut(t *testing.T) {
	t.Parallel()
	h := newHub(t, gatedPlant(), ".")
	h.origin.Git("switch", "--create", "topic")
	h.commit(weakening())
	h.origin.Git("switch", "main")
	merged := h.commit(othersChange())
	h.origin.Git("switch", "topic")
	h.origin.Git("merge", "--no-edit", "main") // the head is a merge, but not the test merge
	h.propose(nil, gittest.Files{"models/spare.model.yaml": spareModel})
	for _, h.head = range []string{h.head, h.origin.Git("rev-parse", "topic^")} {
		h.checkout, h.pull()["head"] = h.origin.Checkout(h.head), object{"sha": h.head}
		h.wantBase(h.run(exitFailed), merged)
	}
}

func TestOldBranchIsHeldToTheGatesAddedSince(t *testing.T) {
	t.Parallel()
	h := newHub(t, gittest.Files{"models/plant.model.yaml": soundPlant}, ".").propose(weakening(), gatedPlant())
	h.checkout = h.origin.Checkout("topic")
	h.run(exitFailed)
	h.wantComment("1 gate failed", "merge the target branch")
	h.fire("push", "refs/heads/topic", object{}).run(exitFailed, "against=main")
}

func TestAnOlderBaseDoesNotLiftTheGatesAddedSince(t *testing.T) {
	t.Parallel()
	h := newHub(t, gittest.Files{"models/plant.model.yaml": soundPlant}, ".")
	release := h.base
	h.base = h.commit(gatedPlant())
	h.propose(together(weakening(), gittest.Files{".modellint.yaml": "version: 1\n"}))
	if job := h.run(exitFailed, "against="+release); !strings.HasPrefix(release, job.result.Base) {
		t.Errorf("the base is %s", job.result.Base)
	}
	queued := object{"merge_group": object{"head_sha": h.merge, "base_sha": h.base}}
	h.fire("merge_group", "refs/pull/7/merge", queued).run(exitFailed, "against="+release)
	h.fire("merge_group", "refs/heads/main", queued).run(exitBroken, "against="+release)
}

func TestRetargetedPullRequest(t *testing.T) {
	t.Parallel()
	h := newHub(t, gatedPlant(), ".")
	h.origin.Git("branch", "release")
	h.commit(weakening())
	h.propose(gittest.Files{"README": "harmless on main"}).run(exitPassed)
	// The test merge is still that with main, and the payload's commit is still main's.
	h.payload["changes"], h.pull()["base"] = object{"base": object{}}, object{"ref": "release", "sha": h.origin.Git("rev-parse", "main")}
	h.wantBase(h.run(exitFailed), h.base)
}

func TestForksOwnMainIsNotTheBase(t *testing.T) {
	t.Parallel()
	h := newHub(t, gatedPlant(), ".").propose(weakening())
	server := gittest.New(t)
	for _, name := range []string{githubtest.Repository, "fork/plant"} {
		server.Git("clone", "--mirror", h.origin.Dir, name)
	}
	server.Git("-C", "fork/plant", "update-ref", "refs/heads/main", h.head)
	h.checkout = h.origin.Checkout("topic")
	h.checkout.Git("remote", "set-url", "origin", "file://"+server.Path("fork/plant"))
	h.env["GITHUB_SERVER_URL"], h.pull()["head"] = "file://"+server.Dir, object{"sha": h.head, "repo": object{"full_name": "fork/plant"}}
	h.wantBase(h.run(exitFailed), h.base)
	h.wantBase(h.run(exitFailed, "against=origin/main"), h.base)
}

func TestPullRequestTarget(t *testing.T) {
	t.Parallel()
	h := newHub(t, gatedPlant(), ".").propose(weakening(), othersChange())
	h.fire("pull_request_target", "refs/heads/main", h.payload)
	if job := h.run(exitBroken); !strings.Contains(job.log, "workflow_run") || strings.Contains(job.log, "refs/pull") {
		t.Errorf("the advice must not be a ref that actions/checkout refuses:\n%s", job.log)
	}
	h.run(exitBroken, "against=main")
	h.checkout.Git("fetch", "origin", "topic") // having the commit is not having it checked out
	h.run(exitBroken)
	h.checkout = h.origin.Checkout("refs/pull/7/merge")
	h.wantBase(h.run(exitFailed), h.env["GITHUB_SHA"])
	h.checkout = h.origin.Checkout("topic")
	h.wantBase(h.run(exitFailed), h.base)
}

func TestBaseThatCannotBeHad(t *testing.T) {
	t.Parallel()
	h := newHub(t, gatedPlant(), ".").propose(nil)
	h.checkout.Git("remote", "remove", "origin")
	h.run(exitBroken)
	h.checkout.Write(gittest.Files{".git": gittest.Gone})
	h.run(exitBroken)
	h.checkout = h.origin.Checkout("main")
	h.run(exitBroken)
}

func TestMergeQueueAndPushHonourThePullRequestsLabel(t *testing.T) {
	t.Parallel()
	h := newHub(t, gatedPlant(), ".").propose(together(weakening(), gittest.Files{".modellint.yaml": "version: 1\n"}))
	queue := "refs/heads/gh-readonly-queue/main/pr-7-" + h.base
	h.origin.Git("update-ref", queue, h.merge)
	h.origin.Git("update-ref", "refs/heads/main", h.merge)
	for _, e := range []struct {
		name, ref string
		payload   object
	}{
		{"merge_group", queue, object{"merge_group": object{"base_sha": h.base, "head_sha": h.merge, "head_ref": queue}}},
		{"push", "refs/heads/main", object{"before": h.base}},
	} {
		h.SetPullRequest(githubtest.PullRequest{MergeSHA: h.merge})
		h.wantBase(h.fire(e.name, e.ref, e.payload).run(exitFailed), h.base)
		h.SetPullRequest(githubtest.PullRequest{MergeSHA: h.merge, Labels: []string{defaultLabel}})
		h.run(exitPassed)
		h.run(exitFailed, "token=")
	}
	h.SetPullRequest(githubtest.PullRequest{HeadSHA: "stacked on it", Labels: []string{defaultLabel}})
	h.run(exitFailed)
	if len(h.Comments()) > 0 {
		t.Error("there is a comment")
	}
}

func TestRepeatedRunReadsTheLabelsAgain(t *testing.T) {
	t.Parallel()
	h := newHub(t, gatedPlant(), ".").propose(together(weakening(), gittest.Files{".modellint.yaml": "version: 1\n"}))
	h.env["GITHUB_RUN_ATTEMPT"], h.pull()["labels"] = "2", []object{{"name": defaultLabel}}
	h.SetPullRequest(githubtest.PullRequest{HeadSHA: h.head})
	h.run(exitFailed)
	h.SetPullRequest(githubtest.PullRequest{HeadSHA: h.head, Labels: []string{"Agreed"}})
	h.run(exitPassed, "label=agreed")
}

func TestRunsOnATopicBranchJudgeTheWholeBranch(t *testing.T) {
	t.Parallel()
	h := newHub(t, gatedPlant(), ".")
	h.origin.Git("switch", "--create", "topic")
	weak := h.commit(weakening())
	h.commit(gittest.Files{"README": "a second push"})
	for _, before := range []string{weak, strings.Repeat("0", 40)} {
		h.wantBase(h.fire("push", "refs/heads/topic", object{"before": before}).run(exitFailed), h.base)
	}
	h.wantBase(h.fire("workflow_dispatch", "refs/heads/topic", object{}).run(exitFailed), h.base)
	h.env["GITHUB_REF_PROTECTED"] = "true"
	h.wantBase(h.fire("push", "refs/heads/topic", object{"before": weak}).run(exitPassed), weak)
}

func TestRunsWithNoBaseApplyTheBaselines(t *testing.T) {
	t.Parallel()
	h := newHub(t, gatedPlant(), ".")
	h.origin.Git("tag", "v1")
	h.commit(weakening())
	for _, name := range []string{"schedule", "workflow_dispatch", "push"} {
		job := h.fire(name, "refs/heads/main", object{"before": strings.Repeat("0", 40)}).run(exitPassed)
		if job.result.Base != "" || !strings.Contains(job.summary, "2.078e-2") || h.Requests("") > 0 {
			t.Errorf("%s: %d requests\n%s", name, h.Requests(""), job.summary)
		}
	}
	h.wantBase(h.run(exitFailed, "against=v1"), h.base)
	h.checkout.Write(gatedPlant())
	h.run(exitFailed)
}

func TestAMergedPullRequestKeepsItsComment(t *testing.T) {
	t.Parallel()
	h := newHub(t, gatedPlant(), ".").propose(weakening())
	saved := h.run(exitFailed).outputs["result-file"]

	h.SetPullRequest(githubtest.PullRequest{HeadSHA: h.head, State: "closed"})
	h.env["GITHUB_RUN_ATTEMPT"] = "2" // whose payload still says that it is open
	h.run(exitPassed, "against="+h.merge)
	h.wantComment("1 gate failed")

	h.origin.Git("update-ref", "refs/heads/main", h.merge)
	h.env["GITHUB_RUN_ATTEMPT"], h.pull()["state"] = "1", "closed"
	h.fire("pull_request", "refs/heads/main", h.payload)
	requests := h.Requests("")
	for _, input := range []string{"paths=", "shard=1/2", "results=" + saved} {
		if job := h.run(exitPassed, input); len(job.outputs) > 0 || h.Requests("") > requests || !strings.Contains(job.log, "not open") {
			t.Errorf("%s: outputs %v\n%s", input, job.outputs, job.log)
		}
	}
	h.wantComment("1 gate failed")
}
