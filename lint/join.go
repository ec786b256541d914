package lint

import (
	"crypto/sha256"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/project"
)

// join makes one result of those of several roots.
func join(runs []*run, results []*Result) *Result {
	if len(runs) == 1 && runs[0].dir == "." {
		return results[0]
	}
	var models project.Catalogue
	for _, r := range runs {
		for _, m := range r.everyModel() {
			models = append(models, r.entry(m))
		}
	}
	naming := models.Naming()
	joined := &Result{Base: results[0].Base}
	pending := Pending{Findings: []Finding{}, Gates: []Gate{}}
	fingerprint := sha256.New()
	for i, r := range runs {
		result := results[i]
		// A model that two configs judge has the verdicts of both, and is listed once.
		listedElsewhere := func(id string) bool {
			name, _, _ := strings.Cut(id, "/")
			m := r.head.models[name]
			return m != nil && !naming.IsListed(r.entry(m))
		}
		result.Analyses = slices.DeleteFunc(result.Analyses, func(a Analysis) bool { return listedElsewhere(a.ID) })
		result.Changes = slices.DeleteFunc(result.Changes, func(c Change) bool { return listedElsewhere(c.Analysis) })
		move := relocation{dir: r.dir, naming: naming}
		joined.Analyses = append(joined.Analyses, move.analyses(result.Analyses)...)
		joined.Changes = append(joined.Changes, move.changes(result.Changes)...)
		joined.Gates = append(joined.Gates, move.gates(result.Gates)...)
		joined.Findings = append(joined.Findings, move.findings(result.Findings)...)
		if result.Shard != nil {
			pending.Gates = append(pending.Gates, move.gates(result.Shard.Pending.Gates)...)
			pending.Findings = append(pending.Findings, move.findings(result.Shard.Pending.Findings)...)
			fmt.Fprintf(fingerprint, "%q %s\n", r.dir, result.Shard.Run)
		}
	}
	if first := results[0].Shard; first != nil {
		run := fmt.Sprintf("%.16x", fingerprint.Sum(nil))
		joined.Shard = &ShardResult{Shard: first.Shard, Run: run, Pending: pending}
	}
	joined.settle()
	return joined
}

func (r *run) entry(m *project.Model) project.Entry {
	return project.Entry{Model: m, Root: project.Root{Dir: r.dir}}
}

// everyModel returns the tree's models, and those that only the base has.
func (r *run) everyModel() (models []*project.Model) {
	for _, m := range r.head.models {
		models = append(models, m)
	}
	if r.base == nil {
		return models
	}
	for name, m := range r.base.models {
		if r.head.models[name] == nil {
			models = append(models, m)
		}
	}
	return models
}

// relocation rewrites the paths and ids of a nested root's result, in place, as the outermost root sees them.
type relocation struct {
	dir    string
	naming project.Naming
}

func (m relocation) place(location *Location) {
	if location.Path != "" {
		location.Path = path.Join(m.dir, location.Path)
	}
}

func (m relocation) analyses(list []Analysis) []Analysis {
	for i := range list {
		list[i].ID = m.naming.Qualify(m.dir, list[i].ID)
		m.place(&list[i].Location)
	}
	return list
}

func (m relocation) findings(list []Finding) []Finding {
	for i := range list {
		m.place(&list[i].Location)
	}
	return list
}

func (m relocation) changes(list []Change) []Change {
	for i := range list {
		list[i].Analysis = m.naming.Qualify(m.dir, list[i].Analysis)
		for _, cause := range list[i].Causes {
			for j := range cause.Edits {
				m.place(&cause.Edits[j].Location)
			}
		}
	}
	return list
}

func (m relocation) gates(list []Gate) []Gate {
	for i := range list {
		list[i].Analysis = m.naming.Qualify(m.dir, list[i].Analysis)
		m.place(&list[i].Location)
		if remedies := list[i].Remedies; remedies != nil {
			for j := range remedies.Numbers {
				m.place(&remedies.Numbers[j].Location)
			}
		}
	}
	return list
}
