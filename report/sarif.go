package report

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/project/config"
	"github.com/modellint/modellint/lint"
	"github.com/modellint/modellint/report/internal/summary"
)

// mostSARIFResults is the most that GitHub accepts in one run.
const mostSARIFResults = 25_000

// codeScanningFingerprint is the only one that GitHub matches alerts by.
const codeScanningFingerprint = "primaryLocationLineHash"

// The parts of SARIF 2.1.0 (OASIS) that are written.
type (
	sarifLog struct {
		Schema  string     `json:"$schema"`
		Version string     `json:"version"`
		Runs    []sarifRun `json:"runs"`
	}
	sarifRun struct {
		Tool struct {
			Driver struct {
				Name  string      `json:"name"`
				Rules []sarifRule `json:"rules"`
			} `json:"driver"`
		} `json:"tool"`
		Invocations [1]struct {
			Successful    bool        `json:"executionSuccessful"`
			Notifications []sarifNote `json:"toolExecutionNotifications,omitempty"`
		} `json:"invocations"`
		ColumnKind string        `json:"columnKind"`
		Results    []sarifResult `json:"results"`
	}
	sarifRule struct {
		ID    string    `json:"id"`
		Short sarifText `json:"shortDescription"`
		Full  sarifText `json:"fullDescription"`
		Help  sarifText `json:"help"`
	}
	sarifNote struct {
		Level   string    `json:"level"`
		Message sarifText `json:"message"`
	}
	sarifResult struct {
		RuleID    string `json:"ruleId"`
		RuleIndex int    `json:"ruleIndex"`
		sarifNote
		Locations    [1]sarifLocation  `json:"locations"`
		Fingerprints map[string]string `json:"partialFingerprints"`
	}
	sarifLocation struct {
		Physical struct {
			Artifact struct {
				URI string `json:"uri"`
			} `json:"artifactLocation"`
			Region struct {
				StartLine   int `json:"startLine"`
				StartColumn int `json:"startColumn,omitempty"`
				EndColumn   int `json:"endColumn,omitempty"`
			} `json:"region"`
		} `json:"physicalLocation"`
	}
	sarifText struct {
		Text string `json:"text"`
	}
)

// writeSARIF writes the failed gates and the findings for code scanning, the worst first.
// Its paths are from the top of the repository.
func writeSARIF(w io.Writer, result *lint.Result, _ Options) error {
	run := sarifRun{ColumnKind: "unicodeCodePoints", Results: []sarifResult{}}
	driver, invocation := &run.Tool.Driver, &run.Invocations[0]
	driver.Name, driver.Rules, invocation.Successful = "modellint", []sarifRule{}, true
	problems := summary.Of(result).Problems()
	if over := len(problems) - mostSARIFResults; over > 0 {
		problems = problems[:mostSARIFResults]
		invocation.Notifications = []sarifNote{{"warning", sarifText{fmt.Sprintf("The %d least severe results are left out.", over)}}}
	}
	fingerprint := fingerprinter()
	for _, p := range problems {
		index := slices.IndexFunc(driver.Rules, func(r sarifRule) bool { return r.ID == p.Rule })
		if index < 0 {
			index, driver.Rules = len(driver.Rules), append(driver.Rules, describeRule(p.Rule))
		}
		level := string(p.Severity)
		if p.Severity == lint.Notice {
			level = "note"
		}
		hash := fingerprint(p)
		run.Results = append(run.Results, sarifResult{
			RuleID: p.Rule, RuleIndex: index, sarifNote: sarifNote{level, plainMessage(p.Message)},
			Locations:    [1]sarifLocation{locateInSARIF(result.Directory, p.Finding)},
			Fingerprints: map[string]string{"modellint/v1": hash, codeScanningFingerprint: hash},
		})
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(sarifLog{Schema: "https://json.schemastore.org/sarif-2.1.0.json", Version: "2.1.0", Runs: []sarifRun{run}})
}

// plainMessage keeps a text from holding a link or a placeholder.
func plainMessage(text string) sarifText {
	return sarifText{strings.NewReplacer("](", "] (", "{", "{{", "}", "}}").Replace(text)}
}

func describeRule(id string) sarifRule {
	brief, doc := id, id
	if known := rule.Get(id); known != nil {
		brief, doc = known.Summary, known.Doc
	} else if id == summary.GateRule {
		brief = "A metric breaks a gate, or the gate could not be evaluated."
		doc = "Improve the system, or have a maintainer accept a waiver in " + config.FileName + "."
	}
	return sarifRule{ID: id, Short: plainMessage(brief), Full: plainMessage(doc), Help: plainMessage(doc)}
}

func locateInSARIF(directory string, finding lint.Finding) (location sarifLocation) {
	location.Physical.Artifact.URI = (&url.URL{Path: path.Join(directory, cmp.Or(finding.Path, config.FileName))}).String()
	region := &location.Physical.Region
	region.StartLine, region.StartColumn = max(1, finding.Line), finding.Column
	if finding.Column > 0 && finding.EndColumn > finding.Column {
		region.EndColumn = finding.EndColumn
	}
	return location
}

// fingerprinter returns a function that names each problem by what stays the same while lines move
// and figures drift. Problems that are alike in that are told apart by their order.
func fingerprinter() func(summary.Problem) string {
	figures, seen := regexp.MustCompile(`\b\d[\d.]*(e[-+]?\d+)?`), map[string]int{}
	return func(p summary.Problem) string {
		identity := []string{p.Rule, p.Path, figures.ReplaceAllString(p.Message, "")}
		if p.Gate != nil {
			identity = []string{p.Rule, p.Gate.Analysis, p.Gate.Metric, figures.ReplaceAllString(p.Gate.Limit, "")}
		}
		hash := fmt.Sprintf("%.16x", sha256.Sum256(fmt.Appendf(nil, "%q", identity)))
		seen[hash]++
		return fmt.Sprintf("%s:%d", hash, seen[hash])
	}
}
