package snapshot

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"hash/crc32"
	"math"
	"slices"

	"github.com/modellint/modellint/internal/model/analysis"
)

// mostFacts is the most that anyone would review line by line.
const mostFacts = 2000

const summaryKey = "summary: facts"

func factsOf(artefact analysis.Artefact) []analysis.Fact {
	if artefact == nil {
		return nil
	}
	facts := slices.Clone(artefact.Facts())
	for i, fact := range facts {
		if fact.IsNumber && (math.IsInf(fact.Number, 0) || math.IsNaN(fact.Number)) {
			facts[i] = analysis.TextFact(fact.Key, analysis.Figure(fact.Number))
		}
	}
	sortFacts(facts)
	numberRepeatedKeys(facts)
	if len(facts) > mostFacts {
		return summary(facts)
	}
	return facts
}

func sortFacts(facts []analysis.Fact) {
	slices.SortFunc(facts, func(a, b analysis.Fact) int {
		return cmp.Or(cmp.Compare(a.Key, b.Key), cmp.Compare(a.Text, b.Text), cmp.Compare(a.Number, b.Number))
	})
}

// numberRepeatedKeys keeps the file valid when a model's names make two keys coincide.
func numberRepeatedKeys(facts []analysis.Fact) {
	repeats, previous, renamed := 0, "", false
	for i := range facts {
		if i == 0 || facts[i].Key != previous {
			repeats, previous = 1, facts[i].Key
			continue
		}
		repeats, renamed = repeats+1, true
		facts[i].Key += fmt.Sprintf(" (no. %d)", repeats)
	}
	if renamed {
		sortFacts(facts)
	}
}

// summary stands for many facts. The numbers are not hashed, since rounding would change a hash.
// They go into a weighted sum of logarithms, which can be compared with a tolerance.
func summary(facts []analysis.Fact) []analysis.Fact {
	structure, checksum := sha256.New(), 0.0
	for _, fact := range facts {
		fmt.Fprintf(structure, "%s\x00%s\x00%t\n", fact.Key, fact.Text, fact.Number == 0)
		if fact.Number != 0 {
			weight := 1 + float64(crc32.ChecksumIEEE([]byte(fact.Key)))/math.MaxUint32
			checksum += weight * math.Log1p(1/max(math.Abs(fact.Number), 1e-300))
		}
	}
	return []analysis.Fact{
		analysis.NumberFact("summary: checksum of numbers", checksum),
		analysis.TextFact("summary: digest of structure", fmt.Sprintf("%.16x", structure.Sum(nil))),
		analysis.NumberFact(summaryKey, float64(len(facts))),
	}
}

// LacksFact reports whether the record surely has no fact with that key. A summary cannot tell.
func (r *Record) LacksFact(key string) bool {
	return !slices.ContainsFunc(r.facts(), func(fact analysis.Fact) bool { return fact.Key == key || fact.Key == summaryKey })
}

func (r *Record) findFact(key string) (at int, found bool) {
	return slices.BinarySearchFunc(r.facts(), key, func(fact analysis.Fact, key string) int { return cmp.Compare(fact.Key, key) })
}

func (r *Record) sameFacts(other *Record, tolerance float64) bool {
	return slices.EqualFunc(r.facts(), other.facts(), func(a, b analysis.Fact) bool { return sameFact(a, b, tolerance) })
}

func sameFact(a, b analysis.Fact, tolerance float64) bool {
	return a.Key == b.Key && a.Text == b.Text && a.IsNumber == b.IsNumber && analysis.Close(a.Number, b.Number, tolerance)
}
