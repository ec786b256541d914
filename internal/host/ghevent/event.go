// Package ghevent reads what started a run of GitHub Actions.
package ghevent

import (
	"encoding/json"
	"fmt"
	"os"
	"strconv"
	"strings"
)

// Event holds the variables of a run, and the parts of its payload that modellint uses.
type Event struct {
	Name       string `json:"-"`
	SHA, Ref   string `json:"-"`
	Protected  bool   `json:"-"` // the ref has protection rules
	Rerun      bool   `json:"-"` // so the payload is that of an earlier moment
	Server     string `json:"-"`
	Repository string `json:"-"` // owner/name

	Before      string       `json:"before"`
	PullRequest *PullRequest `json:"pull_request"`
	MergeGroup  *MergeGroup  `json:"merge_group"`
	WorkflowRun *WorkflowRun `json:"workflow_run"`
	Changes     struct {
		Base *struct{} `json:"base"` // set when a pull request is retargeted
	} `json:"changes"`
	Repo Repo `json:"repository"`
}

// Repo is a repository.
type Repo struct {
	FullName      string `json:"full_name"`
	DefaultBranch string `json:"default_branch"`
}

// PullRequest is a pull request as it was when the event fired.
type PullRequest struct {
	Number int    `json:"number"`
	State  string `json:"state"`
	Head   Branch `json:"head"`
	Base   Branch `json:"base"`
	Labels []struct {
		Name string `json:"name"`
	} `json:"labels"`
}

// Closed reports whether there is a pull request, and it is merged or closed. A label or an edit starts a run even then.
func (p *PullRequest) Closed() bool { return p != nil && p.State == "closed" }

// Branch is one side of a pull request.
type Branch struct {
	Ref  string `json:"ref"`
	SHA  string `json:"sha"`
	Repo Repo   `json:"repo"`
}

// MergeGroup is an entry of a merge queue.
type MergeGroup struct {
	BaseSHA string `json:"base_sha"`
	HeadSHA string `json:"head_sha"`
	HeadRef string `json:"head_ref"`
}

// WorkflowRun is the run whose end started this one.
type WorkflowRun struct {
	Event          string `json:"event"`
	Conclusion     string `json:"conclusion"`
	URL            string `json:"html_url"`
	HeadSHA        string `json:"head_sha"`
	HeadBranch     string `json:"head_branch"`
	HeadRepository Repo   `json:"head_repository"`
}

// Read reads the GITHUB_* variables and the payload that they name.
func Read(getenv func(name string) string) (*Event, error) {
	attempt, _ := strconv.Atoi(getenv("GITHUB_RUN_ATTEMPT"))
	e := &Event{
		Name: getenv("GITHUB_EVENT_NAME"), SHA: getenv("GITHUB_SHA"), Ref: getenv("GITHUB_REF"),
		Protected: getenv("GITHUB_REF_PROTECTED") == "true", Rerun: attempt > 1,
		Server: strings.TrimSuffix(getenv("GITHUB_SERVER_URL"), "/"), Repository: getenv("GITHUB_REPOSITORY"),
	}
	if e.Server == "" {
		e.Server = "https://github.com"
	}
	if file := getenv("GITHUB_EVENT_PATH"); file != "" {
		payload, err := os.ReadFile(file)
		if err == nil {
			err = json.Unmarshal(payload, e)
		}
		if err != nil {
			return e, fmt.Errorf("the event cannot be read: %w", err)
		}
	}
	if strings.HasPrefix(e.Name, "pull_request") && e.PullRequest == nil ||
		e.Name == "merge_group" && e.MergeGroup == nil || e.Name == "workflow_run" && e.WorkflowRun == nil {
		return e, fmt.Errorf("GITHUB_EVENT_PATH does not name the payload of a %s event", e.Name)
	}
	return e, nil
}

// PullRequestNumber reads the pull request out of a ref such as refs/heads/gh-readonly-queue/main/pr-12-f00d. It is 0 if there is none.
func (g *MergeGroup) PullRequestNumber() int {
	var number int
	_, _ = fmt.Sscanf(g.HeadRef[strings.LastIndex(g.HeadRef, "/")+1:], "pr-%d-", &number)
	return number
}
