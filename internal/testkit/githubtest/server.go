// Package githubtest is a stand-in, on loopback, for the parts of GitHub's API that modellint calls.
// Its routes, paging and errors follow GitHub's OpenAPI description and its pages on rate limits.
package githubtest

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"unicode/utf8"
)

// Repository is the one that the server knows, and Number is its pull request.
const (
	Repository = "acme/plant"
	Number     = 7
)

// The tokens that the server knows.
const (
	WorkflowToken = "workflow-token"
	ForkToken     = "read-only-token"
	AppToken      = "app-installation-token"
	PersonalToken = "personal-token"
)

// Holder returns who a token speaks as.
func Holder(token string) User {
	return map[string]User{
		WorkflowToken: {"github-actions[bot]", "Bot"}, ForkToken: {"github-actions[bot]", "Bot"},
		AppToken: {"safety-app[bot]", "Bot"}, PersonalToken: {"maintainer", "User"},
	}[token]
}

// User is a comment's author.
type User struct {
	Login string `json:"login"`
	Type  string `json:"type"`
}

// Comment is one on the pull request.
type Comment struct {
	ID   int    `json:"id"`
	Body string `json:"body"`
	User User   `json:"user"`
}

// PullRequest is the pull request as it is now.
type PullRequest struct {
	HeadSHA, HeadRepository, HeadBranch, MergeSHA string
	Labels                                        []string
	State                                         string // by default, open
}

// Fault answers one request in place of the server. Calling serve lets the request take effect all the same.
type Fault func(w http.ResponseWriter, r *http.Request, serve func())

// Server is the stand-in. It serves under /api/v3, as GitHub Enterprise Server does, and under /.
type Server struct {
	URL string

	mu       sync.Mutex
	pull     PullRequest
	comments []Comment
	requests []string
	faults   map[string][]Fault
}

// New starts a server that lasts as long as the test.
func New(t testing.TB) *Server {
	s := &Server{faults: map[string][]Fault{}}
	routes, repo := http.NewServeMux(), "/repos/"+Repository
	issue := fmt.Sprintf("%s/issues/%d/comments", repo, Number)
	routes.HandleFunc("GET /user", s.user)
	routes.HandleFunc("POST /graphql", s.viewer)
	routes.HandleFunc("GET "+issue, s.listComments)
	routes.HandleFunc("POST "+issue, s.writeComment)
	routes.HandleFunc("PATCH "+repo+"/issues/comments/{id}", s.writeComment)
	routes.HandleFunc("GET "+repo+"/pulls", s.listPulls)
	routes.HandleFunc("GET "+repo+"/commits/{sha}/pulls", s.listPulls)
	routes.HandleFunc(fmt.Sprintf("GET %s/pulls/%d", repo, Number), func(w http.ResponseWriter, _ *http.Request) { reply(w, http.StatusOK, s.pullJSON()) })
	routes.HandleFunc("/", func(w http.ResponseWriter, _ *http.Request) { Refuse(w, http.StatusNotFound, "Not Found") })
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { s.handle(w, r, routes) }))
	t.Cleanup(server.Close)
	s.URL = server.URL
	return s
}

func (s *Server) handle(w http.ResponseWriter, r *http.Request, routes http.Handler) {
	serve := func(w http.ResponseWriter) {
		s.mu.Lock()
		defer s.mu.Unlock()
		if Holder(tokenOf(r)) == (User{}) {
			Refuse(w, http.StatusUnauthorized, "Bad credentials")
			return
		}
		inner := r.Clone(r.Context())
		inner.URL.Path = strings.TrimPrefix(strings.TrimPrefix(r.URL.Path, "/api"), "/v3")
		routes.ServeHTTP(w, inner)
	}
	s.mu.Lock()
	s.requests = append(s.requests, r.Method+" "+r.URL.Path)
	faults := s.faults[r.Method]
	s.faults[r.Method] = faults[min(1, len(faults)):]
	s.mu.Unlock()
	if len(faults) > 0 {
		faults[0](w, r, func() { serve(httptest.NewRecorder()) })
	} else {
		serve(w)
	}
}

// Fail has the next requests of a method meet the faults, in turn.
func (s *Server) Fail(method string, faults ...Fault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.faults[method] = faults
}

// SetPullRequest says how the pull request stands now.
func (s *Server) SetPullRequest(pull PullRequest) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.pull = pull
}

