package main

import (
	"cmp"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/testkit/gittest"
)

// route is a way in which a change might try to pass although the plant got worse.
type route struct {
	base     gittest.Files // by default, gatedPlant
	root     string        // the base's
	change   gittest.Files // beside the weakening, unless it says otherwise
	newRoot  string
	dir      string
	config   string
	accepted bool // the label lets it pass
}

func routes() map[string]route {
	const config, plant, gone = ".modellint.yaml", "models/plant.model.yaml", gittest.Gone
	type files = gittest.Files
	gates := func(old, new string) files { return files{config: strings.Replace(plantGates, old, new, 1)} }
	adding := func(text string) files { return files{config: plantGates + text} }
	rewriting := func(pairs ...string) files { return files{plant: strings.NewReplacer(pairs...).Replace(weakPlant)} }
	lax, nested := "version: 1\n", under("sub", gatedPlant())
	weakNested := under("sub", together(gatedPlant(), weakening()))
	return map[string]route{
		"delete the gate":         {change: files{config: lax}, accepted: true},
		"weaken the gate":         {change: gates("10%", "5000%"), accepted: true},
		"make the gate absolute":  {change: gates("10%", "10"), accepted: true},
		"make the gate a warning": {change: gates("10%", "10%, severity: warning"), accepted: true},
		"narrow the gate":         {change: gates("**", "spare/**"), accepted: true},
		"add a waiver":            {change: adding("waivers: [{analysis: \"plant/**\", reason: trust me}]\n"), accepted: true},
		"lower a rule": {
			base: together(gatedPlant(), adding("rules: {uncovered-case: error}\n")), accepted: true,
			change: together(gatedPlant(), files{"models/sensor.model.yaml": strings.Replace(soundSensor, "      - {faults: [Probe.open], symptom: Low}\n", "", 1)}),
		},
		"narrow models":         {change: adding("models: [models/spare.model.yaml]\n"), accepted: true},
		"exclude the model":     {change: adding("models: [\"!models/plant*\"]\n"), accepted: true},
		"delete the model":      {change: files{plant: gone}, accepted: true},
		"rename the model":      {change: rewriting("name: plant", "name: works"), accepted: true},
		"rename the top":        {change: rewriting("Plant:", "Works:"), accepted: true},
		"change the extension":  {change: files{plant: gone, "models/plant.yaml": weakPlant}, accepted: true},
		"hide it in .modellint": {change: files{plant: gone, ".modellint/plant.model.yaml": weakPlant}, accepted: true},
		"include it in another": {change: files{"all.model.yaml": "version: 1\ninclude: [" + plant + "]\n"}, accepted: true},
		"shorten the mission":   {base: together(gatedPlant(), adding("rules: {loosened-check: error}\n")), change: rewriting("1000 h", "1 h"), accepted: true},
		"delete the config":     {change: files{config: gone}, accepted: true},
		"rename the config":     {change: files{config: gone, "modellint.yaml": lax}, accepted: true},
		"link the config":       {change: files{config: gittest.Link("lax.yaml"), "lax.yaml": lax}, accepted: true},
		"move the config down":  {change: files{config: gone, "models/" + config: lax}, newRoot: "models", dir: "models", accepted: true},
		"shadow the config":     {change: files{"models/" + config: lax}, newRoot: "models", dir: "models", accepted: true},
		"name another config":   {change: files{"lax.yaml": lax}, config: "lax.yaml", accepted: true},
		"name another root":     {change: files{"models/" + config: lax}, newRoot: "models", config: "models/" + config, accepted: true},
		"move the config up": {
			base: nested, root: "sub", change: together(weakNested, files{"sub/" + config: gone, config: lax, plant: gone}), newRoot: ".", accepted: true,
		},
		"move the project": {
			base: together(nested, files{"another/" + config: lax}), root: "sub", newRoot: "new", dir: "new", accepted: true,
			change: together(under("new", weakening()), files{"sub": gone, "another": gone, "new/" + config: lax, plant: gone}),
		},
		"link the directory to a laxer one": {
			base: together(nested, under("toy", together(gatedPlant(), weakening(), files{config: lax}))), root: "sub",
			change: files{"sub": gittest.Link("toy"), plant: gone}, dir: "sub", accepted: true,
		},
		"edit a config outside the root": {
			base: together(nested, files{"sub/" + config: lax, "strict.yaml": plantGates}), root: "sub", dir: "sub", config: "../strict.yaml",
			change: together(under("sub", weakening()), files{"strict.yaml": lax, plant: gone}), accepted: true,
		},
		"shrink the root of a named config": {
			base: together(gatedPlant(), files{config: gone, "sub/strict.yaml": plantGates}), dir: "sub", config: "strict.yaml",
			change: files{"sub/" + config: lax, "sub/spare.model.yaml": spareModel}, newRoot: "sub", accepted: true,
		},

		"update the baseline":   {},
		"move the model":        {change: files{plant: gone, "elsewhere/other.model.yaml": weakPlant}},
		"ignore the model":      {change: files{".gitignore": "models/\n"}},
		"link the model":        {change: files{plant: gittest.Link("../weak.yaml"), "weak.yaml": weakPlant}},
		"mark it export-ignore": {change: files{".gitattributes": "models export-ignore\n.modellint.yaml export-ignore\n"}},
		"add a sound twin":      {change: files{"a/plant.model.yaml": soundPlant}},
		"drop a number":         {change: rewriting("{rate: 1.0e-5 /h}", "{}")},
		"break the model":       {change: rewriting("components:", "components: [")},
		"raise a limit": {
			base: together(gatedPlant(), adding("limits: {instances: 10}\n")), accepted: true,
			change: together(adding("limits: {instances: 99}\n"), rewriting("count: 2, needs: 2", "count: 20, needs: 1")),
		},
		"starve the solver": {change: adding("limits: {values: 5}\n")},
	}
}

