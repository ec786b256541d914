package lint_test

import (
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/project/baseline"
	"github.com/modellint/modellint/lint"
)

func TestIsTheBaselineCurrent(t *testing.T) {
	current, path := files{"rig.model.yaml": rig}.updated(t), baseline.Path("rig")
	reworded := func(old, replacement string) files {
		if !strings.Contains(current[path], old) {
			t.Fatalf("the baseline lacks %s", old)
		}
		return current.with(path, strings.ReplaceAll(current[path], old, replacement))
	}
	for name, c := range map[string]struct {
		tree    files
		finding string
	}{
		"as written":      {current, ""},
		"CRLF":            {reworded("\n", "\r\n"), ""},
		"rounding noise":  {reworded("0.0199", "0.019900000000003"), ""},
		"edited model":    {current.edited(t, "0.01}", "0.02}"), "stale-baseline"},
		"edited figure":   {reworded("0.0199", "0.0198"), "stale-baseline"},
		"edited tree":     {reworded("and(", "or("), "stale-baseline"},
		"new model":       {current.with("new.model.yaml", rig), "stale-baseline"},
		"deleted model":   {current.with("new.model.yaml", rig).updated(t).without("new"), "stale-baseline"},
		"cut off":         {current.with(path, current[path][:50]), "unreadable-baseline"},
		"empty":           {current.with(path, ""), "unreadable-baseline"},
		"conflict":        {current.with(path, "<<<<<<< a\n=======\n>>>>>>> b\n"), "unreadable-baseline"},
		"newer format":    {reworded(`"version": 1`, `"version": 2`), "unreadable-baseline"},
		"broken model":    {current.edited(t, "0.01}", "2}"), "invalid-value"},
		"name unreadable": {current.without("rig").with("x.model.yaml", "name: rig\n["), "syntax"},
	} {
		t.Run(name, func(t *testing.T) {
			if result := c.tree.check(t, lint.Options{}); c.finding != "" {
				want(t, result, lint.Fail, c.finding)
			} else {
				want(t, result, lint.Pass)
				if len(result.Changes) > 0 {
					t.Errorf("changes: %+v", result.Changes)
				}
			}
		})
	}
}

func TestWhatIfShowsAChangeAndLeavesTheBaselineCurrent(t *testing.T) {
	tree := files{"m.model.yaml": "version: 1\nmission: 1 h\nparameters: {r: 1e-9}\ncomponents: {A: {top: true, rate: r}}"}.updated(t)
	result := tree.check(t, lint.Options{Mission: "2 h", Set: map[string]string{"r": "3 FIT"}})
	want(t, result, lint.Pass)
	if got := changeOf(t, result, "m/structure/A", "probability").After.Float64(); got < 5.99e-9 || got > 6e-9 {
		t.Errorf("got %v", got)
	}
}

func TestAChangeThatUpdatesItsBaselineStillShowsItsDelta(t *testing.T) {
	base := files{"rig.model.yaml": rig}.updated(t)
	head := base.edited(t, "needs: 1", "needs: 2").updated(t)
	for name, before := range map[string]files{
		"current": base,
		"missing": base.without(baseline.Dir),
		"stale":   base.with(baseline.Path("rig"), head[baseline.Path("rig")]),
	} {
		result := head.check(t, against(before))
		want(t, result, lint.Pass)
		sets, singles := changeOf(t, result, "rig/structure/Rig", "cut_sets"), changeOf(t, result, "rig/structure/Rig", "single_points")
		if names(singles.Added) != "[Rig.Pump[1] Rig.Pump[2]]" || names(sets.Removed) != "[Rig.Pump[1]+Rig.Pump[2]]" || sets.Before.String() != "2" {
			t.Errorf("with a baseline that is %s at the base: %+v", name, result.Changes)
		}
	}
}

func TestListsChangeThoughTheirCountsDoNot(t *testing.T) {
	base := files{"rig.model.yaml": rig}
	singles := changeOf(t, base.edited(t, "Valve", "Gate", "0.01", "0.02").check(t, against(base)), "rig/structure/Rig", "single_points")
	if names(singles.Added) != "[Rig.Gate]" || names(singles.Removed) != "[Rig.Valve]" {
		t.Errorf("%+v", singles)
	}
}

func TestACutSetThatOnlyBecomesLikelierIsNotNew(t *testing.T) {
	base := files{"m.model.yaml": "version: 1\ncomponents: {R: {parts: {A: {count: 150}, B: {}}}, A: {probability: 0.001}, B: {probability: 1e-9}}"}
	result := base.edited(t, "1e-9", "0.5").check(t, against(base))
	if len(result.Changes) != 1 || result.Changes[0].Metric != "probability" {
		t.Errorf("%+v", result.Changes)
	}
}

func TestWholeAnalysesComeAndGo(t *testing.T) {
	base := files{"old.model.yaml": rig, "kept.model.yaml": rig}
	result := base.without("old").with("new.model.yaml", rig).check(t, against(base))
	added, removed := changeOf(t, result, "new/structure/Rig", "probability"), changeOf(t, result, "old/structure/Rig", "probability")
	if added.Kind != lint.Added || added.Before != nil || removed.Kind != lint.Removed || removed.After != nil || len(result.Changes) != 6 {
		t.Errorf("%+v", result.Changes)
	}
}