// Add posts a comment.
func (s *Server) Add(author User, body string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.comments = append(s.comments, Comment{ID: len(s.comments) + 1, Body: body, User: author})
}

// Comments returns those on the pull request.
func (s *Server) Comments() []Comment {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.comments)
}

// Requests counts those so far whose method and path begin with prefix.
func (s *Server) Requests(prefix string) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(slices.DeleteFunc(slices.Clone(s.requests), func(request string) bool { return !strings.HasPrefix(request, prefix) }))
}

// Refuse writes an error as GitHub does.
func Refuse(w http.ResponseWriter, status int, message string) {
	reply(w, status, map[string]string{"message": message, "documentation_url": "https://docs.github.com/rest", "status": strconv.Itoa(status)})
}

func reply(w http.ResponseWriter, status int, body any) {
	w.Header().Set("Content-Type", "application/json; charset=utf-8")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // the client may have gone
}

func tokenOf(r *http.Request) string {
	return strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer ")
}

func (s *Server) user(w http.ResponseWriter, r *http.Request) {
	if holder := Holder(tokenOf(r)); holder.Type == "Bot" {
		Refuse(w, http.StatusForbidden, "Resource not accessible by integration")
	} else {
		reply(w, http.StatusOK, holder)
	}
}

func (s *Server) viewer(w http.ResponseWriter, r *http.Request) {
	reply(w, http.StatusOK, map[string]map[string]User{"data": {"viewer": Holder(tokenOf(r))}})
}

func (s *Server) listComments(w http.ResponseWriter, r *http.Request) {
	page, _ := strconv.Atoi(r.FormValue("page"))
	size, _ := strconv.Atoi(r.FormValue("per_page"))
	page, size = max(1, page), min(100, cmp.Or(size, 30))
	from, to := min(len(s.comments), (page-1)*size), min(len(s.comments), page*size)
	if to < len(s.comments) {
		w.Header().Set("Link", fmt.Sprintf(`<%s%s?per_page=%d&page=%d>; rel="next"`, s.URL, r.URL.Path, size, page+1))
	}
	reply(w, http.StatusOK, append([]Comment{}, s.comments[from:to]...))
}

// writeComment lets any token that can write edit any comment, as a maintainer's can.
func (s *Server) writeComment(w http.ResponseWriter, r *http.Request) {
	var sent Comment
	id, _ := strconv.Atoi(r.PathValue("id"))
	switch err := json.NewDecoder(r.Body).Decode(&sent); {
	case tokenOf(r) == ForkToken:
		Refuse(w, http.StatusForbidden, "Resource not accessible by integration")
	case err != nil || sent.Body == "" || utf8.RuneCountInString(sent.Body) > 65536:
		Refuse(w, http.StatusUnprocessableEntity, "Validation Failed")
	case r.Method == http.MethodPost:
		s.comments = append(s.comments, Comment{ID: len(s.comments) + 1, Body: sent.Body, User: Holder(tokenOf(r))})
		reply(w, http.StatusCreated, s.comments[len(s.comments)-1])
	case id < 1 || id > len(s.comments):
		Refuse(w, http.StatusNotFound, "Not Found")
	default:
		s.comments[id-1].Body = sent.Body
		reply(w, http.StatusOK, s.comments[id-1])
	}
}

func (s *Server) listPulls(w http.ResponseWriter, r *http.Request) {
	owner, _, _ := strings.Cut(s.pull.HeadRepository, "/")
	pulls := []json.RawMessage{}
	if r.PathValue("sha") != "" || r.FormValue("head") == owner+":"+s.pull.HeadBranch {
		pulls = append(pulls, s.pullJSON())
	}
	reply(w, http.StatusOK, pulls)
}

func (s *Server) pullJSON() json.RawMessage {
	var labels []string
	for _, label := range s.pull.Labels {
		labels = append(labels, fmt.Sprintf(`{"name": %q}`, label))
	}
	return fmt.Appendf(nil, `{"number": %d, "state": %q, "merge_commit_sha": %q, "labels": [%s], "head": {"sha": %q, "ref": %q, "repo": {"full_name": %q}}}`,
		Number, cmp.Or(s.pull.State, "open"), s.pull.MergeSHA, strings.Join(labels, ","), s.pull.HeadSHA, s.pull.HeadBranch, s.pull.HeadRepository)
}
