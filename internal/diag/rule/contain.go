package rule

import (
	"fmt"
	"path"
	"runtime"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/source"
)

// Guard is Contain for work on a model, which it also stops at the limit on errors.
func Guard(findings *Findings, limits limit.Values, pos source.Pos, work func()) (ok bool) {
	Contain(findings, pos, func() {
		ok = findings.UpTo(limits.Of(limit.Errors), work)
		if !ok {
			findings.Add(LimitExceeded, pos, "the check of this model stopped at %s", limits.Describe(limit.Errors))
		}
	})
	return ok
}

// Contain runs work, and turns a panic into an error finding so that the other models still get
// their results. It reports whether the work ended normally.
func Contain(findings *Findings, pos source.Pos, work func()) (ok bool) {
	defer func() {
		if cause := recover(); cause != nil {
			findings.Add(InternalError, pos, "modellint failed on this model (%v, in %s); please report this", cause, panicSite())
		}
	}()
	work()
	return true
}

// panicSite names the function that panicked, when called while recovering.
func panicSite() string {
	callers := make([]uintptr, 16)
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers)])
	for {
		frame, more := frames.Next()
		if !more || !strings.HasPrefix(frame.Function, "runtime.") {
			return fmt.Sprintf("%s at %s:%d", path.Base(frame.Function), path.Base(frame.File), frame.Line)
		}
	}
}
