package project

import (
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/project/config"
	"github.com/modellint/modellint/internal/project/gate"
)

// excludedBy reports whether an entry of `models` that starts with ! takes in a file or a folder.
func excludedBy(c *config.Config, name string) bool { return exclusions(c.Models).hold(name) }

// searches reports whether a config could select a model in a folder.
func searches(c *config.Config, dir string) bool {
	reaches := func(entry model.Text) bool { return mayMatchBelow(entry.Value, dir) }
	for _, named := range c.Named {
		if slices.ContainsFunc(inclusions(named.Files), reaches) {
			return true
		}
	}
	listed := inclusions(c.Models)
	return !excludedBy(c, dir) && (len(listed)+len(c.Named) == 0 || slices.ContainsFunc(listed, reaches))
}

func mayMatchBelow(pattern, dir string) bool {
	dir = format.Normal(dir)
	if Within(dir, pattern) {
		return true
	}
	for i := range len(pattern) {
		// A slash within braces leaves a head that is no pattern, and might lead anywhere.
		head := pattern[:i]
		if pattern[i] == '/' && (!doublestar.ValidatePattern(head) || doublestar.MatchUnvalidated(head, dir)) {
			return true
		}
	}
	return strings.HasSuffix(pattern, "**") && doublestar.MatchUnvalidated(pattern, dir)
}

// reportIdleAlternatives reports the arms of {a,b} in an entry of `models` that match no file.
func (p *Project) reportIdleAlternatives(entry model.Text, matched []string, findings *rule.Findings) error {
	if len(matched) == 0 || slices.Contains(matched, entry.Value) {
		return nil // the entry is reported as a whole, or its braces are part of a name
	}
	for _, arm := range gate.Alternatives(entry.Value) {
		files, _, err := p.matching(arm.Pattern, isDefaultModel)
		if err != nil {
			return err
		}
		if len(files) > 0 {
			continue
		}
		breached := rule.NoSuchModel
		if strings.HasSuffix(arm.Before, ".") && !strings.Contains(arm.Text+arm.After, "/") ||
			strings.HasPrefix(arm.Text, ".") && arm.After == "" {
			breached = rule.IneffectiveSetting // a list of extensions is meant for files to come
		}
		findings.Add(breached, entry.Pos, "the alternative %q in %q matches no file; correct it or remove it",
			arm.Text, entry.Value)
	}
	return nil
}
