package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/mattn/go-runewidth"
	"golang.org/x/term"

	"github.com/modellint/modellint/internal/diag/terminal"
)

const (
	progressAfter    = time.Second // quicker work shows none
	progressInterval = 100 * time.Millisecond
	clearLine        = "\r\x1b[K"
)

func (p *process) isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd())) && p.getenv("TERM") != "dumb"
}

func (p *process) wantsColor(w io.Writer) bool { return p.isTerminal(w) && p.getenv("NO_COLOR") == "" }

// progress returns a function that shows a status on one line of a terminal, and one that clears it.
func (p *process) progress() (show func(status string), done func()) {
	if !p.isTerminal(p.stderr) {
		return nil, func() {}
	}
	var mutex sync.Mutex
	next, shown := time.Now().Add(progressAfter), false
	show = func(status string) {
		mutex.Lock()
		defer mutex.Unlock()
		if now := time.Now(); now.After(next) {
			next, shown = now.Add(progressInterval), true
			fmt.Fprint(p.stderr, clearLine, runewidth.Truncate(terminal.Line(status), 78, "…"))
		}
	}
	return show, func() {
		if shown {
			fmt.Fprint(p.stderr, clearLine)
		}
	}
}
