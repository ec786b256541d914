package mergebase

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/modellint/modellint/internal/host/ghevent"
	"github.com/modellint/modellint/internal/host/git"
)

// Base is the commit that a change is compared with. The zero value is none.
type Base struct {
	Commit string

	// Tip is the branch that the change is bound for, if that is not at Commit. Its config is
	// the one that binds: else a branch cut from an old commit would escape the gates added since.
	Tip string

	// Doubt says why Commit may not be the true base, or is empty.
	Doubt string
}

// Against returns the merge base of a revision and HEAD, with the revision as its Tip.
func Against(ctx context.Context, repo *git.Repo, revision string) (Base, error) {
	target, err := locate(ctx, repo, revision)
	if errors.Is(err, git.ErrNoCommit) {
		return Base{}, fmt.Errorf("%w; fetch it first, or name a branch, a tag or a commit that exists", err)
	} else if err != nil {
		return Base{}, err
	}
	commit, err := repo.MergeBase(ctx, target)
	if err != nil {
		return Base{}, fmt.Errorf("cannot compare with %s: %w", revision, err)
	}
	if commit == target {
		return Base{Commit: commit}, nil
	}
	return Base{Commit: commit, Tip: target}, nil
}

// locate prefers the remote's word, since in a checkout a local name may be the change's own branch.
func locate(ctx context.Context, repo *git.Repo, revision string) (string, error) {
	if git.IsID(revision) {
		return revision, repo.Obtain(ctx, revision)
	}
	if repo.Remote != nil {
		for _, ref := range []string{"refs/heads/" + strings.TrimPrefix(revision, "origin/"), "refs/tags/" + revision} {
			if id, err := repo.Tip(ctx, ref); err == nil {
				return id, nil
			}
		}
	}
	// git would take the tag in silence, and that may be on the change itself.
	if _, err := repo.Resolve(ctx, "refs/tags/"+revision); err == nil {
		for _, branch := range []string{"refs/heads/" + revision, "refs/remotes/" + revision} {
			if _, err := repo.Resolve(ctx, branch); err == nil {
				return "", fmt.Errorf("%q is both a tag and a branch; write %s or refs/tags/%[1]s", revision, branch)
			}
		}
	}
	return repo.Resolve(ctx, revision)
}

// OfEvent returns the base for a run of GitHub Actions, fetching what the checkout lacks through
// repo.Remote. repo is nil if there is no checkout. against, if not empty, overrules the event.
func OfEvent(ctx context.Context, repo *git.Repo, e *ghevent.Event, against string) (Base, error) {
	branch, onBranch := strings.CutPrefix(e.Ref, "refs/heads/")
	// A push or a manual run on a pull request's branch can stand in for its required check.
	onTopic := onBranch && !e.Protected && e.Repo.DefaultBranch != "" && branch != e.Repo.DefaultBranch
	pushed := e.Name == "push" && !strings.HasPrefix(e.Ref, "refs/tags/") && git.IsID(e.Before)
	switch {
	case e.WorkflowRun != nil && strings.HasPrefix(e.WorkflowRun.Event, "pull_request"):
		return Base{}, errors.New("workflow_run does not check the pull request; give it the first run's result as `results`")
	case against == "" && e.PullRequest == nil && e.MergeGroup == nil && !onTopic && !pushed:
		return Base{}, nil
	case repo == nil:
		return Base{}, errors.New("the base cannot be had without a git checkout; run actions/checkout first, with git installed")
	case e.PullRequest != nil || e.MergeGroup != nil:
		return ofProposal(ctx, repo, e, against)
	case against != "" && onTopic:
		return Against(ctx, repo, against)
	case against != "":
		base, err := Against(ctx, repo, against)
		return Base{Commit: base.Commit}, err // a trunk or a tag is bound for no other branch
	case onTopic:
		return forkPoint(ctx, repo, ghevent.Branch{Ref: e.Repo.DefaultBranch})
	}
	return exactly(ctx, repo, e.Before)
}