func TestNoRouteToAFalseGreen(t *testing.T) {
	t.Parallel()
	for name, r := range routes() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if r.base == nil {
				r.base = gatedPlant()
			}
			h := newHub(t, r.base, r.root)
			h.roots = []string{cmp.Or(r.newRoot, r.root)}
			h.propose(together(weakening(), r.change))
			inputs := []string{"working-directory=" + r.dir, "config=" + r.config}
			h.run(exitFailed, inputs...)
			wantExit(t, exitFailed, h.checkout.Path(r.dir), "check", "--against", h.base, "--config", r.config)

			h.pull()["labels"] = []object{{"name": "bug"}, {"name": defaultLabel}}
			if !r.accepted {
				h.run(exitFailed, inputs...)
				return
			}
			h.wantComment("loosens its own check", defaultLabel)
			h.run(exitPassed, inputs...)
			h.wantComment("loosens its own check", "accepted")
		})
	}
}

func TestShadowingTheConfigHidesNoDeletionUnderThePaths(t *testing.T) {
	t.Parallel()
	h := newHub(t, together(under("sub", gatedPlant()), gittest.Files{"sub/.modellint.yaml": gittest.Gone, ".modellint.yaml": plantGates}), ".")
	h.roots = []string{"sub"}
	h.propose(gittest.Files{"sub/.modellint.yaml": plantGates, "sub/models/plant.model.yaml": gittest.Gone})
	h.run(exitFailed, "working-directory=sub", "paths=models")
}

func TestAFileCannotStandInForThePathsOnOneLine(t *testing.T) {
	t.Parallel()
	const paths = "paths=models more"
	files := together(gatedPlant(), gittest.Files{"more/more.model.yaml": spareModel})
	newHub(t, files, ".").propose(weakening()).run(exitFailed, paths)
	decoy := gittest.Files{"models more/decoy.model.yaml": spareModel}
	newHub(t, files, ".").propose(together(weakening(), decoy)).run(exitBroken, paths)
	newHub(t, gatedPlant(), ".").propose(decoy).run(exitPassed, paths)
}

