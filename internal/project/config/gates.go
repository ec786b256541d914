package config

import (
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/document"
	"github.com/modellint/modellint/internal/project/gate"
)

func decodeGate(node *document.Node, findings *rule.Findings) *gate.Gate {
	g := &gate.Gate{Pos: node.Pos, Scope: decodeScope(node, findings), Level: rule.Error}
	if severity := node.Get("severity"); severity.IsScalar() {
		g.Level = rule.Level(severity.Text)
	}
	given := false
	for _, kind := range gate.Kinds {
		if value := node.Get(string(kind)); value.IsScalar() {
			given = true
			if threshold, ok := decodeThreshold(kind, g.Metric, value, findings); ok {
				g.Thresholds = append(g.Thresholds, threshold)
			}
		}
	}
	if !given && !node.Broken {
		findings.Add(rule.MissingKey, node.Pos, "a gate needs a threshold; add \"max\", \"min\", \"max_increase\" or \"max_decrease\"")
	}
	return g
}

func decodeThreshold(kind gate.Kind, metric analysis.Metric, node *document.Node, findings *rule.Findings) (gate.Threshold, bool) {
	quantity, err := model.ParseConstant(node.Text)
	relative := kind.Compares() && quantity.Dimension == model.Fraction
	switch {
	case err != nil:
	case kind.Compares() && hasFractionInFormula(quantity):
		err = errors.New("could be relative or absolute; write one percentage, or no % at all")
	case quantity.Value < 0 && (kind.Compares() || !metric.Info().UserDefined):
		err = errors.New("is negative; give 0 or more")
	case relative, quantity.Dimension == model.Bare, metric.Info().UserDefined:
	case quantity.Dimension.Fits(metric.Info().Dimension):
	default:
		err = errors.New("is " + quantity.Dimension.String() + ", which " + string(metric) + " is not; give a plain number")
	}
	if err != nil {
		findings.Add(rule.InvalidValue, node.Pos, "%s %q %v", kind, node.Text, err)
		return gate.Threshold{}, false
	}
	if metric.IsFraction() && !relative && quantity.Value > 1 {
		findings.Add(rule.IneffectiveSetting, node.Pos, "%s lies from 0 to 1, so %s %s cannot be meant; for a percentage, write %%", metric, kind, node.Text)
	}
	return gate.Threshold{Kind: kind, Value: quantity.Value, Relative: relative, Text: strings.TrimSpace(node.Text)}, true
}

func hasFractionInFormula(quantity model.Quantity) bool {
	formula, err := model.ParseFormula(quantity.Formula, nil)
	return err == nil && formula.HasFraction()
}

func decodeWaiver(node *document.Node, findings *rule.Findings) *gate.Waiver {
	waiver := &gate.Waiver{Pos: node.Pos, Scope: decodeScope(node, findings)}
	if reason := node.Get("reason"); reason.IsScalar() {
		waiver.Reason = strings.TrimSpace(reason.Text)
		if waiver.Reason == "" {
			findings.Add(rule.InvalidValue, reason.Pos, "a waiver needs a reason; say why the gate may fail")
		}
	}
	if until := node.Get("until"); until.IsScalar() {
		var err error
		waiver.Until, err = time.Parse(time.DateOnly, strings.TrimSpace(until.Text))
		if err != nil {
			findings.Add(rule.InvalidValue, until.Pos, "until %q is not a date in the form year-month-day, such as 2027-03-01", until.Text)
		}
	}
	return waiver
}

func decodeScope(node *document.Node, findings *rule.Findings) gate.Scope {
	var scope gate.Scope
	if pattern := node.Get("analysis"); pattern.IsScalar() {
		scope.Pattern = gate.Pattern(strings.TrimSpace(pattern.Text))
		if !scope.Pattern.Valid() {
			findings.Add(rule.InvalidValue, pattern.Pos, "%q is not a pattern; close each brace, or put a backslash before one that is part of a name", pattern.Text)
		}
	}
	if metric := node.Get("metric"); metric.IsScalar() {
		scope.Metric = analysis.Metric(metric.Text)
		if names := analysis.MetricNames(); !slices.Contains(names, metric.Text) {
			findings.Add(rule.UnknownName, metric.Pos, "there is no metric %q%s", metric.Text, phrase.Suggest(metric.Text, names))
		}
	}
	return scope
}
