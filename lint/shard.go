package lint

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/modellint/modellint/internal/diag/phrase"
)

// mostShards is far above the 256 jobs of an Actions matrix.
const mostShards = 10_000

// Shard is one share of the models. The zero value is all of them.
type Shard struct {
	Index int `json:"index"` // from 1
	Count int `json:"count"`
}

func (s Shard) validate() error {
	if s != (Shard{}) && (s.Index < 1 || s.Index > s.Count || s.Count > mostShards) {
		return fmt.Errorf("there is no shard %d/%d: shards count from 1, and there are at most %d", s.Index, s.Count, mostShards)
	}
	return nil
}

func (s Shard) holds(model int) bool { return s.Count == 0 || model%s.Count == s.Index-1 }

// ShardResult is what Merge needs to know of a shard.
type ShardResult struct {
	Shard
	Run     string  `json:"run"` // the same for shards of the same files and options
	Pending Pending `json:"pending"`
}

// Pending holds what is so only if every shard says it: that a gate covers nothing, or that a waiver is unused.
type Pending struct {
	Findings []Finding `json:"findings"`
	Gates    []Gate    `json:"gates"`
}

// fingerprint identifies all that the run's result depends on, but for the shard.
func (r *run) fingerprint() string {
	hash := sha256.New()
	fmt.Fprintf(hash, "%q %q %q %t\n", slices.Sorted(slices.Values(r.Paths)), r.Mission, r.Set, r.policy.trusted)
	for _, t := range []*tree{r.head, r.base} {
		if t == nil {
			continue
		}
		fmt.Fprintf(hash, "%q %q\n", t.Config.Text(), t.baselines)
		for _, name := range slices.Sorted(maps.Keys(t.models)) {
			fmt.Fprintf(hash, "%q %x\n", name, t.models[name].Digest)
		}
	}
	return fmt.Sprintf("%.16x", hash.Sum(nil))
}

// Merge joins the results of all the shards of one run into the result that the whole run gives.
// A shard that is missing, repeated or from another run is an error.
func Merge(results ...*Result) (*Result, error) {
	if len(results) == 1 && results[0].Shard == nil {
		whole := *results[0]
		return &whole, nil
	}
	if err := checkShards(results); err != nil {
		return nil, err
	}
	first := results[0]
	merged := &Result{Base: first.Base, Directory: first.Directory}
	pending := Pending{Findings: slices.Clone(first.Shard.Pending.Findings), Gates: slices.Clone(first.Shard.Pending.Gates)}
	for _, result := range results {
		merged.Analyses = append(merged.Analyses, result.Analyses...)
		merged.Findings = append(merged.Findings, result.Findings...)
		merged.Changes = append(merged.Changes, result.Changes...)
		merged.Gates = append(merged.Gates, result.Gates...)
		own := result.Shard.Pending
		pending.Findings = slices.DeleteFunc(pending.Findings, func(f Finding) bool { return !slices.Contains(own.Findings, f) })
		pending.Gates = slices.DeleteFunc(pending.Gates, func(g Gate) bool {
			return !slices.ContainsFunc(own.Gates, func(other Gate) bool { return other.Location == g.Location })
		})
	}
	merged.adopt(pending)
	merged.settle()
	return merged, nil
}

func checkShards(results []*Result) error {
	if len(results) == 0 {
		return errors.New("there are no results to merge")
	}
	seen := map[int]bool{}
	for _, result := range results {
		shard, first := result.Shard, results[0].Shard
		switch {
		case shard == nil || shard.Shard == (Shard{}):
			return errors.New("a result is of a whole run, not of a shard; pass --shard to each check")
		case shard.validate() != nil:
			return shard.validate()
		case shard.Run != first.Run || shard.Count != first.Count || result.Base != results[0].Base || result.Directory != results[0].Directory:
			return fmt.Errorf("shard %d/%d is from another run than shard %d/%d: their files, base or options differ",
				shard.Index, shard.Count, first.Index, first.Count)
		case seen[shard.Index]:
			return fmt.Errorf("shard %d/%d is repeated", shard.Index, shard.Count)
		}
		seen[shard.Index] = true
	}
	var missing []string
	for index, count := 1, results[0].Shard.Count; index <= count; index++ {
		if !seen[index] {
			missing = append(missing, strconv.Itoa(index)+"/"+strconv.Itoa(count))
		}
	}
	if len(missing) > 0 {
		return fmt.Errorf("the result of shard %s is missing, so its models were not checked", phrase.Some(missing, 5))
	}
	return nil
}
