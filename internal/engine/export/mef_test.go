package export_test

import (
	"bytes"
	"testing"

	"github.com/modellint/modellint/internal/engine/export"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/testkit/modeltest"
)

func TestAnActivityKeepsItsFiguresAsOpenPSA(t *testing.T) {
	const key = "activity/control-cycle"
	original := modeltest.AnalyzePath(t, "../../../examples/ramp-meter.model.yaml")
	var out bytes.Buffer
	if err := export.Write(t.Context(), &out, "mef", export.Request{Analysis: original.Get(key)}); err != nil {
		t.Fatal(err)
	}
	read := modeltest.AnalyzeFiles(t, "t.xml", map[string]string{"t.xml": out.String()})
	read.WantFindings()
	for _, metric := range analysis.Tree.Metrics() {
		read.Want("tree/control-cycle", metric, original.Number(key, metric))
	}
}

func TestAHazardWithRepairIsRefusedAsOpenPSA(t *testing.T) {
	o := modeltest.Analyze(t, "mission: 1 h\ncomponents: {P: {failures: {Dead: {rate: 1e-3, repair: 1 h}}}}\nhazards: {h: {when: P.Dead}}")
	var out bytes.Buffer
	if err := export.Write(t.Context(), &out, "mef", export.Request{Analysis: o.Get("hazard/h")}); err == nil || out.Len() > 0 {
		t.Errorf("got %v and %q", err, out.String())
	}
}