// ofProposal returns the base of a change that is bound for a branch. Whatever against names, that
// branch's config binds: else the change could drop the gates added since.
func ofProposal(ctx context.Context, repo *git.Repo, e *ghevent.Event, against string) (target Base, err error) {
	if e.PullRequest != nil {
		target, err = ofPullRequest(ctx, repo, e)
	} else {
		target, err = ofMergeGroup(ctx, repo, e.MergeGroup)
	}
	if err != nil || against == "" {
		return target, err
	}
	base, err := Against(ctx, repo, against)
	base.Tip, base.Doubt = cmp.Or(target.Tip, target.Commit), target.Doubt
	if base.Tip == base.Commit {
		base.Tip = ""
	}
	return base, err
}

func exactly(ctx context.Context, repo *git.Repo, id string) (Base, error) {
	if err := repo.Obtain(ctx, id); err != nil {
		return Base{}, fmt.Errorf("the base cannot be had: %w", err)
	}
	return Base{Commit: id}, nil
}

func ofMergeGroup(ctx context.Context, repo *git.Repo, group *ghevent.MergeGroup) (Base, error) {
	if git.IsID(group.HeadSHA) && !repo.Contains(ctx, "HEAD", group.HeadSHA) {
		return Base{}, fmt.Errorf("the checkout does not hold the merge group %.12s; remove `ref` from actions/checkout", group.HeadSHA)
	}
	return exactly(ctx, repo, group.BaseSHA)
}

func ofPullRequest(ctx context.Context, repo *git.Repo, e *ghevent.Event) (Base, error) {
	pr := e.PullRequest
	head, err := repo.Resolve(ctx, "HEAD")
	if err != nil {
		return Base{}, err
	}
	parents, err := repo.Parents(ctx, head)
	if err != nil {
		return Base{}, err
	}
	// Under pull_request_target, GITHUB_SHA is the default branch. Otherwise it is the test merge.
	isTestMerge := head == e.SHA && e.Name != "pull_request_target"
	merged := head != pr.Head.SHA && len(parents) == 2 && (isTestMerge || parents[1] == pr.Head.SHA && head != e.SHA)
	if !merged && !isTestMerge && (head == e.SHA && head != pr.Head.SHA || !repo.Contains(ctx, head, pr.Head.SHA)) {
		return Base{}, fmt.Errorf("the checkout is of %.12s, which is not the pull request, so nothing was checked; "+
			"use the pull_request event with a plain checkout, and to comment on forks, a second workflow on workflow_run", head)
	}
	if fork := pr.Head.Repo.FullName; fork != "" && !strings.EqualFold(fork, e.Repository) && repo.OriginIs(ctx, fork) {
		repo.Remote.URL = e.Server + "/" + e.Repository // the fork's branches are the author's to set
	}
	if merged && e.Changes.Base == nil {
		return exactly(ctx, repo, parents[0]) // the payload's base may be older
	}
	// Just after a retargeting, even the test merge may still be with the old branch.
	return forkPoint(ctx, repo, pr.Base)
}

// forkPoint returns where HEAD leaves the target branch.
func forkPoint(ctx context.Context, repo *git.Repo, target ghevent.Branch) (Base, error) {
	var base Base
	tip, err := repo.Tip(ctx, "refs/heads/"+target.Ref)
	if err != nil {
		tip = lastKnownTip(ctx, repo, target)
		if tip == "" {
			return base, fmt.Errorf("the base cannot be had: %w", err)
		}
		base.Doubt = "The target branch could not be fetched, so its last known commit stood in."
	}
	base.Commit, err = repo.MergeBase(ctx, tip)
	if err != nil {
		return base, fmt.Errorf("cannot compare with %s: %w", target.Ref, err)
	}
	if tip != base.Commit {
		base.Tip = tip
	}
	return base, nil
}

func lastKnownTip(ctx context.Context, repo *git.Repo, target ghevent.Branch) string {
	for _, prefix := range []string{"refs/remotes/origin/", "refs/heads/"} {
		if id, err := repo.Resolve(ctx, prefix+target.Ref); err == nil && repo.Remote.URL == "" {
			return id
		}
	}
	if repo.Obtain(ctx, target.SHA) != nil {
		return ""
	}
	return target.SHA
}
