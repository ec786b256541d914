package property

import (
	"errors"
	"fmt"
	"maps"
	"math"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/internal/solve/markov/check"
	"github.com/modellint/modellint/internal/solve/markov/space"
)

// Options gives the solver a run's context, limits and progress.
func Options(run *analysis.Run) markov.Options {
	return markov.Options{Context: run.Context, Limits: run.Limits, Progress: run.Progress}
}

// OptionsUpTo is Options with one limit lowered.
func OptionsUpTo(run *analysis.Run, l *limit.Limit, most int) markov.Options {
	options := Options(run)
	options.Limits = limit.Values{}
	maps.Copy(options.Limits, run.Limits)
	options.Limits[l.Name] = min(most, run.Limits.Of(l))
	return options
}

// StatesAfterRefusal is how large a model's chains may grow once one was refused for its size.
// Each of many analyses would otherwise grow to the limit only to say the same.
const StatesAfterRefusal = 20_000

// SpendOnRefusal counts a large chain as the model's work if it was given up short of the limit in
// force. One that reached the limit is an error, and is not repeated.
func SpendOnRefusal(run *analysis.Run, pos source.Pos, err error) {
	const stepsPerState = 15
	switch refused, is := errors.AsType[*space.LimitError](err); {
	case !is:
	case refused.Limit == limit.ExpressionWork: // fewer states do not make this quick, so it may happen only twice
		run.Spend(pos, run.Limits.Of(limit.ModelWork)/3+1)
	case refused.Limit == limit.ChainStates && refused.States > StatesAfterRefusal && refused.States <= run.Limits.Of(limit.ChainStates):
		run.Spend(pos, stepsPerState*refused.States)
	}
}

// Report turns an error of the parser, the builder or the checker into a finding, at pos unless the
// error knows its own place. No error makes none, and nor does an interrupt.
func Report(run *analysis.Run, pos source.Pos, err error) {
	var (
		mistake  *guarded.Error
		tooLarge *space.LimitError
		outside  *space.RangeError
	)
	switch {
	case err == nil, run.Context.Err() != nil:
	case errors.As(err, &mistake):
		mistake.Report(run.Findings, pos, run.Limits)
	case errors.As(err, &tooLarge):
		run.Findings.Add(rule.LimitExceeded, pos, "the chain reached %s and %s%s, which is past %s",
			phrase.Count(tooLarge.States, "state"), phrase.Count(tooLarge.Transitions, "transition"),
			mostlyFrom(tooLarge.Causes), run.Limits.Describe(tooLarge.Limit))
	case errors.As(err, &outside):
		run.Findings.Add(rule.InvalidValue, outside.Assignment.Pos.Or(outside.Command.Pos).Or(pos),
			"%v; guard the step, or widen the range", outside)
	default:
		run.Findings.Add(rule.InternalError, pos, "%v", err)
	}
}

func mostlyFrom(causes []space.Cause) string {
	if len(causes) == 0 {
		return ""
	}
	names := make([]string, len(causes))
	for i, cause := range causes {
		names[i] = fmt.Sprintf("%q (%s)", cause.Name, phrase.Count(cause.States, "state"))
	}
	return ", mostly from " + phrase.Some(names, 5)
}

// Record sets a metric from a result. One that is not certified keeps its bounds, reports the
// pessimistic one, and gets a finding.
func Record(run *analysis.Run, a *analysis.Analysis, metric analysis.Metric, result markov.Result) {
	if result.Certified() {
		a.Metrics[metric] = analysis.Exactly(result.Value)
		return
	}
	if math.IsInf(result.Low, -1) {
		run.Findings.Add(rule.Inexact, a.Pos, "the %s of %q is left out, since it turns on figures that are too close to call; "+
			"move its bounds away from them", metric, a.Name)
		return
	}
	reported := [...]float64{result.Low, result.Value, result.High}[metric.Info().Worse.Sign()+1]
	a.Metrics[metric] = analysis.Between(result.Low, reported, result.High).Because(analysis.SolverLimit)
	run.Findings.Add(rule.Inexact, a.Pos,
		"the %s of %q is only known to lie from %s to %s; simplify the model, or allow more work than %s",
		metric, a.Name, phrase.Number(result.Low), phrase.Number(result.High), run.Limits.Describe(limit.ChainWork))
}

// Qualify keeps gates from passing on a property's value that is vacuous.
func Qualify(a *analysis.Analysis, outcome check.Outcome) {
	if outcome.Vacuous {
		a.Qualify(analysis.PropertyValue, analysis.Caveat{Voids: true, Text: "the value rests on an infinity, " +
			"such as a reward until a target that may be missed, which is infinite however soon the target usually comes; " +
			"ask for a probability, or a reward within a time"})
	}
}
