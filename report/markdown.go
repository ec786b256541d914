package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/lint"
	"github.com/modellint/modellint/report/internal/summary"
)

// bytesPerEntry turns a size limit into a number of entries that one section may show.
const bytesPerEntry = 650

// section is one part of the Markdown that is shown or dropped as a whole.
type section struct {
	name       string // for the note that it was dropped
	importance int    // the lowest is dropped first
	text       string
}

// writeMarkdown writes the result as a pull-request comment: the verdict, then what changed with the
// worst first, then the unmet coverage.
func writeMarkdown(w io.Writer, result *lint.Result, options Options) error {
	m := &markdownWriter{Digest: summary.Of(result), Options: options}
	if options.MaxBytes > 0 {
		m.most = max(1, options.MaxBytes/bytesPerEntry)
	}
	text, fits := m.fit()
	for ; !fits && m.most > 1; text, fits = m.fit() {
		m.most /= 2
	}
	if !fits {
		text = m.headline()
	}
	_, err := io.WriteString(w, text)
	return err
}

// fit drops sections until the rest fits, but none of the essential ones.
func (m *markdownWriter) fit() (text string, fits bool) {
	sections := slices.DeleteFunc(m.sections(), func(s section) bool { return s.text == "" })
	var dropped []string
	for {
		texts := []string{m.headline()}
		for _, s := range sections {
			texts = append(texts, s.text)
		}
		if len(dropped) > 0 {
			texts = append(texts, fmt.Sprintf("Left out to fit: %s%s.\n", phrase.And(dropped), m.seeFullReport()))
		}
		text = strings.Join(append(texts, m.footer()), "\n")
		fits = m.MaxBytes <= 0 || len(text) <= m.MaxBytes
		if fits || len(sections) == 0 {
			return text, fits
		}
		least := slices.MinFunc(sections, func(a, b section) int { return a.importance - b.importance })
		if least.importance >= essential && m.most > 1 {
			return text, false
		}
		sections = slices.DeleteFunc(sections, func(s section) bool { return s.name == least.name })
		dropped = append(dropped, least.name)
	}
}

func (m *markdownWriter) seeFullReport() string {
	if m.FullReportURL == "" {
		return "; `modellint check` prints everything"
	}
	return "; see the [full summary](" + m.FullReportURL + ")"
}
