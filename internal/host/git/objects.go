package git

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os/exec"
	"strconv"
	"strings"
	"sync"
)

// batch is a running `git cat-file`, started at its first use, that answers for any number of objects.
type batch struct {
	mu       sync.Mutex
	cmd      *exec.Cmd
	contents bool
	in       io.WriteCloser
	out      *bufio.Reader
	stderr   bytes.Buffer
	broken   error
}

func (r *Repo) newBatch(ctx context.Context, contents bool, variables []string) *batch {
	mode := "--batch-check"
	if contents {
		mode = "--batch"
	}
	cmd := r.command(ctx, "cat-file", mode)
	cmd.Env = append(cmd.Env, variables...)
	return &batch{cmd: cmd, contents: contents}
}

// ask returns an object's size and, if this batch gives them, its contents.
func (b *batch) ask(id string) (size int64, data []byte, err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.broken != nil {
		return 0, nil, b.broken
	}
	size, data, err = b.exchange(id)
	if err != nil && !errors.Is(err, errMissingObject) {
		b.stop()
		b.broken = fmt.Errorf("git cat-file: %w %s", err, bytes.TrimSpace(b.stderr.Bytes()))
		return 0, nil, b.broken
	}
	return size, data, err
}

// errMissingObject is not fs.ErrNotExist: the commit does have the file, and must not seem to lack it.
var errMissingObject = errors.New("the repository lacks the object")

func (b *batch) exchange(id string) (int64, []byte, error) {
	if b.out == nil {
		if err := b.start(); err != nil {
			return 0, nil, err
		}
	}
	if _, err := io.WriteString(b.in, id+"\n"); err != nil {
		return 0, nil, err
	}
	header, err := b.out.ReadString('\n')
	if err != nil {
		return 0, nil, err
	}
	fields := strings.Fields(header) // id, type and size, or id and "missing"
	if len(fields) != 3 {
		return 0, nil, fmt.Errorf("%w %.12s", errMissingObject, id)
	}
	size, err := strconv.ParseInt(fields[2], 10, 64)
	if err != nil || !b.contents {
		return size, nil, err
	}
	data := make([]byte, size+1) // a line feed follows
	_, err = io.ReadFull(b.out, data)
	return size, data[:size], err
}

func (b *batch) start() (err error) {
	b.in, err = b.cmd.StdinPipe()
	if err != nil {
		return err
	}
	out, err := b.cmd.StdoutPipe()
	if err != nil {
		return err
	}
	b.cmd.Stderr, b.out = &b.stderr, bufio.NewReader(out)
	return b.cmd.Start()
}

func (b *batch) stop() {
	if b.cmd.Process != nil && b.cmd.ProcessState == nil {
		b.in.Close()
		b.cmd.Wait() // it has nothing more to say that matters
	}
}

func (b *batch) close() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.stop()
	b.broken = fs.ErrClosed
}
