package format_test

import (
	"testing"

	"github.com/modellint/modellint/internal/testkit/modeltest"
)

func TestStateMachinesInEveryReader(t *testing.T) {
	modeltest.RunFixtures(t, "testdata/machines/*.txtar")
}

func TestTagsOfHazardsInEveryReader(t *testing.T) {
	modeltest.RunFixtures(t, "testdata/tags/*.txtar")
}
