package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/host/ghevent"
	"github.com/modellint/modellint/internal/host/git"
	"github.com/modellint/modellint/internal/project/mergebase"
	"github.com/modellint/modellint/lint"
	"github.com/modellint/modellint/report/github"
)

func (p *process) actionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "action",
		Short: "Run as a GitHub Action",
		Long: `The Action's entry point. It reads the INPUT_* and GITHUB_* variables, finds the base for the event,
checks, and writes annotations, the job's summary, its outputs and one comment on the pull request.`,
		Args: needs(cobra.NoArgs),
		RunE: func(command *cobra.Command, _ []string) error { return p.runAction(command.Context()) },
	}
}

// action is one run of the Action.
type action struct {
	*process // in the working directory
	inputs
	event *ghevent.Event
	job   *github.Job
}

func (p *process) runAction(ctx context.Context) error {
	if workspace, err := filepath.EvalSymlinks(p.getenv("GITHUB_WORKSPACE")); err == nil && filepath.IsAbs(workspace) {
		if _, inside := relativeTo(workspace, p.dir); !inside {
			p.dir = p.getenv("GITHUB_WORKSPACE")
		}
	}
	in, inputErr := p.readInputs()
	e, eventErr := ghevent.Read(p.getenv)
	if eventErr == nil && e.PullRequest.Closed() {
		fmt.Fprintln(p.stdout, "modellint: the pull request is not open, so nothing is checked and its comment is left as it is")
		return nil
	}
	moved := *p
	moved.dir = in.dir
	a := &action{process: &moved, inputs: in, event: e, job: &github.Job{
		Getenv: p.getenv, Log: p.stdout, Token: in.token, Subject: in.subject, Label: in.label,
		NoComment: !in.comment || in.shard != lint.Shard{},
	}}
	var result *lint.Result
	err := errors.Join(inputErr, eventErr)
	if err == nil && len(in.results) > 0 {
		result, err = p.merge(in.results)
	} else if err == nil {
		result, err = a.check(ctx)
		if err != nil {
			err = git.BlameVersion(ctx, err)
		}
	}
	if err == nil {
		err = a.job.Save(result, in.formats()...)
	}
	if err != nil {
		if ctx.Err() == nil { // a run that a later push cancels has nothing to say
			a.job.PublishError(ctx, err)
		}
		return err
	}
	a.job.Publish(ctx, result)
	// After a workflow_run, the verdict has been given by the run that saved it.
	if relayed := e.WorkflowRun != nil && len(in.results) > 0; result.Status != lint.Pass && !relayed {
		return errFailed
	}
	return nil
}

func (a *action) check(ctx context.Context) (*lint.Result, error) {
	w, err := a.openWorkspace(ctx, a.config, a.paths)
	if err != nil {
		return nil, err
	}
	defer w.close()
	if w.repo != nil {
		w.repo.AnyOwner, w.repo.Remote = true, &git.Remote{Server: a.event.Server, Token: a.token}
		a.job.Commit, _ = w.repo.Resolve(ctx, "HEAD") // it only serves links
	}
	options := lint.Options{Shard: a.shard, Detail: a.html}
	options.Base, err = a.findBase(ctx, w)
	if err != nil {
		return nil, err
	}
	// Outside a pull request the label takes a request, which a run that passes does without.
	// Shards must agree on it, though, whichever of them fail.
	askFirst := a.event.PullRequest != nil || a.shard != lint.Shard{}
	options.TrustConfig = options.Base != nil && askFirst && a.job.HasLabel(ctx)
	result, err := w.check(ctx, options)
	if options.Base != nil && !askFirst && (err != nil || slices.ContainsFunc(result.Findings, isLoosening)) && a.job.HasLabel(ctx) {
		options.TrustConfig = true
		return w.check(ctx, options)
	}
	return result, err
}

func (a *action) findBase(ctx context.Context, w *workspace) (*lint.Base, error) {
	found, err := mergebase.OfEvent(ctx, w.repo, a.event, a.against)
	if err != nil || found.Commit == "" {
		return nil, err
	}
	if found.Doubt != "" {
		a.job.Notes = append(a.job.Notes, found.Doubt)
	}
	base, err := w.openBase(ctx, found.Commit)
	if err == nil {
		err = refuseJointName(a.paths, w.place.Start, w.trees[len(w.trees)-1])
	}
	if err != nil || found.Tip == "" {
		return base, err
	}
	differs, err := w.adoptConfig(ctx, base, found.Tip)
	if differs {
		a.job.Notes = append(a.job.Notes, "The target branch's config differs from that of the base, and applies in its place. "+
			"If a loosening is listed that this change did not make, merge the target branch.")
	}
	return base, err
}

func isLoosening(finding lint.Finding) bool { return finding.Rule == rule.LoosenedCheck.ID }
