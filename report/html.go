package report

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"io"
	"strings"

	"github.com/modellint/modellint/lint"
	"github.com/modellint/modellint/report/internal/summary"
)

var (
	//go:embed html/page.css
	pageStyle string
	//go:embed html/page.js
	pageScript string
)

// writeHTML writes the result as one page that needs no network. It has the pictures, plots and
// tables of each analysis if the result was made with lint.Options.Detail.
func writeHTML(w io.Writer, result *lint.Result, _ Options) error {
	unix := strings.NewReplacer("\r\n", "\n") // as a browser reads them, whatever the checkout did
	css, script := unix.Replace(pageStyle), unix.Replace(pageScript)
	policy := "default-src 'none'; img-src data:; base-uri 'none'; form-action 'none'; style-src " + allow(css) + "; script-src " + allow(script)
	p := newPage(summary.Of(result))
	_, err := io.WriteString(w, string("<!DOCTYPE html>\n"+block(`html lang="en"`,
		block("head",
			`<meta charset="utf-8">`,
			`<meta http-equiv="Content-Security-Policy"`+attribute("content", policy)+">",
			`<meta name="viewport" content="width=device-width, initial-scale=1">`,
			`<link rel="icon" href="data:,">`,
			block("title", "modellint: ", htmlText(p.Verdict())),
			block("style", markup(css))),
		block("body", p.header(), p.body(), block("script", markup(script))),
	)))
	return err
}

// allow names an inline style or script in a content security policy.
func allow(source string) string {
	sum := sha256.Sum256([]byte(source))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
