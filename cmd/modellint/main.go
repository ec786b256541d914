// Command modellint checks the reliability of the system models in a repository.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/modellint/modellint/internal/diag/terminal"
)

// The exit codes.
const (
	exitPassed = 0
	exitFailed = 1 // an error finding, or a failed gate
	exitBroken = 2 // the run itself failed
)

// grace is how long work has to stop by itself after a signal. Some cannot look at its context, such as
// a library that parses a large file. Baselines are replaced in one step, so none is left half written.
const grace = 750 * time.Millisecond

// errFailed ends a command that has already said why its verdict is a failure.
var errFailed = errors.New("failed")

// process is all that the commands take from outside, so that tests can run them in this one.
type process struct {
	stdout, stderr io.Writer
	dir            string // the working directory
	getenv         func(name string) string
}

func main() {
	setCollector()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() {
		stop() // a second interrupt ends the process at once
		time.Sleep(grace)
		fmt.Fprintln(os.Stderr, "modellint: interrupted")
		os.Exit(exitBroken)
	})
	dir, err := os.Getwd()
	if err != nil {
		fmt.Fprintln(os.Stderr, "modellint:", err)
		os.Exit(exitBroken)
	}
	p := &process{stdout: os.Stdout, stderr: os.Stderr, dir: dir, getenv: os.Getenv}
	os.Exit(p.run(ctx, os.Args[1:]))
}

func (p *process) run(ctx context.Context, args []string) int {
	root := p.rootCommand()
	root.SetArgs(append([]string{}, args...)) // cobra takes nil for os.Args
	switch err := root.ExecuteContext(ctx); {
	case err == nil:
		return exitPassed
	case errors.Is(err, errFailed):
		return exitFailed
	case ctx.Err() != nil:
		fmt.Fprintln(p.stderr, "modellint: interrupted")
	default:
		fmt.Fprintln(p.stderr, "modellint:", terminal.Lines(err.Error()))
	}
	return exitBroken
}
