package baseline

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/native"
	"github.com/modellint/modellint/internal/format/validate"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/document"
	"github.com/modellint/modellint/internal/model/snapshot"
)

// Damage says why a baseline's file cannot be used.
type Damage struct {
	Pos     source.Pos
	Message string // with the remedy
	Newer   bool   // it is of a later format, and must be left alone
}

// List returns the files of the baselines, by the name of their model. That their directory is absent is no error.
func List(fsys fs.FS) (map[string]string, error) {
	paths := map[string]string{}
	dir, err := format.Resolve(fsys, Dir)
	if errors.Is(err, format.ErrAbsent) {
		return paths, nil
	} else if err != nil {
		return paths, err
	}
	entries, err := fs.ReadDir(fsys, dir)
	if err != nil {
		return paths, fmt.Errorf("cannot be listed: %w", err)
	}
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), ".json"); ok && !strings.HasPrefix(name, ".") {
			paths[format.Normal(name)] = Dir + "/" + entry.Name()
		}
	}
	return paths, nil
}

// Read reads the baseline in a file. It returns neither value if there is no such file.
func Read(fsys fs.FS, path string, limits limit.Values) (*snapshot.Snapshot, *Damage) {
	damaged := func(pos source.Pos, problem string) (*snapshot.Snapshot, *Damage) {
		return nil, &Damage{Pos: pos, Message: "the baseline " + problem + "; run `modellint update` to write it afresh"}
	}
	file, err := format.ReadFile(fsys, path, limits)
	if errors.Is(err, format.ErrAbsent) {
		return nil, nil
	}
	if err != nil {
		return damaged(source.Pos{File: path}, err.Error())
	}
	if pos, ok := format.ConflictAt(file); ok {
		return damaged(pos, "holds an unresolved merge conflict, which need not be resolved by hand")
	}
	findings := &rule.Findings{}
	root := native.Parse(file, limits, findings)
	if written := root.Get("version"); written.Is(document.Number) && figure(written) > version {
		return nil, &Damage{Pos: written.Pos, Newer: true, Message: fmt.Sprintf(
			"the baseline is of format version %s, newer than the %d that this modellint reads; upgrade modellint", written.Text, version)}
	}
	if root != nil {
		root = validate.Baseline.Check(root, findings)
	}
	if problems := findings.All(); len(problems) > 0 {
		if problems[0].Rule == rule.LimitExceeded { // writing it afresh would not help
			return nil, &Damage{Pos: problems[0].Pos, Message: "the baseline cannot be read: " + problems[0].Message}
		}
		problem, _, _ := strings.Cut(problems[0].Message, "; ")
		return damaged(problems[0].Pos, "is damaged ("+problem+")")
	}
	b := &snapshot.Snapshot{Model: root.Get("model").Text, Analyses: map[string]*snapshot.Record{}}
	b.Revision = snapshot.Revision(wholeNumber(root.Get("revision")))
	for _, entry := range root.Get("analyses").Fields() {
		b.Analyses[entry.Key] = decodeRecord(entry.Value)
	}
	return b, nil
}

func decodeRecord(node *document.Node) *snapshot.Record {
	record := &snapshot.Record{
		Exact:        node.Get("exact").Text == "true",
		Metrics:      map[analysis.Metric]analysis.Value{},
		SinglePoints: decodeNames(node.Get("single_points")),
	}
	for _, entry := range node.Get("metrics").Fields() {
		metric, value := analysis.Metric(entry.Key), analysis.Exactly(figure(entry.Value))
		if metric.IsCount() {
			count, ok := new(big.Int).SetString(entry.Value.Text, 10)
			if !ok {
				continue // left out, it makes the baseline stale
			}
			value = analysis.BigCount(count)
		}
		if ends := node.Get("bounds", entry.Key).Elements(); len(ends) == 2 {
			value.Low, value.High = figure(ends[0]), figure(ends[1])
		}
		for _, name := range decodeNames(node.Get("reasons", entry.Key, "kinds")) {
			value = value.Because(analysis.ReasonNamed(name))
		}
		value.Gaps = wholeNumber(node.Get("reasons", entry.Key, "gaps"))
		record.Metrics[metric] = value
	}
	for _, set := range node.Get("cut_sets").Elements() {
		record.CutSets = append(record.CutSets, decodeNames(set))
	}
	for _, item := range node.Get("missing").Elements() {
		missing := analysis.Case{Faults: decodeNames(item.Get("faults"))}
		if state := item.Get("state"); state != nil {
			missing.State = state.Text
		}
		record.Missing = append(record.Missing, missing)
	}
	var facts []analysis.Fact
	for _, entry := range node.Get("facts").Fields() {
		fact := analysis.TextFact(entry.Key, entry.Value.Text)
		if entry.Value.Is(document.Number) {
			fact = analysis.NumberFact(entry.Key, figure(entry.Value))
		}
		facts = append(facts, fact)
	}
	record.SetFacts(facts)
	return record
}

// figure reads a number or "inf", which the schema has vouched for.
func figure(node *document.Node) float64 {
	value, _ := strconv.ParseFloat(node.Text, 64)
	return value
}

// wholeNumber reads a count that is 0 where it is absent.
func wholeNumber(node *document.Node) int {
	if node == nil {
		return 0
	}
	return int(min(figure(node), math.MaxInt32))
}

func decodeNames(list *document.Node) []string {
	var names []string
	for _, item := range list.Elements() {
		names = append(names, item.Text)
	}
	return names
}
