package report

import (
	"encoding/xml"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/lint"
	"github.com/modellint/modellint/report/internal/summary"
)

type (
	junitCounts struct {
		Name     string `xml:"name,attr"`
		Tests    int    `xml:"tests,attr"`
		Failures int    `xml:"failures,attr"`
		Errors   int    `xml:"errors,attr"`
	}
	junitReport struct {
		XMLName xml.Name `xml:"testsuites"`
		junitCounts
		Suites []*junitSuite `xml:"testsuite"`
	}
	junitSuite struct {
		junitCounts
		Skipped int         `xml:"skipped,attr"`
		Cases   []junitCase `xml:"testcase"`
	}
	junitCase struct {
		Name    string        `xml:"name,attr"`
		Class   string        `xml:"classname,attr"`
		File    string        `xml:"file,attr,omitempty"`
		Failure *junitOutcome `xml:"failure"`
		Skipped *junitOutcome `xml:"skipped"`
		Output  string        `xml:"system-out,omitempty"`
	}
	junitOutcome struct {
		Message string `xml:"message,attr"`
		Text    string `xml:",chardata"`
	}
)

// writeJUnit writes a test case for each gate check, each finding and each analysis. What fails the
// run is a failure, a waived gate is skipped, and a warning passes with its message as output.
func writeJUnit(w io.Writer, result *lint.Result, _ Options) error {
	d, all := summary.Of(result), junitReport{junitCounts: junitCounts{Name: "modellint"}}
	gates, findings, analyses := all.suite("gates"), all.suite("findings"), all.suite("analyses")
	for _, gate := range d.Gates {
		test := testOf(d.Directory, gate.Analysis, gate.Metric+" "+gate.Limit, d.GateFinding(gate), !gate.Passed)
		if gate.Waiver != "" {
			test.Skipped = &junitOutcome{Message: "waived: " + gate.Waiver}
		}
		gates.Cases = append(gates.Cases, test)
	}
	for _, finding := range d.Findings {
		findings.Cases = append(findings.Cases, testOf(d.Directory, finding.Path, finding.Rule, finding, true))
	}
	for i, a := range d.Analyses {
		model, name, _ := strings.Cut(a.ID, "/")
		analyses.Cases = append(analyses.Cases, testOf(d.Directory, model, name, lint.Finding{Message: summary.Figures(&d.Analyses[i]), Location: a.Location}, false))
	}
	all.count()
	text, err := xml.MarshalIndent(all, "", "  ")
	if err == nil {
		_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	}
	return err
}

func (r *junitReport) suite(name string) *junitSuite {
	suite := &junitSuite{junitCounts: junitCounts{Name: name}}
	r.Suites = append(r.Suites, suite)
	return suite
}

func testOf(directory, class, name string, finding lint.Finding, breached bool) junitCase {
	test := junitCase{Class: class, Name: name, File: path.Join(directory, finding.Path)}
	place := source.Pos{File: test.File, Line: finding.Line, Column: finding.Column}
	switch text := place.String() + ": " + finding.Message; {
	case breached && finding.Severity == lint.Error:
		test.Failure = &junitOutcome{Message: finding.Message, Text: text}
	case breached:
		test.Output = string(finding.Severity) + ": " + text
	default:
		test.Output = text
	}
	return test
}

// count fills in the totals, and numbers cases of the same name, of which some readers keep only one.
func (r *junitReport) count() {
	for _, suite := range r.Suites {
		seen := map[[2]string]int{}
		for i, test := range suite.Cases {
			key := [2]string{test.Class, test.Name}
			seen[key]++
			if seen[key] > 1 {
				suite.Cases[i].Name = fmt.Sprintf("%s (%d)", test.Name, seen[key])
			}
			if test.Failure != nil {
				suite.Failures++
			}
			if test.Skipped != nil {
				suite.Skipped++
			}
		}
		suite.Tests = len(suite.Cases)
		r.Tests, r.Failures = r.Tests+suite.Tests, r.Failures+suite.Failures
	}
}
