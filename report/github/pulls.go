package github

import (
	"context"
	"slices"
	"strings"

	rest "github.com/google/go-github/v60/github"

	"github.com/modellint/modellint/internal/host/ghevent"
)

// HasLabel reports whether the pull request behind the event has the job's Label. For a merge
// queue, a push and a repeated run it asks the API, and takes no answer for a no.
func (j *Job) HasLabel(ctx context.Context) bool {
	e, err := ghevent.Read(j.Getenv)
	if err != nil {
		return false
	}
	labels, err := j.labels(ctx, e)
	if err != nil {
		j.warn("The pull request's labels could not be read, so no loosening is accepted; the job needs `pull-requests: read`. (%v)", err)
	}
	return slices.ContainsFunc(labels, func(label string) bool { return strings.EqualFold(label, j.Label) })
}

func (j *Job) labels(ctx context.Context, e *ghevent.Event) (names []string, err error) {
	if e.PullRequest != nil && (!e.Rerun || j.Token == "") {
		for _, label := range e.PullRequest.Labels {
			names = append(names, label.Name)
		}
		return names, nil
	}
	a, err := j.api()
	if err != nil {
		return nil, err
	}
	var pulls []*rest.PullRequest
	switch {
	case e.PullRequest != nil:
		pulls, err = a.pullRequest(ctx, e.PullRequest.Number)
	case e.MergeGroup != nil:
		pulls, err = a.pullRequest(ctx, e.MergeGroup.PullRequestNumber())
	default:
		pulls, err = a.pullRequestsOf(ctx, e.SHA)
	}
	for _, pull := range pulls {
		for _, label := range pull.Labels {
			names = append(names, label.GetName())
		}
	}
	return names, err
}

// pullRequest returns the one with that number, or none with an error.
func (a *api) pullRequest(ctx context.Context, number int) (pulls []*rest.PullRequest, err error) {
	err = a.call(ctx, func(client *rest.Client) (*rest.Response, error) {
		pull, response, err := client.PullRequests.Get(ctx, a.owner, a.repo, number)
		if err == nil {
			pulls = append(pulls, pull)
		}
		return response, err
	})
	return pulls, err
}

// pullRequestsOf returns those whose head is the commit, or whose merge made it.
func (a *api) pullRequestsOf(ctx context.Context, commit string) ([]*rest.PullRequest, error) {
	pulls, err := pages(ctx, a, func(client *rest.Client, page rest.ListOptions) ([]*rest.PullRequest, *rest.Response, error) {
		return client.PullRequests.ListPullRequestsWithCommit(ctx, a.owner, a.repo, commit, &page)
	})
	return slices.DeleteFunc(pulls, func(pull *rest.PullRequest) bool {
		return pull.GetHead().GetSHA() != commit && pull.GetMergeCommitSHA() != commit
	}), err
}

// currentPullRequests returns the numbers of those that the run's report belongs on: none, if it is
// closed or a later push has overtaken it. The number never comes from a saved result, which a fork writes.
func (a *api) currentPullRequests(ctx context.Context, e *ghevent.Event) (numbers []int, err error) {
	if pr := e.PullRequest; pr != nil {
		if pr.Closed() {
			return nil, nil
		}
		if e.Rerun {
			now, _ := a.pullRequest(ctx, pr.Number) // without an answer, the payload stands
			if len(now) > 0 && (now[0].GetState() == "closed" || now[0].GetHead().GetSHA() != pr.Head.SHA) {
				return nil, nil
			}
		}
		return []int{pr.Number}, nil
	}
	// The payload lists no pull requests from forks, so they are looked up by their branch.
	run := e.WorkflowRun
	owner, _, _ := strings.Cut(run.HeadRepository.FullName, "/")
	pulls, err := pages(ctx, a, func(client *rest.Client, page rest.ListOptions) ([]*rest.PullRequest, *rest.Response, error) {
		return client.PullRequests.List(ctx, a.owner, a.repo, &rest.PullRequestListOptions{State: "open", Head: owner + ":" + run.HeadBranch, ListOptions: page})
	})
	for _, pull := range pulls {
		if head := pull.GetHead(); head.GetSHA() == run.HeadSHA && head.GetRepo().GetFullName() == run.HeadRepository.FullName {
			numbers = append(numbers, pull.GetNumber())
		}
	}
	return numbers, err
}
