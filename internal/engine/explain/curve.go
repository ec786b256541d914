package explain

import (
	"context"
	"maps"
	"strconv"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/diagram/canvas"
	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/transform/imported"
)

// Curve is an analysis's probability against the length of the mission.
type Curve struct {
	SVG   SVG
	Table analysis.Section
}

// The shares of the mission at which a model is analysed again.
var shares = [...]float64{0.01, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9}

// samples are the points of one curve.
type samples struct {
	points   []canvas.Point
	final    analysis.Value
	mission  float64
	varies   bool
	cutShort bool
}

// sampleLimits lowers the limits on work, so that a curve costs little and is the same on every machine.
func sampleLimits(own limit.Values) limit.Values {
	limits := limit.Values{}
	maps.Copy(limits, own)
	for l, most := range map[*limit.Limit]int{
		limit.DiagramNodes: 1_000_000, limit.DiagramSteps: 3_000_000, limit.ChainStates: 50_000, limit.ChainWork: 300,
		limit.LintedStates: 100, limit.CauseSets: 1000, limit.CauseWork: 1000, limit.GroupSteps: 2_000_000,
	} {
		limits[l.Name] = min(most, own.Of(l))
	}
	return limits
}

// sample analyses the model at shorter missions, and returns the samples by the analysis's key.
func sample(ctx context.Context, outcome *engine.Outcome, wanted []*analysis.Analysis) map[string]*samples {
	curves, mission := map[string]*samples{}, float64(imported.DefaultMission)
	for _, a := range wanted {
		given := outcome.Model.Mission
		if given.IsKnown() {
			mission = given.Value
		}
		if value, known := a.Metrics[analysis.Probability]; known && mission > 0 && (given.IsKnown() || a.Method == analysis.Tree) {
			curves[a.Key()] = &samples{final: value, mission: mission}
		}
	}
	options := engine.Options{Overrides: outcome.Options.Overrides, Limits: sampleLimits(outcome.Options.Limits)}
	options.Diagrams = &faulttree.Cache{}
	open := maps.Clone(curves)
	for _, share := range shares {
		if len(open) == 0 || ctx.Err() != nil {
			break
		}
		options.Overrides.Mission = strconv.FormatFloat(share*mission, 'g', -1, 64) + " h"
		again := map[string]*analysis.Analysis{}
		for _, a := range engine.Analyze(ctx, outcome.Source, &rule.Findings{}, options).Analyses {
			again[a.Key()] = a
		}
		maps.DeleteFunc(open, func(key string, s *samples) bool { return !s.add(share*mission, again[key]) })
	}
	return curves
}

// add takes one point, and reports whether more are wanted.
func (s *samples) add(hours float64, a *analysis.Analysis) bool {
	var value analysis.Value
	known := a != nil
	if known {
		value, known = a.Metrics[analysis.Probability]
	}
	// What is only bounded for its size would get other bounds under the lower limits.
	boundedForSize := known && (a.Method == analysis.Tree || value.Reason&analysis.SolverLimit != 0)
	s.cutShort = !known || !value.Exact() && (s.final.Exact() || boundedForSize)
	if s.cutShort {
		return false
	}
	s.points = append(s.points, canvas.Point{X: hours, Y: value.Number})
	s.varies = s.varies || !analysis.Close(value.Number, s.final.Number, a.Method.Tolerance())
	return s.varies
}

func (d *Detail) addCurve(s *samples) {
	if s.cutShort {
		d.Notes = append(d.Notes, "The plot over the mission time is left out, because analysing again was cut short at its limit on work. "+
			"`modellint explain --mission TIME` gives single points.")
	}
	if s.cutShort || !s.varies {
		return
	}
	plot := &diagram.Plot{
		Title: "Probability over the mission time", XLabel: "mission time (h)",
		Points: append(s.points, canvas.Point{X: s.mission, Y: s.final.Number}),
		Figure: axisFigure,
	}
	table := analysis.Section{
		Title: "Points of the plot", Columns: []string{"Mission (h)", "Probability"},
		Text: "Each point is the whole analysis made again with that mission. A figure that the model gives as a probability stays as it is.",
	}
	if !s.final.Exact() {
		plot.Title += " (not exact)"
	}
	for _, point := range plot.Points {
		table.Rows = append(table.Rows, []string{analysis.Figure(point.X), analysis.Figure(point.Y)})
	}
	d.Curve = &Curve{SVG: Render(plot.WriteSVG), Table: table}
}

// axisFigure keeps to decimals further down than tables do, so that an axis does not mix 5e-2 with 0.1.
func axisFigure(number float64) string {
	if number >= 1e-4 && number < 1 {
		return strconv.FormatFloat(number, 'g', 4, 64)
	}
	return analysis.Digits(number, 4)
}
