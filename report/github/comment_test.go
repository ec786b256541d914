package github

import (
	"errors"
	"io"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/modellint/modellint/internal/testkit/githubtest"
)

func TestOnlyOurOwnCommentIsUpdated(t *testing.T) {
	tokens := []string{githubtest.WorkflowToken, githubtest.AppToken, githubtest.PersonalToken}
	for _, token := range tokens {
		f := newFixture(t)
		f.job.Token = token
		f.Add(githubtest.User{Login: "passer-by", Type: "User"}, "<!-- modellint -->\ncopied")
		f.Add(githubtest.Holder(token), "> <!-- modellint -->\nquoted")
		for _, other := range slices.DeleteFunc(slices.Clone(tokens), func(other string) bool { return other == token }) {
			f.Add(githubtest.Holder(other), "<!-- modellint -->\nanother's")
		}
		f.publish(failing("first"))
		f.publish(failing("second"))
		f.wantComments("copied", "quoted", "another's", "another's", "second")
	}
}

func TestAppThatCannotLearnItsNameNeverEditsAPersons(t *testing.T) {
	for _, token := range []string{githubtest.WorkflowToken, githubtest.AppToken} {
		f := newFixture(t)
		f.job.Token, f.env["GITHUB_GRAPHQL_URL"] = token, ""
		f.Add(githubtest.User{Login: "passer-by", Type: "User"}, "<!-- modellint -->\ncopied")
		f.publish(failing("first"))
		f.publish(failing("second"))
		f.wantComments("copied", "second")
	}
}

func TestCommentIsFoundOnAnyPageOfAnEnterpriseServer(t *testing.T) {
	f := newFixture(t)
	f.env["GITHUB_API_URL"], f.env["GITHUB_GRAPHQL_URL"] = f.URL+"/api/v3", f.URL+"/api/graphql"
	for range 250 {
		f.Add(githubtest.User{Login: "reviewer", Type: "User"}, "talk")
	}
	f.publish(failing("first"))
	f.publish(failing("second"))
	f.wantComments(append(slices.Repeat([]string{"talk"}, 250), "second")...)
	if outside := f.Requests("GET /repos"); outside > 0 {
		t.Errorf("%d requests left the API's path", outside)
	}
}

func TestWithNothingToSayOnlyAnEarlierCommentIsUpdated(t *testing.T) {
	f := newFixture(t)
	f.publish(passing())
	f.job.PublishError(t.Context(), errors.New("cancelled"))
	f.wantComments()
	f.publish(failing("wrong"))
	f.publish(passing())
	f.publish(passing())
	f.wantComments("passed")
	if f.Requests("PATCH") != 1 {
		t.Error("a comment that was current was edited")
	}
	f.job.PublishError(t.Context(), errors.New("no base"))
	f.wantComments("no base")
}

func TestEachSubjectKeepsAComment(t *testing.T) {
	f := newFixture(t)
	for _, round := range []string{"first ", "second "} {
		for _, f.job.Subject = range []string{"a", "", "a/b"} {
			f.publish(failing(round + f.job.Subject + "!"))
		}
	}
	f.wantComments("second a!", "second !", "second a/b!")
}

func TestRefusedCommentIsOnlyAWarning(t *testing.T) {
	for _, token := range []string{githubtest.ForkToken, "an-expired-token"} {
		f := newFixture(t)
		f.job.Token = token
		f.publish(failing("wrong"))
		f.wantComments()
		if !f.warned() || len(f.waits) > 0 || !strings.Contains(f.read("GITHUB_STEP_SUMMARY"), "wrong") {
			t.Errorf("%s: waited %v\n%s", token, f.waits, &f.log)
		}
	}
}

func refusing(status int, message string, headers ...string) githubtest.Fault {
	return func(w http.ResponseWriter, _ *http.Request, _ func()) {
		for pair := range slices.Chunk(headers, 2) {
			w.Header().Set(pair[0], pair[1])
		}
		githubtest.Refuse(w, status, message)
	}
}

func landing(then githubtest.Fault) githubtest.Fault {
	return func(w http.ResponseWriter, r *http.Request, serve func()) {
		serve()
		then(w, r, nil)
	}
}

func hanging(_ http.ResponseWriter, r *http.Request, _ func()) {
	io.Copy(io.Discard, r.Body) // only then does the server notice the client leave
	<-r.Context().Done()
}

