// Package baseline keeps the snapshot of each model in a file that people review.
package baseline

const (
	// Dir holds one file for each model, relative to the root.
	Dir = ".modellint/baseline"

	version = 1
)

// Path returns where a model's baseline is kept.
func Path(model string) string { return Dir + "/" + model + ".json" }
