package engine_test

import (
	"context"
	"os"
	"testing"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/engine"
	"github.com/modellint/modellint/internal/format/load"
)

// endingContext ends at a given look, so that a test can stop work at each point without a clock.
type endingContext struct {
	context.Context
	cancel       func()
	looks, endAt int
}

func (c *endingContext) Err() error {
	c.looks++
	if c.looks == c.endAt {
		c.cancel()
	}
	return c.Context.Err()
}

func TestReadingStopsWhereverItIsCancelled(t *testing.T) {
	for _, name := range []string{
		"airbag.model.yaml", "cutout.model.yaml", "cooling.xml", "sysml/door.sysml", "sysml/ramp-meter.sysml",
		"plantuml/door.puml", "plantuml/ramp-meter.puml", "xmi/airbag.uml", "xmi/door.uml", "xmi/ramp-meter.uml",
	} {
		for endAt := 1; ; endAt += 1 + endAt/16 {
			inner, cancel := context.WithCancel(t.Context())
			ctx, findings := &endingContext{Context: inner, cancel: cancel, endAt: endAt}, &rule.Findings{}
			src := load.Read(ctx, os.DirFS("../../examples"), name, load.Options{}, findings)
			cancel()
			if ctx.looks < endAt {
				break
			}
			outcome := engine.Analyze(inner, src, findings, engine.Options{})
			if !src.Partial || len(outcome.Analyses) > 0 {
				t.Fatalf("%s, cancelled at look %d, gives %d analyses", name, endAt, len(outcome.Analyses))
			}
		}
	}
}