func hangingUp(http.ResponseWriter, *http.Request, func()) { panic(http.ErrAbortHandler) }

func TestRetries(t *testing.T) {
	defer func(timeout time.Duration) { requestTimeout = timeout }(requestTimeout)
	const second = time.Second
	past, tomorrow := strconv.FormatInt(time.Now().Unix()-5, 10), strconv.FormatInt(time.Now().Unix()+86400, 10)
	broken := refusing(502, "Bad Gateway, and "+githubtest.WorkflowToken)
	for name, c := range map[string]struct {
		method   string
		faults   []githubtest.Fault
		waits    []time.Duration
		comments int
	}{
		"429":                   {"POST", []githubtest.Fault{refusing(429, "", "Retry-After", "7")}, []time.Duration{7 * second}, 1},
		"403 with Retry-After":  {"POST", []githubtest.Fault{refusing(403, "", "Retry-After", "7")}, []time.Duration{7 * second}, 1},
		"secondary limit":       {"GET", slices.Repeat([]githubtest.Fault{refusing(403, "You have exceeded a secondary rate limit.")}, 9), []time.Duration{60 * second, 120 * second}, 0},
		"primary limit":         {"GET", []githubtest.Fault{refusing(403, "", "X-RateLimit-Remaining", "0", "X-RateLimit-Reset", past)}, []time.Duration{second}, 1},
		"reset too far off":     {"GET", []githubtest.Fault{refusing(429, "", "X-RateLimit-Remaining", "0", "X-RateLimit-Reset", tomorrow)}, nil, 0},
		"server stays broken":   {"POST", slices.Repeat([]githubtest.Fault{broken}, 9), []time.Duration{second, 2 * second, 4 * second, 8 * second}, 0},
		"server recovers":       {"POST", []githubtest.Fault{broken, broken}, []time.Duration{second, 2 * second}, 1},
		"post lands, but fails": {"POST", []githubtest.Fault{landing(broken)}, []time.Duration{second}, 1},
		"post lands, line dies": {"POST", []githubtest.Fault{landing(hangingUp)}, []time.Duration{second}, 1},
		"invalid post":          {"POST", []githubtest.Fault{refusing(422, "Validation Failed")}, nil, 0},
		"hanging post lands":    {"POST", []githubtest.Fault{landing(hanging)}, []time.Duration{second}, 1},
		"hanging post may land": {"POST", []githubtest.Fault{hanging}, []time.Duration{second}, 0},
		"hanging server":        {"GET", slices.Repeat([]githubtest.Fault{hanging}, 9), []time.Duration{second}, 0},
	} {
		requestTimeout = time.Minute
		if strings.HasPrefix(name, "hanging") {
			requestTimeout = second
		}
		f := newFixture(t)
		f.Fail(c.method, c.faults...)
		f.publish(failing("wrong"))
		if len(f.Comments()) != c.comments || !slices.Equal(f.waits, c.waits) || f.warned() != (c.comments == 0) || strings.Contains(f.log.String(), f.job.Token) {
			t.Errorf("%s: %d comments after waiting %v\n%s", name, len(f.Comments()), f.waits, &f.log)
		}
	}
}

func TestCommentDeletedMeanwhileIsPostedAgain(t *testing.T) {
	f := newFixture(t)
	f.publish(failing("first"))
	f.Fail("PATCH", refusing(404, "Not Found"))
	f.publish(failing("second"))
	f.wantComments("first", "second")
}

func TestRedirectDoesNotCarryTheTokenAway(t *testing.T) {
	f, elsewhere := newFixture(t), githubtest.New(t)
	f.Fail("GET", func(w http.ResponseWriter, r *http.Request, _ func()) {
		http.Redirect(w, r, elsewhere.URL+r.URL.Path, http.StatusTemporaryRedirect)
	})
	f.publish(failing("wrong"))
	if elsewhere.Requests("") > 0 {
		t.Error("the other host was called")
	}
}

func TestRepeatedRunOfAnOlderCommitKeepsQuiet(t *testing.T) {
	f := newFixture(t)
	f.env["GITHUB_RUN_ATTEMPT"] = "2"
	f.SetPullRequest(githubtest.PullRequest{HeadSHA: "newer"})
	f.publish(failing("wrong"))
	f.wantComments()
	f.SetPullRequest(githubtest.PullRequest{HeadSHA: "cafe"})
	f.publish(failing("wrong"))
	f.wantComments("wrong")
}
