package github

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	rest "github.com/google/go-github/v60/github"

	"github.com/modellint/modellint/internal/host/ghevent"
)

// workflowBot is who a workflow's own token speaks as.
const workflowBot = "github-actions[bot]"

// thread is the comments of one pull request, as far as they are this job's.
type thread struct {
	*api
	number int
	marker string
}

// comment brings the job's comment up to date. Without news, it posts no first one.
func (j *Job) comment(ctx context.Context, e *ghevent.Event, text string, news bool) {
	if j.NoComment || e.PullRequest == nil && e.WorkflowRun == nil {
		return
	}
	if j.Token == "" {
		fmt.Fprintln(j.Log, "modellint: there is no token, so no comment is posted")
		return
	}
	switch err := j.tryComment(ctx, e, text, news); {
	case isDenied(err):
		j.warn("The comment was refused, so the report is only in the job's summary. That is usual for forks; "+
			"elsewhere, give the job `pull-requests: write`. (%v)", err)
	case err != nil:
		j.warn("The comment could not be posted, so the report is only in the job's summary: %v", err)
	}
}

func (j *Job) tryComment(ctx context.Context, e *ghevent.Event, text string, news bool) error {
	a, err := j.api()
	if err != nil {
		return err
	}
	numbers, err := a.currentPullRequests(ctx, e)
	if err == nil && len(numbers) == 0 {
		fmt.Fprintln(j.Log, "modellint: no open pull request has this commit as its head, so no comment is posted")
	}
	marker := "<!-- modellint -->"
	if j.Subject != "" {
		marker = fmt.Sprintf("<!-- modellint %.8x -->", sha256.Sum256([]byte(j.Subject)))
	}
	for _, number := range numbers {
		err = errors.Join(err, thread{a, number, marker}.put(ctx, marker+"\n"+text, news))
	}
	return err
}

// put posts or updates the comment. A post that fails may have landed all the same, so each try looks first.
func (t thread) put(ctx context.Context, body string, news bool) error {
	var pending error // a post that was never answered, and may yet land
	for try := 1; ; try++ {
		own, err := t.own(ctx)
		if err != nil {
			return err
		}
		if len(own) > 0 {
			// One that cannot be edited was deleted meanwhile, or is another app's.
			if err := t.update(ctx, own, body); !news || !isDenied(err) {
				return err
			}
		}
		if !news || pending != nil {
			return pending
		}
		err = t.once(func(client *rest.Client) (*rest.Response, error) {
			_, response, err := client.Issues.CreateComment(ctx, t.owner, t.repo, t.number, &rest.IssueComment{Body: &body})
			return response, err
		})
		if err == nil || !t.pause(ctx, err, try) {
			return err
		}
		if isTimeout(err) {
			pending = err
		}
	}
}

// update edits each of the job's comments. There is more than one only if two runs once raced to post.
func (t thread) update(ctx context.Context, own []*rest.IssueComment, body string) error {
	for _, comment := range own {
		if comment.GetBody() == body {
			continue
		}
		if err := t.call(ctx, func(client *rest.Client) (*rest.Response, error) {
			_, response, err := client.Issues.EditComment(ctx, t.owner, t.repo, comment.GetID(), &rest.IssueComment{Body: &body})
			return response, err
		}); err != nil {
			return err
		}
	}
	return nil
}

// own lists the comments that begin with the marker and that the token's holder wrote.
func (t thread) own(ctx context.Context) ([]*rest.IssueComment, error) {
	comments, err := pages(ctx, t.api, func(client *rest.Client, page rest.ListOptions) ([]*rest.IssueComment, *rest.Response, error) {
		return client.Issues.ListComments(ctx, t.owner, t.repo, t.number, &rest.IssueListCommentsOptions{ListOptions: page})
	})
	comments = slices.DeleteFunc(comments, func(c *rest.IssueComment) bool { return !strings.HasPrefix(c.GetBody(), t.marker) })
	if len(comments) == 0 {
		return nil, err
	}
	login, err := t.login(ctx)
	if login == "" {
		login = likeliestBot(comments)
	}
	return slices.DeleteFunc(comments, func(c *rest.IssueComment) bool {
		return login == "" || !strings.EqualFold(c.GetUser().GetLogin(), login)
	}), err
}

// likeliestBot guesses the login of an app that could not learn its own. It is never a person's.
func likeliestBot(comments []*rest.IssueComment) (login string) {
	for _, comment := range comments {
		if author := comment.GetUser(); author.GetLogin() == workflowBot || login == "" && author.GetType() == "Bot" {
			login = author.GetLogin()
		}
	}
	return login
}

// login returns who the token speaks as, or nothing for an app that cannot tell. REST answers that
// for a person only; for an app, the workflow's own token included, GraphQL does.
func (a *api) login(ctx context.Context) (string, error) {
	var user *rest.User
	err := a.call(ctx, func(client *rest.Client) (response *rest.Response, err error) {
		user, response, err = client.Users.Get(ctx, "")
		return response, err
	})
	if !isDenied(err) {
		return user.GetLogin(), err
	}
	var answer struct {
		Data struct{ Viewer struct{ Login string } }
	}
	if a.graphQL == "" || a.call(ctx, func(client *rest.Client) (*rest.Response, error) {
		request, err := client.NewRequest(http.MethodPost, a.graphQL, map[string]string{"query": "{viewer{login}}"})
		if err != nil {
			return nil, err
		}
		return client.Do(ctx, request, &answer)
	}) != nil || answer.Data.Viewer.Login == "" {
		return "", nil
	}
	return strings.TrimSuffix(answer.Data.Viewer.Login, "[bot]") + "[bot]", nil
}
