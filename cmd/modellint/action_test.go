package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/testkit/githubtest"
	"github.com/modellint/modellint/internal/testkit/gittest"
)

func TestActionReportsAWeakenedModelInOneComment(t *testing.T) {
	t.Parallel()
	sensor := strings.Replace(soundSensor, "      - {faults: [Probe.short], symptom: High}\n", "", 1)
	h := newHub(t, gatedPlant(), ".").propose(together(weakening(), gittest.Files{"models/sensor.model.yaml": sensor}))
	h.run(exitFailed)
	job := h.run(exitFailed)
	// With q = 1 - exp(-0.01), the plant goes from 1 - 0.999(1 - q²) to 1 - 0.999(1 - q)².
	h.wantComment("1 gate failed", "| 1.10e-3 | 2.08e-2 | +1791% |", "`Plant.Pump[1]`", "`Plant.Pump[2]`", "`Probe.short`",
		"/acme/plant/blob/"+h.merge+"/models/plant.model.yaml#L5")
	if !strings.Contains(job.summary, "+1791%") || !strings.Contains(job.log, "file=models/plant.model.yaml,line=5,") ||
		job.outputs["status"] != "fail" || job.outputs["failed-gates"] != "1" || job.outputs["errors"] != "0" {
		t.Errorf("outputs %v\n%s\n%s", job.outputs, job.log, job.summary)
	}

	h.origin.Git("switch", "topic")
	h.propose(gatedPlant()).run(exitPassed)
	h.wantComment("passed")
}

func TestActionNamesTheCommandThatMendsAStaleBaseline(t *testing.T) {
	t.Parallel()
	h := newHub(t, gatedPlant(), ".")
	h.roots = nil
	h.propose(gittest.Files{"models/spare.model.yaml": strings.Replace(spareModel, "0.5", "0.4", 1)}).run(exitFailed)
	h.wantComment("`modellint update`")
}

func TestActionNeedsNoTokenAndNoWriteAccess(t *testing.T) {
	t.Parallel()
	h := newHub(t, gatedPlant(), ".").propose(weakening())
	h.run(exitFailed, "token=")
	if h.Requests("") > 0 {
		t.Error("the API was called with no token")
	}
	job := h.run(exitFailed, "token="+githubtest.ForkToken)
	if !strings.Contains(job.log, "::warning ") || !strings.Contains(job.log, "::error ") || !strings.Contains(job.summary, "1 gate failed") {
		t.Errorf("%s\n%s", job.log, job.summary)
	}
	h.run(exitFailed, "comment=false")
	if len(h.Comments()) > 0 {
		t.Error("there is a comment")
	}
	env := h.variables()
	delete(env, "GITHUB_OUTPUT")
	delete(env, "GITHUB_STEP_SUMMARY")
	if code, log := runIn(t, t.TempDir(), env, "action"); code != exitFailed {
		t.Errorf("from outside the workspace, with no files to write: exit %d\n%s", code, log)
	}
}

func TestActionRefusesBadInputs(t *testing.T) {
	t.Parallel()
	h := newHub(t, gatedPlant(), ".").propose(nil)
	for _, inputs := range [][]string{
		{"comment=maybe"}, {"shard=3/2"}, {"shard=1/2", "results=x"}, {"working-directory=absent"}, {"paths=absent"},
		{"config=absent.yaml"}, {"against=absent"}, {"against=--all"}, {"results=absent"},
	} {
		if job := h.run(exitBroken, inputs...); job.outputs["status"] != "error" || !strings.Contains(job.summary, "nothing was checked") {
			t.Errorf("%s: %v\n%s", inputs, job.outputs, job.summary)
		}
	}
	h.payload = object{}
	h.run(exitBroken)
}

