package xmi_test

import (
	"cmp"
	"flag"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/validate"
	"github.com/modellint/modellint/internal/format/xmi"
)

// readAlone reads a text without the loader, and checks what must hold for any input.
func readAlone(t testing.TB, text string) format.Content {
	file, err := format.NewFile("m.uml", []byte(text))
	if err != nil {
		return format.Content{}
	}
	var findings, invalid rule.Findings
	content := xmi.Format.Read(file, &format.Session{Findings: &findings, Limits: limit.Values{limit.Expansion.Name: 2000},
		Open: func(source.Pos, string) (*format.File, error) { return nil, fs.ErrNotExist }})
	if content.System == nil {
		if findings.Errors() == 0 {
			t.Fatal("the file is refused without an error")
		}
		return content
	}
	validate.Model.Check(content.System, &invalid)
	for _, finding := range invalid.All() {
		t.Fatalf("the translation is not a valid model: %s: %s", finding.Pos, finding.Message)
	}
	return content
}

func FuzzRead(f *testing.F) {
	for _, name := range []string{"ramp-meter.uml", "door.uml", "airbag.uml"} {
		text, err := os.ReadFile(examples + "/" + name)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(text))
	}
	f.Add(callingTwice())
	f.Add(zipOf(f, "m.mdxml", callingTwice()))
	f.Fuzz(func(t *testing.T, text string) { readAlone(t, text) })
}

// TestRewiredModelsAreRead swaps references, kinds and tags about, which a fuzzer's bytes seldom do.
func TestRewiredModelsAreRead(t *testing.T) {
	values := regexp.MustCompile(`([\w:]+)="([^"]*)"`)
	random := rand.New(rand.NewPCG(3, 4))
	files := samples(t)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		text := string(files[name].Data)
		places := values.FindAllStringSubmatchIndex(text, -1)
		if files[name].Binary || len(text) > *largestRewired {
			continue
		}
		for range *rewirings {
			var changed strings.Builder
			done, odds := 0, 1+len(places)/(1+random.IntN(40))
			for _, place := range places {
				if random.IntN(odds) > 0 {
					continue
				}
				other := places[random.IntN(len(places))]
				for key := cmp.Or([]string{"xmi:id", ""}[random.IntN(2)], text[place[2]:place[3]]); text[other[2]:other[3]] != key && random.IntN(500) > 0; {
					other = places[random.IntN(len(places))]
				}
				changed.WriteString(text[done:place[4]] + text[other[4]:other[5]])
				done = place[5]
			}
			readAlone(t, changed.String()+text[done:])
		}
	}
}

var (
	rewirings      = flag.Int("rewirings", 20, "changed copies of each sample")
	largestRewired = flag.Int("rewired-bytes", 20_000, "size of the largest sample to change")
)
