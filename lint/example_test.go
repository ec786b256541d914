package lint_test

import (
	"context"
	"fmt"
	"log"
	"testing/fstest"

	"github.com/modellint/modellint/lint"
)

func ExampleCheck() {
	root := fstest.MapFS{ // or os.DirFS("path/to/repository")
		".modellint.yaml": {Data: []byte(`gates: [{analysis: "**", metric: probability, max: 0.1}]`)},
		"rig.model.yaml": {Data: []byte(`
version: 1
components:
  Rig: {parts: {Pump: {count: 2, needs: 1}}}
  Pump: {probability: 0.25}`)},
	}
	result, err := lint.Check(context.Background(), root, lint.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, analysis := range result.Analyses {
		fmt.Println(analysis.ID, analysis.Metrics["probability"])
	}
	fmt.Println(result.Status)
	// Output:
	// rig/structure/Rig 0.0625
	// pass
}