func TestActionInAMonorepo(t *testing.T) {
	t.Parallel()
	h := newHub(t, together(under("a b", gatedPlant()), under("c", gatedPlant()), under("d", gatedPlant())), "a b", "c", "d")
	h.propose(together(under("a b", weakening()), under("c", weakening())))
	for range 2 {
		h.run(exitFailed, "working-directory=a b")
		h.run(exitPassed, "working-directory=d")
		job := h.run(exitFailed, "working_directory=./c/")
		sarif, _ := os.ReadFile(job.outputs["sarif-file"])
		if !strings.Contains(job.log, "file=c/models/plant.model.yaml") || !strings.Contains(string(sarif), `"c/models/plant.model.yaml"`) {
			t.Errorf("paths are not from the top:\n%s\n%s", job.log, sarif)
		}
	}
	if comments := h.Comments(); len(comments) != 2 || !strings.Contains(comments[0].Body, "/a%20b/models/plant.model.yaml#L") {
		t.Errorf("comments: %v", comments)
	}
}

func TestActionLeavesThePageOnlyIfAsked(t *testing.T) {
	t.Parallel()
	h := newHub(t, under("c", gatedPlant()), "c")
	h.propose(under("c", weakening()))
	if path := h.run(exitFailed, "working-directory=c").outputs["html-file"]; path != "" {
		t.Errorf("a page was left at %s", path)
	}
	page, err := os.ReadFile(h.run(exitFailed, "working-directory=c", "html=true").outputs["html-file"])
	if err != nil || !strings.Contains(string(page), "Fault tree of ") {
		t.Errorf("%v\n%s", err, page)
	}
	h.run(exitBroken, "working-directory=c", "html=perhaps")
}

// saveShards runs the shards of a check, and gathers their results as download-artifact does.
func (h *hub) saveShards(codes ...int) (dir string) {
	dir = h.t.TempDir()
	for i, code := range codes {
		job := h.run(code, fmt.Sprintf("shard=%d/%d", i+1, len(codes)))
		if err := os.Rename(job.outputs["result-file"], filepath.Join(dir, filepath.Base(job.outputs["result-file"]))); err != nil {
			h.t.Fatal(err)
		}
	}
	return dir
}

func TestActionMergesShardsIntoOneComment(t *testing.T) {
	t.Parallel()
	h := newHub(t, under("sub", gatedPlant()), "sub").propose(under("sub", weakening()))
	h.env["INPUT_WORKING-DIRECTORY"] = "sub"
	whole := h.run(exitFailed, "comment=false")
	dir := h.saveShards(exitFailed, exitPassed, exitPassed)
	if h.Requests("") > 0 {
		t.Error("a shard called the API")
	}
	h.checkout.Write(gittest.Files{".git": gittest.Gone, "sub": gittest.Gone})
	if merged := h.run(exitFailed, "results="+dir); merged.summary != whole.summary {
		t.Errorf("merged:\n%s\nwhole:\n%s", merged.summary, whole.summary)
	}
	h.wantComment("1 gate failed")
	h.run(exitBroken, "results="+dir+"/*-[23]-of-3.json")
	h.wantComment("nothing was checked", "1/3")
}

func TestActionCommentsAfterAForksRun(t *testing.T) {
	t.Parallel()
	h := newHub(t, gatedPlant(), ".").propose(weakening())
	saved := h.run(exitFailed, "token="+githubtest.ForkToken).outputs["result-file"]
	h.fire("workflow_run", "refs/heads/main", object{"workflow_run": object{
		"event": "pull_request", "conclusion": "failure", "head_sha": h.head, "head_branch": "topic", "head_repository": object{"full_name": "fork/plant"},
	}})
	h.SetPullRequest(githubtest.PullRequest{HeadSHA: "overtaken", HeadRepository: "fork/plant", HeadBranch: "topic"})
	h.run(exitPassed, "results="+saved)
	if len(h.Comments()) > 0 {
		t.Error("an overtaken run commented")
	}
	h.SetPullRequest(githubtest.PullRequest{HeadSHA: h.head, HeadRepository: "fork/plant", HeadBranch: "topic"})
	h.run(exitPassed, "results="+saved)
	h.wantComment("1 gate failed", "/blob/"+h.head+"/")

	text, _ := os.ReadFile(saved)
	for _, forged := range []string{strings.Replace(string(text), `"fail"`, `"pass"`, 1), "@team <img>", "", gittest.Link(saved)} {
		h.checkout.Write(gittest.Files{"artifact/result.json": forged})
		h.run(exitBroken, "results=artifact")
		h.wantComment("nothing was checked")
	}
	h.run(exitBroken) // the default branch is not the pull request
}
