package scaffold

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/modellint/modellint/internal/project"
	"github.com/modellint/modellint/internal/project/config"
)

func TestPatternsSelectWhatIsWishedAndNoMore(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	folders := []string{"", "a/", "a/b/", "a/b/c/", "a.b/", "!x/", "[d]/", "{e,f}/"}
	for range 300 {
		wishes, tree := map[string]wish{}, fstest.MapFS{}
		taken := 0
		for i := range 1 + random.IntN(20) {
			file := fmt.Sprintf("%s%d.%s", folders[random.IntN(len(folders))], i, []string{"puml", "xml"}[random.IntN(2)])
			wishes[file], tree[file] = []wish{take, take, take, leaveOut}[random.IntN(4)], &fstest.MapFile{}
			if wishes[file] == take {
				taken++
			}
		}
		patterns := patternsOf(wishes)
		selected, err := (&project.Project{FS: tree}).Selected(&config.Config{Models: texts(patterns)})
		unwanted := slices.ContainsFunc(selected, func(file string) bool { return wishes[file] != take })
		if err != nil || unwanted || len(selected) != taken || len(patterns) > taken {
			t.Fatalf("%q select %q of %v: %v", patterns, selected, wishes, err)
		}
	}
}
