package git

import (
	"cmp"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	fetchTimeout = 10 * time.Minute
	wholeHistory = -1
)

// Remote allows fetches.
type Remote struct {
	URL string // by default, origin's

	// Token is offered to addresses under Server, if git's own credentials do not do.
	Server, Token string
}

func (r *Remote) name() string { return cmp.Or(r.URL, "origin") }

// OriginIs reports whether origin's address ends in that owner/name.
func (r *Repo) OriginIs(ctx context.Context, fullName string) bool {
	address, _ := r.line(ctx, "config", "remote.origin.url") // with no origin, it is nobody's
	address = strings.TrimSuffix(strings.TrimRight(strings.ToLower(address), "/"), ".git")
	return strings.HasSuffix(strings.ReplaceAll(address, ":", "/"), "/"+strings.ToLower(fullName))
}

// Obtain makes sure that the commit with that id is here. A shallow clone gets it without its history.
func (r *Repo) Obtain(ctx context.Context, id string) error {
	if !IsID(id) {
		return fmt.Errorf("%w: %q", ErrNoCommit, id)
	}
	if _, err := r.Resolve(ctx, id); r.Remote == nil || !errors.Is(err, ErrNoCommit) {
		return err
	}
	ends, err := r.shallowEnds(ctx)
	if err != nil {
		return err
	}
	if len(ends) > 0 {
		return r.fetch(ctx, id, "--depth=1")
	}
	return r.fetch(ctx, id)
}

// Tip asks the Remote, which must be set, for the commit that a full ref points at now, and obtains it.
func (r *Repo) Tip(ctx context.Context, ref string) (string, error) {
	listing, err := r.online(ctx, "ls-remote", "--", r.Remote.name(), ref, ref+"^{}")
	if err != nil {
		return "", err
	}
	ids := map[string]string{}
	for line := range strings.Lines(listing) {
		id, name, _ := strings.Cut(strings.TrimSpace(line), "\t")
		ids[name] = id
	}
	for _, name := range []string{ref + "^{}", ref} { // an annotated tag's commit comes first
		if id, ok := ids[name]; ok {
			return id, r.Obtain(ctx, id)
		}
	}
	return "", fmt.Errorf("%w: %s has no %s", ErrNoCommit, r.Remote.name(), ref)
}

// deepen extends every cut history by some commits. want is any commit that the remote has.
func (r *Repo) deepen(ctx context.Context, want string, by int) error {
	if by == wholeHistory {
		return r.fetch(ctx, want, "--unshallow")
	}
	return r.fetch(ctx, want, "--deepen="+strconv.Itoa(by))
}

func (r *Repo) fetch(ctx context.Context, id string, options ...string) error {
	fetch := []string{"-c", "gc.auto=0", "-c", "maintenance.auto=false", "fetch", "--quiet", "--no-tags", "--no-recurse-submodules"}
	if _, err := r.online(ctx, slices.Concat(fetch, options, []string{"--", r.Remote.name(), id})...); err != nil {
		return fmt.Errorf("cannot fetch %.12s: %w", id, err)
	}
	return nil
}

// online runs a command that talks to the remote: first with git's own credentials, then with the token.
func (r *Repo) online(ctx context.Context, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, fetchTimeout)
	defer cancel()
	out, err := output(r.command(ctx, args...))
	if err != nil && r.Remote.Token != "" && r.Remote.Server != "" {
		cmd := r.command(ctx, args...)
		cmd.Env = append(cmd.Env, r.Remote.credentials()...)
		out, err = output(cmd)
	}
	return string(out), err
}

// credentialsForObjects lets a partial clone fetch the files that it lacks as they are read. That
// cannot be tried twice, so the token is offered only if the checkout left no header of its own.
func (r *Repo) credentialsForObjects(ctx context.Context) []string {
	if r.Remote == nil || r.Remote.Token == "" || r.Remote.Server == "" {
		return nil
	}
	if _, err := r.line(ctx, "config", "--name-only", "--get-regexp", `^http\..*extraheader$`); !saidNo(err) {
		return nil
	}
	return r.Remote.credentials()
}

// credentials gives the token as variables, which unlike arguments other users cannot see.
func (r *Remote) credentials() []string {
	key := "http." + strings.TrimSuffix(r.Server, "/") + "/.extraheader"
	header := "Authorization: Basic " + base64.StdEncoding.EncodeToString([]byte("x-access-token:"+r.Token))
	count, _ := strconv.Atoi(os.Getenv("GIT_CONFIG_COUNT"))
	var variables []string
	for _, value := range []string{"", header} { // the empty value drops a header that the checkout left
		variables = append(variables, fmt.Sprintf("GIT_CONFIG_KEY_%d=%s", count, key), fmt.Sprintf("GIT_CONFIG_VALUE_%d=%s", count, value))
		count++
	}
	return append(variables, "GIT_CONFIG_COUNT="+strconv.Itoa(count))
}