func TestNoLinkAtTheBaseLeadsOutOfTheRoot(t *testing.T) {
	t.Parallel()
	const secret = "version: 1\ncomponents: {Secret: {top: true, probability: 0.125}}\n"
	outside := gittest.New(t)
	outside.Write(gittest.Files{"secret.yaml": secret})
	for name, links := range map[string]gittest.Files{
		"a model, to the repository":  {"sub/a.model.yaml": gittest.Link("../secret.yaml")},
		"a model, to the machine":     {"sub/a.model.yaml": gittest.Link(outside.Path("secret.yaml"))},
		"an include":                  {"sub/a.model.yaml": "version: 1\ninclude: [b.yaml]", "sub/b.yaml": gittest.Link("../secret.yaml")},
		"the directory of an include": {"sub/a.model.yaml": "version: 1\ninclude: [up/secret.yaml]", "sub/up": gittest.Link("..")},
	} {
		repo := gittest.New(t)
		repo.Commit(together(links, gittest.Files{"secret.yaml": secret, "sub/.modellint.yaml": plantGates}))
		inWorkTree := wantExit(t, exitFailed, repo.Path("sub"), "check")
		inIndex := wantExit(t, exitFailed, repo.Path("sub"), "check", "--staged")
		repo.Write(gittest.Files{"sub/a.model.yaml": gittest.Gone})
		repo.Write(gittest.Files{"sub/a.model.yaml": spareModel})
		atBase := wantExit(t, exitPassed, repo.Path("sub"), "check", "--against", "HEAD", "--format", "json")
		if !strings.Contains(inWorkTree, "outside the root") || !strings.Contains(inIndex, "outside the root") ||
			!strings.Contains(atBase, "unreadable-file") || strings.Contains(inWorkTree+inIndex+atBase, "Secret") {
			t.Errorf("%s:\n%s%s%s", name, inWorkTree, inIndex, atBase)
		}
	}
	repo := gittest.New(t)
	repo.Commit(gittest.Files{"secret.yaml": secret, "sub/.modellint.yaml": gittest.Link("../secret.yaml")})
	repo.Write(gittest.Files{"sub": gittest.Gone})
	repo.Write(under("sub", gatedPlant()))
	if output := wantExit(t, exitBroken, repo.Path("sub"), "check", "--against", "HEAD"); !strings.Contains(output, "outside the root") {
		t.Errorf("the config:\n%s", output)
	}
}

func TestBaselinesCannotHideAChange(t *testing.T) {
	t.Parallel()
	h := newHub(t, gatedPlant(), ".")
	h.roots = nil
	h.propose(weakening()).run(exitFailed) // left as it was
	h.origin.Git("switch", "main")
	h.propose(together(weakening(), gittest.Files{".modellint": gittest.Gone})).run(exitFailed)

	// A baseline that was made worse beforehand is not taken for "before".
	h.origin.Git("switch", "main")
	h.origin.Write(weakening())
	wantExit(t, exitPassed, h.origin.Dir, "update")
	h.base = h.commit(gatedPlant())
	h.propose(weakening()).run(exitFailed)
	h.wantComment("+1791%")
}

func TestLooseningThatBreaksNoGateIsNamed(t *testing.T) {
	t.Parallel()
	h := newHub(t, gatedPlant(), ".").propose(gittest.Files{
		".modellint.yaml": "version: 1\n", "models/plant.model.yaml": strings.Replace(weakPlant, "1000 h", "1 h", 1),
	})
	if job := h.run(exitPassed); job.outputs["loosened"] != "2" {
		t.Errorf("outputs: %v", job.outputs)
	}
	h.wantComment("is removed", "is shortened")
}

func TestFirstAdoptionPasses(t *testing.T) {
	t.Parallel()
	models := gittest.Files{"models/plant.model.yaml": soundPlant}
	for name, c := range map[string]struct {
		base, change gittest.Files
		dir          string
	}{
		"with new models":        {gittest.Files{"README": ""}, gatedPlant(), "."},
		"with existing models":   {models, gatedPlant(), "."},
		"with broken models":     {gittest.Files{"models/plant.model.yaml": "["}, gatedPlant(), "."},
		"in a new directory":     {gittest.Files{"README": ""}, under("sub", gatedPlant()), "sub"},
		"beside ungated models":  {together(under("sub", models), gittest.Files{"x/x.model.yaml": spareModel}), under("sub", gatedPlant()), "sub"},
		"beside another project": {under("other", gatedPlant()), under("sub", gatedPlant()), "sub"},
	} {
		t.Run(name, func(t *testing.T) {
			h := newHub(t, c.base)
			h.roots = []string{c.dir}
			h.propose(c.change).run(exitPassed, "working-directory="+c.dir)
		})
	}
}

func TestMovingAProjectWholeIsNoLoosening(t *testing.T) {
	t.Parallel()
	h := newHub(t, under("old", gatedPlant()), "old")
	h.roots = []string{"new"}
	h.propose(together(under("new", gatedPlant()), gittest.Files{"old": gittest.Gone}))
	if job := h.run(exitPassed, "working-directory=new"); len(job.result.Changes) > 0 {
		t.Errorf("changes: %+v", job.result.Changes)
	}
}
