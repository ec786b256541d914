package github

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	rest "github.com/google/go-github/v60/github"
)

const (
	mostTries    = 5
	mostTimeouts = 2
	mostWaiting  = 3 * time.Minute // in all, between tries
	pageSize     = 100
	mostPages    = 1000
)

// requestTimeout is a little above the 10 s after which GitHub itself gives up on a request.
var requestTimeout = 12 * time.Second

// api calls GitHub for one repository, with bounded retries.
type api struct {
	base        *url.URL
	graphQL     string
	token       string
	owner, repo string
	sleep       func(context.Context, time.Duration)
	waited      time.Duration
	timeouts    int
}

func (j *Job) api() (*api, error) {
	// The address is taken as it is: not every server has its API under /api/v3.
	base, err := url.Parse(strings.TrimSuffix(cmp.Or(j.Getenv("GITHUB_API_URL"), "https://api.github.com"), "/") + "/")
	owner, repo, named := strings.Cut(j.Getenv("GITHUB_REPOSITORY"), "/")
	switch {
	case j.Token == "":
		return nil, errors.New("there is no token")
	case err != nil:
		return nil, fmt.Errorf("GITHUB_API_URL: %w", err)
	case !named:
		return nil, errors.New("GITHUB_REPOSITORY is not of the form owner/name")
	}
	a := &api{base: base, graphQL: j.Getenv("GITHUB_GRAPHQL_URL"), token: j.Token, owner: owner, repo: repo, sleep: j.sleep}
	if a.sleep == nil {
		a.sleep = sleep
	}
	return a, nil
}

func sleep(ctx context.Context, duration time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(duration):
	}
}

// RoundTrip gives the token to the API's own host and, should that redirect, to no other.
func (a *api) RoundTrip(request *http.Request) (*http.Response, error) {
	if request.URL.Scheme != a.base.Scheme || request.URL.Host != a.base.Host {
		return nil, fmt.Errorf("%s is not the API's host", request.URL.Host)
	}
	request = request.Clone(request.Context())
	request.Header.Set("Authorization", "Bearer "+a.token)
	return http.DefaultTransport.RoundTrip(request)
}

// once makes one request. The client is new each time, since it would remember a rate limit and refuse to try again.
func (a *api) once(request func(*rest.Client) (*rest.Response, error)) error {
	client := rest.NewClient(&http.Client{Transport: a, Timeout: requestTimeout})
	client.BaseURL, client.UserAgent = a.base, "modellint"
	response, err := request(client)
	if err != nil && response != nil && response.StatusCode >= http.StatusBadRequest {
		return &refusal{error: err, response: response.Response}
	}
	return err
}

// call makes a request that is safe to repeat.
func (a *api) call(ctx context.Context, request func(*rest.Client) (*rest.Response, error)) error {
	for try := 1; ; try++ {
		if err := a.once(request); err == nil || !a.pause(ctx, err, try) {
			return err
		}
	}
}

// pause waits as long as a failure calls for, and reports whether to try again.
func (a *api) pause(ctx context.Context, err error, try int) bool {
	wait := time.Second << (try - 1)
	var refused *refusal
	var broken *url.Error
	switch {
	case errors.As(err, &refused) && refused.isRateLimit():
		wait = refused.retryAfter(time.Minute << (try - 1))
	case refused != nil && refused.response.StatusCode >= http.StatusInternalServerError:
		wait = refused.retryAfter(wait)
	case isTimeout(err):
		a.timeouts++
	case !errors.As(err, &broken):
		return false
	}
	a.waited += wait
	if try >= mostTries || a.timeouts >= mostTimeouts || a.waited > mostWaiting {
		return false
	}
	a.sleep(ctx, wait)
	return ctx.Err() == nil
}

func isTimeout(err error) bool {
	var failure net.Error
	return errors.As(err, &failure) && failure.Timeout()
}

// refusal is an answer with an error status.
type refusal struct {
	error
	response *http.Response
}

// isDenied reports whether the token may not do what was asked. GitHub hides some things behind 404.
func isDenied(err error) bool {
	var refused *refusal
	if !errors.As(err, &refused) || refused.isRateLimit() {
		return false
	}
	status := refused.response.StatusCode
	return status == http.StatusUnauthorized || status == http.StatusForbidden || status == http.StatusNotFound
}

func (r *refusal) isRateLimit() bool {
	status, header := r.response.StatusCode, r.response.Header
	return status == http.StatusTooManyRequests || status == http.StatusForbidden &&
		(header.Get("Retry-After") != "" || header.Get("X-RateLimit-Remaining") == "0" || strings.Contains(strings.ToLower(r.Error()), "rate limit"))
}

// retryAfter returns the wait that the server asks for, or else fallback.
func (r *refusal) retryAfter(fallback time.Duration) time.Duration {
	header := r.response.Header
	if seconds, err := strconv.ParseUint(header.Get("Retry-After"), 10, 32); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if reset, err := strconv.ParseInt(header.Get("X-RateLimit-Reset"), 10, 64); err == nil && header.Get("X-RateLimit-Remaining") == "0" {
		return min(max(0, time.Until(time.Unix(reset, 0))), time.Hour) + time.Second
	}
	return fallback
}

// pages reads every page of a list.
func pages[T any](ctx context.Context, a *api, list func(*rest.Client, rest.ListOptions) ([]T, *rest.Response, error)) ([]T, error) {
	var all []T
	options := rest.ListOptions{PerPage: pageSize}
	for range mostPages {
		var items []T
		var response *rest.Response
		if err := a.call(ctx, func(client *rest.Client) (_ *rest.Response, err error) {
			items, response, err = list(client, options)
			return response, err
		}); err != nil {
			return nil, err
		}
		all = append(all, items...)
		if response.NextPage == 0 {
			return all, nil
		}
		options.Page = response.NextPage
	}
	return nil, fmt.Errorf("the list has more than %d pages", mostPages)
}
